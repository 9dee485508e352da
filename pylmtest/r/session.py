"""An embedded R, with the reference functions loaded."""

from __future__ import annotations

import contextlib
import importlib
import importlib.util
import io
import os
import signal
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from pylmtest.core.arrays import Floats
from pylmtest.r import installation

# The functions live in an environment of their own, so the user's R workspace is left alone.
_LOAD = """function(files) {
  home <- new.env(parent = globalenv())
  for (file in files) sys.source(file, home)
  function(.name, ...) tryCatch({
    utils::capture.output(answer <- suppressMessages(suppressWarnings(home[[.name]](...))))
    lapply(answer, as.numeric)
  }, error = conditionMessage)
}"""
_VERSION = """function(package) {
  found <- suppressMessages(requireNamespace(package, quietly = TRUE))
  if (found) as.character(utils::packageVersion(package)) else ""
}"""
_LIBRARY_PATH = "LD_LIBRARY_PATH"


class RUnavailableError(RuntimeError):
    """R, rpy2 or an R package is missing. The message says how to get it.

    Examples
    --------
    >>> import pylmtest as lm
    >>> issubclass(lm.r.RUnavailableError, RuntimeError)
    True
    """


class RCallError(RuntimeError):
    """An R function stopped with an error."""


@contextlib.contextmanager
def _library_path_kept() -> Iterator[None]:
    """Undo R's export of its library path, under which a worker can load the wrong libpython."""
    before = os.environ.get(_LIBRARY_PATH)
    try:
        yield
    finally:
        os.environ.pop(_LIBRARY_PATH, None)
        if before is not None:
            os.environ[_LIBRARY_PATH] = before


@contextlib.contextmanager
def _interrupt_kept() -> Iterator[None]:
    """Hold a Ctrl-C until R returns. Raised in one of R's callbacks, it would be swallowed."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is None:  # Python has no say in it.
        yield
        return
    caught: list[int] = []
    before = signal.signal(signal.SIGINT, lambda number, _: caught.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
        if caught:
            signal.raise_signal(signal.SIGINT)


@cache
@_interrupt_kept()
def interface() -> Any:
    """Start R, and return rpy2's low-level interface, which needs no conversion rules."""
    version = installation.r_version()
    if version is None:
        raise RUnavailableError(installation.NO_R)
    if importlib.util.find_spec("rpy2") is None:
        raise RUnavailableError(f"rpy2 is not installed. Run: {installation.INSTALL_COMMAND}")
    try:
        # A mismatched rpy2 prints its own attempts before it fails.
        quiet = contextlib.redirect_stderr(io.StringIO())
        with warnings.catch_warnings(), quiet, _library_path_kept():
            warnings.simplefilter("ignore")
            rinterface = importlib.import_module("rpy2.rinterface")
            rinterface.initr()
    except Exception as error:  # A mismatch surfaces as any of cffi's own errors.
        raise RUnavailableError(
            f"The installed rpy2 does not work with R {'.'.join(map(str, version))} "
            f"({str(error).splitlines()[0][:200]}). That R needs "
            f"{installation.rpy2_requirement(version)}; run: {installation.INSTALL_COMMAND}"
        ) from None
    return rinterface


def high_level_interface() -> Any:
    """Return ``rpy2.robjects``, whose import exports R's environment once more."""
    interface()
    with warnings.catch_warnings(), _library_path_kept():
        warnings.simplefilter("ignore")
        return importlib.import_module("rpy2.robjects")


@cache
@_interrupt_kept()
def _package_version(package: str) -> str:
    return str(interface().evalr(_VERSION)(to_r(package))[0])


def versions(
    packages: Iterable[str] = (), version_of: Callable[[str], str] | None = None
) -> dict[str, str]:
    """Return the versions of R and of the packages, all of which must be installed."""
    version_of = version_of or _package_version
    found = {"R": version_of("base"), **{name: version_of(name) for name in packages}}
    for name, version in found.items():
        if not version:
            raise RUnavailableError(
                f'The R package {name} is not installed. In R, run: install.packages("{name}")'
            )
    return found


def reference_code() -> dict[str, Any]:
    """Return R code that loads the reference functions, their files, and code for a version."""
    here = Path(__file__).parent
    # A wheel carries the reference code; in a checkout it is at the top level.
    folder = (
        here / "methods" if (here / "methods").is_dir() else here.parents[1] / "r_reference/methods"
    )
    return {"load": _LOAD, "files": sorted(map(str, folder.glob("*.R"))), "version": _VERSION}


@cache
def _caller() -> Any:
    return interface().evalr(_LOAD)(interface().StrSexpVector(reference_code()["files"]))


def to_r(value: Any) -> Any:
    """Pass a value as data, never as R source."""
    r = interface()
    if value is None:
        return r.NULL
    if isinstance(value, str):
        return r.StrSexpVector([value])
    if isinstance(value, bool):
        return r.BoolSexpVector([value])
    vector = r.FloatSexpVector(np.ravel(value, order="F").astype(float).tolist())
    if np.ndim(value) > 1:
        vector.do_slot_assign("dim", r.IntSexpVector(np.shape(value)))
    return vector


@_interrupt_kept()
def call(function: str, x: Floats, options: Mapping[str, Any]) -> dict[str, list[float]]:
    """Run one of the reference functions, and return its named numbers."""
    answer = _caller()(to_r(function), to_r(x), **{name: to_r(v) for name, v in options.items()})
    if isinstance(answer, interface().StrSexpVector):
        raise RCallError(f"R stopped in {function}: {answer[0]}")
    return {name: list(values) for name, values in zip(answer.names, answer, strict=True)}
