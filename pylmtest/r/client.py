"""The Python side of the R package: its requests, turned into calls of the public functions."""

from __future__ import annotations

import gc
import threading
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from pylmtest import datasets, distributions, plot
from pylmtest.analyses.catalogue import DECLARATIONS
from pylmtest.analyses.future_regressors import future_regressors
from pylmtest.analyses.regression import regress
from pylmtest.catalogue import SIMULATORS
from pylmtest.core import options
from pylmtest.core.arrays import Floats, objects
from pylmtest.core.containers import indexed_by_time
from pylmtest.core.errors import InputError, InputWarning, OptionError
from pylmtest.core.options import Options
from pylmtest.core.regressors import as_table, has_names
from pylmtest.core.report.document import Table
from pylmtest.core.report.files import write_atomically
from pylmtest.core.report.writers import WRITERS, format_of, latex_tabular
from pylmtest.core.time.dates import as_dates
from pylmtest.io.reader import read_series
from pylmtest.multivariate.catalogue import SEVERAL_FUNCTIONS
from pylmtest.r import session
from pylmtest.r.crosschecking import crosscheck_with
from pylmtest.r.language import RLanguage
from pylmtest.r.replies import reply, saved_reply
from pylmtest.r.wire import data_from_r, to_r
from pylmtest.saved.loading import load
from pylmtest.saved.verifying import verify_with
from pylmtest.studies.monte_carlo import monte_carlo
from pylmtest.studies.panel import panel
from pylmtest.studies.paper_tables import TABLES
from pylmtest.studies.rolling import rolling
from pylmtest.studies.size_power import size_power
from pylmtest.studies.sweep import sweep

# What a table's index is called, once it is a column.
_ROWS = {"panel": "series", "rolling": "end", "sweep": "setting"}
_SAVED = "load", "verify"
_ALTERNATIVES = {"two.sided": "two-sided", "greater": "greater", "less": "less"}


@dataclass(frozen=True)
class _CallingR:
    """The R session that called us, as the other side of a cross-check."""

    version_of: Callable[[str], str]
    run: Callable[..., Any]

    def versions(self, packages: Sequence[str] = ()) -> dict[str, str]:
        return session.versions(packages, self.version_of)

    def call(self, function: str, x: Floats, options: Options) -> dict[str, list[float]]:
        given = {k: np.array(v) if isinstance(v, tuple | list) else v for k, v in options.items()}
        answer = self.run(function, to_r(x), to_r(given))
        if isinstance(answer, str):
            raise session.RCallError(f"R stopped in {function}: {answer}")
        return {name: np.ravel(values).tolist() for name, values in answer.items()}


def _law(law: str, at: Any, what: str, **parameters: Any) -> Any:
    names = [name for name in distributions.__all__ if name.islower()]
    build = getattr(distributions, options.choice("law", law, names))
    try:
        found = build(**parameters)
    except TypeError as error:
        raise OptionError(f"{error}.") from None
    return np.atleast_1d(getattr(found, what)(np.array(at, dtype=float)))


def _picture(name: str, inches: Sequence[float], **arguments: Any) -> dict[str, Any]:
    """Draw a plot as pixels, which R shows on its own device."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    figure = Figure(figsize=(inches[0], inches[1]), dpi=200, layout="constrained")
    getattr(plot, name)(**arguments, ax=figure.add_subplot())
    pixels, (width, height) = FigureCanvasAgg(figure).print_to_buffer()  # type: ignore[no-untyped-call]
    return {"pixels": bytearray(pixels), "width": width, "height": height}


def _verify(report: str, x: Any = None, exog: Any = None, future_exog: Any = None, **r: Any) -> Any:
    return verify_with(report, x, exog, future_exog, _CallingR(**r) if r else None, {})


def _predict(horizon: int | None = None, future_exog: Any = None, **given: Any) -> Floats:
    """Continue a regression's fitted values: its last level and slope, and its regressors."""
    fit = regress(**given)
    fitted, exog = fit.fitted.to_numpy(), fit.regressors.get("exog")
    names = [] if exog is None else [*exog.columns]
    if isinstance(future_exog, dict) and {*names} < {*future_exog}:  # As lm does.
        future_exog = {name: future_exog[name] for name in names}
    horizon = horizon or len(as_table(future_exog, "newdata"))
    _, rows = future_regressors(fit.series, horizon, given.get("exog"), names, future_exog)
    last = np.flatnonzero(np.isfinite(fitted))[-1]
    slope = fit.slopes["slope"].iloc[-1] / (fit.per_year or 1) if len(fit.slopes) else 0.0
    changes = rows if exog is None else rows - exog.to_numpy()[last]
    steps = fitted.size - last + np.arange(horizon)
    return np.asarray(fitted[last] + slope * steps + changes @ [fit.coefficients[k] for k in names])


_SAME_AS_IN_PYTHON: dict[str, Callable[..., Any]] = {
    **SIMULATORS,
    **{name: declaration.function for name, declaration in DECLARATIONS.items()},
    **SEVERAL_FUNCTIONS,
    **{f.__name__: f for f in (panel, rolling, sweep, monte_carlo, size_power, read_series)},
    **{table.__name__: table for table in TABLES},
}
IN_R = RLanguage(_SAME_AS_IN_PYTHON)
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **_SAME_AS_IN_PYTHON,
    **{f"dataset_{name}": getattr(datasets, name) for name in datasets.__all__},
    **{f"plot_{name}": partial(_picture, name) for name in plot.__all__},
    "law": _law,
    "latex_table": lambda header, rows, numeric: latex_tabular(
        Table(tuple(header), [*map(tuple, rows)], numeric)
    ),
    "predict": _predict,
    "verify": _verify,
    "load": load,
    "reference_code": session.reference_code,
    "crosscheck": lambda x, **r: crosscheck_with(_CallingR(**r), x),
}


