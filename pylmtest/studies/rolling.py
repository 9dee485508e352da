"""One method on a moving window."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from pylmtest.core.options import integer
from pylmtest.core.series import SHORTEST, SeriesLike, as_sample
from pylmtest.core.tuning import at_most
from pylmtest.studies.rows import Job, add_dates, add_notes


def rolling(
    function: Callable[..., Any], x: SeriesLike, window: int, step: int = 1, **options: Any
) -> pd.DataFrame:
    """Run a test or an estimator on a window that moves along a series.

    Overlapping windows are not independent, so their p-values are not separate evidence.

    Parameters
    ----------
    function : callable
        A test or estimator.
    x : array_like
        The series.
    window : int
        How many values each window has.
    step : int
        How far each window starts after the one before.
    **options
        Passed to ``function``.

    Returns
    -------
    DataFrame
        As from `panel`, with a row for each window, labelled by its last date or position.

    See Also
    --------
    panel, plot.rolling_estimates

    Examples
    --------
    >>> import pylmtest as lm
    >>> table = lm.rolling(lm.local_whittle, lm.datasets.load("nile"), window=300, step=150)
    >>> table.index.tolist()
    [921, 1071, 1221]
    """
    job = Job(function, options)
    window, step = integer("window", window, SHORTEST), integer("step", step, 1)
    sample = as_sample(x)
    at_most("window", window, sample.values.size, sample.values.size)
    windows = sliding_window_view(sample.values, window)[::step]
    table = job.table(
        job.run_all([(windows, np.arange(len(windows)))]), sample.index[window - 1 :: step]
    )
    table = add_dates(table, lambda row: sample.index[row * step :])
    return add_notes(table, dict.fromkeys(range(len(windows)), sample.notes))
