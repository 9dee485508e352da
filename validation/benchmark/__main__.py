"""Run the benchmark, on an otherwise idle machine, and write its page.

``python -m validation.benchmark [PART ...]``, where a part is ``verdict``, ``peers``, ``profiles``,
``workers``, ``growth`` or ``reading``. By default, all. It needs the benchmark extra.
"""

import os

# One core: these must be set before numpy loads.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")

import sys
import warnings

from validation import pages
from validation.benchmark import report
from validation.benchmark.growth import growth, two_workers
from validation.benchmark.peers import ratios
from validation.benchmark.reading import reading
from validation.benchmark.verdicts import profiles, verdicts

_PARTS = {
    "verdict": (verdicts, report.verdict_section),
    "peers": (ratios, report.peer_section),
    "profiles": (profiles, report.profile_section),
    "workers": (two_workers, report.worker_section),
    "growth": (growth, report.growth_section),
    "reading": (reading, report.reading_section),
}

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    warnings.showwarning = lambda *_: None  # statsmodels turns its own warnings back on.
    for measure, describe in map(_PARTS.get, sys.argv[1:] or _PARTS):
        pages.write("speed.md", report.speed_page(describe(measure())))
