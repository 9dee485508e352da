"""Spread work over processes, or a Dask cluster, without changing any number."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor
from itertools import chain, islice
from typing import Any, TypeVar

from pylmtest.core import options
from pylmtest.core.errors import OptionError

Result = TypeVar("Result")

_QUIET_SECONDS = 3.0
_MOST_DEATHS = 3  # In a row, with no result between them.

# A few for each worker keep them all busy, without holding many results in memory.
_TASKS_PER_WORKER = 4


def _in_parallel(
    function: Callable[..., Result], tasks: Iterator[tuple[Any, ...]], n_jobs: int | None
) -> Iterator[Result]:
    import joblib  # Slow to import.

    calls = (joblib.delayed(function)(*task) for task in tasks)
    try:
        parallel = joblib.Parallel(n_jobs, return_as="generator", max_nbytes=None)
    except ValueError:  # The multiprocessing backend returns only whole lists.
        with joblib.Parallel(n_jobs, max_nbytes=None) as parallel:
            while batch := [*islice(calls, _TASKS_PER_WORKER * joblib.effective_n_jobs(n_jobs))]:
                yield from parallel(batch)
    else:
        yield from parallel(calls)


def run_alone(
    function: Callable[..., Result], task: tuple[Any, ...], n_jobs: int | None
) -> Result | None:
    """Run one task on a worker with no other under way. None means that it killed the worker."""
    try:
        return [*_in_parallel(function, iter([task]), n_jobs)].pop()
    except BrokenExecutor:
        return None


def _surviving(
    function: Callable[..., Result],
    tasks: Iterator[tuple[Any, ...]],
    n_jobs: int | None,
    rescue: Callable[..., Result] | None,
) -> Iterator[Result]:
    """Run again the tasks that were under way when a worker died; in the end, by ``rescue``."""
    waiting: deque[tuple[Any, ...]] = deque()

    def remembered() -> Iterator[tuple[Any, ...]]:
        for task in tasks:
            waiting.append(task)
            yield task

    deaths = 0
    while True:
        try:
            for result in _in_parallel(function, chain([*waiting], remembered()), n_jobs):
                waiting.popleft()
                deaths = 0
                yield result
            return
        except BrokenExecutor:
            if (deaths := deaths + 1) < _MOST_DEATHS:
                continue
            if rescue is None:
                raise
            while waiting:
                yield rescue(*waiting.popleft())


def run_in_order(
    function: Callable[..., Result],
    tasks: Iterable[tuple[Any, ...]],
    count: int,
    n_jobs: int | None,
    progress: bool | None = None,
    rescue: Callable[..., Result] | None = None,
) -> Iterator[Result]:
    """Yield each task's result in turn. Tasks are made, and results kept, only a few at a time."""
    if n_jobs is not None and (not options.is_integer(n_jobs) or n_jobs == 0):
        raise OptionError(
            f"n_jobs must be a positive integer, or -1 for every core; got {n_jobs!r}."
        )
    if progress is not None:
        options.flag("progress", progress)
    if count <= 1 and not progress:
        yield from (function(*task) for task in tasks)
        return
    from tqdm import tqdm  # Slow to import, and most calls do not need it.

    results = _surviving(function, iter(tasks), None if n_jobs is None else int(n_jobs), rescue)
    delay = 0 if progress else _QUIET_SECONDS
    yield from tqdm(
        results,
        total=count,
        delay=delay,
        disable=progress is False,
        leave=False,
        mininterval=0.5,
        unit="block",
    )
