"""The series on which the verdict's probabilities are compared with R."""

from functools import cache

import numpy as np

import pylmtest as lm
from validation.against_r.series import all_series, draw


@cache
def verdict_series():
    """Short series, so that several models keep a probability that a mistake would move."""
    time, known = np.arange(200), all_series()
    switches = [22, 50, 68, 100, 125, 143, 175]
    made = {
        "weak-break-120": draw(21, 120) + 0.8 * (time[:120] >= 50),
        "three-shifts-200": draw(22, 200) + np.array([0, 1.2, 0.2, 1.5])[time // 50],
        "bend-150": draw(23, 150) + 0.7 * np.sin(time[:150] / 25),
        "weak-line-100": draw(24, 100) + 0.025 * time[:100],
        "ma-0.6-150": draw(25, 150, ma=-0.6),
        "d0.6-80": draw(26, 80, d=0.6),
        "d0.2-160": draw(27, 160, d=0.2),
        "regimes-200": draw(29, 200) + 1.5 * (np.digitize(time, switches) % 2),
        "broken-trend-120": draw(28, 120) + 0.08 * np.maximum(time[:120] - 60, 0),
        "valley-120": draw(30, 120) + 0.08 * np.abs(time[:120] - 60),
        "s-curve-150": draw(30, 150) + 1.7 * np.tanh((time[:150] - 75) / 25),
        "cycle-120": draw(30, 120) + 0.8 * np.sin(2 * np.pi * time[:120] / 9),
        "d0.35-cycle-160": draw(27, 160, d=0.35) + np.sin(2 * np.pi * time[:160] / 7),
        "d0.9-in-noise-200": draw(27, 200, d=0.9) + 1.5 * draw(127, 200),
        "nile-flow": lm.datasets.load("nile_flow").to_numpy(),
    }
    names = ("noise-50", "d0.2-97", "walk-128", "ar0.8-360", "d-0.4-256", "trend-300")
    return {name: known[name] for name in names} | {k: np.round(x, 5) for k, x in made.items()}
