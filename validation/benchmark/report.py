"""The page of the manual with the benchmark's results."""

from pathlib import Path

from validation.pages import page, table

RESULTS = Path(__file__).with_name("results.json")
_INTRODUCTION = """
This page compares pylmtest with the fastest other package that we found for each task. Times depend
on the machine, so read the ratios, whose two sides were timed in turns on one core. They can vary
by a fifth from run to run. Memory is the peak rise in a process's resident size, as a multiple
of the size of the input.
"""
_VERDICT = """
The usual way to classify a series in Python is to run statsmodels' `adfuller` and `kpss`. The table
gives the time of [`diagnose`](../guide/diagnose.md) as a multiple of theirs, on the same
ARFIMA(0, 0.3, 0) series. It leaves out the first call at a new length, which also computes the
models' spectra on their grids of parameters and keeps them for later calls.
"""
_VERDICT_READING = """
The verdict and its probabilities cost about twice as much as the two classical tests. Most of the
time of a full diagnosis goes to its bootstrap tests, so pass `tests=False` if you need only the
verdict. A panel costs about as much for each series, because each has its own search for break dates.
"""
_LONG_VERDICT = """
A series of a million values takes seconds. Past 10,000 values the tests run on the means of blocks,
so their cost stops growing. At 100,000 values most of the memory holds the grids, whose size hardly
depends on the length. A series with gaps needs more memory than these.
"""
_FORECAST = """
On {count} monthly series of the M3 competition, `forecast` takes {ours:.2f} seconds a series, and
the function `ets` of R's forecast package takes {ets:.2f}.
"""
_PEERS = """
Each time is the best of repeated calls, after a check that the answers agree. Ours includes the
input checks, the p-value and the critical values. A panel is 10,000 series of 1,000 values, and the
other package's loop is timed on 200 of them and scaled up. A speed above 1 means that pylmtest is
the faster. The last column counts our time in calls of numpy's `cumsum` or `rfft` on the same data.
One such call is the least that the method could take.
"""
_PEERS_READING = """
pylmtest is faster at most tasks, and by the most on long series. KPSS on a short series is slower,
because the statistic is so cheap that the input checks cost as much. The ARFIMA fit is slower
because it uses the exact likelihood, where fracdiff uses an approximation.

A result may carry a note which says that short-run autocorrelation could explain it. A single
result computes that note only when you read its `notes`, print it or save it, so its time above
leaves the note out. A panel's table has a column of notes, so its time includes them.
"""
_PROFILES = """
These are the shares of the time under Python's profiler, at n = 1,000 unless stated. The verdict's
time goes mostly to the search for dates and to the bootstrap, in many operations on small arrays.
"""
_WORKERS = """
Two workers run a large Monte Carlo study {gain:.1f} times as fast as one. A panel of 10,000 verdicts
with `tests=False`, each on 1,000 values, takes {alone:.0f} seconds on one worker and {together:.0f} on a
local Dask cluster of two. The benchmark checks that the two tables are identical.
"""
_GROWTH = """
Each method was run on up to ten million values. Its growth is its time divided by $n \\log n$,
relative to the same figure at n = 100,000, so 1 means that the time grows exactly as $n \\log n$. A
figure somewhat above 1 arises because long series no longer fit in the processor's cache. The last
two columns are for the prime length 9,999,991, the worst case for a Fourier transform.
"""
_GROWTH_READING = """
Most methods handle ten million values in a few seconds. The slowest are those that search over
break dates or over d. The two tests for a break keep several running sums as long as the series,
and so need the most memory.
"""
_READING = """
The table compares `read_series`, which parses and checks the dates, with `pandas.read_csv` with no
options, which leaves them as text. Both have one core. Working out a file's layout takes some
milliseconds whatever its size, so on a small file the ratio is higher than these.
"""


def _figure(value):
    return f"{value:.3g}" if value < 999 else f"{value:,.0f}"


def _verdict(rows, long):
    times = [
        [r["work"], f"{r['n']:,}", _figure(1000 * r["seconds"]), f"{r['ratio']:.1f}"] for r in rows
    ]
    sizes = [[r["kind"], f"{r['n']:,}", f"{r['seconds']:.1f}", f"{r['memory']:.1f}"] for r in long]
    return (
        _VERDICT,
        table(["Work", "n", "Milliseconds a series", "Time, relative to ADF and KPSS"], times),
        _VERDICT_READING,
        table(["Series", "n", "Seconds for `diagnose(x)`", "Memory"], sizes),
        _LONG_VERDICT,
    )


def _peers(ratios):
    rows = [
        [
            r["work"],
            r["size"] if r["size"] == "panel" else f"{r['size']:,}",
            _figure(1000 * r["seconds"]),
            r["peer"],
            _figure(r["ratio"]),
            f"{r['over_floor']:.0f} `{r['floor']}`",
        ]
        for r in ratios
    ]
    header = ["Work", "n", "Our milliseconds", "Fastest other package", "Our speed, relative to it"]
    return _PEERS, table([*header, "Our time, in numpy calls"], rows), _PEERS_READING


def _profiles(profiles):
    rows = [
        [name, "; ".join(f"{step} {share:.0%}" for step, share in shares.items())]
        for name, shares in profiles.items()
    ]
    return _PROFILES, table(["Work", "Shares"], rows)


def _growth(growth):
    rows = [
        [
            f"`{r['method']}`",
            *(f"{r[size]:.1f}" for size in ("million", "large", "large_seconds")),
            f"{r['large_memory']:.0f}",
            f"{r['prime'] / r['large']:.1f}",
            f"{r['prime_memory']:.0f}",
        ]
        for r in growth
    ]
    header = ["Method", "Growth to 1 million", "Growth to 10 million", "Seconds at 10 million"]
    header += ["Memory", "Relative time at a prime length", "Memory at a prime length"]
    return _GROWTH, table(header, rows), _GROWTH_READING


def _reading(reading):
    rows = [
        [
            r["file"],
            *(f"{figure:.0f}" for figure in (r["size"] / 1e6, 1000 * r["seconds"])),
            *(f"{r[ratio]:.1f}" for ratio in ("time", "memory")),
        ]
        for r in reading
    ]
    header = ["File", "Megabytes", "Our milliseconds", "Time, relative to pandas"]
    return _READING, table([*header, "Memory, relative to the file's size"], rows)


def missed_goals(results):
    """Return a line for each time that misses the project's goal for it."""
    slow = [r for r in results.get("verdict", [[]])[0] if r["ratio"] > r["goal"]]
    slow += [r for r in results.get("peers", []) if r["ratio"] < r["goal"]]
    return [
        f"Missed: {r['work']} ({r.get('size') or r['n']}) is {r['ratio']:.3g}, not {r['goal']}"
        for r in slow
    ]


def speed_page(results):
    sections = {
        "The verdict": _verdict(*results["verdict"]),
        "Forecasts": [_FORECAST.format(**results["forecast"])],
        "Single tests and estimators": _peers(results["peers"]),
        "Where the time goes": _profiles(results["profiles"]),
        "More than one core": [_WORKERS.format(gain=results["workers"], **results["cluster"])],
        "Long series": _growth(results["growth"]),
        "Reading a CSV file": _reading(results["reading"]),
    }
    blocks = (block for heading, own in sections.items() for block in (f"## {heading}", *own))
    machine = f"The figures were measured on {results['hardware']}."
    return page("Speed and memory", "benchmark", _INTRODUCTION, machine, *blocks)
