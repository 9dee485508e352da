"""The multivariate local Whittle estimator."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pylmtest.core.display import in_words
from pylmtest.core.errors import InputError
from pylmtest.core.method import Declaration
from pylmtest.core.references import SEVERAL_PARAMETERS, Comparison, grid
from pylmtest.core.several import SeveralLike, as_several
from pylmtest.estimators.base import at_bound
from pylmtest.kernels.spectral import cross_spectra
from pylmtest.multivariate.procedure import detrended, each_memory, matrix_bandwidth, recorded
from pylmtest.multivariate.results import JointEstimate

# The local Whittle estimate is normal up to d = 3/4 in the series, and from d = 1/2 in its
# differences (Phillips and Shimotsu 2004). A series is differenced from a point between the two.
_DIFFERENCED_FROM = 0.6
_BOUNDS = (-1.0, 1.0)
# A smaller eigenvalue of the long-run correlations is a correlation above 0.9 between two series.
_NEARLY_SINGULAR = 0.1
_MAY_BE_COINTEGRATED = (
    "The series are almost collinear at low frequencies. If they are cointegrated, these estimates "
    "and their standard errors do not hold; see cointegration_test."
)


def joint_whittle(x: SeveralLike, *, bandwidth: float = 0.65) -> JointEstimate:
    """Estimate the memory parameters of several series together (Shimotsu 2007).

    This is the multivariate local Whittle estimator. For correlated series it is more precise than
    separate estimates, and it gives their covariance. The series must not be cointegrated.

    Parameters
    ----------
    x : DataFrame, 2-D array or dict of series
        Two or more series, with time down the rows. They are aligned by their dates.
    bandwidth : int or float
        How many Fourier frequencies to use, or an exponent of n.

    Returns
    -------
    JointEstimate

    See Also
    --------
    local_whittle, equal_memory_test, cointegration_test

    Notes
    -----
    Let w_aj be the discrete Fourier transform of series a at the frequency l_j = 2 pi j / n. Over
    the lowest m frequencies, the estimate minimises

        log det G(d) - 2 sum_a d_a mean_j log l_j,    G(d) = mean_j Re(v_j v_j*)
        v_aj = w_aj l_j^d_a exp(-i (pi - l_j) d_a / 2)

    Its limit distribution is normal. With Q the entrywise product of G and its inverse, the
    covariance is the inverse of

        2 m (Q + I + (pi^2 / 4) (Q - I))

    The estimator is for stationary series. One whose two-step exact local Whittle estimate exceeds
    0.6 is therefore differenced first, or twice from 1.6, and its d is raised to match.

    References
    ----------
    .. [1] Shimotsu, K. (2007). Gaussian semiparametric estimation of multivariate fractionally
       integrated processes. Journal of Econometrics 137, 277-310. doi:10.1016/j.jeconom.2006.01.003

    Examples
    --------
    >>> import numpy as np
    >>> import pylmtest as lm
    >>> prices = lm.datasets.load("eu_stock_markets")[["DAX", "FTSE"]]
    >>> lm.joint_whittle(np.log(prices).diff().abs()).d.round(3).to_dict()
    {'DAX': 0.281, 'FTSE': 0.256}
    """
    several = as_several(x)
    names, scaled = pd.Index(several.names, name="series"), several.scaled()[0]
    count, notes = matrix_bandwidth(bandwidth, scaled, len(names)), [*several.notes]
    pilot = each_memory(detrended(scaled, "c"), count)
    orders = np.maximum(np.ceil(pilot - _DIFFERENCED_FROM), 0).astype(int)
    n = scaled.shape[1] - int(orders.max())
    if count > n // 2:
        raise InputError(f"bandwidth is {count}, too many for the {n} differences of the series.")
    if orders.any():
        notes.append(
            f"To make them stationary, these series were differenced: "
            f"{in_words([*map(repr, names[orders > 0])])}. Their d is that of the levels."
        )
    steps = [np.diff(row, order)[-n:] for row, order in zip(scaled, orders.tolist(), strict=True)]
    stationary = detrended(np.array(steps), "c")
    start = each_memory(stationary, count, "local_whittle")
    d = cross_spectra.joint_minimum(stationary, count, start, _BOUNDS)
    correlations = cross_spectra.as_correlations(
        cross_spectra.long_run_covariance(stationary, d, count)
    )
    if at_bound(d, _BOUNDS).any():
        notes.append("An estimate of d is at the edge of its search range, and may lie beyond it.")
    if np.linalg.eigvalsh(correlations)[0] < _NEARLY_SINGULAR:
        notes.append(_MAY_BE_COINTEGRATED)
    covariance = np.linalg.inv(count * cross_spectra.joint_information(correlations))
    result = JointEstimate(
        name="joint_whittle",
        title="Multivariate local Whittle estimate",
        citation="Shimotsu 2007",
        nobs=n,
        parameters={"bandwidth": count},
        notes=tuple(notes),
        d=pd.Series(d + orders, names, name="d"),
        covariance=pd.DataFrame((covariance + covariance.T) / 2, names, names),
        long_run_correlation=pd.DataFrame(correlations, names, names),
    )
    return recorded(result, result.name, {"bandwidth": bandwidth}, several)


METHOD = Declaration(
    joint_whittle,
    against_r=[
        Comparison(
            "pkg_longmemoryts_gse",
            {"d": SEVERAL_PARAMETERS},
            grid(bandwidth=[0.65, 0.55]),
            "LongMemoryTS::GSE",
            adjustment="its divisor corrected",
            stationary_only=True,
        ),
        Comparison(
            "ref_joint_whittle", SEVERAL_PARAMETERS.on("d covariance"), grid(bandwidth=[0.65, 20])
        ),
    ],
)
