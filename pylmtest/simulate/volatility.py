"""Uncorrelated series whose volatility has memory."""

from __future__ import annotations

import math

import numpy as np

from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.core.errors import OptionError
from pylmtest.core.options import Seed
from pylmtest.kernels.arfima.circulant import arma_filter
from pylmtest.kernels.arfima.fractional import filter_coefficients
from pylmtest.simulate.request import Request

_BLOCK = 64

# The tuning constants below are conventions of this package, unless a source is named.

# The GARCH burn-in lasts until the start's effect is about exp(-20). The limit on alpha + beta
# keeps that to 200,000 steps.
_MOST_PERSISTENT = 0.9999
_BURN_IN_DECAYS = 20
# Just inside the range in which the LARCH weights are square-summable.
_D_RANGE = (0, 0.499)
_PHI_RANGE = (-0.999, 0.999)
# Limits that bound the time and the memory.
_MOST_LAGS = 100_000
_LONGEST_BURN_IN = 10_000_000
# Later weights below this are lost in rounding, and are dropped.
_NEGLIGIBLE_WEIGHT = 1e-18


def garch(
    n: int, alpha: float = 0.1, beta: float = 0.8, size: int | None = None, rng: Seed = None
) -> Floats:
    """Draw GARCH(1, 1) returns with unit variance and Gaussian shocks.

    Parameters
    ----------
    n : int
        The length of each series.
    alpha, beta : float
        The weights of the last squared return and of the last variance. Their sum is below 1.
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
    larch

    References
    ----------
    .. [1] Bollerslev, T. (1986). Generalized autoregressive conditional heteroskedasticity. Journal
       of Econometrics 31, 307-327. doi:10.1016/0304-4076(86)90063-1

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.simulate.garch(500, rng=0).shape
    (500,)
    """
    request = Request.of(n, size, rng)
    alpha, beta = options.number("alpha", alpha, 0, 1), options.number("beta", beta, 0, 1)
    if alpha + beta > _MOST_PERSISTENT:
        raise OptionError(f"alpha + beta must be at most {_MOST_PERSISTENT}; got {alpha + beta:g}.")
    start = math.ceil(_BURN_IN_DECAYS / (1 - alpha - beta))
    returns = request.rng.standard_normal((start + request.n, request.count))
    variance = np.ones(request.count)
    for row in returns:
        row *= np.sqrt(variance)
        variance = 1 - alpha - beta + alpha * row**2 + beta * variance
    return request.deliver(returns[start:].T)


def larch(
    n: int,
    d: float = 0.0,
    alpha: float = 0.1,
    theta: float = 0.2,
    phi: float = 0.1,
    size: int | None = None,
    rng: Seed = None,
    *,
    beta0: float = 1.0,
    lags: int = 2000,
    burn_in: int = 20_000,
) -> Floats:
    """Draw linear ARCH returns r = sigma e, with sigma = alpha + sum of beta_j r_(t-j).

    The beta_j are ``beta0`` times the coefficients of (1 - L)^-d (1 - theta L) / (1 - phi L), as in
    Giraitis et al. (2003). For d > 0 the squared returns have long memory. The variance is finite
    only if the squares of the beta_j sum to less than 1.

    Parameters
    ----------
    n : int
        The length of each series.
    d : float
        The memory parameter, from 0 to 0.499.
    alpha : float
        The level of volatility.
    theta, phi : float
        The short-run terms of the weights.
    beta0 : float
        The scale of the weights.
    lags : int
        Where the weights are cut off.
    burn_in : int
        How many values are drawn and dropped first.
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
    garch

    References
    ----------
    .. [1] Giraitis, L., Robinson, P. M. and Surgailis, D. (2000). A model for long memory
       conditional heteroscedasticity. Annals of Applied Probability 10, 1002-1024.

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.simulate.larch(500, d=0.2, rng=0, burn_in=2000).shape
    (500,)
    """
    request = Request.of(n, size, rng)
    d, phi = options.number("d", d, *_D_RANGE), options.number("phi", phi, *_PHI_RANGE)
    fractional = filter_coefficients(-d, options.integer("lags", lags, 1, _MOST_LAGS) + 1)
    shape = arma_filter(fractional, np.array([phi]), np.array([-options.number("theta", theta)]))
    weights = options.number("beta0", beta0) * shape[1:]
    weights = weights[: 1 + np.flatnonzero(np.abs(weights) > _NEGLIGIBLE_WEIGHT).max(initial=0)]
    burn_in = options.integer("burn_in", burn_in, 0, _LONGEST_BURN_IN)
    shocks = request.rng.standard_normal((burn_in + request.n, request.count))
    with np.errstate(over="ignore", invalid="ignore"):
        returns = larch_recursion(shocks, options.number("alpha", alpha), weights)
    return request.deliver(returns[burn_in:].T)


def larch_recursion(shocks: Floats, alpha: float, weights: Floats) -> Floats:
    """Run the recursion down the rows. The past's share of each block is one matrix product."""
    lags = weights.size
    # Row i weights the ``lags`` values before a block, and the block itself, for its i-th value.
    band = np.zeros((_BLOCK, lags + _BLOCK))
    for i, row in enumerate(band):
        row[i : i + lags] = weights[::-1]
    returns = np.vstack([np.zeros((lags, shocks.shape[1])), shocks])
    for first in range(0, len(shocks), _BLOCK):
        block = returns[lags + first : lags + first + _BLOCK]
        inherited = alpha + band[:, :lags] @ returns[first : first + lags]
        for i, row in enumerate(block):
            row *= inherited[i] + band[i, lags : lags + i] @ block[:i]
    return returns[lags:]
