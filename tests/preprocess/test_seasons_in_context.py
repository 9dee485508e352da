"""Seasons beside outliers, scales, summer time and one another."""

import numpy as np
import pandas as pd
import pytest

from pylmtest.preprocess.pipeline import preprocess
from pylmtest.preprocess.seasons import Season, _Search, find_seasons
from pylmtest.preprocess.timeline import Timeline, lay_out, read
from tests.helpers import noise
from tests.preprocess.slow import straddle, wave


def test_a_sharp_season_is_no_outlier_but_its_absence_is():
    x = noise(250) + 200.0 * (np.arange(250) % 25 == 9)
    assert not preprocess(read(x)[0], (25.0,), scale="raw").outliers.size
    x[109] -= 200
    assert preprocess(read(x)[0], (25.0,), scale="raw").outliers.tolist() == [109]


def test_an_outlier_does_not_enter_the_pattern():
    x = noise(120) + wave(120, 4, 2)
    wrong, gap = (
        preprocess(read(np.r_[x[:50], value, x[51:]])[0], (4.0,), scale="raw")
        for value in (1e4, np.nan)
    )
    assert wrong.unit * wrong.pattern == pytest.approx(gap.unit * gap.pattern)


def test_seasons_are_sought_on_the_best_scale_whichever_is_used():
    x = np.exp(3 * noise(240) + wave(240, 12, 2))
    assert not find_seasons(x, np.arange(240), None)
    assert preprocess(read(x)[0], "auto", scale="raw", outliers="keep").periods == (12,)


@pytest.mark.parametrize(("calendar", "keeps_time"), [((5,), True), ((), False), (None, False)])
def test_a_given_period_keeps_time_through_holidays_if_the_calendar_has_it(calendar, keeps_time):
    rows = np.arange(100)
    clock = rows + rows // 30
    pattern = 5 * np.cos(2 * np.pi * (clock if keeps_time else rows) / 5)
    found = preprocess(
        Timeline(pd.Series(pattern + noise(100) / 100), clock, calendar), (5.0,), scale="raw"
    )
    assert found.unit * found.pattern == pytest.approx(pattern, abs=0.02)


@pytest.mark.parametrize("is_solar", [True, False])
def test_a_daily_pattern_that_ignores_summer_time_gets_a_note(is_solar):
    times = pd.date_range("2024-03-17", periods=24 * 28, freq="60min", tz="Europe/Berlin")
    hours = (times.tz_convert("UTC") if is_solar else times).hour.to_numpy()
    found = lay_out(pd.Series(20 * np.cos(np.pi * hours / 12) + noise(hours.size), times))
    assert ["standard time" in note for note in found.notes] == [True] * is_solar


def test_a_usual_period_gives_way_to_its_divisor_unless_it_adds_to_it_at_one_percent():
    # Each of the four harmonics that 12 adds to 4 is weak, and so is the harmonic that they share.
    def search(size):
        added = sum(wave(480, 12 / harmonic, size) for harmonic in (1, 2, 4, 5))
        found = _Search(noise(480) + wave(480, 2, 0.2) + added, np.arange(480))
        found.usual = (4, 12)
        return found

    def pvalue(size):
        return search(size).pvalue(Season(12), Season(4, False, (1, 2)))

    for size, period in zip(straddle(pvalue, 0.01, 0, 1), [12, 4], strict=True):
        found = search(size)
        assert found.pvalue(Season(12)) < min(found.pvalue(Season(4)), 0.001)
        found.add_usual(found.screened(np.full(961, 50.0)))
        assert [season.period for season in found.found] == [period]


def test_a_calendar_s_period_is_left_to_a_multiple_that_was_found_first():
    x = noise(600) + wave(600, 60, 3) + wave(600, 60 / 13, 3)
    assert [season.period for season in find_seasons(x, np.arange(600), [6, 60])] == [60]
