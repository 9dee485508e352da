"""The four null models of the bootstrap, each fitted by Whittle's likelihood and BIC.

An unrestricted fit can imitate the alternative: an AR root creeps to 1 to pass for a random walk,
and an MA root to pass for noise around a moving mean. The test then has no power. So each null
bounds its roots, and says so when the fit presses against a bound.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from pylmtest.bootstrap.null_model import NullModel
from pylmtest.core.arrays import Floats
from pylmtest.core.sharing import shared
from pylmtest.kernels.arfima import algebra
from pylmtest.kernels.arfima.algebra import MA_RADIUS, Process, ar_radius
from pylmtest.kernels.arfima.fractional import fractional_difference
from pylmtest.kernels.arfima.order_search import Candidate, search_orders
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.spectral import local_whittle
from pylmtest.kernels.spectral.parametric import MEMORY_LIMIT
from pylmtest.kernels.spectral.whittle import Ordinates

_FREE_MA_RADIUS = 0.99
_MOSTLY_UNDONE = 0.7
_NO_MEMORY, _STATIONARY, _ANY_MEMORY = (0.0, 0.0), (-0.49, 0.49), (-0.49, 1.2)
_ORDERS = ((0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (3, 0), (2, 1), (4, 0))
_AT_BOUND = (
    "The null model's roots are at their bound, so a short-memory model with roots nearer the unit "
    "circle is not covered by this p-value. A rejection may be due to such a model; diagnose "
    "compares it with the alternatives."
)

# The tuning constants below are conventions of this package, unless a source is named.

# An ARMA term needs this many values, so that a short series is not overfitted.
_VALUES_PER_TERM = 16
# A second start finds the basin in which an AR root, and not d, carries the persistence.
_START_D = -0.2
_START_AR = 0.9
_START_MA = 0.6
# A root at this share of its bound is at the bound, but for the search's tolerance.
_AT_BOUND_SHARE = 0.9999
# The pilot d only chooses how often to difference, up to twice. The range of d in the differences
# allows for a pilot that differenced once too often.
_PILOT_RANGE = (-0.5, 2.5)
_DIFFERENCED_RANGE = (-0.75, 1.2)

# A candidate, and the largest MA root that it may have.
_Bounded = tuple[Candidate, float]
# Noise around a wandering level is ARIMA(p, 1, 1), with an MA root near 1.
_SHIFTING = [
    (Candidate(p, 1, (1, 1), (1, 0, ma)), 0.9999) for p in (0, 1) for ma in (0.9, 0.97, 0.99)
]


@dataclass(frozen=True)
class Fitted:
    """A fitted null model, its number of parameters, and its BIC up to an additive constant."""

    null: NullModel
    size: int
    bic: float


def fit(
    x: Floats,
    memory: tuple[float, float],
    ma_radius: float = MA_RADIUS,
    added_d: float = 0.0,
    orders: Sequence[tuple[int, int]] = _ORDERS,
) -> Fitted:
    """Fit ARFIMA with d in ``memory`` to a batch of one, and add ``added_d`` to its d."""
    n, candidates = x.shape[-1], _candidates(x.shape[-1], memory, orders)
    fits = _fit_each(x, [(each, ma_radius) for each in candidates])
    best = int(np.argmin([bic for bic, _ in fits]))
    chosen, (bic, process) = candidates[best], fits[best]
    ar, ma = process.ar[: chosen.p], process.ma[: chosen.q]
    nearness = max(algebra.persistence(ar) / ar_radius(n), algebra.persistence(-ma) / ma_radius)
    note = _AT_BOUND if nearness > _AT_BOUND_SHARE else ""
    null = NullModel(process.d + added_d, tuple(ar.tolist()), tuple(ma.tolist()), note)
    return Fitted(null, chosen.size, bic)


def shifting_level_bic(x: Floats) -> float:
    """Return the BIC of noise around a wandering level, the alternative to the null models."""
    return min(bic for bic, _ in _fit_each(x, _SHIFTING))


def fit_together(x: Floats) -> None:
    """Fit in one search all the models of the undifferenced x, for a `sharing` block to reuse.

    A search of one series takes little longer for many candidates than for a few.
    """
    families = [(memory, MA_RADIUS) for memory in (_NO_MEMORY, _STATIONARY, _ANY_MEMORY)]
    bounded = [
        (each, ma_radius)
        for memory, ma_radius in [*families, (_NO_MEMORY, _FREE_MA_RADIUS)]
        for each in _candidates(x.shape[-1], memory, _ORDERS)
    ]
    _fit_each(detrend(x), bounded + _SHIFTING)


def _candidates(
    n: int, memory: tuple[float, float], orders: Sequence[tuple[int, int]]
) -> list[Candidate]:
    orders = [order for order in orders if sum(order) <= n // _VALUES_PER_TERM]
    return [Candidate(p, q, memory) for p, q in orders] + [
        Candidate(p, q, memory, (_START_D, _START_AR, _START_MA * q))
        for p, q in orders
        if p in (1, 2) and (q or memory[0] < memory[1])
    ]


@shared
def _fits_so_far(x: Floats) -> dict[_Bounded, tuple[float, Process]]:
    return {}


def _fit_each(x: Floats, bounded: list[_Bounded]) -> list[tuple[float, Process]]:
    """Return each candidate's BIC and estimates, fitting only those that are new for this x."""
    n, fits = x.shape[-1], _fits_so_far(x)
    # The bound on the MA root is nothing to a model that has none.
    keys = [(each, ma_radius if each.q else MA_RADIUS) for each, ma_radius in bounded]
    if new := [key for key in dict.fromkeys(keys) if key not in fits]:
        candidates, ma_radii = zip(*new, strict=True)
        search = search_orders(Ordinates.of(x), n, candidates, ar_radius(n), ma_radii)
        estimates = search.model.coefficients(search.points[0])
        for key, bic, row in zip(new, search.bic[0].tolist(), estimates, strict=True):
            fits[key] = bic, Process(*search.model.split(row))
    return [fits[key] for key in keys]


