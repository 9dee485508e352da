"""A small plot of a series, as the paths of an SVG that a table's cell can hold."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from pylmtest.core.report.document import Sketch
from pylmtest.core.time.dates import label_text

_WIDTH, _HEIGHT = 160, 36  # The viewBox in page.html.


def sparkline(series: pd.Series[float] | None, breaks: Sequence[Any] = ()) -> Sketch:
    """Draw each column of pixels from its lowest value to its highest, and leave gaps open."""
    if series is None or not np.isfinite(series.to_numpy(float)).any():
        return Sketch("", "", "")
    present = np.flatnonzero(np.isfinite(series.to_numpy(float)))
    series = series.iloc[present[0] : present[-1] + 1]
    values, rows = series.to_numpy(float)[present - present[0]], present - present[0]
    low, high = values.min(), values.max()
    # Halving first keeps the range of huge values finite.
    shares = (values / 2 - low / 2) / ((high / 2 - low / 2) or 1)
    heights = np.rint(_HEIGHT - 2 - (_HEIGHT - 4) * shares).astype(int)
    places = np.arange(len(series)) * _WIDTH // max(len(series) - 1, 1)
    firsts = np.flatnonzero(np.diff(places[rows], prepend=-1))
    opens = (np.diff(rows, prepend=-2) > 1) & (np.diff(places[rows], prepend=-2) > 1)
    tops, bottoms = (extreme.reduceat(heights, firsts) for extreme in (np.minimum, np.maximum))
    lasts = heights[np.append(firsts[1:], rows.size) - 1]
    line = "".join(
        f"{'M' if opens[i] else 'L'}{places[rows[i]]} {heights[i]}"
        + (f"V{top}V{bottom}V{last}" if top < bottom else "h0" * bool(opens[i]))
        for i, top, bottom, last in zip(firsts, tops, bottoms, lasts, strict=True)
    )
    dated = series.index.isin([label for label in breaks if not pd.isna(label)])
    span = f"{label_text(series.index[0])} to {label_text(series.index[-1])}"
    marks = "".join(f"M{place} 0V{_HEIGHT}" for place in places[dated])
    return Sketch(line, marks, f"{span}; from {low:.4g} to {high:.4g}")
