"""Linear processes: ARFIMA, its special cases, and fractional Gaussian noise."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from scipy import fft

from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.core.errors import OptionError
from pylmtest.core.options import Seed
from pylmtest.kernels.arfima import circulant
from pylmtest.kernels.arfima.algebra import persistence, transient_length
from pylmtest.kernels.arfima.fractional import fractional_difference
from pylmtest.simulate.innovations import Innovations, draw_shocks
from pylmtest.simulate.request import Request, coefficients

Terms: TypeAlias = "float | Sequence[float] | Floats"

_MOST_PERSISTENT = 0.9999
_SHORTEST_PRESAMPLE = 5000

# With other than normal shocks, the infinite past is cut off at this many times n. It is a
# convention of this package, which trades time against the lowest frequencies' variance.
_PRESAMPLE_LENGTHS = 5


def _checked(
    d: object, ar: object, ma: object, sigma: object
) -> tuple[float, Floats, Floats, float]:
    ar, ma = coefficients("ar", ar), coefficients("ma", ma)
    if persistence(ar) > _MOST_PERSISTENT:
        raise OptionError(
            f"ar must be stationary, with inverse roots of at most {_MOST_PERSISTENT}; one is "
            f"{persistence(ar):.5g}. For a unit root, use d=1."
        )
    return options.number("d", d, -3, 3), ar, ma, options.number("sigma", sigma, 0)


def arfima(
    n: int,
    d: float = 0.0,
    ar: Terms = (),
    ma: Terms = (),
    size: int | None = None,
    rng: Seed = None,
    *,
    sigma: float = 1.0,
    innovations: Innovations = "normal",
) -> Floats:
    """Draw from (1 - ar1 L - ...)(1 - L)^d x = (1 + ma1 L + ...) e.

    Below d = 1/2 the series is stationary, and with Gaussian shocks it is exact, by circulant
    embedding. Other shocks are filtered from a past of max(5 n, 5000) values, which leaves out a
    remote part that is nearly constant over the sample. From d = 1/2 the series is the running sum
    of a stationary one (type I); see `integrated` for type II.

    Parameters
    ----------
    n : int
        The length of each series.
    d : float
        The memory parameter, from -3 to 3.
    ar, ma : float or sequence of float
        The coefficients of (1 - ar1 L - ...) and of (1 + ma1 L + ...). The AR part is stationary.
    sigma : float
        The standard deviation of the shocks.
    innovations : str, callable or array_like
        The shocks: "normal", "t5" (or other degrees), "exponential", "lognormal", "uniform" or
        "garch", all with mean 0 and variance 1; a function like the simulators; or an array, whose
        rows before the last n come before the sample.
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
    integrated, fgn, arma

    References
    ----------
    .. [1] Hosking, J. R. M. (1981). Fractional differencing. Biometrika 68, 165-176.
       doi:10.1093/biomet/68.1.165
    .. [2] Davies, R. B. and Harte, D. S. (1987). Tests for Hurst effect. Biometrika 74, 95-101.
       doi:10.1093/biomet/74.1.95

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.simulate.arfima(500, d=0.3, ar=[0.5], size=10, rng=0).shape
    (500, 10)
    """
    request = Request.of(n, size, rng)
    d, ar, ma, sigma = _checked(d, ar, ma, sigma)
    if isinstance(innovations, str) and innovations == "normal":
        return request.deliver(
            sigma * circulant.draw_arfima(request.n, d, ar, ma, request.count, request.rng)
        )
    order = max(math.floor(d + 0.5), 0)
    past = 0 if d == order else max(_PRESAMPLE_LENGTHS * request.n, _SHORTEST_PRESAMPLE)
    shocks = draw_shocks(innovations, request, past + transient_length(ar) + ma.size)
    x = fractional_difference(circulant.arma_filter(shocks, ar, ma), order - d)[:, -request.n :]
    return request.deliver(sigma * fractional_difference(x, -order))


def arma(
    n: int,
    ar: Terms = (),
    ma: Terms = (),
    size: int | None = None,
    rng: Seed = None,
    *,
    sigma: float = 1.0,
    innovations: Innovations = "normal",
) -> Floats:
    """Draw a stationary ARMA series: `arfima` with d = 0. With no terms, it is white noise.

    Parameters
    ----------
    n : int
        The length of each series.
    ar, ma : float or sequence of float
        The coefficients of (1 - ar1 L - ...) and of (1 + ma1 L + ...). The AR part is stationary.
    sigma : float
        The standard deviation of the shocks.
    innovations : str, callable or array_like
        The shocks: "normal", "t5" (or other degrees), "exponential", "lognormal", "uniform" or
        "garch", all with mean 0 and variance 1; a function like the simulators; or an array, whose
        rows before the last n come before the sample.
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
    arfima

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.simulate.arma(500, ar=0.9, rng=0, innovations="t5").shape
    (500,)
    """
    return arfima(n, 0.0, ar, ma, size, rng, sigma=sigma, innovations=innovations)


def integrated(
    n: int,
    d: float = 1.0,
    ar: Terms = (),
    ma: Terms = (),
    size: int | None = None,
    rng: Seed = None,
    *,
    sigma: float = 1.0,
    innovations: Innovations = "normal",
) -> Floats:
    """Draw an I(d) series as (1 - L)^-d of an ARMA series that is zero before time 1.

    This is the process in Shimotsu's tables. With the defaults it is a random walk.

    Parameters
    ----------
    n : int
        The length of each series.
    d : float
        The memory parameter, from -3 to 3.
    ar, ma : float or sequence of float
        The coefficients of (1 - ar1 L - ...) and of (1 + ma1 L + ...). The AR part is stationary.
    sigma : float
        The standard deviation of the shocks.
    innovations : str, callable or array_like
        The shocks: "normal", "t5" (or other degrees), "exponential", "lognormal", "uniform" or
        "garch", all with mean 0 and variance 1; a function like the simulators; or an array, whose
        rows before the last n come before the sample.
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
    arfima, pylmtest.frac_diff

    References
    ----------
    .. [1] Marinucci, D. and Robinson, P. M. (1999). Alternative forms of fractional Brownian
       motion. Journal of Statistical Planning and Inference 80, 111-122.

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.simulate.integrated(500, d=0.7, rng=0).shape
    (500,)
    """
    request = Request.of(n, size, rng)
    d = _checked(d, ar, ma, sigma)[0]
    shocks = arma(n, ar, ma, request.count, request.rng, sigma=sigma, innovations=innovations)
    return request.deliver(fractional_difference(np.ascontiguousarray(shocks.T), -d))


def fgn(
    n: int, hurst: float = 0.5, size: int | None = None, rng: Seed = None, *, sigma: float = 1.0
) -> Floats:
    """Draw fractional Gaussian noise exactly, by circulant embedding.

    Parameters
    ----------
    n : int
        The length of each series.
    hurst : float
        The Hurst exponent, d + 1/2, between 0 and 1.
    sigma : float
        The standard deviation of the series.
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
    arfima

    References
    ----------
    .. [1] Davies, R. B. and Harte, D. S. (1987). Tests for Hurst effect. Biometrika 74, 95-101.
       doi:10.1093/biomet/74.1.95

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.simulate.fgn(500, hurst=0.8, rng=0).shape
    (500,)
    """
    request = Request.of(n, size, rng)
    power = 2 * options.probability("hurst", hurst)
    lag = np.arange(2.0, fft.next_fast_len(request.n, real=True) + 1)
    # The second difference of lag ** power, in a form that does not cancel at long lags.
    far = lag**power * (np.expm1(power * np.log1p(1 / lag)) + np.expm1(power * np.log1p(-1 / lag)))
    eigenvalues = fft.dct(np.r_[1.0, 2 ** (power - 1) - 1, far / 2], type=1)
    x = circulant.from_circulant(eigenvalues, request.n, request.count, request.rng)
    return request.deliver(options.number("sigma", sigma, 0) * x)
