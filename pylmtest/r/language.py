"""Python's calls and options, as the R package takes them."""

from __future__ import annotations

import json
from typing import Any

from pylmtest.report.language import Language

_FROM_NUMPY = {"diff": "diff({})", "log": "log({})", "abs": "abs({})", "square": "{}^2"}


def literal(value: Any) -> str:
    """Write a number, a string, a truth value, None or a sequence of them in R."""
    if isinstance(value, tuple | list):
        return f"c({', '.join(map(literal, value))})" if value else "numeric()"
    if isinstance(value, bool):
        return str(value).upper()
    return "NULL" if value is None else json.dumps(value)


class RLanguage(Language):
    """``diagnose(np.diff(x), tests=False)`` is ``diagnose(diff(x), tests = FALSE)``."""

    def option(self, name: str, value: Any) -> str:
        return f"{name} = {literal(value)}"

    def call(self, name: str, steps: tuple[str, ...], options: list[str]) -> str:
        series = "x"
        for step in steps:
            series = _FROM_NUMPY[step].format(series)
        return f"{name}({', '.join([series, *options])})"
