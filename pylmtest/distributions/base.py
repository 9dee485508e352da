"""The interface that every limit distribution shares."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, ParamSpec

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from pylmtest.core.arrays import Bools, Floats
from pylmtest.core.errors import InputError, OptionError, warn

SMALLEST_PROBABILITY = 1e-300
_ROOT_TWO = math.sqrt(2)

Arguments = ParamSpec("Arguments")
_PLAIN = frozenset({str, int, float, type(None)})

# Bounds the memory of each function's cache.
_CACHED_DISTRIBUTIONS = 256


class Distribution(ABC):
    """A continuous distribution, accurate even for very small tail probabilities.

    Every method takes a number or an array, which is broadcast against the distribution's
    parameter.

    Attributes
    ----------
    name : str
        What the distribution is, in words.
    reach : tuple of float
        The smallest lower-tail and upper-tail probabilities that the distribution resolves. Beyond
        them ``cdf`` and ``sf`` return that limit with a warning, and ``is_bound`` is true.

    Examples
    --------
    >>> import pylmtest as lm
    >>> distribution = lm.distributions.kpss()
    >>> round(distribution.isf(0.05), 5), round(distribution.cdf(0.46136), 4)
    (0.46136, 0.95)
    >>> lm.distributions.dickey_fuller().is_bound(-20.0)
    True
    """

    reach: tuple[float, float] = (SMALLEST_PROBABILITY, SMALLEST_PROBABILITY)
    support_start = -np.inf

    def __init__(self, name: str, parameter: ArrayLike = 0.0) -> None:
        self.name = name
        self._parameter = np.asarray(parameter, dtype=float)
        self._known_quantiles: dict[tuple[tuple[float, ...], bool], tuple[float, ...]] = {}

    # A distribution is defined by its normal score z(x), where cdf(x) = Phi(z): one number that is
    # accurate in both tails. ``rows`` picks the flattened parameter for each point.
    @abstractmethod
    def _score(self, x: Floats, rows: Any) -> Floats: ...

    @abstractmethod
    def _quantile(self, score: Floats, rows: Any) -> Floats: ...

    def _score_at(self, x: float) -> float:
        return float(self._score(np.array([x]), slice(None))[0])

    def sf(self, x: ArrayLike) -> Any:
        """Return the probability of a value above ``x``."""
        return self._report(x, upper=True)

    def cdf(self, x: ArrayLike) -> Any:
        """Return the probability of a value below ``x``."""
        return self._report(x, upper=False)

    def isf(self, p: ArrayLike) -> Any:
        """Return the value that is exceeded with probability ``p``."""
        return self._invert(p, upper=True)

    def ppf(self, p: ArrayLike) -> Any:
        """Return the value that is not exceeded with probability ``p``."""
        return self._invert(p, upper=False)

    def is_bound(self, x: ArrayLike) -> Any:
        """Return whether ``x`` is so far in a tail that its probability is only a bound."""
        return _plain(self.tails(x)[2])

    def tails(self, x: ArrayLike) -> tuple[Floats, Floats, Bools]:
        """Return ``cdf``, ``sf`` and ``is_bound`` as arrays, in one pass and without a warning."""
        points, rows, shape = self._flatten("x", x)
        inside = (points > self.support_start) & (points < np.inf)
        score = self._score(np.where(inside, points, 1.0), rows)
        low, high = self.reach
        below, above = ndtr(score), ndtr(-score)
        bound = inside & ((below < low) | (above < high))
        below = np.where(inside, np.clip(below, low, 1 - high), points > self.support_start)
        above = np.where(inside, np.clip(above, high, 1 - low), points <= self.support_start)
        return below.reshape(shape), above.reshape(shape), bound.reshape(shape)

    def tails_at(self, x: float) -> tuple[float, float, bool]:
        """Return `tails` for one finite number and one parameter value, far more cheaply."""
        if x <= self.support_start:
            return 0.0, 1.0, False
        score = self._score_at(x)
        below, above = math.erfc(-score / _ROOT_TWO) / 2, math.erfc(score / _ROOT_TWO) / 2
        low, high = self.reach
        if below < low:
            return low, 1 - low, True
        if above < high:
            return 1 - high, high, True
        return below, above, False

    def quantiles(self, levels: tuple[float, ...], upper: bool) -> tuple[float, ...]:
        """Return ``isf`` or ``ppf`` at a few levels, and remember them."""
        if (known := self._known_quantiles.get((levels, upper))) is None:
            known = self._known_quantiles[levels, upper] = tuple(
                self._invert(levels, upper).tolist()
            )
        return known

    def matching(self, x: Floats, other: Distribution) -> Floats:
        """Return the quantiles of ``other``, with one parameter value, at the p-values of x."""
        limit = -ndtri(np.array(other.reach))
        return other._quantile(
            np.clip(self._score(x, slice(None)), -limit[0], limit[1]), slice(None)
        )

    def __repr__(self) -> str:
        return f"<Distribution: {self.name}>"

    def _report(self, x: ArrayLike, upper: bool) -> Any:
        below, above, bound = self.tails(x)
        probability = above if upper else below
        if (bound & (probability < 1)).any():
            warn(
                f"A value is beyond the reach of the {self.name} distribution; its probability is "
                "a bound."
            )
        return _plain(probability)

    def _invert(self, p: ArrayLike, upper: bool) -> Any:
        probability, rows, shape = self._flatten("p", p)
        near, far = self.reach[::-1] if upper else self.reach
        if not ((probability >= near) & (probability <= 1 - far) & (probability < 1)).all():
            raise InputError(
                f"p must lie between {near:g} and 1 - {max(far, 1e-16):g} for the {self.name} "
                "distribution."
            )
        score = -ndtri(probability) if upper else ndtri(probability)
        return _plain(self._quantile(score, rows).reshape(shape))

    def _flatten(self, name: str, values: ArrayLike) -> tuple[Floats, Any, tuple[int, ...]]:
        array = as_numbers(name, values)
        parameter = self._parameter
        if not parameter.ndim:
            return array.ravel(), slice(None), array.shape
        try:
            shape = np.broadcast_shapes(array.shape, parameter.shape)
        except ValueError:
            raise InputError(
                f"{name} has shape {array.shape}, which does not match the distribution's "
                f"parameter, of shape {parameter.shape}."
            ) from None
        rows: Any = slice(None)
        if parameter.size > 1 and shape != parameter.shape:
            rows = np.broadcast_to(
                np.arange(parameter.size).reshape(parameter.shape), shape
            ).ravel()
        return np.broadcast_to(array, shape).ravel(), rows, shape


def remembered(factory: Callable[Arguments, Distribution]) -> Callable[Arguments, Distribution]:
    """Cache a distribution by its scalar arguments. Calls with arrays are not cached."""
    cached = lru_cache(maxsize=_CACHED_DISTRIBUTIONS, typed=True)(factory)

    @wraps(factory)
    def distribution(*arguments: Arguments.args, **named: Arguments.kwargs) -> Distribution:
        build: Callable[..., Distribution] = cached
        for value in (*arguments, *named.values()):
            if type(value) not in _PLAIN:
                build = factory
        return build(*arguments, **named)

    return distribution


def as_numbers(name: str, values: ArrayLike) -> Floats:
    array = np.asarray(values)
    if array.dtype.kind not in "iuf" or array.size == 0 or np.isnan(array).any():
        raise InputError(f"{name} must be a real number, or an array of them, with no NaN.")
    return array.astype(float, copy=False)


def within(name: str, values: ArrayLike, least: float, most: float) -> Floats:
    array = as_numbers(name, values)
    outside = array[(array < least) | (array > most)]
    if outside.size:
        raise OptionError(f"{name} must be from {least:g} to {most:g}; got {outside[0]:g}.")
    return array


def _plain(array: Floats | Bools) -> Any:
    return array.item() if array.ndim == 0 else array
