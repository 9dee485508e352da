"""The page of the manual with the benchmark's results."""

import os
import platform
import re
from importlib.metadata import version
from pathlib import Path

from validation.benchmark.peers import PANEL, PANEL_SAMPLE
from validation.pages import DOCS, page, table

_PEERS = f"""
Our time includes the input check, the p-value and the critical values. Each figure is the best of repeated calls on one core, taken in
turns with the peers', after checking that the answers agree. The floor is one `cumsum` or `rfft` of the same data. A panel is {PANEL:,}
series of 1,000; the peer's loop is timed on {PANEL_SAMPLE} of them and scaled. `arfima_mle` is exact, where fracdiff is an O(n) approximation.
DFA keeps its correction for bias from one call to the next; the first call at a new length takes some milliseconds more. `find_breaks` also weighs the count and finds intervals, which ruptures does not.
"""
_GROWTH = """
Growth is the time per n log n, from the better of two calls, relative to n = 100,000: 1 means exactly n log n. Short series fit in the processor's cache and long ones
do not, which by itself costs a factor of 2 to 3. An FFT of prime length is several times slower, and needs more memory. Memory is the peak
rise in the process's resident size, as a multiple of the input; the goal is 12 for a test at a length with small factors.
"""
_READING = """
`read_series` of the last column, with its dates parsed and checked, against `pandas.read_csv` of the file with no options, which leaves dates as text. Both have one core; given more, pandas 3.1 uses them and we do not. The goals are
2 times the time and 6 times the size. Working out the layout takes some 10 to 20 ms, whatever the size, so on a small file the ratio is higher.
"""


def _hardware():
    name = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    packages = ", ".join(
        f"{p} {version(p)}" for p in ("numpy", "scipy", "pandas", "statsmodels", "arch", "pyelw")
    )
    return f"Measured on {name[1] if name else platform.machine()}, {os.cpu_count()} cores, with Python {platform.python_version()}, {packages}."


def _against(value, goal, text):
    return text if value >= goal else f"**{text}, missed**"


def peer_section(ratios):
    peers = [
        [
            r["work"],
            r["size"] if r["size"] == "panel" else f"{r['size']:,}",
            f"{1000 * r['seconds']:.3g}",
            r["peer"],
            _against(
                r["ratio"],
                r["goal"],
                f"{r['ratio']:.3g}" if r["ratio"] < 999 else f"{r['ratio']:,.0f}",
            ),
            r["goal"],
            f"{r['over_floor']:.0f} x {r['floor']}",
        ]
        for r in ratios
    ]
    header = ["Work", "n", "Our ms", "Fastest peer", "Speed-up", "Goal", "Over the floor"]
    return "Against the fastest peer", _PEERS, table(header, peers)


def worker_section(workers):
    gain = _against(workers, 1.7, f"{workers:.2f}")
    return (
        "Two workers",
        f"Two workers run a large Monte Carlo study {gain} times as fast as one; the goal is 1.7.",
    )


def growth_section(growth):
    sizes = [
        [
            f"`{r['method']}`",
            f"{r['over_floor']:.0f} x {r['floor']}",
            *(f"{r[size]:.1f}" for size in ("million", "large", "prime")),
            f"{r['large_seconds']:.1f}",
            _against(
                12 if r["method"].endswith("_test") else 1e9,
                round(r["large_memory"]),
                f"{r['large_memory']:.0f}",
            ),
            f"{r['prime_memory']:.0f}",
        ]
        for r in growth
    ]
    header = [
        "Method",
        "Over the floor, at 100,000",
        "Growth to 1 million",
        "to 10 million",
        "to the prime 9,999,991",
        "Seconds at 10 million",
        "Memory",
        "Memory, prime",
    ]
    return "Long series", _GROWTH, table(header, sizes)


def reading_section(reading):
    files = [
        [
            r["file"],
            f"{r['size'] / 1e6:.0f}",
            f"{1000 * r['seconds']:.0f}",
            _against(2, r["time"], f"{r['time']:.1f}"),
            _against(6, r["memory"], f"{r['memory']:.1f}"),
        ]
        for r in reading
    ]
    header = ["File", "MB", "Our ms", "Time, over pandas'", "Memory, over the file's size"]
    return "Reading a clean CSV", _READING, table(header, files)


def speed_page(section):
    """Put one section, with the machine that measured it, in its place among the others."""
    heading, *blocks = section
    others = (DOCS / "speed.md").read_text(encoding="utf-8").split("\n## ")[1:]
    texts = {text.partition("\n")[0]: text for text in others}
    texts[heading] = "\n\n".join([heading, *map(str.strip, blocks), _hardware()])
    return page("Speed and memory", "benchmark", *(f"## {text}" for text in texts.values()))
