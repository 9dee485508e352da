"""The arguments that every simulator shares."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.core.errors import InputError, OptionError
from pylmtest.core.series import LONGEST

_MOST_VALUES = 500_000_000


@dataclass(frozen=True)
class Request:
    """The validated arguments of a simulator: ``count`` series of n values, and a generator."""

    n: int
    count: int
    rng: np.random.Generator
    single: bool

    @classmethod
    def of(cls, n: object, size: object, rng: object) -> Request:
        n = options.integer("n", n, 1, LONGEST)
        count = 1 if size is None else options.integer("size", size, 1)
        if n * count > _MOST_VALUES:
            raise OptionError(f"n times size is {n * count:,}; the limit is {_MOST_VALUES:,}.")
        return cls(n, count, np.random.default_rng(options.seed(rng)), size is None)

    def deliver(self, batch: Floats) -> Floats:
        """Turn a batch, with time on the last axis, into the user's shape."""
        if not np.isfinite(batch).all():
            raise InputError("The simulated series overflowed; these parameters are explosive.")
        return batch[0] if self.single else batch.T


def coefficients(name: str, value: Any) -> Floats:
    items = [value] if options.is_number(value) else value
    if isinstance(items, str) or not np.iterable(items) or not all(map(options.is_number, items)):
        raise OptionError(f"{name} must be a number or a sequence of numbers; got {value!r}.")
    return np.array(items, dtype=float)
