"""The Python side of the R package. Only lists, numbers and text cross over, never arrays."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
import pandas as pd

from pylmtest.analyses.catalogue import DECLARATIONS
from pylmtest.catalogue import SIMULATORS
from pylmtest.core.errors import InputError, InputWarning
from pylmtest.core.r_objects import RVector, to_pandas
from pylmtest.core.results import TestResult
from pylmtest.diagnosis.diagnose import diagnose
from pylmtest.r.htest import htest_fields

_FUNCTIONS = {"diagnose": diagnose, **SIMULATORS} | {n: d.function for n, d in DECLARATIONS.items()}


def call(name: str, arguments: dict[str, Any], path: str | None = None) -> dict[str, Any]:
    """Run a public function. Errors and warnings come back as text, for R to signal."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        try:
            if "x" in arguments:
                arguments["x"] = _series(arguments["x"])
            result = _FUNCTIONS[name](**arguments)
            if path is not None:
                result.save(path)
        except InputError as error:
            return {"error": str(error)}
    return {"value": _plain(result), "warnings": [str(warning.message) for warning in caught]}


def _vector(parts: dict[str, Any]) -> RVector:
    attributes = {name: _vector(part) for name, part in (parts["attributes"] or {}).items()}
    return RVector(np.array(parts["values"]), attributes)


def _series(parts: dict[str, Any]) -> pd.Series[float]:
    """Label the values as R does, so that messages point to the right one."""
    series = pd.DataFrame(to_pandas(_vector(parts))).iloc[:, 0].rename(None)
    if series.index.name is None:
        return series.set_axis(pd.RangeIndex(1, len(series) + 1, name="position"))
    return series


def _plain(result: Any) -> dict[str, Any]:
    if isinstance(result, np.ndarray | pd.Series):
        return {"values": np.ravel(result, order="F").tolist(), "dim": list(result.shape)}
    htest = htest_fields(result) if isinstance(result, TestResult) else None
    return {"fields": result.to_dict(), "text": str(result), "htest": htest}
