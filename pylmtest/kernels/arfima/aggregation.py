"""The ARFIMA form of the sum of two independent ARFIMA processes (Granger and Morris 1976).

An ARMA spectrum is a ratio of polynomials in u = |1 - z|^2, and so is a sum of two. The roots of
its numerator give the MA terms. Working in u keeps roots near the unit circle accurate.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.polynomial import polynomial

from pylmtest.core.arrays import Floats
from pylmtest.kernels.arfima.algebra import Process

# A fractional power of u is replaced by a ratio with so many poles and zeros, evenly spread in
# log u (Oustaloup, Levron, Mathieu and Nanot 2000). The range covers periods from 2 to 2,000.
_POLES, _LOWEST, _HIGHEST = 5, 1e-5, 100.0


def _gain(coefficients: Floats) -> Floats:
    """Return |1 + c1 z + ...|^2 as a polynomial in u, lowest power first."""
    found = np.ones(1, dtype=complex)
    for root in np.roots(np.append(1.0, coefficients)):
        found = np.convolve(found, [(1 - root) ** 2, root])
    return found.real


def from_gain_roots(roots: Floats) -> Floats:
    """Return c1, c2, ... of the invertible filter whose squared gain has these roots in u."""
    u = np.asarray(roots, dtype=complex)
    half_gap = np.sqrt(u * u / 4 - u)
    pair = np.array([1 - u / 2 + half_gap, 1 - u / 2 - half_gap])
    outer = pair[np.abs(pair).argmax(axis=0), np.arange(u.size)]
    return np.asarray(np.atleast_1d(np.poly(1 / outer)).real[1:])


def aggregate(noise: Process, other: Process, ratio: float) -> Process:
    """Return the process whose spectrum is proportional to that of noise + ratio * other.

    It is exact if the two d differ by a whole number.
    """
    if other.d < noise.d:
        return aggregate(other, noise, 1 / ratio)
    whole = math.floor(other.d - noise.d)
    power = other.d - noise.d - whole
    top, bottom, poles = np.eye(whole + 1)[whole], np.ones(1), np.empty(0)
    if power:
        edges = np.linspace(math.log(_LOWEST), math.log(_HIGHEST), _POLES + 1)
        middles, reach = (edges[:-1] + edges[1:]) / 2, power * (edges[1] - edges[0]) / 2
        poles = -np.exp(middles + reach)
        zeros = polynomial.polyfromroots(-np.exp(middles - reach))
        top, bottom = np.convolve(top, zeros * _HIGHEST**power), polynomial.polyfromroots(poles)
    own = np.convolve(np.convolve(_gain(noise.ma), _gain(-other.ar)), top)
    added = np.convolve(np.convolve(_gain(other.ma), _gain(-noise.ar)), bottom)
    ar = np.ones(1)
    for factor in (-noise.ar, -other.ar, from_gain_roots(poles)):
        ar = np.convolve(ar, np.append(1.0, factor))
    roots = np.roots(polynomial.polyadd(own, ratio * added)[::-1])
    return Process(other.d, -ar[1:], from_gain_roots(roots))
