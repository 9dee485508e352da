"""Shimotsu's split-sample test."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from pylmtest import distributions
from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.core.errors import DegenerateSeriesError, InputError
from pylmtest.core.method import Note, entry, rescale
from pylmtest.core.options import PValueMethod, Seed
from pylmtest.core.references import EXACT, OPTIMISED, TEST_WITH_D, VIA_ESTIMATE_P, Comparison, grid
from pylmtest.core.results import SplitSampleResult
from pylmtest.core.series import SHORTEST, SeriesLike
from pylmtest.core.tuning import FEWEST_FREQUENCIES, resolve_bandwidth, whole_blocks
from pylmtest.estimators.base import at_bound
from pylmtest.kernels.spectral.fourier import centred_log_frequencies
from pylmtest.procedures.procedure import Procedure
from pylmtest.procedures.spurious.shimotsu import (
    BOUNDS,
    DEFAULT_BANDWIDTH,
    Estimator,
    estimate_memory,
)
from pylmtest.procedures.statistics import Statistics

_MARGINAL = (
    "With so few frequencies in a block, the limit distribution rejects up to twice too often, "
    'which could explain a p-value this near 5%. Use method="bootstrap".'
)

# With few frequencies in a block the test rejects up to twice too often, so p-values in this range
# get a note. What counts as few is a convention of this package.
_MARGINAL_PVALUES = (0.05, 0.025)
_FEW_FREQUENCIES = 100


def split_sample_test(
    x: SeriesLike,
    *,
    blocks: int = 2,
    bandwidth: float | None = None,
    estimator: Estimator = "two_step",
    adjusted: bool = True,
    method: PValueMethod = "asymptotic",
    n_resamples: int = 999,
    rng: Seed = None,
) -> SplitSampleResult:
    """Test whether d is the same in every block of the series (Shimotsu 2006).

    True long memory looks alike in every part of the sample; breaks usually do not. The Wald
    statistic is chi-square on ``blocks - 1`` degrees of freedom. The test has no power against a
    single break, and little when the breaks are many and evenly spread.

    Parameters
    ----------
    x : array_like
        The series.
    blocks : int
        How many equal blocks to compare. Values past the last whole one are not used.
    bandwidth : int or float, optional
        How many frequencies the whole series uses, or an exponent of n; floor(n ** 0.65) by
        default. It is rounded down to a multiple of ``blocks``, and each block has its share.
    estimator : {"two_step", "local_whittle"}
        Whether d comes from `two_step_whittle` or `local_whittle`. The second is faster, and
        valid only for a stationary series.
    adjusted : bool
        Whether to use W_c, whose variance is corrected for the few frequencies in a block, or W.
    method : {"asymptotic", "bootstrap"}
        How the p-value is found. The bootstrap draws from a fitted ARFIMA model of any
        order, and allows for the error in d and for short-run dynamics.
    n_resamples : int
        The number of simulated series behind a bootstrap or Monte Carlo p-value.
    rng : int or numpy.random.Generator, optional
        The seed for those draws.

    Returns
    -------
    SplitSampleResult

    See Also
    --------
    qu_test, differenced_kpss_test, plot.block_estimates

    Notes
    -----
    Let m be the bandwidth, and d_1, ..., d_b the estimates of d in the b blocks, each from m/b
    frequencies. The Wald statistics are

        W   = 4 (m / b) sum_a (d_a - mean(d_a))^2
        W_c = 4 c sum_a (d_a - mean(d_a))^2

    where c is the sum of squares of log(j) about its mean, over j = 1, ..., m/b.

    The null hypothesis is that the series is I(d), with the same d in every block. The alternative
    is that d differs between the blocks, as it can when breaks imitate long memory. Large values
    reject.

    Under the null, both statistics converge in distribution to chi-square with b - 1 degrees of
    freedom.

    References
    ----------
    .. [1] Shimotsu, K. (2006). Simple (but effective) tests of long memory versus structural
       breaks. Queen's Economics Department Working Paper 1101.

    Examples
    --------
    >>> import pylmtest as lm
    >>> nile = lm.datasets.load("nile")
    >>> result = lm.split_sample_test(nile, blocks=4, bandwidth=96, estimator="local_whittle")
    >>> round(result.statistic, 4), result.reject()
    (2.7941, False)
    """
    return cast(SplitSampleResult, METHOD.run(**locals()))


@dataclass(kw_only=True)
class _BlockStatistics(Statistics):
    """Split-sample statistics. The full-sample d is computed lazily, as no resample needs it."""

    block_estimates: Floats
    whole_estimate: Callable[[], Floats]

    def columns(self) -> dict[str, Any]:
        mean = self.block_estimates.mean(axis=1)
        return {**super().columns(), "d": self.whole_estimate(), "block_mean": mean}

    def result(self, **common: Any) -> SplitSampleResult:
        estimates = entry(self.block_estimates)
        return SplitSampleResult(**common, **self._fields(), block_estimates=estimates)


def _statistics(
    x: Floats, *, blocks: int, bandwidth: float | None, estimator: Estimator, adjusted: bool
) -> Statistics:
    blocks = options.integer("blocks", blocks, 2)
    if x.shape[-1] < blocks * SHORTEST:
        raise InputError(
            f"The series is too short for {blocks} blocks: it has {x.shape[-1]} values, and at "
            f"least {blocks * SHORTEST} are needed."
        )
    x, notes = whole_blocks(x, blocks)
    asked = resolve_bandwidth(DEFAULT_BANDWIDTH if bandwidth is None else bandwidth, x.shape[-1])
    share = asked // blocks
    if share < FEWEST_FREQUENCIES:
        raise InputError(
            f"A bandwidth of {asked} is too small for {blocks} blocks; at least "
            f"{blocks * FEWEST_FREQUENCIES} is needed."
        )
    rounded = f"The bandwidth was rounded down from {asked} to a multiple of the number of blocks."
    notes.append(Note(rounded, options.is_integer(bandwidth) and asked % blocks > 0))

    parts = enumerate(np.split(x, blocks, axis=-1), start=1)
    scaled = np.vstack([rescale(block, f"Block {index} of {blocks}")[0] for index, block in parts])
    try:  # One search of all the blocks is much quicker than a search of each.
        estimates = estimate_memory(scaled, estimator, share).reshape(blocks, -1).T.copy()
    except DegenerateSeriesError as error:
        rows = None if error.rows is None else np.asarray(error.rows.reshape(blocks, -1).any(0))
        raise DegenerateSeriesError(str(error), rows) from None
    edge = "A block's estimate of d is at the edge of its search range, which distorts the test."
    notes.append(Note(edge, at_bound(estimates, BOUNDS[estimator]).sum(axis=1) > 0))
    information = (centred_log_frequencies(share) ** 2).sum() if adjusted else share
    statistic = 4 * information * blocks * estimates.var(axis=1)
    distribution = distributions.split_sample(blocks)
    least, firm = distribution.quantiles(_MARGINAL_PVALUES, upper=True)
    return _BlockStatistics(
        statistic=statistic,
        distribution=distribution,
        cautions=[
            Note(_MARGINAL, (least < statistic) & (statistic < firm) & (share < _FEW_FREQUENCIES))
        ],
        null="the same d in every block",
        alternative="d differs between blocks, as with breaks",
        whole_estimate=lambda: estimate_memory(x, estimator, share * blocks),
        block_estimates=estimates,
        nobs=x.shape[-1],
        parameters={
            "blocks": blocks,
            "bandwidth": share * blocks,
            "estimator": estimator,
            "adjusted": adjusted,
        },
        notes=notes,
    )


METHOD = Procedure(
    split_sample_test,
    _statistics,
    "Split-sample test",
    question="spurious",
    in_verdict=[{}],
    snapshots=[{"blocks": 4, "estimator": "local_whittle", "adjusted": False}],
    against_r=[
        Comparison(
            "ref_split_sample_test",
            TEST_WITH_D
            | {"pvalue": VIA_ESTIMATE_P, "block_estimates": OPTIMISED}
            | EXACT.on("blocks bandwidth nobs"),
            [*grid(estimator=BOUNDS, blocks=[2, 3]), {"adjusted": False, "bandwidth": 0.75}],
            needs=("fracdiff",),
        )
    ],
)
