"""Simulate the distributions of the tests that search for a break, and of the DF-GLS tests.

Run ``python -m validation.tables.searches [NAME ...]``; all four take about fifteen minutes.
Every value of d, and every trim, is applied to the same random numbers, so the tables are smooth.
"""

import sys

import numpy as np
from scipy import fft
from scipy.special import ndtr

from pylmtest.distributions.tabulated import Table
from pylmtest.distributions.with_trim import FEWEST_VALUES, MEAN_BREAK_RANGE, TRIMS
from pylmtest.kernels.arfima.circulant import draw_arfima, from_circulant
from pylmtest.kernels.arfima.fractional import fractional_residuals
from pylmtest.kernels.breaks import mean_shift, persistence
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.unit_root import trend_break
from pylmtest.procedures.breaks.persistence import estimated_d
from pylmtest.procedures.dated import candidate_dates
from pylmtest.procedures.unit_root import dfgls
from pylmtest.procedures.unit_root.lags import LagChoice
from validation.tables.simulated import SCORES, SEED, error_in_p, quantiles_of
from validation.tables.storage import save_table

DRAWS, _VALUES = 200_000, 30_000
_LENGTHS = np.array([20, 40, 60, 100, 200, 400, 1200])


def _simulate(statistics, n, draw=None, count=DRAWS):
    """Return the quantiles of each statistic. They come as an array with the series last."""
    rng, size = np.random.default_rng([SEED, n]), _VALUES // n
    draw = draw or (lambda size, rng: rng.standard_normal((size, n)))
    values = np.concatenate([statistics(draw(size, rng)) for _ in range(count // size)], axis=-1)
    return np.apply_along_axis(quantiles_of, -1, values)


def _over_trims(values, n, pick=np.max, skip=0, **rounding):
    """Reduce values for k = 1, 2, ... over the dates that each trim allows."""
    dates = (candidate_dates(n, trim, 1, **rounding)[skip:] for trim in TRIMS)
    return np.array([pick(values[:, k[0] - 1 : k[-1]], axis=1) for k in dates])


def _fractional_noise(n, d):
    lag = np.arange(n + 1.0)
    covariances = ((lag + 1) ** (2 * d + 1) + np.abs(lag - 1) ** (2 * d + 1)) / 2 - lag ** (
        2 * d + 1
    )
    return lambda size, rng: from_circulant(fft.dct(covariances, type=1), n, size, rng)


def _smoother():
    """Penalise third differences, against each quantile's precision. Only the tails move much."""
    precisions = np.diag(np.exp(-(SCORES**2)) / (ndtr(SCORES) * ndtr(-SCORES)))
    differences = np.diff(np.eye(SCORES.size), 3, axis=0)
    stiffness = 2 * np.clip(np.abs(SCORES[1:-2] + 0.1) / 2.5, 0, 1) ** 4
    return np.linalg.solve(precisions + differences.T * stiffness @ differences, precisions)


def _save(name, grid, raw, fitted=None, count=DRAWS, surface=None):
    """Save quantiles by parameter, and perhaps first by trim."""
    smooth = _smoother()
    final = (raw if surface is None else surface @ raw) @ smooth.T
    close = (raw if fitted is None else fitted @ raw) @ smooth.T
    raw, close, final = (a.reshape(-1, SCORES.size) for a in (raw, close, final))
    # By a hard limit, as the point-optimal statistic has in short series, quantiles all but tie.
    rise = 2e-4 * np.arange(SCORES.size)
    rising = np.maximum.accumulate(final - rise, axis=1) + rise
    assert np.abs(rising - final).max() < 0.02, name
    remarks = [
        f"Quantiles of {count:,} draws, written by validation.tables.searches.",
        f"Largest standard error in p: {0.5 / count**0.5:.4f}.",
        f"Largest misfit in p of the smoothing: {error_in_p(raw - close, close):.4f}.",
    ]
    if len(final) > len(grid):
        remarks.append(f"The rows are for each trim in turn: {TRIMS}.")
    save_table(name, Table(np.resize(grid, len(final)), SCORES, rising), 4, remarks)


def _by_length(lengths, shortest, power, degree):
    """Return a grid of lengths, and the maps to it and back of a polynomial in n ** -power."""
    inverse = np.linspace(float(shortest) ** -power, 0, 9)
    design = np.vander(lengths ** -float(power), degree + 1)
    fit = np.linalg.pinv(design)
    maps = {"fitted": design @ fit, "surface": np.vander(inverse, degree + 1) @ fit}
    return np.r_[inverse[:-1] ** (-1 / power), np.inf], maps


def efficient():
    forms = [(trend, statistic) for trend in ("c", "ct") for statistic in "tp"]

    def statistics(steps):
        y, none = detrend(steps.cumsum(axis=1)), LagChoice(np.zeros(len(steps), int), None, [])
        return np.array([dfgls.values(y, none, *form) for form in forms])

    lengths = np.array([16, 20, 25, 35, 50, 100, 250, 1000])
    found = np.stack([_simulate(statistics, n, count=2 * DRAWS) for n in lengths], axis=1)
    grid, maps = _by_length(lengths, 16, 1, 4)
    for (trend, statistic), raw in zip(forms, found, strict=True):
        raw = np.log(raw) if statistic == "p" else raw
        _save(f"dfgls_{statistic}_{trend}", grid, raw, count=2 * DRAWS, **maps)


def zivot_andrews():
    shifts = "level", "trend", "both"

    def statistics(steps):
        y, n = detrend(steps.cumsum(axis=1), "ct"), steps.shape[1]
        ratios = (trend_break.t_ratios(y, 0, shift, np.arange(1, n)) for shift in shifts)
        return np.array([_over_trims(t, n, np.nanmin, 1, round_up=True) for t in ratios])

    found = np.stack([_simulate(statistics, n) for n in _LENGTHS], axis=2)
    grid, maps = _by_length(_LENGTHS, FEWEST_VALUES, 0.5, 3)
    for shift, raw in zip(shifts, found, strict=True):
        _save(f"zivot_andrews_{shift}", grid, raw, **maps)


def mean_break(n=1000):
    def at(d):
        def statistics(x):
            x = detrend(x)
            ratio = mean_shift.self_normalised_cusum(x)
            cusum, shao = mean_shift.cusum(x, np.array([d])), ratio * mean_shift.shao_weights(n)
            return np.log(
                [_over_trims(v, n) for v in (mean_shift.fixed_b_wald(x), cusum, shao, ratio)]
            )

        return _simulate(statistics, n, _fractional_noise(n, d))

    grid = np.array([MEAN_BREAK_RANGE[0], -0.12, 0, 0.12, 0.23, 0.32, 0.39, 0.44, 0.47, 0.49])
    found = np.stack([*map(at, grid)], axis=2)
    for name, raw in zip(("wald", "cusum", "self-normalised", "wilcoxon"), found, strict=True):
        _save(f"mean_break_{name}", grid, raw)


def persistence_break(n=500):
    def at(d):
        def statistics(x):
            y = (detrend(x) if d < 0.5 else x).cumsum(axis=1)
            forward, backward = (
                _over_trims(persistence.spread_over_steps(side), n, np.min, round_up=True)
                for side in (y, y[:, ::-1])
            )
            return np.log(forward / backward)

        def draw(size, rng):
            return draw_arfima(n, max(d - (d >= 0.5), -0.4999), np.empty(0), np.empty(0), size, rng)

        # Time can be reversed, so the distribution of the logarithm is symmetric.
        found = _simulate(statistics, n, draw, DRAWS // 2)
        return (found - found[:, ::-1]) / 2

    grid = np.r_[np.linspace(-0.49, 0.4999, 8), np.linspace(0.5, 1.49, 8)].round(6)
    _save("persistence_cusum", grid, np.stack([*map(at, grid)], axis=1), count=DRAWS // 2)

    def squares(x):
        x, found = detrend(x), []
        for d in (np.zeros(1), estimated_d(x, (n - 2) // 2)):
            e = fractional_residuals(x, d, "c")
            sides = [persistence.squared_t_ratios(side) for side in (e, e[:, ::-1])]
            found.append(_over_trims(np.maximum(*sides), n, round_up=True))
        return np.log(found)

    for name, raw in zip(("known", "estimated"), _simulate(squares, n), strict=True):
        _save(f"persistence_regression_{name}", np.zeros(1), raw)


if __name__ == "__main__":
    for name in sys.argv[1:] or ("efficient", "zivot_andrews", "mean_break", "persistence_break"):
        globals()[name]()
