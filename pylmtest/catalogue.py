"""The methods' declarations, from which panels, the command line, R and the docs follow."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from pylmtest import methods, simulate
from pylmtest.core.method import Declaration, Method
from pylmtest.core.references import Comparison
from pylmtest.procedures.procedure import Procedure

DECLARATIONS: dict[str, Declaration] = {
    name: sys.modules[function.__module__].METHOD
    for name, function in vars(methods).items()
    if inspect.isfunction(function)
}
METHODS: dict[str, Method[Any]] = {n: m for n, m in DECLARATIONS.items() if isinstance(m, Method)}
TESTS = tuple(method for method in METHODS.values() if isinstance(method, Procedure))
ESTIMATORS = tuple(method for method in METHODS.values() if not isinstance(method, Procedure))
SIMULATORS = {name: getattr(simulate, name) for name in simulate.__all__}


def comparisons_of(declarations: Mapping[str, Declaration]) -> list[Comparison]:
    """Put the published packages first, as the stronger witnesses."""
    named = (replace(c, method=name) for name, d in declarations.items() for c in d.against_r)
    return sorted(named, key=lambda comparison: comparison.kind)


def find_method(function: object) -> Method[Any] | None:
    """Return the method behind one of the package's public functions."""
    return next((method for method in METHODS.values() if method.function is function), None)
