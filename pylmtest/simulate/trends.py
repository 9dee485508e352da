"""Deterministic trends and breaks, plus ARFIMA noise."""

from __future__ import annotations

import numpy as np

from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.core.options import Seed
from pylmtest.core.tuning import ROUNDING_GUARD
from pylmtest.simulate.linear import Terms, arfima

# A convention of this package: wide enough for any trend, and too narrow to overflow.
_POWER_RANGE = (-5, 5)


def _time(noise: Floats) -> Floats:
    """Return t = 1, ..., n, shaped to add to the noise."""
    return np.arange(1.0, len(noise) + 1).reshape(-1, *[1] * (noise.ndim - 1))


def linear_trend(
    n: int,
    slope: float = 0.005,
    size: int | None = None,
    rng: Seed = None,
    *,
    d: float = 0.0,
    ar: Terms = (),
    ma: Terms = (),
    sigma: float = 1.0,
) -> Floats:
    """Draw slope * t plus noise, for t = 1, ..., n.

    Parameters
    ----------
    n : int
        The length of each series.
    slope : float
        The rise in each step.
    d : float
        The memory parameter of the noise, which is drawn by `arfima`.
    ar, ma : float or sequence of float
        The coefficients of (1 - ar1 L - ...) and of (1 + ma1 L + ...). The AR part is stationary.
    sigma : float
        The standard deviation of the shocks; 0 gives the trend alone.
    size : int, optional
        How many series to draw, one to a column.
    rng : int or numpy.random.Generator, optional
        The seed.

    Returns
    -------
    ndarray
        Of shape ``(n,)``, or ``(n, size)``.

    See Also
    --------
    power_trend, mean_break

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.simulate.linear_trend(500, slope=0.01, rng=0).shape
    (500,)
    """
    noise = arfima(n, d, ar, ma, size, rng, sigma=sigma)
    return noise + options.number("slope", slope) * _time(noise)


def power_trend(
    n: int,
    height: float = 3.0,
    power: float = 0.5,
    size: int | None = None,
    rng: Seed = None,
    *,
    d: float = 0.0,
    ar: Terms = (),
    ma: Terms = (),
    sigma: float = 1.0,
) -> Floats:
    """Draw height * (t / n) ** power plus noise, for t = 1, ..., n.

    Parameters
    ----------
    n : int
        The length of each series.
    height : float
        The trend at the last value.
    power : float
        The exponent, from -5 to 5.
    d : float
        The memory parameter of the noise, which is drawn by `arfima`.
    ar, ma : float or sequence of float
        The coefficients of (1 - ar1 L - ...) and of (1 + ma1 L + ...). The AR part is stationary.
    sigma : float
        The standard deviation of the shocks; 0 gives the trend alone.
    size : int, optional
        How many series to draw, one to a column.
    rng : int or numpy.random.Generator, optional
        The seed.

    Returns
    -------
    ndarray
        Of shape ``(n,)``, or ``(n, size)``.

    See Also
    --------
    linear_trend, mean_break

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.simulate.power_trend(500, rng=0).shape
    (500,)
    """
    noise = arfima(n, d, ar, ma, size, rng, sigma=sigma)
    shape = (_time(noise) / n) ** options.number("power", power, *_POWER_RANGE)
    return noise + options.number("height", height) * shape


def mean_break(
    n: int,
    shift: float = 1.0,
    at: float = 0.5,
    size: int | None = None,
    rng: Seed = None,
    *,
    d: float = 0.0,
    ar: Terms = (),
    ma: Terms = (),
    sigma: float = 1.0,
) -> Floats:
    """Draw noise whose mean changes once, after floor(at * n) values.

    Parameters
    ----------
    n : int
        The length of each series.
    shift : float
        The size of the change.
    at : float
        Its place, as a share of the series.
    d : float
        The memory parameter of the noise, which is drawn by `arfima`.
    ar, ma : float or sequence of float
        The coefficients of (1 - ar1 L - ...) and of (1 + ma1 L + ...). The AR part is stationary.
    sigma : float
        The standard deviation of the shocks; 0 gives the trend alone.
    size : int, optional
        How many series to draw, one to a column.
    rng : int or numpy.random.Generator, optional
        The seed.

    Returns
    -------
    ndarray
        Of shape ``(n,)``, or ``(n, size)``.

    See Also
    --------
    mean_plus_noise, linear_trend

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.simulate.mean_break(500, shift=1.5, rng=0).shape
    (500,)
    """
    noise = arfima(n, d, ar, ma, size, rng, sigma=sigma)
    after = _time(noise) > options.probability("at", at) * n * ROUNDING_GUARD
    return noise + options.number("shift", shift) * after
