"""The declaration of a model, which composes a mean, a noise spectrum and innovations."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, replace

from pylmtest.bayes.innovations import GAUSSIAN, Innovations
from pylmtest.bayes.means import Constant, Mean
from pylmtest.bayes.noise import Noise, Order
from pylmtest.bayes.priors import FREE, Prior
from pylmtest.core.arrays import Floats

SHORT, ANTIPERSISTENT, LONG = "short memory", "antipersistent", "long memory"
SPURIOUS, NONSTATIONARY, INCONCLUSIVE = "spurious long memory", "nonstationary", "inconclusive"
VERDICTS = (SHORT, ANTIPERSISTENT, LONG, SPURIOUS, NONSTATIONARY)


@dataclass(frozen=True)
class Variant:
    """A mean, a noise spectrum and a distribution of the innovations, with their prior weight.

    A ``shape`` multiplies the prior by a function of the fitted level, which is measured in
    standard deviations of the noise.
    """

    weight: float
    mean: Mean
    noise: Noise
    innovations: Innovations = GAUSSIAN
    shape: Callable[[Floats], float] | None = None

    def __post_init__(self) -> None:
        if not self.mean.is_searched:
            self.mean.check_columns()

    @property
    def has_constant_level(self) -> bool:
        component = self.noise.component
        return isinstance(self.mean, Constant) and not (component and component.is_level)


@dataclass(frozen=True, eq=False)
class Model:
    """A named model, whose probability is the sum over its variants and counts for its verdict.

    ``meaning`` and ``advice`` are what a report says when it is the most probable model. ``nulls``
    names the groups of tests, such as "stationarity", whose null hypothesis the model satisfies. A
    rejection by one of those is evidence against the model.
    """

    name: str
    verdict: str
    variants: Sequence[Variant]
    _: KW_ONLY
    meaning: str = ""
    advice: str = ""
    nulls: tuple[str, ...] = ()

    @property
    def weight(self) -> float:
        return sum(variant.weight for variant in self.variants)


def revised(
    models: Sequence[Model], change: Callable[[Model, Variant], Variant | None]
) -> tuple[Model, ...]:
    """Return a table with each variant changed, or left out where the change gives None."""
    found = (
        replace(model, variants=[new for v in model.variants if (new := change(model, v))])
        for model in models
    )
    return tuple(model for model in found if model.variants)


def restricted(
    models: Sequence[Model], d: float | None, order: Order | None, constant_level: bool
) -> tuple[Model, ...]:
    """Return the table of models, restricted to a caller's known d, ARMA order or trend."""
    if constant_level:
        models = revised(models, lambda _, v: v if v.has_constant_level else None)
    if d is None and order is None:
        return tuple(models)

    def distance(noise: Noise) -> float:
        """Rank a fixed d that is the given one first, then the ranges by their nearness to it."""
        low, high = noise.d_range
        if d is None or low == d == high:
            return -1
        return max(low - d, d - high, 0) + 1e-9 * (d == high) if low < high else float("inf")

    models = revised(models, lambda _, v: v if v.noise.component is None else None)
    nearest = min(distance(v.noise) for model in models for v in model.variants)
    arma = FREE if order is None else replace(FREE, orders=((*order, 1.0),))

    def known(_: Model, variant: Variant) -> Variant | None:
        memory: Prior | float = variant.noise.d if d is None else float(d)
        noise = replace(variant.noise, d=memory, arma=arma)
        return replace(variant, noise=noise) if distance(variant.noise) == nearest else None

    return revised(models, known)
