"""Simulate the Dickey-Fuller distributions, Shimotsu's distribution P and Qu's distribution.

Run ``python -m validation.tables.simulated``; it takes about five minutes.
Quantiles are averaged over independent batches, whose spread gives their standard errors.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.special import ndtr

from pylmtest.core.arrays import Floats, dot
from pylmtest.core.options import TRENDS
from pylmtest.distributions.named import DIFFERENCED_RANGE, FEWEST_REGRESSION_ROWS, TRIM_RANGE
from pylmtest.distributions.tabulated import Table
from validation.tables import legendre
from validation.tables.storage import save_table

SEED = 2006
BATCHES, BATCH_SIZE = 20, 200_000
SCORES = np.linspace(-3.8, 3.8, 39).round(6)
_LENGTHS = (8, 9, 10, 12, 14, 17, 20, 25, 32, 40, 50, 70, 100, 150, 250, 500, 1000)
_SURFACE_DEGREE = 4
_LEGENDRE_TERMS = 128


def quantiles_of(draws: Floats) -> Floats:
    """Read quantiles at the plotting positions that make their probabilities unbiased."""
    ranks = ndtr(SCORES) * (draws.size + 1) - 1
    return np.interp(ranks, np.arange(draws.size), np.sort(draws))


def dickey_fuller_draws(
    rng: np.random.Generator, size: int, lengths: Sequence[int]
) -> Iterator[dict[str, Floats]]:
    """Yield the six statistics as Gaussian random walks reach each number of rows."""
    # The first observation is itself a shock. Only the regression without a constant notices.
    first = rng.standard_normal(size)
    level, level_sum, level_squares, level_moment, step_squares = np.zeros((5, size))
    for t in range(1, lengths[-1] + 1):
        level_sum += level
        level_squares += level * level
        level_moment += t * level
        step = rng.standard_normal(size)
        step_squares += step * step
        level += step
        if t not in lengths:
            continue
        # Projections of the lagged level and of the step on a unit constant and a unit line.
        line_norm = np.sqrt(t * (t * t - 1) / 12)
        lagged = np.array(
            [level_sum / t**0.5, (level_moment - (t + 1) / 2 * level_sum) / line_norm]
        )
        change = np.array([level / t**0.5, ((t - 1) / 2 * level - level_sum) / line_norm])
        draws = {}
        for terms, trend in enumerate(TRENDS):
            xx = level_squares - (lagged[:terms] ** 2).sum(axis=0)
            xy = (level**2 - step_squares) / 2 - (lagged * change)[:terms].sum(axis=0)
            if trend == "n":
                xx, xy = xx + 2 * first * level_sum + t * first**2, xy + first * level
            residual = step_squares - (change[:terms] ** 2).sum(axis=0) - xy**2 / xx
            draws[f"t_{trend}"] = xy / np.sqrt(xx * residual / (t - terms - 1))
            draws[f"alpha_{trend}"] = t * xy / xx
        yield draws


def differenced_pp_draws(
    rng: np.random.Generator, size: int, trend: str, grid: Floats
) -> Iterator[Floats]:
    """Yield draws from the limit of Z_t for each d, all from the same Brownian motions."""
    terms = _LEGENDRE_TERMS
    integrate = legendre.integration_matrix(terms)
    noise, remainder = rng.standard_normal((size, terms + 1)), rng.standard_normal(size)
    path = noise @ integrate.T
    # The omitted terms add an all but constant amount to the integral of W^2, whose mean is 1/2.
    path_square = dot(path, path) + 0.5 - (integrate**2).sum()
    for d in grid:
        powers, loadings, exponents = legendre.differencing_terms(d, trend)
        shapes = np.array([legendre.power_coefficients(p, terms) for p in powers])
        integrands = np.array([legendre.power_coefficients(p, terms + 1) for p in exponents])
        linear = noise @ np.vstack([legendre.reflected(integrands), shapes @ integrate]).T
        omitted_variance = 1 / (2 * d + 1) - integrands[0] @ integrands[0]
        linear[:, 0] += remainder * np.sqrt(max(omitted_variance, 0))
        taken = linear[:, :2] @ loadings.T
        end = noise[:, 0] - taken.sum(axis=1)
        mean = path[:, 0] - taken @ shapes[:, 0]
        square = path_square + dot(taken, taken @ legendre.power_gram(powers) - 2 * linear[:, 2:])
        yield ((end**2 - 1) / 2 - end * mean) / np.sqrt(square - mean**2)


def qu_draws(rng: np.random.Generator, size: int, trims: Floats) -> Floats:
    """Return, for each trim, the supremum from there to 1 of |G(r) - W(1) r log r - G(1) F(r)|.

    G is the integral of (1 + log s) dW(s), and F(r) = r (1 + log(r)^2) is its variance.
    """
    r = np.unique(np.r_[trims, np.geomspace(trims[0], 1, 200), np.linspace(0.3, 1, 60)].round(12))
    variance, drift = r * (1 + np.log(r) ** 2), r * np.log(r)
    steps = np.diff(variance, prepend=0)
    increments = rng.standard_normal((size, r.size)) * np.sqrt(steps)
    loadings = np.diff(drift, prepend=0) / steps
    end = increments @ loadings + rng.standard_normal(size) * np.sqrt(1 - loadings**2 @ steps)
    path = increments.cumsum(axis=1)
    path = np.abs(path - np.outer(end, drift) - path[:, -1:] * variance)
    # Between grid points the path is a Brownian bridge, whose maximum can be drawn exactly.
    wander = 2 * steps[1:] * rng.standard_exponential((size, r.size - 1))
    peaks = (path[:, 1:] + path[:, :-1] + np.sqrt(np.diff(path) ** 2 + wander)) / 2
    onwards = np.maximum.accumulate(peaks[:, ::-1], axis=1)[:, ::-1]
    return np.asarray(onwards[:, np.searchsorted(r, trims.round(12))].T)


def error_in_p(error: Floats, quantiles: Floats) -> float:
    density = np.exp(-(SCORES**2) / 2) / np.sqrt(2 * np.pi) / np.gradient(quantiles, SCORES, axis=1)
    return float(np.abs(error * density).max())


def _save(name: str, grid: Floats, batches: Floats, *remarks: str) -> None:
    quantiles = batches.mean(axis=0)
    error = error_in_p(batches.std(axis=0, ddof=1) / np.sqrt(BATCHES), quantiles)
    header = [
        f"Quantiles of {BATCHES * BATCH_SIZE:,} draws, written by validation.tables.simulated.",
        f"Largest standard error in p: {error:.4f}.",
    ]
    save_table(name, Table(grid, SCORES, quantiles), 6, [*header, *remarks])


def _dickey_fuller(rng: np.random.Generator) -> None:
    found: dict[str, list[Floats]] = {}
    for _ in range(BATCHES):
        for draws in dickey_fuller_draws(rng, BATCH_SIZE, _LENGTHS):
            for name, values in draws.items():
                found.setdefault(name, []).append(quantiles_of(values))
    # Each quantile is fitted by a polynomial in 1/n, which also gives the limit.
    inverse_grid = np.linspace(1 / FEWEST_REGRESSION_ROWS, 0, 9)
    design = np.vander(1 / np.array(_LENGTHS), _SURFACE_DEGREE + 1)
    fit = np.linalg.pinv(design)
    for name, rows in found.items():
        batches = np.reshape(rows, (BATCHES, len(_LENGTHS), -1))
        mean = batches.mean(axis=0)
        misfit = error_in_p(mean - design @ fit @ mean, mean)
        _save(
            f"dickey_fuller_{name}",
            np.r_[1 / inverse_grid[:-1], np.inf],
            np.vander(inverse_grid, _SURFACE_DEGREE + 1) @ fit @ batches,
            f"Largest misfit in p of the polynomial in 1/n: {misfit:.4f}.",
        )


def _differenced_pp(rng: np.random.Generator) -> None:
    pieces = [
        np.geomspace(DIFFERENCED_RANGE[0] + 0.5, 0.2, 25) - 0.5,
        np.geomspace(0.2, 1.0, 21) - 0.5,
        np.linspace(0.5, 0.75, 27),
        np.linspace(0.75, DIFFERENCED_RANGE[1], 27),
    ]
    grid = np.unique(np.concatenate(pieces).round(10))
    for trend in ("c", "ct"):
        batches = [
            [quantiles_of(draws) for draws in differenced_pp_draws(rng, BATCH_SIZE, trend, grid)]
            for _ in range(BATCHES)
        ]
        _save(f"differenced_pp_{trend}", grid, np.array(batches))


def _qu(rng: np.random.Generator) -> None:
    grid = np.geomspace(*TRIM_RANGE, 30).round(12)
    batches = [
        [
            quantiles_of(draws)
            for draws in np.hstack([qu_draws(rng, BATCH_SIZE // 100, grid) for _ in range(100)])
        ]
        for _ in range(BATCHES)
    ]
    _save("qu", grid, np.array(batches))


def main() -> None:
    first, second, third = np.random.SeedSequence(SEED).spawn(3)
    _dickey_fuller(np.random.default_rng(first))
    _differenced_pp(np.random.default_rng(second))
    _qu(np.random.default_rng(third))


if __name__ == "__main__":
    main()
