"""The base of every test and estimator: input checks around one batch function."""

from __future__ import annotations

import inspect
import math
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from types import SimpleNamespace
from typing import Any, Generic, Literal, TypeVar, get_args, get_origin, get_type_hints

import numpy as np

from pylmtest.core.arrays import NEGLIGIBLE, Bools, Floats, Ints, dot
from pylmtest.core.codes import code_warnings, dominant_outliers, may_be_code
from pylmtest.core.errors import OptionError, refuse, warn
from pylmtest.core.options import Options, choice, flag, listed
from pylmtest.core.references import Comparison
from pylmtest.core.results import BreakResult
from pylmtest.core.results.call import Call
from pylmtest.core.series import SeriesLike, as_sample

Result = TypeVar("Result")
Loudness = Literal["warn", "note", "ignore"]
# By option: a function of its name and value, which returns the value as plain Python.
Checks = dict[str, Callable[[str, object], object]]
# The least and the greatest value of each series, as plain floats: tiny arrays are far slower.
Ends = tuple[list[float], list[float]]

LOOKS_INTEGRATED = (
    "The series looks integrated or trending, like prices rather than returns; if its changes "
    "were meant, difference it first."
)

# 2 ** 1024 overflows a float64; this leaves some room below it.
_LARGEST_SAFE_EXPONENT = 1000
# For 99% of random walks the Durbin-Watson ratio is below 40/n; for noise it is near 2. The cap, a
# convention of this package, keeps short stationary series from being flagged.
_RANDOM_WALK_RATIO = 40
_LARGEST_RATIO = 0.5


class Note:
    """A note for a result, the rows of the batch that it concerns, and whether it also warns.

    Rows that are costly to find are given as a function, which runs when they are first read.
    """

    __slots__ = ("_rows", "text", "warns")

    def __init__(
        self, text: str, rows: Bools | bool | Callable[[], Bools] = True, warns: bool = False
    ) -> None:
        self.text, self._rows, self.warns = text, rows, warns

    @property
    def rows(self) -> Bools | bool:
        if callable(rows := self._rows):
            rows = self._rows = rows()
        return rows


@dataclass(kw_only=True)
class BatchResult(ABC, Generic[Result]):
    """The output of a batch function. An array in a field has one entry for each series."""

    nobs: int | Ints
    parameters: dict[str, Any]
    notes: list[Note] = field(default_factory=list)

    @abstractmethod
    def columns(self) -> dict[str, Any]:
        """Return the result's scalar fields, for the whole batch."""

    @abstractmethod
    def result(self, **common: Any) -> Result:
        """Return the result for a batch of one, given the fields that all results have."""

    def restore_units(self, exponents: Ints) -> None:
        """Undo the division of each series by 2 ** exponent, in any field that has units."""

    def all_notes(self) -> list[Note]:
        """Return the notes, and last any that follow from the final values. Those never warn."""
        return self.notes

    def notes_of(self, row: int) -> tuple[str, ...]:
        return tuple([note.text for note in self.all_notes() if entry(note.rows, row)])


def entry(value: Any, row: int = 0) -> Any:
    """Return one series' entry in a field of a batch result, as plain Python."""
    if not isinstance(value, np.ndarray):
        return value
    return value.item(row) if value.ndim == 1 else tuple(value[row].tolist())


def entries(fields: dict[str, Any]) -> dict[str, Any]:
    """Return the `entry` in each field of a batch of one."""
    plain = {**fields}
    for name, value in fields.items():
        if type(value) is np.ndarray:
            plain[name] = entry(value)
    return plain


@dataclass(frozen=True)
class Declaration:
    """A public function and its checks against R. Its docstring's References are its sources."""

    function: Callable[..., Any]
    against_r: Sequence[Comparison] = field(default=(), kw_only=True)

    @cached_property
    def name(self) -> str:
        return self.function.__name__


