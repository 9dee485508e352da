"""Forecast every public series from a rolling origin, in Python and in R, and write the page.

``python -m validation.forecasts``. It needs R with the packages that hold the series.
"""

import subprocess
import warnings

import numpy as np
import pandas as pd

import pylmtest as lm
from validation import pages
from validation.forecasts.report import HORIZON, LONGEST, ORIGINS, RESULTS, forecasts_page
from validation.verdict.public import PUBLIC

_SCRIPT = f"""for (line in readLines("stdin")) {{
  x <- scan(text = line, quiet = TRUE)
  ahead <- try(forecast::forecast(forecast::arfima(x), h = {HORIZON}, level = 95), silent = TRUE)
  failed <- inherits(ahead, "try-error")
  found <- if (failed) rep(NaN, {3 * HORIZON}) else ahead[c("mean", "lower", "upper")]
  cat(format(unlist(found), digits = 15), "\\n")
}}"""


def _by_r(histories):
    text = "\n".join(" ".join(map(repr, x.tolist())) for x in histories)
    done = subprocess.run(
        ["Rscript", "-e", _SCRIPT], input=text, capture_output=True, text=True, check=True
    )
    return np.array(done.stdout.replace("NA", "nan").split(), float).reshape(-1, 3, HORIZON)


def _ours(histories, **options):
    return np.array([lm.forecast(x, HORIZON, **options).to_frame().to_numpy().T for x in histories])


def _row(public):
    series = public.read().iloc[-LONGEST:]
    row, last = {"series": public.title, "n": len(series)}, len(series) - HORIZON
    if series.hasnans:
        return row
    origins = np.linspace(max(0.6 * len(series), 32), last, ORIGINS).round().astype(int)
    histories = [series.iloc[:origin] for origin in origins]
    truth = np.array([series.iloc[origin : origin + HORIZON] for origin in origins])
    theirs = _by_r(histories)
    answered = np.isfinite(theirs).all(axis=(1, 2))
    row["origins"] = answered.sum()
    forecasts = {"r": theirs, "ours": _ours(histories), "plain": _ours(histories, period=None)}
    for name, found in forecasts.items():
        (mean, lower, upper), actual = found[answered].swapaxes(0, 1), truth[answered]
        row[f"{name}_error"] = np.sqrt(np.mean((mean - actual) ** 2))
        row[f"{name}_covers"] = np.mean((lower <= actual) & (actual <= upper))
    return row


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    pd.DataFrame(map(_row, PUBLIC)).to_csv(RESULTS, index=False, float_format="%.5g")
    pages.write("forecast-errors.md", forecasts_page())
