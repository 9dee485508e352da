"""One method at many values of one option."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from pylmtest.core.errors import OptionError
from pylmtest.core.series import SeriesLike, as_sample
from pylmtest.studies.rows import Job, add_dates, add_notes

# One value of these options is itself a sequence.
_PAIRS = ("bounds", "order", "scales", "levels")


def sweep(function: Callable[..., Any], x: SeriesLike, **options: Any) -> pd.DataFrame:
    """Run a test or an estimator at several values of one option, to see if the answer holds.

    Parameters
    ----------
    function : callable
        A test or estimator.
    x : array_like
        The series.
    **options
        Passed to ``function``. Exactly one is a list of values.

    Returns
    -------
    DataFrame
        As from `panel`, with a row for each value, labelled by the value as it was given.

    See Also
    --------
    rolling, plot.d_by_bandwidth

    Examples
    --------
    >>> import pylmtest as lm
    >>> table = lm.sweep(lm.vs_test, lm.datasets.load("nile"), lags=[8, "andrews", 50])
    >>> table["lags"].tolist(), (table["pvalue"] < 0.05).tolist()
    ([8, 14, 50], [True, True, True])
    """
    job = Job(function, options)
    swept = [name for name, value in options.items() if _is_list(name, value)]
    if len(swept) != 1:
        raise OptionError(
            f"Give exactly one option as a list, as in lags=[5, 10, 20]; got {len(swept)}."
        )
    name, values = swept[0], list(options[swept[0]])
    if not values:
        raise OptionError(f"The list of values for {name} is empty.")
    sample = as_sample(x)
    parts = [
        part
        for row, value in enumerate(values)
        for part in Job(function, {**options, name: value}).run(
            sample.values[None], np.array([row])
        )
    ]
    table = job.table(parts, pd.Index(values, tupleize_cols=False))
    table = add_dates(table, lambda row: sample.index)
    return add_notes(table, dict.fromkeys(range(len(values)), sample.notes))


def _is_list(name: str, value: Any) -> bool:
    if not isinstance(value, list | tuple | range | np.ndarray | pd.Series | pd.Index):
        return False
    return np.iterable(value) and (name not in _PAIRS or any(map(np.iterable, value)))
