"""Numbers and lists as text, and values as JSON."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any


def format_number(value: Any) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(format_number, value))})"
    return f"{value:.4g}" if isinstance(value, float) else str(value)


def to_precision(values: Sequence[float], width: float) -> list[str]:
    """Write numbers alike, with the digits that an interval of this width deserves."""
    place, largest = math.floor(math.log10(width)) - 2, max(map(abs, values))
    if place > -8 and largest < 1e10:
        return [f"{value:.{max(-place, 0)}f}" for value in values]
    digits = min(max(math.floor(math.log10(largest or width)) - place, 1), 15)
    return [f"{value:.{digits}e}" for value in values]


def format_pvalue(pvalue: float, is_bound: bool) -> str:
    if is_bound:
        return f"< {pvalue:.2g}" if pvalue < 0.5 else f"> {pvalue:.4g}"
    return f"{pvalue:.4f}" if pvalue >= 0.001 else f"{pvalue:.2e}"


def format_percent(share: float) -> str:
    """Write a probability as a percentage, never as 0% or 100%."""
    return "over 99%" if share >= 0.995 else "under 1%" if share < 0.005 else f"{share:.0%}"


def in_words(items: Sequence[str]) -> str:
    """Write items as ``a, b and c``."""
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last


def format_parameters(parameters: Mapping[str, Any]) -> str:
    used = ((name, value) for name, value in parameters.items() if value is not None)
    return ", ".join(f"{name}={format_number(value)}" for name, value in used)


def count(number: Any, noun: str) -> str:
    return f"{number:,} {noun}{'s' * int(number != 1)}"


def json_ready(value: Any) -> Any:
    """Return what JSON would give back: lists for tuples, and text for keys."""
    if isinstance(value, Mapping):
        return {str(key): json_ready(item) for key, item in value.items()}
    if hasattr(value, "tolist"):  # An array, or one of numpy's scalars.
        return json_ready(value.tolist())
    if isinstance(value, tuple | list | range):
        return [json_ready(item) for item in value]
    return value
