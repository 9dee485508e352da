"""Models and tests, from their descriptions in the data files, such as ``arfima d=0.3``."""

import subprocess

import numpy as np
from scipy import optimize, signal

import pylmtest as lm
from pylmtest.cli.signatures import parse_value
from pylmtest.kernels.arfima.fractional import filter_coefficients
from pylmtest.simulate.volatility import larch_recursion


def parse(description):
    name, *pairs = description.split()
    options = dict(pair.split("=") for pair in pairs)
    return name, {
        key: text == "True" if text in ("True", "False") else parse_value(text)
        for key, text in options.items()
    }


def test_of(description):
    name, options = parse(description)
    return getattr(lm, name), options


def squared_larch(n, size, rng, **options):
    return lm.simulate.larch(n, size=size, rng=rng, **options) ** 2


def recovered_larch(n, size, rng, d, bound=None, theta=0.2, phi=0.1, burn_in=20_000):
    """Draw the squares of the LARCH model that gives GKLT's Table 4, which is not the printed one.

    With ``bound``, the weights are scaled to give the left side of their (4.2) that value, counting
    the leading weight of 1 in its sum.
    """
    fractional = filter_coefficients(-d, 2001)
    moving = fractional[1:] + theta * fractional[:-1]
    moving[0] = d + phi
    weights = signal.lfilter([1], [1, -phi], moving)
    if bound:
        weights *= np.sqrt(bound / (7 * np.sqrt(3) * (1 + weights @ weights)))
    return larch_recursion(rng.standard_normal((burn_in + n, size)), 0.1, weights)[burn_in:] ** 2


def model_of(description):
    name, options = parse(description)
    if name == "matched":
        return _matched(**options)
    own = {"squared_larch": squared_larch, "recovered_larch": recovered_larch}
    return own.get(name) or getattr(lm.simulate, name), options


def _matched(name, bandwidth, mean):
    """Recover a parameter lost from Table 8 by the paper's own rule: match the mean of d."""
    options_at = {
        "mean_plus_noise": lambda u: {"p": u, "sigma": 2},
        "stopbreak": lambda u: {"gamma": 1 / u - 1},
        "markov_switching": lambda u: {"p00": u, "p11": u, "sigma": 0.01},
        "stochastic_unit_root": lambda u: {"alpha": u},
    }[name]
    simulator = getattr(lm.simulate, name)

    def excess(u):
        x = simulator(240, size=4000, rng=0, **options_at(u))
        return lm.panel(lm.local_whittle, x, bandwidth=bandwidth)["d"].mean() - mean

    top = 0.98 if name == "markov_switching" else 0.9999
    return simulator, options_at(
        top if excess(top) < 0 else optimize.brentq(excess, 1e-3, top, xtol=2e-4)
    )


def data_of(description):
    """Return a real series. The S&P 500 returns are read from the R package fGarch."""
    name, options = parse(description)
    if name == "nile":
        return lm.datasets.load("nile").iloc[:660]
    code = 'data(sp500dge, package = "fGarch"); cat(sp500dge[[1]])'
    text = subprocess.run(
        ["Rscript", "-e", code], capture_output=True, text=True, check=True
    ).stdout
    returns = np.array(text.split(), dtype=float)
    return np.abs(returns) if "absolute" in options else returns ** options["power"]
