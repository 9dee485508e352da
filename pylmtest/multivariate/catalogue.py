"""The declarations of the methods for several series."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from pylmtest.catalogue import comparisons_of
from pylmtest.core.method import Declaration
from pylmtest.multivariate import equal_memory, joint, rank, residual_test
from pylmtest.multivariate.report import cointegration

SEVERAL: dict[str, Declaration] = {
    module.METHOD.name: module.METHOD for module in (joint, equal_memory, rank, residual_test)
}
SEVERAL_COMPARISONS = comparisons_of(SEVERAL)
SEVERAL_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: declaration.function for name, declaration in SEVERAL.items()},
    "cointegration": cointegration,
}
