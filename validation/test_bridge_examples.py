"""The examples in the docstrings of pylmtest.r, which need R."""

import doctest
import importlib
import pkgutil

import pylmtest as lm
from pylmtest.r import RUnavailableError, session


def test_the_bridge_s_examples(unavailable):
    try:
        session.versions(["tseries"])
    except RUnavailableError as error:
        unavailable(error)
    modules = pkgutil.iter_modules(lm.r.__path__, "pylmtest.r.")
    results = [doctest.testmod(importlib.import_module(module.name)) for module in modules]
    assert sum(result.failed for result in results) == 0 < sum(r.attempted for r in results)
