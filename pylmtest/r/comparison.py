"""Run one comparison: our numbers beside R's."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Protocol

import numpy as np

from pylmtest.analyses.catalogue import DECLARATIONS
from pylmtest.core.arrays import Floats
from pylmtest.core.options import Options
from pylmtest.core.references import Comparison, NamedNumbers, Tolerance
from pylmtest.r import session


class RSide(Protocol):
    """An R with the reference functions loaded: the embedded one, or the one that called us."""

    def versions(self, packages: Sequence[str] = (), /) -> dict[str, str]: ...

    def call(self, function: str, x: Floats, options: Options, /) -> dict[str, list[float]]: ...


@dataclass(frozen=True)
class Difference:
    """One field of one case, on both sides."""

    field: str
    ours: list[float]
    theirs: list[float]
    tolerance: Tolerance

    @property
    def size(self) -> float:
        return self.tolerance.difference(self.ours, self.theirs)

    @property
    def agrees(self) -> bool:
        return self.size <= self.tolerance.limit


def _run(name: str, x: Floats, options: Options) -> NamedNumbers:
    result = DECLARATIONS[name].function(x, **options)
    if isinstance(result, np.ndarray):
        return {"values": result}
    return {**getattr(result, "parameters", {}), **vars(result)}


def ask_python(comparison: Comparison, x: Floats, options: Options) -> dict[str, list[float]]:
    ours = comparison.ours(partial(_run, comparison.method), x, options)
    fields = (name for name in comparison.tolerances if ours.get(name) is not None)
    plain = {k: [*v.values()] if isinstance(v := ours[k], dict) else v for k in fields}
    return {name: np.ravel(values).astype(float).tolist() for name, values in plain.items()}


def ask_r(
    comparison: Comparison, x: Floats, options: Options, r: RSide = session
) -> dict[str, list[float]]:
    r.versions(comparison.packages)
    given = {**options, **comparison.r_options, **comparison.told(x)}
    return r.call(comparison.r_function, x, given)


def compare(comparison: Comparison, ours: NamedNumbers, theirs: NamedNumbers) -> list[Difference]:
    # A field that does not apply, like a bandwidth for a known d, is absent on both sides.
    return [
        Difference(name, ours.get(name, [np.nan]), theirs.get(name, [np.nan]), tolerance)
        for name, tolerance in comparison.tolerances.items()
        if name in ours or name in theirs
    ]
