"""The search for seasons: which harmonics it keeps, and the level of each of its tests."""

import numpy as np
import pytest
from scipy import stats

from pylmtest.preprocess.seasons import Season, _Search, find_seasons, fit_seasons, given_seasons
from tests.helpers import noise
from tests.preprocess.slow import straddle, wave


def search_of(x, calendar=None):
    return _Search(x, np.arange(x.size), calendar)


def periods(x, calendar=None):
    return [season.period for season in find_seasons(x, np.arange(x.size), calendar)]


def pattern(n, period, sizes):
    return sum(wave(n, period / harmonic, size) for harmonic, size in sizes.items())


def each_pvalue(x, period, harmonics):
    fit = fit_seasons(x, np.arange(x.size), [Season(period, False, tuple(harmonics))])
    return [fit.pvalue(i) for i in range(len(harmonics))]


def test_a_season_counts_rows_unless_it_is_dated():
    assert [(t.frequency, t.dated) for t in Season(8, harmonics=(1, 3)).terms] == [
        (1 / 8, False),
        (3 / 8, False),
    ]
    assert Season(8, True, (2,)).terms[0].dated


@pytest.mark.parametrize(
    ("period", "most", "count"), [(2, 12, 1), (7, 12, 3), (12, 12, 6), (52, 5, 5)]
)
def test_harmonics_stop_at_the_nyquist_frequency(period, most, count):
    assert search_of(noise(200)).proposal(Season(period), most).harmonics == (*range(1, count + 1),)


def test_there_are_four_observed_values_for_each_harmonic():
    search = search_of(np.r_[noise(23), np.full(20, np.nan)])
    assert search.proposal(Season(20), 12).harmonics == (1, 2, 3, 4, 5)
    assert search.proposal(Season(20), 12, Season(2, False, (1,))).harmonics == (1, 2, 3, 4)
    full = Season(13, False, (1, 2, 3, 4, 5, 6))
    assert search.proposal(Season(20), 12, full).harmonics == ()
    assert search.pvalue(Season(20), full) == 1


@pytest.mark.parametrize(("cycles", "left"), [(0.49, (2,)), (-0.49, (2,)), (0.51, (1, 2))])
def test_frequencies_within_half_a_cycle_over_the_series_are_the_same(cycles, left):
    other = Season(1 / (0.2 + cycles / 100), False, (1,))
    assert search_of(noise(100)).proposal(Season(5), 12, other).harmonics == left


@pytest.mark.parametrize("sizes", [{1: 0.5}, {2: 0.3, 5: 0.3, 12: 0.3, 13: 0.3}])
def test_a_season_is_tested_by_its_first_harmonic_and_by_fisher_s_method(sizes):
    x = noise(300) + pattern(300, 30, sizes)
    each = each_pvalue(x, 30, range(1, 13))
    bonferroni = 2 * min(each[0], stats.combine_pvalues(each)[1])
    assert search_of(x).pvalue(Season(30)) == pytest.approx(bonferroni, rel=1e-8)


@pytest.mark.parametrize(
    ("period", "shown", "kept"),
    [
        (25, [1], 12),
        (26, [1], 1),
        (26, [], 1),
        (26, [1, 7, 13], 13),
        (60, [1, 3], 3),
        (60, [6, 14], 6),  # The search goes on only if a harmonic in its upper half shows.
        (60, [7, 14], 14),
        (60, [7, 12, 25], 12),
        (60, [7, 24, 29], 29),
    ],
)
def test_a_long_period_keeps_its_harmonics_up_to_the_last_that_shows(period, shown, kept):
    x = noise(600) + pattern(600, period, dict.fromkeys(shown, 1))
    (season,) = given_seasons(x, np.arange(600), [Season(period)])
    assert season.harmonics == (*range(1, kept + 1),)


def test_no_season_has_over_96_harmonics():
    x = noise(1000) + pattern(1000, 200, dict.fromkeys([12, 24, 48, 96, 97], 1))
    assert given_seasons(x, np.arange(1000), [Season(200)])[0].harmonics[-1] == 96


def test_a_further_harmonic_shows_at_one_in_a_thousand():
    def x(size):
        return noise(300) + pattern(300, 30, {1: 1, 4: size})

    sizes = straddle(lambda size: each_pvalue(x(size), 30, range(1, 13))[3], 0.001, 0.1, 1)
    found = [given_seasons(x(size), np.arange(300), [Season(30)])[0] for size in sizes]
    assert [season.harmonics for season in found] == [(1, 2, 3, 4), (1,)]


def test_given_periods_are_fitted_from_the_shortest_and_never_twice():
    found = given_seasons(noise(200), np.arange(200), [Season(12), Season(4), Season(4)])
    assert found == [Season(4, False, (1, 2)), Season(12, False, (1, 2, 4, 5))]