def _users_function(name: str, closure: Callable[..., Any]) -> Callable[..., Any]:
    """Wrap a function written in R: of a series, or else a model, of a length and a seed."""

    def run(first: Any, rng: Any = None, size: int | None = None, **given: Any) -> Any:
        if size is not None:
            return np.transpose([run(first, rng, **given) for _ in range(size)])
        is_model = isinstance(rng, np.random.Generator) and not np.ndim(first)
        seed = int(rng.integers(2**31)) if is_model else None
        answer = closure(to_r(first), to_r(given), seed)
        if "error" in answer:
            raise (OptionError if is_model else ValueError)(f"{name} stopped: {answer['error']}")
        return np.array(answer["value"], dtype=float) if is_model else answer["value"]

    run.__name__ = name
    return run


def _argument(value: Any, name: str = "") -> Any:
    if isinstance(value, list) and name in ("exog", "future_exog"):
        return _columns({f"x{j}": item for j, item in enumerate(value, start=1)}, name)
    if isinstance(value, list) and name == "data":
        return {position: data_from_r(item) for position, item in enumerate(value, start=1)}
    if isinstance(value, list):
        return [_argument(item, name) for item in value]
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if name == "alternative" and isinstance(value, str) and value:
        return next((v for k, v in _ALTERNATIVES.items() if k.startswith(value)), value)
    if not isinstance(value, Mapping):
        return value
    match value.get(".kind"):
        case "ours":
            return _FUNCTIONS[value["name"]]
        case "function":
            return _users_function(value["name"], value["closure"])
        case "pair":
            return _argument(value["fun"]), _argument(value["options"] or {})
        case "data":
            return _data(data_from_r(value), name)
    if name in ("exog", "future_exog"):
        return _columns(value, name)
    if name == "data":
        return {key: data_from_r(item) for key, item in value.items()}
    return {key: _argument(item, key) for key, item in value.items()}


def _columns(items: Mapping[str, Any], name: str) -> dict[str, Any]:
    """Return a list's items as regressors. Those with times are matched to the series by them."""
    columns = {key: pd.DataFrame(data_from_r(item)) for key, item in items.items()}
    for key in (key for key, column in columns.items() if column.shape[1] != 1):
        raise InputError(f"Each item of {name} must be one column, and {key!r} is not.")
    is_dated = all(as_dates(column.index) is not None for column in columns.values())
    return {k: c.iloc[:, 0] if is_dated else c.to_numpy().ravel() for k, c in columns.items()}


def _data(data: pd.Series[Any] | pd.DataFrame, name: str) -> Any:
    if name in ("x", "y"):
        series = pd.DataFrame(data).iloc[:, 0].rename(None)
        return series.rename_axis(str(series.index.name or "position"))
    if name in ("exog", "future_exog"):
        table = pd.DataFrame(data)
        if not all(isinstance(name, str) for name in table.columns):
            table.columns = pd.RangeIndex(table.shape[1])
        # With no times of their own, regressors match the series by position.
        if not isinstance((table := indexed_by_time(table, numeric=False)).index, pd.RangeIndex):
            return table
        return {k: v.to_numpy() for k, v in table.items()} if has_names(table) else table.to_numpy()
    if name == "study" and "pvalues" in data:
        data["pvalues"] = objects([cell.values for cell in data["pvalues"]])
    return data.to_numpy() if name == "innovations" else data


def _several(data: Any) -> Any:
    """Return several series, naming those that R only numbered."""
    if isinstance(data, Mapping):
        return {f"x{k}" if isinstance(k, int) else k: series for k, series in data.items()}
    table = pd.DataFrame(data)
    is_named = all(isinstance(name, str) for name in table.columns)
    return table if is_named else table.set_axis(pd.RangeIndex(table.shape[1]), axis=1)


def _stop_workers() -> None:
    """R exits without closing Python, so idle workers would keep its pipes open for minutes."""
    from joblib.externals.loky import get_reusable_executor

    pool = get_reusable_executor(reuse=True)
    # joblib's own pool has a temporary folder to remove as well.
    pool.terminate(kill_workers=True) if hasattr(pool, "terminate") else pool.shutdown()
    # Its semaphores would be reported as leaked, unless they are freed now.
    for thread in threading.enumerate():
        if thread.name == "QueueFeederThread":
            thread.join(timeout=1)
    gc.collect()


def call(
    name: str, arguments: dict[str, Any], path: str | None = None, levels: Sequence[float] = ()
) -> dict[str, Any]:
    """Run a public function. Errors and warnings come back as text, for R to signal."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        try:
            given = {key: _argument(value, key) for key, value in (arguments or {}).items()}
            if name in (*SEVERAL_FUNCTIONS, "verify") and "data" in given:
                given["x"] = _several(given.pop("data"))
            first = [given.pop("fun")] if "fun" in given else []
            result = _FUNCTIONS[name](*first, **given)
            if path is not None:
                write_atomically(path, WRITERS[format_of(path)](IN_R.document(result)))
            if name in _ROWS and not (name != "rolling" and any(result.index.names)):
                result = result.rename_axis(_ROWS[name])
            elif name == "sweep":  # The columns have each option's value as it was resolved.
                names = [f"{k}_given" if k in result else k for k in result.index.names]
                result = result.rename_axis(names)
            value = to_r(
                saved_reply(result, IN_R) if name in _SAVED else reply(result, IN_R, levels)
            )
        except InputError as error:
            return {"error": IN_R.text(str(error))}
        finally:
            if (arguments or {}).get("n_jobs") not in (None, 1):
                _stop_workers()
    return {"value": value, "warnings": [IN_R.text(str(warning.message)) for warning in caught]}
