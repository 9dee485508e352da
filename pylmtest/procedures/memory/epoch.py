"""The epoch periodogram test of short memory."""

from __future__ import annotations

from pylmtest import distributions
from pylmtest.core.arrays import Floats
from pylmtest.core.options import PValueMethod, Seed
from pylmtest.core.references import CLOSED_TEST, EXACT, Comparison, grid
from pylmtest.core.results import TestResult
from pylmtest.core.series import SeriesLike
from pylmtest.core.tuning import at_most, resolve_epochs, whole_blocks
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.spectral.fourier import epoch_ratio
from pylmtest.procedures.procedure import Procedure
from pylmtest.procedures.statistics import Statistics


def epoch_test(
    x: SeriesLike,
    *,
    frequencies: int = 2,
    epochs: int | None = None,
    method: PValueMethod = "asymptotic",
    n_resamples: int = 999,
    rng: Seed = None,
) -> TestResult:
    """Test short memory by comparing the periodogram with those of blocks (Gromykov et al. 2016).

    An epoch is one of several equal, consecutive blocks of the series. At each of the lowest
    Fourier frequencies, the periodogram of the whole series is divided by the mean periodogram of
    its epochs. The sum is Gamma(frequencies, 1) under the null.

    Parameters
    ----------
    x : array_like
        The series.
    frequencies : int
        How many of the lowest frequencies to use. Keep it well below the number of epochs.
    epochs : int, optional
        How many equal blocks to cut the series into; floor(sqrt(n)) by default. Values past the
        last whole one are not used.
    method : {"asymptotic", "bootstrap"}
        How the p-value is found. The bootstrap draws from a fitted ARMA model, and holds
        the level far better when the series is strongly autocorrelated.
    n_resamples : int
        The number of simulated series behind a bootstrap or Monte Carlo p-value.
    rng : int or numpy.random.Generator, optional
        The seed for those draws.

    Returns
    -------
    TestResult

    See Also
    --------
    epoch_stationarity_test, vs_test

    Notes
    -----
    Let I be the periodogram of the demeaned series, and I_1, ..., I_m the periodograms of its m
    epochs. All are taken at the Fourier frequencies lambda_j = 2 pi j / n of the whole series, and
    no epoch has its own mean removed. With s the number of ``frequencies``, the statistic is

        Q = sum_{j=1..s} I(lambda_j) / mean_h I_h(lambda_j)

    The null hypothesis is that the series is stationary with short memory (d = 0). The alternative
    is long memory (d > 0), and large values reject.

    Under the null, as both the number and the length of the epochs grow, Q converges in
    distribution to Gamma(s, 1), the sum of s independent standard exponentials.

    References
    ----------
    .. [1] Gromykov, G., Ould Haye, M. and Philippe, A. (2016). A frequency-domain test for long
       range dependence. Preprint hal-01353483v1, published in 2018 in Statistical Inference for
       Stochastic Processes 21(3), 513-526.

    Examples
    --------
    >>> import pylmtest as lm
    >>> result = lm.epoch_test(lm.datasets.load("nile"))
    >>> round(result.statistic, 4), result.nobs
    (5.6352, 650)
    """
    return METHOD.run(**locals())


def _statistics(x: Floats, *, frequencies: int, epochs: int | None) -> Statistics:
    distribution = distributions.epoch(frequencies)
    epochs = resolve_epochs(epochs, x.shape[-1], shortest=2)
    x, notes = whole_blocks(x, epochs)
    nobs = x.shape[-1]
    frequencies = at_most("frequencies", int(frequencies), (nobs - 1) // 2, nobs)
    return Statistics(
        statistic=epoch_ratio(detrend(x), epochs, frequencies, period=nobs),
        distribution=distribution,
        null="short memory",
        alternative="long memory",
        nobs=nobs,
        parameters={"frequencies": frequencies, "epochs": epochs},
        notes=notes,
    )


METHOD = Procedure(
    epoch_test,
    _statistics,
    "Epoch periodogram test",
    question="memory",
    in_verdict=[{}],
    if_integrated="warn",
    snapshots=[{"frequencies": 4, "epochs": 10}],
    against_r=[
        Comparison(
            "ref_epoch_test",
            CLOSED_TEST | EXACT.on("frequencies epochs nobs"),
            [{}, *grid(frequencies=[1, 5], epochs=[None, 10])],
        )
    ],
)
