"""The questions that tests answer, and the null model from which each is bootstrapped.

A question is a group of tests with the same null hypothesis, such as the tests for a unit root.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from pylmtest.bootstrap import nulls
from pylmtest.bootstrap.null_model import NullModel
from pylmtest.core.arrays import Floats
from pylmtest.core.options import Options
from pylmtest.kernels.arfima.short_run import Family
from pylmtest.procedures.statistics import Statistics

Question: TypeAlias = Literal[
    "memory",
    "stationarity",
    "unit_root",
    "spurious",
    "value",
    "mean_break",
    "persistence_break",
    "fit",
    "several",
]
# The questions whose tests `diagnose` runs.
QUESTIONS = {
    "memory": "Short or long memory?",
    "stationarity": "Stationary, whatever the memory?",
    "unit_root": "A unit root?",
    "spurious": "True or spurious long memory?",
}


@dataclass(frozen=True)
class Simulation:
    """A way to find p-values by simulation.

    ``null`` fits a model to a batch of one, given its statistic and that statistic's parameters.
    ``pinned`` gives any settings that differ for the simulated series. ``family`` holds the
    rough versions of that model with which a rejection by the limit distribution is checked.
    """

    null: Callable[[Floats, Statistics], NullModel]
    pinned: Callable[[NullModel], Options] = lambda null: {}
    family: Family | None = None


def _fractions(low: float, high: float, parts: int) -> tuple[float, ...]:
    return tuple(k / parts for k in range(round(low * parts), round(high * parts) + 1) if k % parts)


# Each family's grid spans the d that its null allows, or that could fit as well. The spacing, and
# the cost of d in parameters, are conventions of this package. They decide only which rejections
# get a note; docs/validation/calibration.md measures how many false rejections are left without
# one.
BOOTSTRAPS = {
    "memory": Simulation(
        lambda x, own: nulls.short_memory(x, own.parameters.get("trend", "c")),
        family=Family((0,), _fractions(-0.45, 0.95, 20), cost=2.5, ma_radius=0.95, rivals=True),
    ),
    # These tests are sensitive to even slight dynamics, as they estimate d from many frequencies.
    "stationarity": Simulation(
        lambda x, own: nulls.stationary(x, own.parameters.get("d")),
        family=Family((0,), _fractions(-0.475, 0.475, 40), cost=0.5, lenient=True),
    ),
    "unit_root": Simulation(
        lambda x, own: nulls.unit_root(x), family=Family((1,), (0,), cost=1, rivals=True)
    ),
    "spurious": Simulation(
        lambda x, own: nulls.integrated(
            x, own.parameters.get("d"), own.parameters.get("trend", "c")
        ),
        family=Family((0, 1), _fractions(-0.45, 1.4, 20), cost=1.5),
    ),
}
BOOTSTRAPS["mean_break"] = replace(
    BOOTSTRAPS["stationarity"], family=Family((0,), _fractions(-0.45, 0.45, 20), cost=1)
)
BOOTSTRAPS["persistence_break"] = BOOTSTRAPS["spurious"]