@dataclass(frozen=True)
class Method(Declaration, Generic[Result]):
    """A public function and the batch function behind it, whose options have the same types.

    Those typed as a ``Literal`` or as ``bool`` are checked here, before the batch function runs.
    ``if_integrated`` says how loudly to remark on a series that looks integrated.
    ``snapshots`` are the options, beside the defaults, whose results the tests pin.
    """

    batch: Callable[..., BatchResult[Result]]
    title: str
    if_integrated: Loudness = field(default="note", kw_only=True)
    snapshots: Sequence[Options] = field(default=(), kw_only=True)

    @cached_property
    def _options(self) -> list[inspect.Parameter]:
        parameters = inspect.signature(self.function).parameters.values()
        return [each for each in parameters if each.name not in ("x", "y")]

    @cached_property
    def _defaults(self) -> dict[str, object]:
        return {option.name: option.default for option in self._options}

    @cached_property
    def _checks(self) -> Checks:
        return self._option_checks()

    def _option_checks(self) -> Checks:
        # The type of a series, or of a seed, exists only for the type checker.
        hints = {o.name: o.annotation for o in self._options if o.name != "rng"}
        kinds = get_type_hints(SimpleNamespace(__annotations__=hints), self.function.__globals__)
        return {
            name: flag if kind is bool else partial(choice, choices=get_args(kind))
            for name, kind in kinds.items()
            if kind is bool or get_origin(kind) is Literal
        }

    @cached_property
    def citation(self) -> str:
        """Return the authors and year that end the first line of the function's docstring."""
        found = re.search(r"\(([^()]*\d{4})\)\.$", self.function.__doc__ or "", re.MULTILINE)
        return found[1] if found else ""

    def settings(self, given: Options) -> dict[str, object]:
        """Complete options with the defaults in the public function's signature."""
        defaults = self._defaults
        for name in given.keys() - defaults.keys():
            raise OptionError(
                f"{self.name} has no option {name!r}; it takes {listed([*defaults])}."
            )
        return {**defaults, **given}

    def checked(self, settings: Options) -> dict[str, Any]:
        """Return a copy of the settings, with those that are not the defaults checked."""
        fixed, defaults = {**settings}, self._defaults
        for name, check in self._checks.items():
            if fixed[name] is not defaults[name]:
                fixed[name] = check(name, fixed[name])
        return fixed

    def run(self, x: SeriesLike, **settings: object) -> Result:
        """Return one series' result. The public function hands over its ``locals()``."""
        sample = as_sample(x)
        found = self.run_batch(sample.values[None], settings)
        for note in found.notes:
            if note.warns and entry(note.rows):
                warn(note.text)
        result: Any = self.single(found, sample.notes)
        index = name = None  # Labels play no part, unless a break is dated.
        if type(result) is BreakResult:
            index, name = sample.index, sample.name
            result = result.labelled(index)
        if "rng" in settings:  # A generator is recorded by the seed that it gave.
            settings["rng"] = result.parameters.get("rng")
        # The caller may change its array later. Copied last, it reuses the work's freed memory.
        vars(result)["_call"] = Call(self.name, settings, sample.values.copy(), index, name)
        return result  # type: ignore[no-any-return]

    def single(self, found: BatchResult[Result], notes: tuple[str, ...] = ()) -> Result:
        """Turn what was found for a batch of one into its result."""
        result: Any = found.result(
            name=self.name,
            title=self.title,
            citation=self.citation,
            nobs=entry(found.nobs),
            parameters=entries(found.parameters),
            notes=notes,
        )
        result._compute_when_read(notes=lambda: notes + found.notes_of(0))
        return result  # type: ignore[no-any-return]

    def run_batch(self, x: Floats, settings: Options) -> BatchResult[Result]:
        """Run finite series of one length, with time on the last axis. It keeps no view of x."""
        x = np.ascontiguousarray(x)  # A table's columns are read across its rows only once.
        ends = _ends(x)
        scaled, exponents = rescale(x, ends=ends)
        found = self.evaluate(scaled, settings)
        found.restore_units(exponents)
        notes = _odd_values(x, scaled, ends, exponents)
        if self.if_integrated != "ignore":
            rows = partial(_looks_integrated, scaled)
            notes.append(Note(LOOKS_INTEGRATED, rows, self.if_integrated == "warn"))
        found.notes = notes + found.notes
        return found

    def evaluate(self, x: Floats, settings: Options) -> BatchResult[Result]:
        return self.batch(x, **self.checked(settings))


def _ends(x: Floats) -> Ends:
    if len(x) == 1:  # These two take a third as long to start as min and max.
        return [x.item(x.argmin())], [x.item(x.argmax())]
    return x.min(axis=-1).tolist(), x.max(axis=-1).tolist()


def _odd_values(x: Floats, scaled: Floats, ends: Ends, exponents: Ints) -> list[Note]:
    """Return notes on missing-value codes or, if there are none, on a dominant outlier."""
    (lows, highs), texts, spreads = ends, {}, []
    for row, exponent in enumerate(exponents.tolist()):
        low, high = lows[row], highs[row]
        if may_be_code(low) or may_be_code(high):
            texts[row] = code_warnings(x[row])
        spreads.append(math.ldexp(high, -exponent) - math.ldexp(low, -exponent))
    for row, place in dominant_outliers(scaled, spreads).items():
        texts[row] = texts.get(row) or [
            f"One extreme value, {x[row, place]:.6g} (number {place + 1:,} of {x.shape[-1]:,}), "
            "may drive this result; check it for a data error."
        ]
    if not texts:
        return []
    return [Note(text, np.arange(len(x)) == row, True) for row in texts for text in texts[row]]


def rescale(
    x: Floats, subject: str = "The series", ends: Ends | None = None
) -> tuple[Floats, Ints]:
    """Bring each row's largest magnitude into [1/2, 1), exactly, and refuse constant rows."""
    if ends is None:  # Whoever gives the ends has already laid the rows out in order.
        x = np.ascontiguousarray(x)
        ends = _ends(x)
    lows, highs = ends
    if len(x) == 1:
        # One ordinary series needs only plain floats.
        exponent = math.frexp(max(highs[0], -lows[0]))[1]
        if (
            abs(exponent) < _LARGEST_SAFE_EXPONENT
            and math.ldexp(highs[0] - lows[0], -exponent) > NEGLIGIBLE
        ):
            return x * 2.0**-exponent, np.array([exponent])
    low, high = np.array(lows), np.array(highs)
    exponents = np.frexp(np.maximum(high, -low))[1]
    powers = -exponents
    spread = np.ldexp(high, powers) - np.ldexp(low, powers)
    if min(spread.tolist()) <= NEGLIGIBLE:
        refuse(spread == 0, f"{subject} is constant.")
        refuse(spread <= NEGLIGIBLE, f"{subject} is constant, apart from rounding error.")
    if max(powers.tolist()) > _LARGEST_SAFE_EXPONENT:  # The factor itself would overflow.
        return np.ldexp(x, powers[:, None]), exponents
    return x * np.ldexp(1.0, powers)[:, None], exponents


def _looks_integrated(x: Floats) -> Bools:
    least = min(_LARGEST_RATIO, _RANDOM_WALK_RATIO / x.shape[-1])
    # A quick lower bound on the ratio, with no centring, given that no value exceeds 1.
    if min(((1 - least / 2) * dot(x, x) - dot(x[:, 1:], x[:, :-1])).tolist()) >= 1:
        return np.zeros(len(x), dtype=bool)
    steps, centred = np.diff(x), x - x.mean(axis=-1, keepdims=True)
    return dot(steps, steps) < least * dot(centred, centred)
