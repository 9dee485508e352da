"""Beran's goodness-of-fit test."""

from __future__ import annotations

from pylmtest.bootstrap.null_model import NullModel
from pylmtest.core.arrays import Floats
from pylmtest.core.errors import OptionError
from pylmtest.core.method import entry
from pylmtest.core.options import Options, PValueMethod, Seed
from pylmtest.core.references import EXACT, SEVERAL_PARAMETERS, Comparison, NamedNumbers, Run, grid
from pylmtest.core.results import TestResult
from pylmtest.core.series import SeriesLike
from pylmtest.distributions.closed_forms import Normal
from pylmtest.estimators.models import MODEL_CASES, Model, Order, order_choice
from pylmtest.estimators.whittle import fit_models
from pylmtest.kernels.spectral.parametric import Arfima
from pylmtest.kernels.spectral.whittle_stderr import beran_statistic
from pylmtest.procedures.procedure import Procedure
from pylmtest.procedures.questions import Simulation
from pylmtest.procedures.statistics import Statistics


def beran_test(
    x: SeriesLike,
    *,
    model: Model = "arfima",
    order: Order = (0, 0),
    max_order: tuple[int, int] = (2, 2),
    method: PValueMethod = "asymptotic",
    n_resamples: int = 999,
    rng: Seed = None,
) -> TestResult:
    """Test whether a model fitted by `whittle` explains the spectrum (Beran 1992).

    If the model is right, the periodogram over the fitted spectrum is as flat as for white noise.
    Pass a fit's ``parameters`` to test that fit. The test has little power against small misfits.

    Parameters
    ----------
    x : array_like
        The series.
    model : {"arfima", "fgn", "fexp"}
        The model, as for `whittle`.
    order : pair of int, "aic" or "bic"
        The numbers (p, q) of AR and MA terms, or a criterion to choose them by.
    max_order : pair of int
        The largest orders that a criterion tries.
    method : {"asymptotic", "bootstrap"}
        How the p-value is found. The bootstrap draws from the fitted model, and holds
        the level better in short series. It needs model="arfima".
    n_resamples : int
        The number of simulated series behind a bootstrap or Monte Carlo p-value.
    rng : int or numpy.random.Generator, optional
        The seed for those draws.

    Returns
    -------
    TestResult

    See Also
    --------
    whittle, arfima_mle

    Notes
    -----
    Let I_j be the periodogram and f_j the fitted spectrum at the Fourier frequency 2 pi j / n. With
    sums over 0 < j < n/2, the statistic is z in

        r_j = I_j / f_j
        T   = n sum_j r_j^2 / (4 pi (sum_j r_j)^2)
        z   = sqrt(n / 2) (pi T - 1)

    The null hypothesis is that the spectrum of the series belongs to the fitted family. The
    alternative is that it does not, so that the model's residuals are autocorrelated. Large values
    reject.

    Under the null, T converges to 1/pi, and the limit distribution of z is standard normal,
    although the model's parameters are estimated.

    References
    ----------
    .. [1] Beran, J. (1992). A goodness-of-fit test for time series with long range dependence.
       Journal of the Royal Statistical Society B 54, 749-760.

    Examples
    --------
    >>> import pylmtest as lm
    >>> nile = lm.datasets.load("nile")
    >>> lm.beran_test(nile, **lm.whittle(nile).parameters).reject()
    False
    """
    return METHOD.run(**locals())


def _statistics(x: Floats, *, model: Model, order: Order, max_order: tuple[int, int]) -> Statistics:
    fitted, n = fit_models(x, model, order, max_order), x.shape[-1]
    return Statistics(
        statistic=beran_statistic(fitted.ratios, n),
        distribution=Normal("standard normal"),
        null="the fitted model has the right spectrum",
        alternative="autocorrelation is left over",
        d=fitted.d,
        nobs=n,
        parameters=fitted.parameters,
        notes=fitted.all_notes(),
    )


def _fitted_model(x: Floats, own: Statistics) -> NullModel:
    fit = fit_models(x, **{name: entry(value) for name, value in own.parameters.items()}).fits[0]
    if not isinstance(fit.model, Arfima):
        raise OptionError("The bootstrap of beran_test needs model='arfima'.")
    d, ar, ma = fit.model.split(fit.coefficients)
    return NullModel(d, tuple(ar.tolist()), tuple(ma.tolist()))


def _with_z(run: Run, x: Floats, given: Options) -> NamedNumbers:
    ours = run(x, given)
    return {**ours, "z": ours["statistic"]}


METHOD = Procedure(
    beran_test,
    _statistics,
    "Beran's goodness-of-fit test",
    question="fit",
    if_integrated="note",
    simulations={"bootstrap": Simulation(_fitted_model)},
    snapshots=[{"order": (1, 0)}, {"model": "fgn"}],
    against_r=[
        Comparison(
            "pkg_longmemo_beran",
            SEVERAL_PARAMETERS.on("z pvalue"),
            grid(order=[(0, 0), (1, 0)]),
            "longmemo::Qeta",
            ours=_with_z,
            longest=2100,
        ),
        Comparison(
            "ref_beran_test",
            SEVERAL_PARAMETERS.on("z pvalue d") | EXACT.on("nobs"),
            MODEL_CASES,
            ours=_with_z,
            longest=2100,
        ),
        order_choice("ref_beran_test_order", 300),
    ],
)
