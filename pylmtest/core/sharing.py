"""A cache for the work that several tests of the same batch have in common."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])

_DONE: ContextVar[dict[Any, Any] | None] = ContextVar("done", default=None)


@contextmanager
def sharing() -> Iterator[None]:
    """Within this block, a `shared` function runs once for the same array and other arguments."""
    token = _DONE.set({})
    try:
        yield
    finally:
        _DONE.reset(token)


def shared(function: Function) -> Function:
    """Cache a function of an array and hashable positional options, within a `sharing` block."""
    defaults = function.__defaults__ or ()
    count = function.__code__.co_argcount - 1

    @wraps(function)
    def once(x: Any, *given: Any) -> Any:
        if (done := _DONE.get()) is None:
            return function(x, *given)
        key = function, id(x), *given, *defaults[len(defaults) - count + len(given) :]
        if key not in done:
            # Holding x keeps its id from being reused.
            done[key] = x, (found := function(x, *given))
            if isinstance(found, np.ndarray) and found is not x:
                found.flags.writeable = False
        return done[key][1]

    return cast(Function, once)
