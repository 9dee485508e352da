"""How a method is checked against R: plain data, which the cross-check and validation both run."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import partial
from itertools import product
from typing import Any, TypeAlias

import numpy as np

from pylmtest.core.arrays import Floats
from pylmtest.core.options import Options

NamedNumbers: TypeAlias = Mapping[str, Any]
# Calls the public function, and returns its result's fields and parameters.
Run: TypeAlias = Callable[[Floats, Options], NamedNumbers]

# Just above the floor of our p-values, so that two at or beyond that floor count as equal.
_SMALLEST_COMPARED = 2e-300
# A convention of this package that keeps the validation run short.
_LONGEST_FOR_PVALUE = 130


@dataclass(frozen=True)
class Tolerance:
    """A limit on the difference, which is taken relative to R's number where that exceeds 1."""

    limit: float
    reason: str
    transform: Callable[[Floats], Floats] = np.asarray
    relative: bool = True

    def on(self, fields: str) -> dict[str, Tolerance]:
        """Apply it to each of some fields, named with spaces between."""
        return dict.fromkeys(fields.split(), self)

    def difference(self, ours: Sequence[float], theirs: Sequence[float]) -> float:
        a, b = (self.transform(np.atleast_1d(np.asarray(v, dtype=float))) for v in (ours, theirs))
        if a.shape != b.shape or not (np.isfinite(a).all() and np.isfinite(b).all()):
            return np.inf
        return float((np.abs(a - b) / np.maximum(np.abs(b) * self.relative, 1)).max(initial=0))


def _log_probability(p: Floats) -> Floats:
    return np.asarray(np.log(np.maximum(p, _SMALLEST_COMPARED)))


EXACT = Tolerance(0, "a whole number")
CLOSED = Tolerance(1e-10, "a closed form: rounding only")
CLOSED_P = Tolerance(1e-10, "a closed form, compared as log p down to 1e-300", _log_probability)
OPTIMISED = Tolerance(1e-7, "both sides solve for d to about 1e-8")
VIA_ESTIMATE = Tolerance(2e-6, "an error of 1e-7 in d, times a sensitivity of up to 2 log n")
VIA_ESTIMATE_P = Tolerance(2e-6, "as for the statistic, compared as log p", _log_probability)
SEVERAL_PARAMETERS = Tolerance(1e-5, "R's search in several parameters stops at about 1e-6")
IMHOF = Tolerance(5e-5, "R's discretised covariance and Imhof integral are good to about 1e-5")
MACKINNON = Tolerance(0.003, "the stated error of our simulated table")
R_SIMULATION = Tolerance(0.017, "four standard errors of R's 20,000 draws, plus our table's 0.003")
_TSERIES_P = Tolerance(
    0.012,
    "tseries draws straight lines through an old, coarse table; both sides held to [0.01, 0.10]",
    partial(np.clip, a_min=0.01, a_max=0.10),
)
CLOSED_TEST = {"statistic": CLOSED, "pvalue": CLOSED_P}
LAGGED_TEST = {"statistic": CLOSED, "lags": EXACT, "nobs": EXACT}
TSERIES_TEST, TSERIES_CLIPS = LAGGED_TEST | {"pvalue": _TSERIES_P}, "p held to [0.01, 0.10]"
TEST_WITH_D = {"statistic": VIA_ESTIMATE, "d": OPTIMISED}
_FILTERED = Tolerance(1e-8, "a closed form, after a filter of n terms")
TEST_BY_FILTER = {
    "statistic": _FILTERED,
    "pvalue": replace(_FILTERED, transform=_log_probability),
}
LOCAL_ESTIMATE = {"d": OPTIMISED, "stderr": CLOSED, "asymptotic_stderr": CLOSED}
LONGMEMORYTS_ESTIMATE = {"d": OPTIMISED, "asymptotic_stderr": CLOSED}


@dataclass(frozen=True)
class Comparison:
    """A comparison with R: the reference function, the fields to match, and the options to try.

    ``counterpart`` is "package::function" where that function wraps a published one; otherwise the
    R is written from the formulas, with the packages that it ``needs``, and is "plain R on
    package::function" where a published function does part of the work. ``ours`` puts back R's own
    departures, which ``adjustment`` names, so that no tolerance hides them. R may also be ``told``
    options that depend on the series. Validation leaves out series past ``longest``, to keep its
    run short; past the length ``reach``, R is too slow even for a user's one series. The catalogue
    fills in ``method``.
    """

    r_function: str
    tolerances: Mapping[str, Tolerance]
    options: Sequence[Options] = ({},)
    counterpart: str = ""
    _: KW_ONLY
    needs: tuple[str, ...] = ()
    ours: Callable[[Run, Floats, Options], NamedNumbers] = lambda run, x, options: run(x, options)
    adjustment: str = ""
    r_options: Options = field(default_factory=dict)
    told: Callable[[Floats], Options] = lambda x: {}
    shortest: int = 0
    longest: int = 20_000
    reach: int = 20_000
    stationary_only: bool = False
    method: str = ""

    @property
    def key(self) -> str:
        return "-".join([self.r_function, *map(str, self.r_options.values())])

    @property
    def reference(self) -> str:
        return self.counterpart or " + ".join(["plain R", *self.needs])

    @property
    def kind(self) -> str:
        return "paper" if self.reference.startswith("plain R") else "package"

    @property
    def packages(self) -> tuple[str, ...]:
        if self.kind == "paper":
            return self.needs
        return (self.counterpart.split("::")[0], *self.needs)

    def and_on_longmemo(self) -> tuple[Comparison, Comparison]:
        """Add the same comparison with the periodogram of R's longmemo in place of ours."""
        return self, replace(
            self,
            counterpart="plain R on longmemo::per",
            needs=("longmemo",),
            r_options={"periodogram": "longmemo"},
            options=self.options[:1],
        )


def grid(**choices: Iterable[object]) -> list[Options]:
    """Return every combination of the options' values."""
    return [dict(zip(choices, values, strict=True)) for values in product(*choices.values())]


def pvalue_comparison(
    r_function: str, tolerance: Tolerance, options: Sequence[Options], *needs: str
) -> Comparison:
    """Compare a p-value alone. R computes the distribution afresh, so the series are short."""
    reference = "plain R, with its distribution"
    return Comparison(
        r_function,
        {"pvalue": tolerance},
        options,
        reference,
        needs=needs,
        longest=_LONGEST_FOR_PVALUE,
    )
