"""The page of the manual with the benchmark's results. Misses of our own goals are only printed."""

import os
import platform
import re
from importlib.metadata import version
from pathlib import Path

from validation.benchmark.peers import PANEL, PANEL_SAMPLE
from validation.pages import DOCS, page, table

_VERDICT = """
The usual recipe is statsmodels' `adfuller` and `kpss` with their defaults, on the same ARFIMA(0, 0.3, 0) series. The first verdict at a new length also builds the grids, which these times leave out. A verdict costs more, because it
[does more](#where-the-time-goes). A panel's series share their cached grids and nothing else, so its cost for each is the same at any width; two workers ran it {:.2f} times as fast as one.
"""
_LONG_VERDICT = """
Past 10,000 values the tests run on means of blocks, so their cost is fixed. Memory is the peak rise in a new process's resident size, as a multiple of the input.
At 100,000 values about half of it is the cached grids, whose size hardly grows with the length. At a million the peak is the search for dates. A series with gaps needs more.
"""
_PROFILES = """
Shares of the time under Python's profiler, at n = 1,000 unless stated. The verdict's time is spread over many small array operations, and its tests need 199 draws for each question; fewer of either would change the answers.
KPSS itself is one pass over the series, so the checks that statsmodels does not make cost more than the statistic. Each rejection, and each estimate of d, is also checked against the series' short-run dynamics.
A single result makes that check when its `notes` are first read, or when it is printed or saved, so these times leave it out. A panel's table has a column of notes, so its times include it.
"""
_PEERS = f"""
Our time includes the input check, the p-value and the critical values. Each figure is the best of repeated calls on one core, taken in
turns with the peers', after checking that the answers agree. The last column gives our time in units of one numpy `cumsum` or `rfft` of the same data, the least that such a method could take. A panel is {PANEL:,}
series of 1,000; the peer's loop is timed on {PANEL_SAMPLE} of them and scaled. `arfima_mle` is exact, where fracdiff is an O(n) approximation.
DFA keeps its correction for bias from one call to the next; the first call at a new length takes some milliseconds more. ruptures gives break dates alone.
"""
_GROWTH = """
Growth is the time per n log n, relative to n = 100,000: 1 means exactly n log n. Short series fit in the processor's cache and long ones
do not, which raises the figure. Memory is the peak rise in the process's resident size, as a multiple of the input. At the prime length 9,999,991
a transform is interpolated from one of 1.5 times the length, which costs most where the transform is most of the work. The two tests for a break keep several running sums of the series' length, and so need the most memory.
"""
_READING = """
`read_series` of the last column, with its dates parsed and checked, against `pandas.read_csv` of the file with no options, which leaves dates as text. Both have one core; given more, pandas 3.1 uses them and we do not.
Working out the layout takes some 10 to 20 ms, whatever the size, so on a small file the ratio is higher.
"""
_ORDER = ["The verdict", "Against the fastest peer", "Where the time goes"]


def _hardware():
    name = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    packages = ", ".join(
        f"{p} {version(p)}" for p in ("numpy", "scipy", "pandas", "statsmodels", "arch", "pyelw")
    )
    return f"Measured on {name[1] if name else platform.machine()}, {os.cpu_count()} cores, with Python {platform.python_version()}, {packages}."


def _ratio(what, value, least=0, most=float("inf")):
    if not least <= value <= most:
        print(f"Missed: {what} is {value:.3g}, for a goal of {least or most:.3g}")
    return f"{value:.3g}" if value < 999 else f"{value:,.0f}"


def verdict_section(found):
    rows, long, gain = found
    _ratio("the gain of a panel on two workers", gain, least=1.7)
    times = [
        [
            r["work"],
            f"{r['n']:,}",
            f"{r['seconds']:.3g}",
            _ratio(r["work"], r["ratio"], most=r["goal"]),
        ]
        for r in rows
    ]
    sizes = [
        [
            f"{r['n']:,}",
            f"{r['seconds']:.3g}",
            f"{r['pace'] / long[0]['pace']:.2f}",
            _ratio(f"memory at {r['n']}", r["memory"], most=15),
        ]
        for r in long
    ]
    return (
        "The verdict",
        _VERDICT.format(gain),
        table(["Work", "n", "Seconds", "Time, over the recipe's"], times),
        _LONG_VERDICT,
        table(["`diagnose(x)` at n", "Seconds", "Relative time per n log n", "Memory"], sizes),
    )


def profile_section(profiles):
    rows = [
        [name, "; ".join(f"{step} {share:.0%}" for step, share in shares.items())]
        for name, shares in profiles.items()
    ]
    return "Where the time goes", _PROFILES, table(["Work", "Shares"], rows)


def peer_section(ratios):
    peers = [
        [
            r["work"],
            r["size"] if r["size"] == "panel" else f"{r['size']:,}",
            f"{1000 * r['seconds']:,.3f}".rstrip("0").rstrip(".")
            if r["seconds"] < 0.01
            else f"{1000 * r['seconds']:,.0f}",
            r["peer"],
            _ratio(f"{r['work']} at {r['size']}", r["ratio"], least=r["goal"]),
            f"{r['over_floor']:.0f} x {r['floor']}",
        ]
        for r in ratios
    ]
    header = ["Work", "n", "Our ms", "Fastest peer", "Its time, over ours", "Our time, in passes"]
    return "Against the fastest peer", _PEERS, table(header, peers)


def worker_section(workers):
    gain = _ratio("the gain of a study on two workers", workers, least=1.7)
    return "Two workers", f"Two workers run a large Monte Carlo study {gain} times as fast as one."


def growth_section(growth):
    sizes = [
        [
            f"`{r['method']}`",
            *(f"{r[size]:.1f}" for size in ("million", "large", "large_seconds")),
            _ratio(f"memory of {r['method']}", round(r["large_memory"]), most=12),
            _ratio(f"prime time of {r['method']}", round(r["prime"] / r["large"], 1), most=4),
            _ratio(f"prime memory of {r['method']}", round(r["prime_memory"]), most=12),
        ]
        for r in growth
    ]
    header = ["Method", "Growth to 1 million", "to 10 million", "Seconds at 10 million", "Memory"]
    header += ["Prime length: relative time", "Prime length: memory"]
    return "Long series", _GROWTH, table(header, sizes)


def reading_section(reading):
    files = [
        [
            r["file"],
            f"{r['size'] / 1e6:.0f}",
            f"{1000 * r['seconds']:.0f}",
            _ratio(f"time for {r['file']}", round(r["time"], 1), most=2),
            _ratio(f"memory for {r['file']}", round(r["memory"], 1), most=6),
        ]
        for r in reading
    ]
    header = ["File", "MB", "Our ms", "Time, over pandas'", "Memory, over the file's size"]
    return "Reading a clean CSV", _READING, table(header, files)


def speed_page(section):
    """Put one section, with the machine that measured it, in its place among the others."""
    heading, *blocks = section
    others = (DOCS / "validation/speed.md").read_text(encoding="utf-8").split("\n## ")[1:]
    texts = dict.fromkeys(_ORDER) | {text.partition("\n")[0]: text for text in others}
    texts[heading] = "\n\n".join([heading, *map(str.strip, blocks), _hardware()])
    return page("Speed and memory", "benchmark", *(f"## {text}" for text in texts.values() if text))
