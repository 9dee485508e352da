"""A seeded sample of the long studies, and a check that their pages are current."""

import json
import re

import numpy as np
import pytest

from pylmtest.bootstrap.draws import pvalues
from pylmtest.catalogue import METHODS
from pylmtest.core.method import rescale
from tests.helpers import series
from validation.benchmark import report as speed
from validation.calibration import size_and_power
from validation.calibration.report import calibration_page
from validation.evidence.report import evidence_page, headline
from validation.forecasts.report import forecasts_page
from validation.pages import DOCS
from validation.papers.cells import judged, published_cells, recorded_cells
from validation.papers.compute import compute
from validation.papers.report import misses_file, papers_page, recovered_twins
from validation.verdict import report as verdict
from validation.verdict.scoring import score_mixture


@pytest.mark.parametrize("table", published_cells()["table"].unique())
def test_a_sample_of_cells_still_agrees(table):
    # A file lists the cells that do not agree; the S&P 500 ones need an R package besides.
    recorded = recorded_cells().query(
        "table == @table and agrees and not model.str.startswith('sp500')"
    )
    cells = published_cells().loc[recorded.sample(3, random_state=0).index]
    found = judged(compute(cells, 5000 if table in ("Shimotsu 1", "Shimotsu 2", "GLP 2") else 400))
    assert found["agrees"].all(), found.to_string()


@pytest.mark.parametrize(
    ("name", "build"),
    [
        ("validation/papers.md", papers_page),
        ("validation/papers.csv", misses_file),
        ("validation/calibration.md", calibration_page),
        ("validation/forecast-errors.md", forecasts_page),
        ("validation/index.md", evidence_page),
        ("validation/verdict-rates.md", verdict.rates_page),
        ("validation/public-series.md", verdict.public_page),
        ("validation/speed.md", lambda: speed.speed_page(json.loads(speed.RESULTS.read_text()))),
    ],
)
def test_generated_pages_are_current(name, build):
    assert (DOCS / name).read_text(encoding="utf-8") == build()


def test_cells_are_paired_by_key_whatever_their_order():
    cells = recorded_cells()
    twins = recovered_twins(cells.sample(frac=1, random_state=0)).sort_index()
    assert twins.equals(recovered_twins(cells))
    assert (twins - cells["low"]).abs().mean() < 0.02


def test_the_readme_has_the_verdict_s_measured_rates():
    readme = " ".join((DOCS.parent / "README.md").read_text(encoding="utf-8").split())
    for n, (right, wrong) in verdict.headline().items():
        assert f"{right}% and {wrong}% at {n:,}" in readme
    real = (
        "Of [{} real series](docs/validation/public-series.md), {} get a verdict that "
        "agrees with the literature, "
    )
    assert (real + "{} are inconclusive, and {} get").format(*verdict.public_counts()) in readme
    assert (
        "{}% right, {}% wrong and {}% wrong at".format(*verdict.population_headline(1000)) in readme
    )


def test_the_readme_counts_the_methods_that_r_checks():
    readme = " ".join((DOCS.parent / "README.md").read_text(encoding="utf-8").split())
    counts = re.search(r"has (\d+) tests and .*? Of these, (\d+) are .*? other (\d+) only", readme)
    assert tuple(map(int, counts.groups())) == headline()


def test_a_fresh_sample_of_the_mixture_is_mostly_right():
    # With true shares of 87% and 3%, each bound is over three standard errors away.
    scores = [score_mixture("plain", 500, number, "sample") for number in range(60)]
    assert sum(score["right"] for score in scores) >= 44
    assert sum(score["wrong"] for score in scores) <= 6


def test_stopping_early_gives_the_full_bootstrap_s_decision():
    test, decisions = METHODS["vs_test"], []
    for seed in range(25):
        x = rescale(series(200, d=0.3, seed=seed)[None])[0]
        own = test.batch(x, lags="cube-root")
        null = test.bootstrap.null(x, own)
        drawn = null.draw(200, size_and_power.RESAMPLES, np.random.default_rng(seed))
        statistics = test.batch(drawn, lags="cube-root").statistic[None]
        decisions.append(pvalues(own.statistic, statistics, "upper")[0][0] < 0.05)
        early = size_and_power.bootstrap_rejects([(test, {})], x, np.random.default_rng(seed))
        assert early == decisions[-1:]
    assert 0 < sum(decisions) < 25