def test_a_calendar_s_period_is_tested_at_one_percent():
    def x(size):
        return noise(140) + wave(140, 7, size)

    sizes = straddle(lambda size: search_of(x(size)).pvalue(Season(7)), 0.01, 0.1, 2)
    found = [find_seasons(x(size), np.arange(140), [7]) for size in sizes]
    assert found == [[Season(7, True, (1, 2, 3))], []]


@pytest.mark.parametrize(("n", "expected"), [(77, []), (78, [40])])
def test_a_calendar_s_period_may_lack_a_twentieth_of_its_second_cycle(n, expected):
    assert periods(noise(n) + wave(n, 40, 5), [40]) == expected


@pytest.mark.parametrize("period", [4, 7, 12, 24])
def test_a_usual_period_is_tested_at_one_in_a_thousand_if_there_are_no_dates(period):
    def x(size):
        return noise(336, 1) + wave(336, period, size)

    def found(size, calendar=None):
        search = search_of(x(size), calendar)
        search.add_usual(search.screened(np.full(673, 50.0)))  # Every period passes the screen.
        return [season.period for season in search.found]

    low, high = straddle(lambda size: search_of(x(size)).pvalue(Season(period)), 0.001, 0.1, 2)
    assert (found(low), found(high), found(low, ())) == ([period], [], [])


@pytest.mark.parametrize(("period", "n"), [(24, 48), (365.25 / 7, 105), (365.25, 731)])
def test_a_usual_period_needs_two_cycles(period, n):
    x = noise(n) + pattern(n, period, {1: 3, 2: 2, 3: 2, 5: 1})
    for values, expected in [(x, True), (x[:-1], False)]:
        search = search_of(values)
        search.add_usual(search.screened(np.full(2 * n + 1, 50.0)))
        assert (period in [season.period for season in search.found]) == expected


@pytest.mark.parametrize("harmonic", [2, 3, 4, 5, 6])
def test_a_peak_is_traced_to_the_period_of_which_it_is_a_harmonic(harmonic):
    x = noise(600) + pattern(600, 60, {1: 0.8, harmonic: 3})
    search = search_of(x)
    assert search.fundamental(search.fit(), harmonic / 60) == (Season(60), harmonic)


def test_a_seventh_harmonic_is_a_cycle_of_its_own():
    search = search_of(noise(630) + pattern(630, 63, {1: 0.8, 7: 3}))
    assert search.fundamental(search.fit(), 1 / 9) == (Season(9), 1)


@pytest.mark.parametrize(("n", "period"), [(164, 30), (166, 60)])
def test_a_longer_period_must_repeat_two_and_three_quarter_times(n, period):
    search = search_of(noise(n) + pattern(n, 60, {1: 3, 2: 4}))
    assert search.fundamental(search.fit(), 1 / 30)[0].period == period


def test_a_peak_s_own_harmonic_is_kept_even_if_it_does_not_show():
    search = search_of(noise(300))
    search.add(Season(30), through=4)
    assert search.found == [Season(30, False, (1, 2, 3, 4))]


@pytest.mark.parametrize("period", [168, 336, 365.25 / 7, 365.25])
def test_an_undated_peak_is_rounded_to_a_period_of_some_calendar(period):
    n = int(3.2 * period)
    x = noise(n) + wave(n, period * 1.005, 1.5)
    search = search_of(x)
    assert search.fundamental(search.fit(), 1 / (period * 1.005))[0].period == period


def test_a_longer_period_must_add_to_the_peak_at_one_in_a_thousand():
    def search(size):
        return search_of(noise(240) + pattern(240, 8, {1: size, 2: 3}))

    def pvalue(size):
        return search(size).pvalue(Season(8), Season(4, False, (1, 2)))

    found = [search(s).fundamental(search(s).fit(), 1 / 4) for s in straddle(pvalue, 0.001, 0, 2)]
    assert found == [(Season(8), 2), (Season(4), 1)]


def test_a_weak_season_gets_a_second_try_once_a_strong_one_is_removed():
    x = noise(260) + wave(260, 7, 1) + wave(260, 7.8, 30)
    assert search_of(x).pvalue(Season(7)) > 0.01
    found = find_seasons(x, np.arange(260), [7, 7.8])
    assert [(season.period, season.dated) for season in found] == [(7, True), (7.8, True)]


def test_cycles_that_the_calendar_lacks_are_found_one_after_another():
    x = noise(400) + wave(400, 5.3, 4) + wave(400, 17, 2)
    found = find_seasons(x, np.arange(400), ())
    assert [season.period for season in found] == pytest.approx([5.3, 17], rel=1e-3)
    assert not any(season.dated for season in found)
