"""Checks on options. Each returns the value as a plain Python object."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Literal, TypeAlias, TypeGuard, TypeVar, cast, get_args

import numpy as np

from pylmtest.core.errors import OptionError

Seed: TypeAlias = "int | np.random.SeedSequence | np.random.Generator | None"
Options: TypeAlias = Mapping[str, object]
Trend: TypeAlias = Literal["n", "c", "ct"]
LevelOrLine: TypeAlias = Literal["c", "ct"]
Alternative: TypeAlias = Literal["greater", "less", "two-sided"]
PValueMethod: TypeAlias = Literal["asymptotic", "bootstrap"]
Criterion: TypeAlias = Literal["aic", "bic"]
LagRule: TypeAlias = Literal["short", "long", "cube-root", "andrews", "newey-west"]
Lags: TypeAlias = int | LagRule
Choice = TypeVar("Choice", bound=str | None)

TRENDS: tuple[Trend, ...] = get_args(Trend)
CRITERIA: tuple[Criterion, ...] = get_args(Criterion)
LAG_RULES: tuple[LagRule, ...] = get_args(LagRule)


def is_number(value: object) -> TypeGuard[float]:
    if type(value) is float or (isinstance(value, Real) and not isinstance(value, bool)):
        return bool(abs(cast(float, value)) < math.inf)
    return False


def is_integer(value: object) -> TypeGuard[float]:
    """Accept 10.0 as well as 10: R and pandas hand whole numbers over as floats."""
    return type(value) is int or (is_number(value) and bool(value == int(value)))


def listed(choices: Sequence[object]) -> str:
    """Write choices as ``'a', 'b' or 'c'``."""
    *first, last = map(repr, choices)
    return f"{', '.join(first)} or {last}" if first else last


def match(value: object, choices: Sequence[Choice]) -> Choice | None:
    """Find the choice that a value spells, with hyphens and underscores taken as equal."""
    if isinstance(value, str):
        if value in choices:
            return choices[choices.index(value)]
        for candidate in choices:
            if candidate and value.replace("_", "-") == str(candidate).replace("_", "-"):
                return candidate
    return None


def choice(name: str, value: object, choices: Sequence[Choice]) -> Choice:
    found = match(value, choices)
    if found is None and not (value is None and None in choices):
        raise OptionError(f"{name} must be {listed(choices)}; got {value!r}.")
    return cast(Choice, found)


def integer(name: str, value: object, least: int, most: int | None = None) -> int:
    if not is_integer(value) or value < least or (most is not None and value > most):
        allowed = f"of at least {least}" if most is None else f"from {least} to {most:,}"
        raise OptionError(f"{name} must be an integer {allowed}; got {value!r:.60}.")
    return int(value)


def number(name: str, value: object, least: float = -math.inf, most: float = math.inf) -> float:
    if not is_number(value) or not least <= value <= most:
        allowed = "a finite number"
        if most < math.inf:
            allowed = f"a number from {least:g} to {most:g}"
        elif least > -math.inf:
            allowed = f"a number of at least {least:g}"
        raise OptionError(f"{name} must be {allowed}; got {value!r:.60}.")
    return float(value)


def probability(name: str, value: object) -> float:
    if not is_number(value) or not 0 < value < 1:
        raise OptionError(f"{name} must be a number between 0 and 1, exclusive; got {value!r}.")
    return float(value)


def flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise OptionError(f"{name} must be True or False; got {value!r}.")
    return bool(value)


def is_pair(value: object) -> TypeGuard[Sequence[float]]:
    is_sequence = isinstance(value, tuple | list | np.ndarray) and np.iterable(value)
    return is_sequence and [*map(is_number, cast(Sequence[object], value))] == [True, True]


def interval(name: str, value: object, least: float, most: float) -> tuple[float, float]:
    if not (is_pair(value) and least <= value[0] < value[1] <= most):
        raise OptionError(
            f"{name} must be a pair (low, high) with {least:g} <= low < high <= {most:g}; "
            f"got {value!r}."
        )
    return float(value[0]), float(value[1])


def seed(value: object) -> Seed:
    """Check ``rng`` without drawing from it."""
    if value is None or isinstance(value, np.random.Generator | np.random.SeedSequence):
        return value
    if not is_integer(value) or value < 0:
        raise OptionError(
            f"rng must be a non-negative integer, a numpy.random.Generator or None; got {value!r}."
        )
    return int(value)
