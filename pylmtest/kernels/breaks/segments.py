"""The least-squares dates of several breaks in the mean, exactly, without trying every pair.

A set of dates gains the sum of (rise of the running sum)^2 / length over its segments. That is
convex in each point (date, running sum), so the corners of a box round a run of dates bound what
any date in it can gain. Bellman's recursion on the corners rules runs out; the rest are split.
"""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pylmtest.core.arrays import Bools, Floats, Ints, chunks

_SPLIT, _FIRST_RUNS, _MANY_RUNS, _FEW_DATES = 4, 32, 150, 300
_ROUNDING = 1e-14

# A round splits the runs whose slack, the excess of their bound over a gain that can be attained,
# is within this factor of the largest. This convention affects the speed, and not the dates.
_LOOSENESS_RATIO = 8

# A run's first date, and the four corners of its box.
_POINTS_PER_RUN = 5


class _Points(NamedTuple):
    """Candidate points (date, running sum), each with the range of break dates that it bounds."""

    times: Floats
    sums: Floats
    earliest: Ints
    latest: Ints


def _dates(sums: Floats, dates: Ints) -> _Points:
    return _Points(dates.astype(float), sums[dates], dates, dates)


def _corners(sums: Floats, firsts: Ints, lasts: Ints) -> _Points:
    """Return each run's first date, and the corners of a parallelogram round its running sums."""
    widths = lasts - firsts + 1
    starts = widths.cumsum() - widths
    steps, owners = np.arange(widths.sum()) - starts.repeat(widths), firsts.repeat(widths)
    slopes = (sums[lasts] - sums[firsts]) / np.maximum(widths - 1, 1)
    off = sums[owners + steps] - sums[owners] - slopes.repeat(widths) * steps
    low, high = np.minimum.reduceat(off, starts), np.maximum.reduceat(off, starts)
    times = np.c_[firsts, firsts, firsts, lasts, lasts]
    heights = sums[times] + np.c_[0 * low, low, high, low, high]
    latest = np.c_[firsts, lasts, lasts, lasts, lasts]
    return _Points(
        times.ravel().astype(float), heights.ravel(), firsts.repeat(_POINTS_PER_RUN), latest.ravel()
    )


def _split(firsts: Ints, lasts: Ints, chosen: Bools) -> tuple[Ints, Ints]:
    widths = np.where(chosen, (lasts - firsts) // _SPLIT + 1, lasts - firsts + 1)[:, None]
    starts = firsts[:, None] + widths * np.arange(_SPLIT)
    inside = starts <= lasts[:, None]
    return starts[inside].astype(int), np.minimum(starts + widths - 1, lasts[:, None])[inside]


def _mirrored(points: _Points) -> _Points:
    return _Points(-points.times, points.sums, -points.latest, -points.earliest)


def _sweep(stages: list[_Points], shortest: int) -> tuple[list[Floats], list[Ints]]:
    """Return, by dynamic programming, the largest gain up to each point, and its predecessor."""
    gains: list[Floats] = [np.zeros(1)]
    sources: list[Ints] = []
    for before, here in pairwise(stages):
        gain, source = np.empty(here.times.size), np.empty(here.times.size, dtype=int)
        for part in chunks(gain.size, before.times.size):
            total = (here.sums[part, None] - before.sums) ** 2
            total /= np.maximum(here.times[part, None] - before.times, 1)
            total += gains[-1]
            total[here.latest[part, None] - before.earliest < shortest] = -np.inf
            source[part] = total.argmax(axis=1)
            gain[part] = total[np.arange(len(total)), source[part]]
        gains.append(gain)
        sources.append(source)
    return gains, sources


def _best_of(stages: list[_Points], shortest: int) -> tuple[float, tuple[int, ...]]:
    gains, sources = _sweep(stages, shortest)
    place, dates = 0, []
    for stage, source in zip(stages[-2:0:-1], sources[:0:-1], strict=True):
        place = int(source[place])
        dates.append(int(stage.earliest[place]))
    return gains[-1].item(), tuple(dates[::-1])


def least_squares_dates(x: Floats, count: int, shortest: int) -> tuple[int, ...]:
    """Return how many values lie before each break, with no segment under ``shortest``."""
    n, spare = x.size, x.size - shortest * (count + 1)
    sums = np.append(0.0, (x - x.mean()).cumsum())
    start, end = (_dates(sums, np.array([date])) for date in (0, n))
    is_few = count < 2 or spare < _FEW_DATES
    width = 1 if is_few else max(min(spare // _FIRST_RUNS, shortest // 2), 1)
    offsets = np.arange(0, spare + 1, width)
    ends = np.minimum(offsets + width - 1, spare)
    runs: list[tuple[Ints, Ints]]
    runs = [(offsets + shortest * k, ends + shortest * k) for k in range(1, count + 1)]
    reached, best = -np.inf, tuple[int, ...]()
    while True:
        gain, dates = _best_of([start, *(_dates(sums, run[0]) for run in runs), end], shortest)
        if gain > reached:
            reached, best = gain, dates
        if all((firsts == lasts).all() for firsts, lasts in runs):
            return best
        boxes = [_corners(sums, *run) for run in runs]
        up_to = _sweep([start, *boxes], shortest)[0][1:]
        onwards = _sweep([*map(_mirrored, [end, *boxes[::-1]])], shortest)[0][:0:-1]
        slacks = []
        for i, (firsts, lasts) in enumerate(runs):
            through = (up_to[i] + onwards[i]).reshape(-1, _POINTS_PER_RUN)
            hopeful = through.max(axis=1) > reached * (1 + _ROUNDING)
            if not hopeful.any():
                return best
            runs[i], through = (firsts[hopeful], lasts[hopeful]), through[hopeful]
            slack = through.max(axis=1) - np.maximum(through[:, 0], reached)
            slacks.append(np.where((firsts < lasts)[hopeful], slack, -1))
        # One loose box, at a large step, raises every bound; so the loosest are split first.
        loose = max(slack.max() for slack in slacks) / _LOOSENESS_RATIO
        if max(map(len, slacks)) > _MANY_RUNS:  # A round is now too dear to spend on a few.
            loose = -np.inf
        runs = [_split(*run, slack >= loose) for run, slack in zip(runs, slacks, strict=True)]
        if loose < 0 and max((lasts - firsts).max() for firsts, lasts in runs) < _SPLIT:
            runs = [_split(*run, run[0] < run[1]) for run in runs]
