"""The series on which Python and R are compared, built without the code under test."""

from functools import cache

import numpy as np
from scipy.signal import lfilter

import pylmtest as lm

# Those that one stationary ARFIMA(0, d, 0) describes with d well inside (-1/2, 1/2).
STATIONARY = {
    "noise-50",
    "noise-1000",
    "t3-211",
    "d0.2-97",
    "d0.3-2048",
    "d0.35-10000",
    "d-0.2-499",
    "nile",
}


def draw(seed, n, d=0.0, ar=0.0, ma=0.0, freedom=None):
    # RandomState's stream is frozen, so the recordings stay valid.
    rng = np.random.RandomState(seed)
    shocks = rng.standard_t(freedom, n) if freedom else rng.standard_normal(n)
    weights = np.cumprod(np.r_[1.0, (np.arange(1, n) - 1 + d) / np.arange(1, n)])
    return np.convolve(lfilter([1.0, ma], [1.0, -ar], shocks), weights)[:n]


def _mixed(seed, n, memories, mixing, ar=0.0):
    """Return combinations of independent series, with time down the rows."""
    return np.array([draw(100 * seed + j, n, d, ar) for j, d in enumerate(memories)]).T @ mixing


@cache
def several_series():
    """Return sets of series. Those whose names start with "stationary" are so."""
    prices = np.log(lm.datasets.load("eu_stock_markets"))
    related, three = [[1, 1], [0.6, 0]], [[1, 0.5, 0], [0, 1, -0.5], [0.3, 0, 1]]
    made = {
        "stationary-independent-200": _mixed(1, 200, [0.3, 0.1], np.eye(2)),
        "stationary-correlated-701": _mixed(2, 701, [0.3] * 3, three, ar=0.3),
        "stationary-cointegrated-1024": _mixed(3, 1024, [0.4, 0.1], related),
        "stationary-absolute-returns": 100 * prices.diff().abs().iloc[1:],
        "walks-97": _mixed(4, 97, [1, 1], np.eye(2)) + 20,
        "unequal-500": _mixed(5, 500, [0.2, 0.9, 1.4], np.eye(3)),
        "cointegrated-625": _mixed(6, 625, [0.7, 0.2], related, ar=-0.3),
        "log-prices": prices,
        "treasury": lm.datasets.load("treasury"),
    }
    return {name: np.round(np.asarray(x), 5) + 0.0 for name, x in made.items()}


@cache
def all_series():
    economy = lm.datasets.load("nelson_plosser")
    made = {
        "noise-50": draw(1, 50),
        "noise-1000": draw(2, 1000),
        "t3-211": draw(3, 211, freedom=3),
        "ar0.8-360": draw(4, 360, ar=0.8),
        "ar-0.5-101": draw(5, 101, ar=-0.5),
        "arma-1009": draw(6, 1009, ar=0.5, ma=0.4),
        "d-0.4-256": draw(7, 256, d=-0.4),
        "d-0.2-499": draw(8, 499, d=-0.2),
        "d0.2-97": draw(9, 97, d=0.2),
        "d0.3-2048": draw(10, 2048, d=0.3),
        "d0.35-10000": draw(11, 10_000, d=0.35),
        "d0.45-ar-729": draw(12, 729, d=0.45, ar=0.3),
        "d0.65-500": 10 + draw(13, 500, d=0.65),
        "walk-128": draw(14, 128, d=1),
        "walk-4999": draw(15, 4999, d=1, ma=-0.3),
        "d1.3-625": draw(16, 625, d=1.3),
        "trend-300": draw(17, 300, ar=0.3) + 0.02 * np.arange(300),
        "break-801": draw(18, 801) + 1.5 * (np.arange(801) >= 300),
        "nile": lm.datasets.load("nile"),
        "log-gnp": np.log(economy["gnp.r"].dropna()),
        "unemployment": economy["ur"].dropna(),
    }
    # Rounding makes the inputs, and so their digests, the same on every machine.
    return {name: np.round(np.asarray(x), 5) + 0.0 for name, x in made.items()}
