"""The designs, and the share of their series that each test rejects at 5%."""

from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.signal import fftconvolve, lfilter

import pylmtest as lm

LEVEL, SEED = 0.05, 29
# A Monte Carlo test has its level with any number of draws, and fewer only cost it power.
SIZE_RUNS, SIZE_DRAWS, POWER_RUNS, POWER_DRAWS = 500, 39, 200, 99
_START_UP = 200


class Design(NamedTuple):
    """Each x has memory d. Without a ``loading``, y is like them; with one, y = x + u.

    The AR terms are those of u and of x, ``correlation`` is that of their innovations, and u has a
    memory of ``d_u``.
    """

    n: int
    d: float
    d_u: float
    ar_u: float = 0.0
    ar_x: float = 0.0
    correlation: float = 0.0
    loading: float = 0.0
    regressors: int = 1
    is_turbulent: bool = False

    def draw(self, rng):
        shape = 1 + self.regressors, self.n + _START_UP
        shocks = rng.standard_normal(shape)
        shocks[0] = self.correlation * shocks[1] + (1 - self.correlation**2) ** 0.5 * shocks[0]
        if self.is_turbulent:  # Student tails, and three times the spread in the last quarter.
            late = np.arange(shape[1]) > _START_UP + 0.75 * self.n
            shocks *= (1 + 2 * late) / np.sqrt(rng.chisquare(5, shape[1]) / 5)
        u = _arfima(shocks[0], self.d_u, self.ar_u)
        x = np.array([_arfima(row, self.d, self.ar_x) for row in shocks[1:]])
        return np.column_stack([u + self.loading * x[0], *x])


def _arfima(shocks, d, ar):
    short = lfilter([1], [1, -ar], shocks)[_START_UP:]
    lags = np.arange(1, short.size)
    return fftconvolve(short, np.cumprod(np.r_[1, (lags - 1 + d) / lags]))[: short.size]


_DYNAMICS = (0, 0, 0), (0, 0, 0.8), (0.5, 0.5, 0), (0.5, 0.5, 0.8), (0.5, 0, 0.8), (0, 0.5, 0.8)
NULLS = [Design(n, d, d, *rest) for n, d, rest in product((500, 2000), (0.3, 0.7, 1), _DYNAMICS)]
OTHER_NULLS = {
    "heavy tails and a rise in variance": Design(500, 1, 1, correlation=0.5, is_turbulent=True),
    "four series": Design(500, 0.7, 0.7, correlation=0.5, regressors=3),
    "y = x + u, with AR 0.5 in x alone": Design(500, 1, 1, ar_x=0.5, loading=1),
    "d = 0.3 in y and 1 in x": Design(500, 1, 0.3),
    "d = 1 in y and 0.3 in x": Design(500, 0.3, 1),
}
_RELATIONS = (0.3, 0, 0), (0.7, 0.4, 0), (1, 0.7, 0), (1, 0.4, 0), (1, 0, 0.9), (1, 0, 0.95)
COINTEGRATED = [
    Design(n, *relation, correlation=0.5, loading=1)
    for n, relation in product((500, 2000), _RELATIONS)
]
UNEQUAL = [Design(n, d, d - 0.2, correlation=0.5) for n, d in product((500, 2000), (0.4, 1))]


def _phillips_ouliaris(x):
    from arch.unitroot.cointegration import phillips_ouliaris

    return phillips_ouliaris(x[:, 0], x[:, 1:], trend="c", test_type="Zt").pvalue


def _pvalues(design, x, drawn, is_power):
    def related(**options):
        return lm.cointegration_test(x[:, 0], x[:, 1:], **options).pvalue

    found = {"equal_memory": lm.equal_memory_test(x, **drawn).pvalue}
    found["equal_memory_asymptotic"] = lm.equal_memory_test(x).pvalue
    found["equal_memory_both"] = max(found.values())
    if design in UNEQUAL:
        return found
    found["cointegration"] = related(**drawn)
    if design.d == 1:
        found["phillips_ouliaris"] = _phillips_ouliaris(x)
    if not is_power:
        found["cointegration_asymptotic"] = related()
    elif design.n == 500:
        found["wide_only"] = related(narrow_bandwidth=0.65, **drawn)
        found["narrow_only"] = related(bandwidth=12, **drawn)
    return found


def rates(number, design, runs=None):
    """Return a row of the results. Each design has a stream of its own."""
    rng, is_power = np.random.default_rng([SEED, number]), design in (*COINTEGRATED, *UNEQUAL)
    runs = runs or (POWER_RUNS if is_power else SIZE_RUNS)
    drawn = {"method": "bootstrap", "n_resamples": POWER_DRAWS if is_power else SIZE_DRAWS}
    found = [
        _pvalues(design, design.draw(rng), drawn | {"rng": rng}, is_power) for _ in range(runs)
    ]
    shares = {name: np.mean([own[name] <= LEVEL for own in found]) for name in found[0]}
    return {**design._asdict(), "runs": runs, **shares}


DESIGNS = [*NULLS, *OTHER_NULLS.values(), *COINTEGRATED, *UNEQUAL]
