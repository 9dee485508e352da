"""R's .rds and .RData files. The rdata package parses them, and `r_objects` gives the meaning."""

from __future__ import annotations

import importlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from pylmtest.core.r_objects import RVector, to_pandas

_NUMBERS, _VECTORS = ("REAL", "INT", "LGL"), ("REAL", "INT", "LGL", "STR", "VEC")


def _resolved(node: Any) -> Any:
    return node.referenced_object if node.info.type.name == "REF" else node


def _text(node: Any) -> str | None:
    if node.value is None:
        return None
    try:
        return str(node.value.decode())
    except UnicodeError:
        return str(node.value.decode("latin-1"))


def _pairs(node: Any) -> Iterator[tuple[str, Any]]:
    while node is not None and node.info.type.name == "LIST":
        yield str(_text(_resolved(node.tag).value)), _resolved(node.value[0])
        node = node.value[1]


def _vector(node: Any) -> RVector:
    storage = node.info.type.name
    if storage not in _VECTORS:
        return RVector([])
    values: Any
    if storage in _NUMBERS:
        values = np.ma.filled(np.ma.asarray(node.value).astype(float), np.nan)
    elif storage == "STR":
        values = np.array([*map(_text, node.value)], dtype=object)
    else:
        values = [_vector(_resolved(item)) for item in node.value]
    return RVector(values, {name: _vector(value) for name, value in _pairs(node.attributes)})


def _frame(vector: RVector) -> pd.DataFrame:
    frame = pd.DataFrame(to_pandas(vector))
    return frame.set_axis([name if isinstance(name, str) else "" for name in frame.columns], axis=1)


def r_objects(content: bytes) -> dict[str, Callable[[], pd.DataFrame]]:
    """Return a way to get each object that holds data, by name. Functions are passed over."""
    top = importlib.import_module("rdata").parser.parse_data(content).object
    named = dict(_pairs(top)) if top.info.type.name == "LIST" else {"": top}
    found = {name: _vector(node) for name, node in named.items() if node.info.type.name in _VECTORS}
    only = found.get("")
    if only and isinstance(only.values, list) and "data.frame" not in only.classes:
        # A plain list is a set of objects too.
        names = only.get("names") or map(str, range(1, len(only.values) + 1))
        found = dict(zip(names, only.values, strict=True))
    return {name: partial(_frame, vector) for name, vector in found.items()}
