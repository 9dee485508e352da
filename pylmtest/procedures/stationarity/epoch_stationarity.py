"""The epoch periodogram test of stationarity under any memory."""

from __future__ import annotations

from pylmtest import distributions
from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.core.options import PValueMethod, Seed
from pylmtest.core.references import EXACT, IMHOF, TEST_WITH_D, Comparison, grid, pvalue_comparison
from pylmtest.core.results import TestResult
from pylmtest.core.series import SeriesLike
from pylmtest.core.tuning import at_most, floor_power, resolve_epochs, whole_blocks
from pylmtest.distributions.named import EPOCH_RANGE, MOST_EPOCH_FREQUENCIES
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.spectral.fourier import epoch_ratio
from pylmtest.procedures.procedure import Procedure
from pylmtest.procedures.stationarity.memory import ALTERNATIVE, NULL, memory_under_null
from pylmtest.procedures.statistics import Statistics

_BOUNDS = (-0.49, 0.5)

# An exponent of n. The paper gives none, and this one matches the Q columns of its Table 1.
_DEFAULT_BANDWIDTH = 0.8


def epoch_stationarity_test(
    x: SeriesLike,
    *,
    d: float | None = None,
    frequencies: int = 1,
    epochs: int | None = None,
    bandwidth: float | None = None,
    method: PValueMethod = "asymptotic",
    n_resamples: int = 999,
    rng: Seed = None,
) -> TestResult:
    """Test stationarity from the periodograms of blocks (Ould Haye and Philippe 2024).

    An epoch is one of several equal, consecutive blocks of the series. The periodogram of the whole
    series is divided by the mean periodogram of its epochs, each at its own Fourier frequencies,
    and by epochs ** (2 d). The distribution is a weighted sum of chi-squares.

    Negative autocorrelation makes the asymptotic test reject far too often. The bootstrap corrects
    that, but is conservative under positive ARMA terms, and misses a quarter of random walks at
    n = 2,000.

    Parameters
    ----------
    x : array_like
        The series.
    d : float, optional
        A known memory parameter in (-1/2, 1/2]. By default, the local Whittle estimate, held to
        [-0.49, 0.5].
    frequencies : int
        How many of the lowest frequencies to use. More than one gives more power, and too many
        rejections of strongly autocorrelated short memory.
    epochs : int, optional
        How many equal blocks to cut the series into; floor(sqrt(n)) by default. Values past the
        last whole one are not used.
    bandwidth : int or float, optional
        The number of Fourier frequencies from which d is estimated. A value b below 1 means
        n ** b. It is floor(n ** 0.8) by default.
    method : {"asymptotic", "bootstrap"}
        How the p-value is found. The bootstrap draws from a fitted stationary ARFIMA
        model, and holds the level far better under short-run dynamics.
    n_resamples : int
        The number of simulated series behind a bootstrap or Monte Carlo p-value.
    rng : int or numpy.random.Generator, optional
        The seed for those draws.

    Returns
    -------
    TestResult

    See Also
    --------
    vs_stationarity_test, epoch_test, adf_test

    Notes
    -----
    Let I be the periodogram of the series, and I_1, ..., I_m the periodograms of its m epochs, each
    of length l = n / m. With s the number of ``frequencies``, the statistic is

        Q = m^(-2d) sum_{j=1..s} I(2 pi j / n) / mean_h I_h(2 pi j / l)

    The null hypothesis is that the series is stationary, with any d in (-1/2, 1/2). The alternative
    is a deterministic trend, a break or a unit root, and large values reject.

    Under the null, Q converges in distribution to Q(s, d), a weighted sum of 2s independent
    chi-squares of one degree of freedom, which is Gamma(s, 1) at d = 0. The asymptotic p-value
    comes from `distributions.epoch`, at the given or estimated d.

    References
    ----------
    .. [1] Ould Haye, M. and Philippe, A. (2024). Frequency approach for detecting nonstationarity
       in dependent data. Preprint hal-02126749v3.

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.epoch_stationarity_test(lm.datasets.load("nile"), d=0.4).statistic, 4)
    1.835
    """
    return METHOD.run(**locals())


def _statistics(
    x: Floats, *, d: float | None, frequencies: int, epochs: int | None, bandwidth: float | None
) -> Statistics:
    frequencies = options.integer("frequencies", frequencies, 1, MOST_EPOCH_FREQUENCIES)
    n = x.shape[-1]
    epochs = resolve_epochs(epochs, n, shortest=3)
    at_most("frequencies", frequencies, (n // epochs - 1) // 2, n)
    default_bandwidth = min(floor_power(n, _DEFAULT_BANDWIDTH), n // 2)
    memory = memory_under_null(x, d, bandwidth, default_bandwidth, _BOUNDS, EPOCH_RANGE)
    x, notes = whole_blocks(x, epochs)
    ratio = epoch_ratio(detrend(x), epochs, frequencies, period=n // epochs)
    return Statistics(
        statistic=ratio / float(epochs) ** (2 * memory.d),
        distribution=distributions.epoch(frequencies, memory.distribution_parameter),
        null=NULL,
        alternative=ALTERNATIVE,
        d=memory.d,
        nobs=x.shape[-1],
        parameters={
            "d": memory.known,
            "frequencies": frequencies,
            "epochs": epochs,
            "bandwidth": memory.bandwidth,
        },
        notes=memory.notes + notes,
    )


METHOD = Procedure(
    epoch_stationarity_test,
    _statistics,
    "Epoch stationarity test",
    question="stationarity",
    in_verdict=[{}],
    snapshots=[{"d": -0.2, "frequencies": 3}],
    against_r=[
        *Comparison(
            "ref_epoch_stationarity_test",
            TEST_WITH_D | EXACT.on("frequencies epochs bandwidth nobs"),
            [{}, {"frequencies": 3}, {"d": 0.5, "epochs": 4, "frequencies": 5}, {"bandwidth": 0.6}],
        ).and_on_longmemo(),
        pvalue_comparison("ref_epoch_stationarity_pvalue", IMHOF, grid(frequencies=[1, 3])),
    ],
)
