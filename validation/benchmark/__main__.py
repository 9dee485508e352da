"""Run the benchmark, on an otherwise idle machine, and write its page. It needs the peers extra."""

import os

# One core: these must be set before numpy loads.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")

import warnings

from validation import pages
from validation.benchmark.growth import growth, two_workers
from validation.benchmark.peers import ratios
from validation.benchmark.reading import reading
from validation.benchmark.report import speed_page

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    warnings.showwarning = lambda *_: None  # statsmodels turns its own warnings back on.
    pages.write("speed.md", speed_page(ratios(), two_workers(), growth(), reading()))
