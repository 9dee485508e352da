"""Clocks and gauges."""

import os
import platform
import re
import time
from importlib.metadata import version
from pathlib import Path


def hardware():
    name = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    packages = ("numpy", "scipy", "pandas", "statsmodels", "arch", "pyelw")
    versions = ", ".join(f"{package} {version(package)}" for package in packages)
    return (
        f"an {name[1] if name else platform.machine()} with {os.cpu_count()} cores, using Python "
        f"{platform.python_version()}, {versions}"
    )


def timed(call):
    """Return a call's result and its time in seconds."""
    started = time.perf_counter()
    return call(), time.perf_counter() - started


def best_times(*calls, budget=0.25):
    """Return each call's result and its least time. They take turns, to share any noise."""
    results, best, spent = [None] * len(calls), [float("inf")] * len(calls), [0.0] * len(calls)
    for turn in range(2000):
        due = [i for i in range(len(calls)) if spent[i] < budget or (turn < 3 and spent[i] < 2)]
        if not due:
            break
        for i in due:
            for _ in range(5 if best[i] < 0.002 else 1):
                started = time.perf_counter()
                results[i] = calls[i]()
                elapsed = time.perf_counter() - started
                best[i], spent[i] = min(best[i], elapsed), spent[i] + elapsed
    return results, best


def time_and_memory(call):
    """Return seconds, and the rise in peak resident bytes. It needs Linux."""

    def status(field):
        lines = Path("/proc/self/status").read_text().splitlines()
        return 1024 * int(next(line for line in lines if line.startswith(field)).split()[1])

    Path("/proc/self/clear_refs").write_text("5")  # Resets the peak.
    before, started = status("VmRSS"), time.perf_counter()
    call()
    return time.perf_counter() - started, status("VmHWM") - before
