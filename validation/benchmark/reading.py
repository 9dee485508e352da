"""Reading a clean CSV, against pandas."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import pylmtest as lm
from validation.benchmark.timing import best_times

# In a new process, since memory that this one has freed would hide the rise.
_MEMORY = """
import sys, pylmtest as lm
from validation.benchmark.timing import time_and_memory
read = lm.read_series
print(time_and_memory(lambda: read(sys.argv[1], sys.argv[2]))[1])
"""


def _tables():
    rng = np.random.default_rng(0)

    def table(rows, columns, step, decimals):
        values = rng.normal(100, 10, (rows, columns))
        dates = pd.date_range("2000-01-01", periods=rows, freq=step, name="date")
        frame = pd.DataFrame(values if decimals is None else values.round(decimals), dates)
        return frame.add_prefix("x")

    minute = pd.Timedelta(minutes=1)
    yield "1,000,000 times and values", table(1_000_000, 1, minute, 4), True
    yield "2,000,000 bare values, in full", table(2_000_000, 1, minute, None), False
    yield "50,000 days by 30 columns", table(50_000, 30, "D", 2), True
    yield "5,000 days by 100 columns", table(5000, 100, "D", 4), True
    yield "100 days by 5,000 columns", table(100, 5000, "D", 4), True


def reading():
    """Return a row for each file, from which its last column is read."""
    rows, cores = [], os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})  # pandas would otherwise use them all.
    with tempfile.TemporaryDirectory() as folder:
        for name, frame, dated in _tables():
            frame.to_csv(path := Path(folder, "clean.csv"), index=dated)
            column, size = frame.columns[-1], path.stat().st_size
            (series, _), (ours, theirs) = best_times(
                lambda path=path, column=column: lm.read_series(path, column),
                lambda path=path: pd.read_csv(path),
                budget=1.5,
            )
            assert np.array_equal(series, frame[column])
            command = [sys.executable, "-c", _MEMORY, str(path), column]
            memory = int(subprocess.run(command, capture_output=True, check=True).stdout)
            rows.append(
                {
                    "file": name,
                    "size": size,
                    "seconds": ours,
                    "time": ours / theirs,
                    "memory": memory / size,
                }
            )
    os.sched_setaffinity(0, cores)
    return rows
