"""Time and memory as the series grows."""

import math

import pylmtest as lm
from pylmtest.catalogue import METHODS
from validation.benchmark.timing import best_times, time_and_memory

SIZES, PRIME = (100_000, 1_000_000, 10_000_000), 9_999_991


def growth():
    """Return a row for each method but the exact likelihood, which has a limit on n."""
    x = lm.simulate.arfima(SIZES[-1], 0.2, rng=0)
    rows = []
    for name, method in METHODS.items():
        if name == "arfima_mle":
            continue
        small = best_times(lambda f=method.function: f(x[: SIZES[0]]), budget=0.05)[1][0]
        row = {"method": name}
        for label, n in (("million", SIZES[1]), ("large", SIZES[2]), ("prime", PRIME)):
            runs = [time_and_memory(call := lambda f=method.function, n=n: f(x[:n]))]
            # A first call pays for an FFT's plan, which matters only if the call is short.
            runs += [time_and_memory(call)] if runs[0][0] < 2 else []
            seconds, memory = min(run[0] for run in runs), max(run[1] for run in runs)
            row[label] = seconds / small / (n * math.log(n) / (SIZES[0] * math.log(SIZES[0])))
            row[f"{label}_seconds"], row[f"{label}_memory"] = seconds, memory / (8 * n)
        rows.append(row)
    return rows
