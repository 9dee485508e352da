"""Tests for long memory, stationarity and spurious long memory in time series.

Start with `diagnose`, which gives a verdict by Bayesian model averaging.
"""

import importlib
import importlib.util
from typing import TYPE_CHECKING

from pylmtest._version import __version__ as __version__

if TYPE_CHECKING:
    from pylmtest._public import *  # noqa: F403
else:
    # Names load on first use, so that the command line's help need not wait for numpy and pandas.
    def __getattr__(name):
        if name.isidentifier() and importlib.util.find_spec(f"{__name__}.{name}"):
            return importlib.import_module(f"{__name__}.{name}")
        bound = vars(importlib.import_module("pylmtest._public"))
        public = {key: value for key, value in bound.items() if not key.startswith("_")}
        globals().update(public, __all__=sorted([*public, "__version__"]))
        if name not in globals():
            raise AttributeError(f"module 'pylmtest' has no attribute {name!r}")
        return globals()[name]

    def __dir__():
        return __getattr__("__all__")
