"""Plant a random sample of small mistakes, one at a time, and see which the tests catch.

``python -m validation.mutation [--jobs N] [--count N] [--seed N]``. It needs a system that forks.
"""

import argparse
import importlib
import multiprocessing
import os
import random
import resource
from concurrent.futures import ProcessPoolExecutor
from multiprocessing.connection import wait

import pandas as pd

from validation import pages
from validation.mutation import trial
from validation.mutation.mutants import RESULTS, all_mutants

_FORK = multiprocessing.get_context("fork")
_SLOW_IMPORTS = ("hypothesis", "matplotlib.pyplot", "scipy.signal", "scipy.stats", "xarray")


def _survivals(mutants, traces, jobs):
    waiting, running = list(mutants), {}
    while waiting or running:
        while waiting and len(running) < jobs:
            mutant = waiting.pop()
            process = _FORK.Process(target=trial.attempt, args=(mutant, trial.plan(mutant, traces)))
            process.start()
            running[process.sentinel] = process, mutant
        for sentinel in wait(running):
            process, mutant = running.pop(sentinel)
            process.join()
            yield mutant, process.exitcode == 0


def _require_controls_to_survive(sample, traces, jobs):
    """Guard against a fault of the harness, which would pass for a perfect score."""
    controls = {mutant.area: mutant.undone() for mutant in sample}
    for control, survived in _survivals(controls.values(), traces, jobs):
        if not survived:
            raise RuntimeError(f"The tests of {control.file} fail with no mistake planted.")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--seed", type=int, default=2026)
    arguments = parser.parse_args()
    for name in _SLOW_IMPORTS:
        importlib.import_module(name)
    with ProcessPoolExecutor(arguments.jobs, _FORK) as pool:
        shares = pool.map(trial.trace, range(arguments.jobs), [arguments.jobs] * arguments.jobs)
        traces = {test: found for share in shares for test, found in share.items()}
    # A mutant may ask for any amount of memory.
    resource.setrlimit(resource.RLIMIT_DATA, (2**32, 2**32))
    everything, rows = all_mutants(), []
    sample = random.Random(arguments.seed).sample(everything, arguments.count)
    _require_controls_to_survive(sample, traces, arguments.jobs)
    for mutant, survived in _survivals(sample, traces, arguments.jobs):
        about = {name: getattr(mutant, name) for name in ("area", "file", "line", "old", "new")}
        rows.append({**about, "survived": survived, "population": len(everything)})
        if survived:
            print("{file}:{line}: {old} -> {new}".format(**about), flush=True)
    pd.DataFrame(rows).sort_values(["file", "line", "new"]).to_csv(RESULTS, index=False)
    # Imported last: a trial must load the package itself, with its mutant.
    from validation.evidence.report import evidence_page

    pages.write("evidence.md", evidence_page())


if __name__ == "__main__":
    main()
