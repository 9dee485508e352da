"""Plant a random sample of small mistakes, one at a time, and see which the tests catch.

``python -m validation.mutation [--jobs N] [--count N] [--seed N]``. It needs a system that forks.
``--retry TESTS ...`` tries only the last run's survivors, on those tests and the same source.
"""

import argparse
import importlib
import multiprocessing
import os
import random
import resource
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import compress
from multiprocessing.connection import wait

import pandas as pd

from validation import pages
from validation.mutation import trial
from validation.mutation.mutants import RESULTS, all_mutants

_FORK = multiprocessing.get_context("fork")
_ABOUT = ("area", "file", "line", "old", "new")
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


def _described(mutant):
    return {name: getattr(mutant, name) for name in _ABOUT}


def _earlier_results(table):
    earlier = pd.read_csv(RESULTS, dtype={"old": str, "new": str})
    if not earlier[[*table]].equals(table):
        raise SystemExit("The source or the sample has changed; run again without --retry.")
    return earlier


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--seed", type=int, default=2027)
    parser.add_argument("--retry", nargs="+", metavar="TESTS")
    arguments = parser.parse_args()
    everything, jobs = all_mutants(), arguments.jobs
    sample = random.Random(arguments.seed).sample(everything, arguments.count)
    sample.sort(key=lambda mutant: (mutant.file, mutant.line, mutant.new))
    table = pd.DataFrame(map(_described, sample)).assign(population=len(everything))
    table = _earlier_results(table) if arguments.retry else table.assign(survived=True)
    for name in _SLOW_IMPORTS:
        importlib.import_module(name)
    with ProcessPoolExecutor(jobs, _FORK) as pool:
        trace = partial(trial.trace, shares=jobs, suite=arguments.retry or trial.SUITE)
        traces = {
            test: found for share in pool.map(trace, range(jobs)) for test, found in share.items()
        }
    # A mutant may ask for any amount of memory.
    resource.setrlimit(resource.RLIMIT_DATA, (2**32, 2**32))
    alive = [*compress(sample, table["survived"])]
    _require_controls_to_survive(alive, traces, jobs)
    for mutant, survived in _survivals(alive, traces, jobs):
        table.loc[sample.index(mutant), "survived"] = survived
        if survived:
            print("{file}:{line}: {old} -> {new}".format(**_described(mutant)), flush=True)
    if not arguments.retry:
        table["survived_unseen"] = table["survived"]
    table.to_csv(RESULTS, index=False)
    # Imported last: a trial must load the package itself, with its mutant.
    from validation.evidence.report import evidence_page

    pages.write("validation/index.md", evidence_page())


if __name__ == "__main__":
    main()
