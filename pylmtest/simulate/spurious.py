"""Processes that imitate long memory, as in Shimotsu (2006)."""

from __future__ import annotations

import numpy as np

from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.core.options import Seed
from pylmtest.simulate.request import Request

# Keeps e^2 / (gamma + e^2) defined at e = 0.
_SMALLEST_GAMMA = 1e-12


def mean_plus_noise(
    n: int, p: float = 0.002, sigma: float = 2.0, size: int | None = None, rng: Seed = None
) -> Floats:
    """Draw noise around a mean that, with probability p at each step, jumps by a standard normal.

    Parameters
    ----------
    n : int
        The length of each series.
    p : float
        The probability of a jump.
    sigma : float
        The standard deviation of the noise.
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
    markov_switching, stopbreak

    References
    ----------
    .. [1] Diebold, F. X. and Inoue, A. (2001). Long memory and regime switching. Journal of
       Econometrics 105, 131-159. doi:10.1016/S0304-4076(01)00073-2

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.simulate.mean_plus_noise(500, p=0.01, rng=0).shape
    (500,)
    """
    request = Request.of(n, size, rng)
    noise = request.rng.standard_normal((request.count, request.n))
    jumps = (request.rng.random(noise.shape) < options.number("p", p, 0, 1)).astype(float)
    jumps[jumps > 0] = request.rng.standard_normal(np.count_nonzero(jumps))
    return request.deliver(jumps.cumsum(axis=-1) + options.number("sigma", sigma, 0) * noise)


def stopbreak(
    n: int, gamma: float = 180.0, sigma: float = 1.0, size: int | None = None, rng: Seed = None
) -> Floats:
    """Draw stochastic permanent breaks: a share e^2 / (gamma + e^2) of each shock e stays.

    Parameters
    ----------
    n : int
        The length of each series.
    gamma : float
        The larger it is, the less of a shock lasts.
    sigma : float
        The standard deviation of the noise.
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
    mean_plus_noise, markov_switching

    References
    ----------
    .. [1] Engle, R. F. and Smith, A. D. (1999). Stochastic permanent breaks. Review of Economics
       and Statistics 81, 553-574. doi:10.1162/003465399558382
    .. [2] Diebold, F. X. and Inoue, A. (2001). Long memory and regime switching. Journal of
       Econometrics 105, 131-159. doi:10.1016/S0304-4076(01)00073-2

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.simulate.stopbreak(500, rng=0).shape
    (500,)
    """
    request = Request.of(n, size, rng)
    x = options.number("sigma", sigma, 0) * request.rng.standard_normal((request.count, request.n))
    squares = x[:, :-1] ** 2
    x[:, 1:] += (
        x[:, :-1] * squares / (options.number("gamma", gamma, _SMALLEST_GAMMA) + squares)
    ).cumsum(axis=-1)
    return request.deliver(x)


def markov_switching(
    n: int,
    p00: float = 0.99,
    p11: float = 0.99,
    sigma: float = 1.0,
    size: int | None = None,
    rng: Seed = None,
) -> Floats:
    """Draw noise around a mean that switches between 0 and 1 as a stationary Markov chain.

    Parameters
    ----------
    n : int
        The length of each series.
    p00, p11 : float
        The probabilities of staying in state 0, and in state 1.
    sigma : float
        The standard deviation of the noise.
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
    mean_plus_noise, stopbreak

    References
    ----------
    .. [1] Diebold, F. X. and Inoue, A. (2001). Long memory and regime switching. Journal of
       Econometrics 105, 131-159. doi:10.1016/S0304-4076(01)00073-2

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.simulate.markov_switching(500, rng=0).shape
    (500,)
    """
    request = Request.of(n, size, rng)
    p00, p11 = options.probability("p00", p00), options.probability("p11", p11)
    states = request.rng.random((request.n, request.count))
    chance_of_one = np.full(request.count, (1 - p00) / (2 - p00 - p11))
    for row in states:
        row[:] = row < chance_of_one
        chance_of_one = 1 - p00 + row * (p00 + p11 - 1)
    noise = options.number("sigma", sigma, 0) * request.rng.standard_normal(states.shape)
    return request.deliver((states + noise).T)


def stochastic_unit_root(
    n: int, alpha: float = 0.96, mu: float = 0.0, size: int | None = None, rng: Seed = None
) -> Floats:
    """Draw a stochastic unit root: a series that at each step keeps or forgets its last value.

    A last value x of 1 or more is kept with probability alpha (1 - 1/x^2), and a smaller one is
    forgotten. Either way, mu and a standard normal shock are added. The series starts from 0.

    Parameters
    ----------
    n : int
        The length of each series.
    alpha : float
        The largest probability of keeping the last value.
    mu : float
        The mean of the shocks.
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
    stopbreak, markov_switching

    References
    ----------
    .. [1] Shimotsu, K. (2006). Simple (but effective) tests of long memory versus structural
       breaks. Queen's Economics Department Working Paper 1101.

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.simulate.stochastic_unit_root(500, rng=0).shape
    (500,)
    """
    request = Request.of(n, size, rng)
    alpha = options.number("alpha", alpha, 0, 1)
    x = options.number("mu", mu) + request.rng.standard_normal((request.n, request.count))
    for last, row, draw in zip(x, x[1:], request.rng.random(x.shape), strict=False):
        row += last * (draw < alpha * (1 - 1 / np.maximum(last, 1) ** 2))
    return request.deliver(x.T)
