"""Measure the tests on several series, and write their page. It needs the studies extra.

``python -m validation.several_series [page]``; with ``page``, the stored results are used.
"""

import sys
import warnings

import pandas as pd
from joblib import Parallel, delayed

from validation import pages
from validation.several_series.report import RESULTS, several_series_page
from validation.several_series.study import DESIGNS, rates

if __name__ == "__main__":
    if sys.argv[1:] != ["page"]:
        warnings.simplefilter("ignore")
        rows = Parallel(-1, verbose=10)(delayed(rates)(*each) for each in enumerate(DESIGNS))
        pd.DataFrame(rows).round(4).to_csv(RESULTS, index=False)
    pages.write("several-series-rates.md", several_series_page())