def fit_arma(x: Floats, orders: Sequence[tuple[int, int]] = _ORDERS) -> Fitted:
    return fit(x, _NO_MEMORY, _FREE_MA_RADIUS, orders=orders)


def short_memory(x: Floats, trend: str = "c") -> NullModel:
    """Fit ARMA, without the terms whose only use is to imitate a fractional d."""
    x = detrend(x, trend)
    arma = fit_arma(x)
    if arma.size < 2:
        return arma.null
    rival = fit(x, _STATIONARY)
    # Against a common ARMA(1, 1) or AR(2), the fractional model gets no credit for being smaller.
    parsimony = math.log(x.shape[-1]) if (arma.size, rival.size) == (2, 1) else 0
    if rival.bic + parsimony >= arma.bic:
        return arma.null
    return fit_arma(x, [(max(len(rival.null.ar), 1), len(rival.null.ma))]).null


def stationary(x: Floats, d: float | None = None) -> NullModel:
    return fit(detrend(x), _STATIONARY if d is None else (min(d, MEMORY_LIMIT),) * 2).null


def unit_root(x: Floats) -> NullModel:
    null = fit(np.diff(x), _NO_MEMORY, added_d=1).null
    lasting_share = (1 + sum(null.ma)) / (1 - sum(null.ar))
    if lasting_share > _MOSTLY_UNDONE:
        return null
    return replace(
        null,
        disagreement_note="The fitted steps have strongly negative autocorrelation, as from an MA "
        f"term: only {lasting_share:.0%} of a shock lasts. Such a random walk under noise looks "
        "stationary, so the limit distribution rejects it too often, and the bootstrap has little "
        "power. The series does not tell the two apart.",
    )


def integrated(x: Floats, d: float | None = None, trend: str = "c") -> NullModel:
    """Fit I(d) of any order. Whittle's likelihood holds up to d = 1, so difference above it."""
    x = detrend(x, trend)
    rough = d
    if rough is None:
        rough = local_whittle.hurvich_chen(x, math.isqrt(x.shape[-1]) * 2, _PILOT_RANGE)[0]
    order = max(math.floor(rough), 0)
    differenced = fractional_difference(x, order)[:, order:]
    if d is not None:
        return fit(differenced, (d - order, d - order), added_d=order).null
    arma, free = fit(x, _NO_MEMORY), fit(x, _ANY_MEMORY)
    # A free d mimics an everyday ARMA(1, 1) with one parameter, and the tests then over-reject.
    parsimony = math.log(x.shape[-1]) / 2 if (arma.size, free.size) == (2, 1) else 0
    if arma.bic < free.bic + parsimony:
        # Dropping a doubtful d beside an AR term would make the differenced KPSS test over-reject.
        return free.null if arma.size < free.size else arma.null
    return fit(differenced, _DIFFERENCED_RANGE, added_d=order).null if order else free.null
