"""The page of the manual with the error rates of the tests on several series."""

from pathlib import Path

RESULTS = Path(__file__).with_name("results.csv")


def several_series_page():
    return ""
