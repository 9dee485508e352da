"""What the methods for several series share: their input, their estimates of d, and their tests."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

import numpy as np

from pylmtest.bootstrap.vector_null import VectorNull, common_memory
from pylmtest.core.arrays import Bools, Floats
from pylmtest.core.errors import InputError
from pylmtest.core.method import Note, entry
from pylmtest.core.options import Options
from pylmtest.core.results import Result
from pylmtest.core.results.call import TableCall
from pylmtest.core.several import Several
from pylmtest.core.tuning import resolve_bandwidth
from pylmtest.estimators.base import bound_note
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.procedures.procedure import Procedure
from pylmtest.procedures.questions import Question, Simulation
from pylmtest.procedures.spurious.shimotsu import BOUNDS, Estimator, estimate_memory
from pylmtest.procedures.statistics import LEVELS, Statistics

AnyResult = TypeVar("AnyResult", bound=Result)

_MAY_OVERREJECT = (
    "With short-run dynamics, or with more than two series, the limit distribution can reject too "
    'often. Use method="bootstrap", which allows for both.'
)


def detrended(x: Floats, trend: str) -> Floats:
    """Remove each series' mean or line. The last two axes are the series and the time."""
    return detrend(x.reshape(-1, x.shape[-1]), trend).reshape(x.shape)


def each_memory(centred: Floats, count: int, estimator: Estimator = "two_step") -> Floats:
    """Estimate d for every series on its own."""
    rows = centred.reshape(-1, centred.shape[-1])
    return estimate_memory(rows, estimator, count).reshape(centred.shape[:-1])


def edge_note(d: Floats, estimator: Estimator = "two_step") -> Note:
    """Return the note for each set of series in which an estimate is at its search's edge."""
    note = bound_note(d, BOUNDS[estimator])
    return Note(note.text.replace("The estimate", "An estimate"), np.any(note.rows, axis=-1))


def matrix_bandwidth(bandwidth: object, x: Floats, size: int, name: str = "bandwidth") -> int:
    """Return a number of frequencies that is enough to estimate a matrix with ``size`` rows."""
    count = resolve_bandwidth(bandwidth, x.shape[-1], name=name)
    if count < size:
        raise InputError(
            f"{name} gives {count} frequencies, too few for {size} series; give at least {size}."
        )
    return count


def recorded(result: AnyResult, function: str, settings: Options, several: Several) -> AnyResult:
    """Give a result the record of its call, for its reports."""
    vars(result)["_call"] = TableCall(function, {**settings}, several.table)
    return result


@dataclass(kw_only=True)
class VectorStatistics(Statistics):
    """Statistics of a batch of sets of series, with the ``estimates`` of each series' d."""

    estimates: Floats
    names: list[str] = field(default_factory=list)

    def by_name(self, values: Floats) -> dict[str, float]:
        """Label the values of a batch of one, which belong to the last so many series."""
        return dict(zip(self.names[-values.size :], entry(values), strict=True))


@dataclass(frozen=True)
class VectorProcedure(Procedure):
    """A test whose batch function takes sets of series, with axes (set, series, time).

    ``largest_root`` bounds the short-run dynamics of its bootstrap's null model.
    """

    batch: Callable[..., VectorStatistics]
    question: Question = field(default="several", kw_only=True)
    largest_root: float = field(default=1.0, kw_only=True)

    @property
    def bootstrap(self) -> Simulation:
        return Simulation(self._null)

    def _null(self, x: Floats, own: Any) -> VectorNull:
        centred = detrended(x[0], own.parameters["trend"])
        return common_memory(centred, float(own.estimates.mean()), self.largest_root)

    def _may_overreject(self, x: Floats, own: VectorStatistics) -> Bools:
        return np.array([x.shape[1] > 2 or len(self._null(x, own).lags) > 0])

    def run_on(self, several: Several, **settings: object) -> Any:
        scaled, exponents = several.scaled()
        found: Any = self.evaluate(scaled[None], settings)
        found.names = several.names
        found.restore_units(exponents)
        if found.simulated is None and found.pvalues()[0].item() < max(LEVELS):
            found.notes.append(
                Note(_MAY_OVERREJECT, partial(self._may_overreject, scaled[None], found))
            )
        result = self.single(found, several.notes)
        return recorded(
            result, self.name, settings | {"rng": result.parameters.get("rng")}, several
        )
