"""The methods for several series, run in their logical order."""

from __future__ import annotations

from pylmtest.bootstrap.draws import whole_seed
from pylmtest.core import options
from pylmtest.core.errors import warn
from pylmtest.core.options import LevelOrLine, Seed
from pylmtest.core.several import SeveralLike, as_several
from pylmtest.multivariate import equal_memory, residual_test
from pylmtest.multivariate.joint import joint_whittle
from pylmtest.multivariate.procedure import recorded
from pylmtest.multivariate.rank import cointegration_rank
from pylmtest.multivariate.report_result import (
    COINTEGRATED,
    NOT_SHOWN,
    UNEQUAL_MEMORY,
    Cointegration,
)

_UNEQUAL = (
    "The series' memory parameters differ, so cointegration among all of them has no meaning. Try "
    "the series that have about the same d. If they are highly correlated, a relation too weak to "
    "detect may also have pulled the estimates of d apart."
)
_UNEQUAL_BUT_RELATED = (
    "The test of equal memory rejects, and cointegration has no meaning for series whose d differ. "
    "But a combination has less memory than any of them, so either only some are cointegrated, or "
    "a slow relation has pulled the estimates of d apart. Check the series in pairs."
)
# Below this d, a series has too little memory for a combination to lose. It is about two standard
# errors at 2,000 values.
_LITTLE_MEMORY = 0.1


def cointegration(
    x: SeveralLike,
    *,
    alpha: float = 0.05,
    bandwidth: float = 0.65,
    trend: LevelOrLine = "c",
    n_resamples: int = 999,
    rng: Seed = 0,
) -> Cointegration:
    """Say whether several series have the same memory, and whether they are cointegrated.

    It tests for equal memory, then for cointegration, and then estimates the rank. If the series
    are not cointegrated, it also estimates their memory jointly.

    Parameters
    ----------
    x : DataFrame, 2-D array or dict of series
        Two or more series, with time down the rows. The first is regressed on the others.
    alpha : float
        The level of both tests, from 0.001 to 0.2.
    bandwidth : int or float
        How many Fourier frequencies each estimate of d uses, or an exponent of n.
    trend : {"c", "ct"}
        Whether to remove each series' mean, or a line. Series that drift need "ct".
    n_resamples : int
        How many sets of series each bootstrap draws.
    rng : int or numpy.random.Generator
        The seed of the bootstrap. With the default, the same data give the same answer.

    Returns
    -------
    Cointegration

    See Also
    --------
    equal_memory_test, cointegration_test, cointegration_rank, joint_whittle

    Notes
    -----
    Equal memory is rejected only if both its p-values, bootstrap and asymptotic, are below alpha.

    For two series, the conclusion is that of `cointegration_test`. For more, that test's statistic
    is computed for each series against those after it, and the sum is bootstrapped. The sum can
    find a relation that leaves out the first series, and it depends on the order of the columns.

    References
    ----------
    .. [1] Robinson, P. M. and Yajima, Y. (2002). Determination of cointegrating rank in fractional
       systems. Journal of Econometrics 106, 217-241.
    .. [2] Chen, W. W. and Hurvich, C. M. (2006). Semiparametric estimation of fractional
       cointegrating subspaces. Annals of Statistics 34, 2939-2979.
    .. [3] Nielsen, M. Ø. and Shimotsu, K. (2007). Determining the cointegrating rank in
       nonstationary fractional systems by the exact local Whittle approach. Journal of Econometrics
       141, 574-596. doi:10.1016/j.jeconom.2006.10.008
    .. [4] Shimotsu, K. (2007). Gaussian semiparametric estimation of multivariate fractionally
       integrated processes. Journal of Econometrics 137, 277-310. doi:10.1016/j.jeconom.2006.01.003

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.cointegration(lm.datasets.load("treasury")).conclusion
    'cointegrated'
    """
    alpha, seed = options.number("alpha", alpha, 0.001, 0.2), whole_seed(options.seed(rng))
    options.integer("n_resamples", n_resamples, round(1 / alpha))  # Fewer could never reject.
    several, shared = as_several(x), {"bandwidth": bandwidth, "trend": trend}
    table, drawn = several.table, {"method": "bootstrap", "n_resamples": n_resamples, "rng": seed}
    bare = several._replace(notes=())  # The notes on the data are given once, by the report.
    equal, test = (
        [method.run_on(bare, **method.settings(shared | more)) for more in (drawn, {})]
        for method in (equal_memory.METHOD, residual_test.METHOD)
    )
    overall = test[0]
    if table.shape[1] > 2:
        summed = residual_test.ANY_RELATION
        overall = summed.run_on(bare, **summed.settings(shared | drawn))
    # The bootstrap allows for short-run dynamics, and the limit distribution for cointegration.
    equal_pvalue = max(each.pvalue for each in equal)
    is_unequal, is_cointegrated = equal_pvalue < alpha, overall.pvalue < alpha
    conclusion = COINTEGRATED if is_cointegrated else UNEQUAL_MEMORY if is_unequal else NOT_SHOWN
    notes = [*several.notes]
    if is_unequal:
        notes.append(_UNEQUAL_BUT_RELATED if is_cointegrated else _UNEQUAL)
        warn(notes[-1])
    elif test[0].d_series < _LITTLE_MEMORY:
        notes.append("The series have little or no long memory for a combination of them to lose.")
    values = {name: column.to_numpy() for name, column in table.items()}
    rank = cointegration_rank(values, memory_bandwidth=bandwidth, trend=trend)
    # The joint estimator needs series that are not cointegrated, and it removes no line.
    has_joint = not is_cointegrated and trend == "c"
    joint = joint_whittle(values, bandwidth=bandwidth) if has_joint else None
    notes += [
        *(note for note in equal[1].notes if note in equal[0].notes),
        *(rank.notes if is_cointegrated else ()),  # Only then is the rank in the summary.
    ]
    result = Cointegration(
        conclusion=conclusion,
        pvalue=overall.pvalue,
        pvalue_is_bound=overall.pvalue_is_bound,
        equal_memory=equal[0],
        test=test[0],
        rank=rank,
        joint=joint,
        asymptotic_pvalues={"equal_memory": equal[1].pvalue, "cointegration": test[1].pvalue},
        alpha=alpha,
        notes=tuple(dict.fromkeys(notes)),
        table=table,
    )
    settings = {"alpha": alpha, **shared, "n_resamples": n_resamples, "rng": seed}
    return recorded(result, "cointegration", settings, several)
