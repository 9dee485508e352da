"""Run the benchmark, on an otherwise idle machine, and write its page.

``python -m validation.benchmark [PART ...]``, where a part is ``verdict``, ``forecast``, ``peers``,
``profiles``, ``workers``, ``cluster``, ``growth`` or ``reading``. By default, all. ``page`` only
writes the page again, from results.json. It needs the benchmark extra, and R with forecast.
"""

import os

# One core: these must be set before numpy loads.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")

import json
import sys
import warnings

from validation import pages
from validation.benchmark import report
from validation.benchmark.growth import growth
from validation.benchmark.peers import ratios
from validation.benchmark.reading import reading
from validation.benchmark.timing import hardware
from validation.benchmark.verdicts import forecasts, profiles, verdicts
from validation.benchmark.workers import cluster, two_workers

_PARTS = {
    "verdict": verdicts,
    "forecast": forecasts,
    "peers": ratios,
    "profiles": profiles,
    "workers": two_workers,
    "cluster": cluster,
    "growth": growth,
    "reading": reading,
}

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    warnings.showwarning = lambda *_: None  # statsmodels turns its own warnings back on.
    for part in (part for part in sys.argv[1:] or _PARTS if part != "page"):
        found = {part: _PARTS[part](), "hardware": hardware()}
        text = json.dumps(json.loads(report.RESULTS.read_text()) | found, indent=1)
        report.RESULTS.write_text(f"{text}\n")
        print(f"Measured {part}", *report.missed_goals(found), sep="\n")
    pages.write("validation/speed.md", report.speed_page(json.loads(report.RESULTS.read_text())))
