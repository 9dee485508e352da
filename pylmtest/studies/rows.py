"""Run a method over many series, and gather a row for each."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from pylmtest.bootstrap.draws import whole_seed
from pylmtest.catalogue import find_method
from pylmtest.core.arrays import Floats, Ints, chunks
from pylmtest.core.display import json_ready
from pylmtest.core.errors import DegenerateSeriesError, InputError, InputWarning, OptionError
from pylmtest.core.method import BatchResult, Method
from pylmtest.procedures.procedure import Procedure
from pylmtest.studies.workers import run_alone, run_in_order

_VALUES_PER_TASK = 2**20
# Measured: smaller batches pay more for numpy's calls, and larger ones outgrow the cache.
_VALUES_PER_BATCH = 2**17
_SLOW_SERIES_PER_TASK = 8

# Enough tasks to keep the workers evenly busy, and the same for any number of them.
_TASKS_WANTED = 64


@dataclass(frozen=True)
class Part:
    """Fields for some rows of a table; each is one value, or an array with one for each row."""

    rows: Ints
    fields: dict[str, Any]


def failure(rows: Ints, error: Exception) -> Part:
    return Part(rows, {"error": str(error)})


def _lost(rows: Ints) -> list[Part]:
    return [Part(rows, {"error": "The worker died on this series, perhaps for want of memory."})]


@dataclass(frozen=True)
class Job:
    """A test or estimator with its options. A user's own function is called row by row."""

    function: Callable[..., Any]
    options: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not callable(self.function):
            raise OptionError(
                "The first argument must be a test or an estimator, such as pylmtest.vs_test; "
                f"got a {type(self.function).__name__}."
            )

    @property
    def resamples(self) -> bool:
        return (
            find_method(self.function) is not None
            and self.options.get("method", "asymptotic") != "asymptotic"
        )

    def seeded(self, rng: np.random.Generator, always: bool = False) -> Job:
        """Give a resampling test its own stream. An integer seed stays, unless ``always``."""
        if not self.resamples or not (
            always or isinstance(self.options.get("rng"), np.random.Generator)
        ):
            return self
        return Job(self.function, {**self.options, "rng": np.random.default_rng(whole_seed(rng))})

    def run_all(
        self,
        batches: list[tuple[Floats, Ints]],
        n_jobs: int | None = 1,
        progress: bool | None = None,
    ) -> list[Part]:
        """Run batches as tasks whose limits and seeds do not depend on the number of workers."""
        stream = self.options.get("rng")
        is_slow = self.resamples or find_method(self.function) is None
        tasks = [
            (
                self.seeded(stream) if isinstance(stream, np.random.Generator) else self,
                x[task],
                rows[task],
            )
            for x, rows in batches
            for task in chunks(
                len(x),
                x.shape[1],
                _SLOW_SERIES_PER_TASK * x.shape[1] if is_slow else _VALUES_PER_TASK,
            )
        ]

        def rescue(job: Job, x: Floats, rows: Ints) -> list[Part]:
            singles = [(job, x[[i]], rows[[i]]) for i in range(len(x))]
            return [p for one in singles for p in run_alone(Job.run, one, n_jobs) or _lost(one[2])]

        found = run_in_order(
            Job.run, tasks, [rows.size for *_, rows in tasks], n_jobs, progress, rescue
        )
        return [part for parts in found for part in parts]

    def run_labelled(
        self, columns: list[Any], n_jobs: int | None, progress: bool | None
    ) -> list[Part]:
        """Hand over each series as it is. A stream of random numbers gives each its own seed."""
        try:
            inspect.signature(self.function).bind(None, **self.options)
        except TypeError as error:
            raise OptionError(
                f"The options do not suit {self.function.__name__}: {error}."
            ) from None
        stream = self.options.get("rng")
        calls = [
            (self._with_seed(stream), series, np.array([row])) for row, series in enumerate(columns)
        ]
        size = min(max(len(calls) // _TASKS_WANTED, 1), _SLOW_SERIES_PER_TASK)
        tasks = [(calls[first : first + size],) for first in range(0, len(calls), size)]

        def rescue(calls: list[tuple[Job, Any, Ints]]) -> list[Part]:
            return [p for c in calls for p in run_alone(_call_each, ([c],), n_jobs) or _lost(c[2])]

        found = run_in_order(
            _call_each, tasks, [len(task[0]) for task in tasks], n_jobs, progress, rescue
        )
        return [part for parts in found for part in parts]

    def _with_seed(self, stream: object) -> Job:
        if not isinstance(stream, np.random.Generator):
            return self
        return Job(self.function, {**self.options, "rng": whole_seed(stream)})

    def run(self, x: Floats, rows: Ints) -> list[Part]:
        """Run a batch of finite series. One that fails costs only its own row."""
        method = find_method(self.function)
        if method is None:
            return [self.call(series.copy(), rows[i : i + 1]) for i, series in enumerate(x)]
        settings = method.settings(self.options)
        return [
            part
            for chunk in chunks(len(x), x.shape[1], _VALUES_PER_BATCH)
            for part in _run_batch(method, x[chunk], rows[chunk], settings)
        ]

    def call(self, series: Any, row: Ints) -> Part:
        try:
            result = self.function(series, **self.options)
        except OptionError:
            raise
        except (ValueError, ArithmeticError) as error:
            return failure(row, error)
        except Exception as error:
            # In a user's function this is a mistake to be shown, and the same for every series.
            if not hasattr(self.function, "takes_labels"):
                raise
            return Part(row, {"error": f"Unexpected {type(error).__name__}: {error}"})
        return Part(row, _foreign_fields(result))

    def table(self, parts: list[Part], index: pd.Index[Any]) -> pd.DataFrame:
        """Lay parts out by row, with missing values where a row failed."""
        method = find_method(self.function)
        main = ["statistic", "pvalue"] if isinstance(method, Procedure) else ["d", "stderr"]
        names = dict.fromkeys(name for part in parts for name in part.fields)
        ordered = [*(main if method else []), *names]
        last = ["notes", "error"]
        columns = [name for name in dict.fromkeys(ordered) if name not in last] + last
        table = pd.DataFrame({name: _column(parts, name, len(index)) for name in columns})
        return table.set_axis(index)


def _call_each(calls: list[tuple[Job, Any, Ints]]) -> list[Part]:
    with warnings.catch_warnings():
        # Each warning is a note of its series too, where it says which series is meant.
        warnings.simplefilter("ignore", InputWarning)
        if (batch := getattr(calls[0][0].function, "batch", None)) and len(calls) > 1:
            jobs, columns, rows = zip(*calls, strict=True)
            # If any series fails, they are run one at a time, so that the error is in its row.
            with suppress(Exception):
                results = batch(columns, [job.options for job in jobs])
                return [*map(Part, rows, map(_foreign_fields, results))]
        return [job.call(series, row) for job, series, row in calls]


def _run_batch(method: Method[Any], x: Floats, rows: Ints, settings: dict[str, Any]) -> list[Part]:
    parts: list[Part] = []
    while rows.size:
        try:
            return [*parts, Part(rows, _fields(method.run_batch(x, settings), rows.size))]
        except OptionError:
            raise
        except InputError as error:
            marked = error.rows if isinstance(error, DegenerateSeriesError) else None
            failed = np.ones(rows.size, dtype=bool) if marked is None else marked
            parts.append(failure(rows[failed], error))
            x, rows = x[~failed], rows[~failed]
    return parts


def _fields(found: BatchResult[Any], count: int) -> dict[str, Any]:
    notes = np.full(count, "", dtype=object)
    for note in found.all_notes():
        if np.any(note.rows):
            notes[note.rows] += np.where(notes[note.rows] == "", note.text, " " + note.text)
    return _merge({**found.columns(), "nobs": found.nobs, "notes": notes}, found.parameters)


def _merge(fields: dict[str, Any], parameters: Mapping[str, Any]) -> dict[str, Any]:
    # Options named like a result field: a known d, and an alternative, are in that field already.
    renamed = {
        "statistic_type" if name == "statistic" else name: v for name, v in parameters.items()
    }
    return {**fields, **{name: value for name, value in renamed.items() if name not in fields}}


def _foreign_fields(result: Any) -> dict[str, Any]:
    if isinstance(result, bool | np.bool_):
        return {"value": bool(result)}
    if isinstance(result, Real):
        return {"value": float(result)}
    if hasattr(result, "_row"):
        # A row has no use for the provenance or the nested fields, which are slow to write.
        flat = {
            name: value
            for name, value in result._json_fields().items()
            if name == "parameters" or not isinstance(value, dict)
        }
        return {**_foreign_fields(json_ready(flat)), **result._row()}
    if hasattr(result, "to_dict"):
        result = result.to_dict()
    elif hasattr(result, "pvalue"):
        result = {"statistic": getattr(result, "statistic", None), "pvalue": result.pvalue}
    if not isinstance(result, Mapping):
        raise OptionError(
            "The function must return a number, a dict, or an object with a pvalue or to_dict(); "
            f"got a {type(result).__name__}."
        )
    fields = {name: value for name, value in result.items() if value is None or np.isscalar(value)}
    fields.pop("format_version", None)
    fields.pop("citation", None)
    fields["notes"] = " ".join(result.get("notes", ()))
    return _merge(fields, result.get("parameters", {}))


def _column(parts: list[Part], name: str, count: int) -> Any:
    present = [part for part in parts if part.fields.get(name) is not None]
    if not present:
        return np.full(count, None if name in ("notes", "error") else np.nan)
    pieces = [_spread(part.fields[name], part.rows.size) for part in present]
    values = np.concatenate(pieces)
    rows = np.concatenate([part.rows for part in present])
    if values.dtype.kind in "ib" and rows.size < count:
        return pd.Series(pd.array(values), index=rows).reindex(range(count))
    column = np.empty(count, dtype=values.dtype)
    if values.dtype.kind == "f":
        column[:] = np.nan
    column[rows] = values
    return column


def _spread(value: Any, count: int) -> Any:
    if isinstance(value, np.ndarray) and value.ndim == 1:
        return value
    if isinstance(value, Real | np.bool_):
        return np.full(count, value)
    cells = np.empty(count, dtype=object)
    cells.fill(value)
    return cells


def add_dates(table: pd.DataFrame, labels: Callable[[int], pd.Index[Any]]) -> pd.DataFrame:
    """Give each break its date, from the labels of the values in its row's series."""
    if "break_after" in table and "break_date" not in table:
        counts = enumerate(table["break_after"].tolist())
        dates = [None if pd.isna(k) else labels(row)[int(k) - 1] for row, k in counts]
        place = [*table].index("break_after")
        table.insert(place, "break_date", pd.Series(dates, table.index, object).convert_dtypes())
    return table


def add_notes(table: pd.DataFrame, notes: Mapping[int, tuple[str, ...]]) -> pd.DataFrame:
    """Put notes on the input before those of the method, by row position."""
    if any(notes.values()):
        texts = table["notes"].fillna("").tolist()
        for row, first in notes.items():
            texts[row] = " ".join([*first, texts[row]]).strip()
        table["notes"] = texts
    return table
