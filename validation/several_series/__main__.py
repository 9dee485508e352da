"""Measure the tests on several series, and write their error rates. It needs the studies extra.

``python -m validation.several_series [page]``; with ``page``, the stored results are used.
"""

import sys
import warnings

import pandas as pd
from joblib import Parallel, delayed

from validation import pages
from validation.calibration.report import calibration_page
from validation.several_series.report import RESULTS
from validation.several_series.study import DESIGNS, rates

if __name__ == "__main__":
    if sys.argv[1:] != ["page"]:
        warnings.simplefilter("ignore")
        rows = Parallel(-1, verbose=10)(delayed(rates)(*each) for each in enumerate(DESIGNS))
        pd.DataFrame(rows).round(4).to_csv(RESULTS, index=False)
    pages.write("validation/calibration.md", calibration_page())
