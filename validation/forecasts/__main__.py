"""Score forecasts against R's and against HAR, and write the page.

``python -m validation.forecasts [--jobs N] [PART ...]``, where a part is ``peers``, ``ours`` or
``volatility``. By default, all. It needs the ``studies`` extra, and R with forecast for ``peers``.
"""

import argparse
import warnings

import joblib
import pandas as pd

import pylmtest as lm
from validation import pages
from validation.forecasts import competitions, realised
from validation.forecasts.report import PEERS, RESULTS, forecasts_page


def _row(collection, case, method, found):
    about = {"collection": collection, "series": case["sn"], "type": case["type"], "method": method}
    return about | competitions.scores(case, found)


def _peers(_):
    collections, cases = zip(*competitions.series_of(competitions.SCORED), strict=True)
    return pd.DataFrame(
        _row(collection, case, peer, found)
        for peer in PEERS
        for collection, case, found in zip(
            collections, cases, competitions.by_r(peer, cases), strict=True
        )
    )


def _our_row(collection, case):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lm.InputWarning)
        return _row(collection, case, "pylmtest", competitions.ours(case))


def _ours(parallel):
    cases = competitions.series_of(competitions.SCORED)
    long_enough = (pair for pair in cases if len(pair[1]["x"]) >= competitions.SHORTEST)
    return pd.DataFrame(parallel(joblib.delayed(_our_row)(*pair) for pair in long_enough))


def _volatility(parallel):
    return pd.concat(parallel(joblib.delayed(realised.rows)(*p) for p in realised.series().items()))


if __name__ == "__main__":
    parts = {"peers": _peers, "ours": _ours, "volatility": _volatility}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=[*parts])
    parser.add_argument("--jobs", type=int, default=-1)
    arguments = parser.parse_args()
    for part in arguments.parts:
        found = parts[part](joblib.Parallel(arguments.jobs))
        found.to_csv(RESULTS / f"{part}.csv", index=False, float_format="%.5g")
    pages.write("validation/forecast-errors.md", forecasts_page())
