"""Reproduce the papers at their own replication counts, and write the page about it.

``python -m validation.papers [--jobs N] [TABLE ...]`` runs the tables whose names start with one of
the arguments, or all. Table 4 of Giraitis, Leipus and Philippe needs R, with the package fGarch.
"""

import argparse
import time

import pandas as pd

from validation import pages
from validation.papers.cells import KEY, RESULTS, judged, published_cells, replications_of
from validation.papers.compute import compute
from validation.papers.report import misses_file, papers_page


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", default=[""])
    parser.add_argument("--jobs", type=int, default=-1)
    arguments = parser.parse_args()
    for table, cells in published_cells().groupby("table"):
        if not table.startswith(tuple(arguments.tables)):
            continue
        started = time.perf_counter()
        found = compute(cells, replications_of(table), arguments.jobs)
        seconds = round(time.perf_counter() - started)
        print(
            f"{table}: {judged(found)['agrees'].sum()} of {len(found)} agree ({seconds} s)",
            flush=True,
        )
        kept = [pd.read_csv(RESULTS).query("table != @table")] if RESULTS.exists() else []
        new = found[[*KEY, "ours", "spread", "draws"]].assign(seconds=seconds)
        results = pd.concat([*kept, new]).sort_values("table", kind="stable")
        results.to_csv(RESULTS, index=False, float_format="%.6g")
    pages.write("validation/papers.md", papers_page())
    pages.write("validation/papers.csv", misses_file())


if __name__ == "__main__":
    main()
