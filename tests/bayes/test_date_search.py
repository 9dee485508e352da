"""The search for dates and its weights, against the steps of the manual by brute force."""

import math
from dataclasses import replace
from itertools import combinations, islice

import numpy as np
import pytest
from scipy import optimize, special

from pylmtest.bayes import changes
from pylmtest.bayes.date_search import Spacing, date_intervals
from pylmtest.bayes.grids import COARSE, grid_of
from pylmtest.bayes.noise import Noise
from pylmtest.bayes.priors import BRIEF_SIMPLE, MILD, Prior
from pylmtest.preprocess.coefficients import Coefficients
from tests.bayes.stated_likelihood import cosines, stated
from tests.helpers import noise, series

N, POWER = 60, 0.8
TIME, WHITE = np.arange(1, N + 1), replace(MILD, orders=((0, 0, 1.0),))
ONE_SHIFT = noise(N) + 3 * (TIME > 25)
TWO_SHIFTS = ONE_SHIFT - 3 * (TIME > 44)


def tempered(x):
    return replace(Coefficients.of(x), tempering=POWER)


def search(mean, x, d=0.0, rival=-math.inf):
    return mean.search(tempered(x), grid_of(Noise(d, WHITE), x.size, x.size, COARSE), rival)


class Direct:
    """Tries each date by least squares, under the spectrum f, with regimes of m values or more."""

    def __init__(self, x, f, m=5, is_line=False):
        self.x, self.f, self.m, self.is_line = x, f, m, is_line
        places = np.arange(N)[:, None]
        self.rows = np.maximum(TIME - places, 0) / TIME.std() if is_line else 1.0 * (places < TIME)
        whiten = cosines(N).T / np.sqrt(f)
        self.white, self.z = self.rows @ whiten, x @ whiten

    def logs(self, held, low=0, high=N):
        """-(wN/2) log S with one more date, at each allowed place between low and high."""
        q = np.linalg.qr(self.white[[0] * self.is_line + held + [0] * (not self.is_line)].T)[0]
        q = q[:, : len(held) + self.is_line]
        z, rows = (v - v @ q @ q.T for v in (self.z, self.white))
        places = [p for p in range(low, high) if min(abs(p - e) for e in (0, *held, N)) >= self.m]
        left = z @ z - (rows[places] @ z) ** 2 / np.sum(rows[places] ** 2, axis=1)
        return dict(zip(places, -POWER * (N - 1) / 2 * np.log(left), strict=True))

    def ratios(self, dates, i):
        edges = [0, *dates, N]
        logs = self.logs(dates[:i] + dates[i + 1 :], edges[i], edges[i + 2])
        return {place: log - logs[dates[i]] for place, log in logs.items()}

    def moved(self, dates, least):
        for _ in dates:
            moves = [(v, i, p) for i in range(len(dates)) for p, v in self.ratios(dates, i).items()]
            gain, i, place = max(moves)
            if gain <= least:
                break
            dates = [*dates[:i], place, *dates[i + 1 :]]
        return dates

    def log_prior(self, dates, r):
        k = len(dates)
        found = math.log((1 - r) * r ** (k - 1) / math.comb(N - (k + 1) * self.m + k, k))
        for i in range(k):
            ratios = self.ratios(dates, i).items()
            nearest = [v for p, v in ratios if np.abs(np.array(dates) - p).argmin() == i]
            found += np.logaddexp.reduce(nearest)
        return found

    def fit(self, dates):
        own = self.rows[[0] * self.is_line + dates]
        return stated(self.x, self.f, own, scale=1 + self.is_line, w=POWER)

    def search(self, r, most, patience, best):
        dates, failures, none = [], 0, best
        while len(dates) < most and (logs := self.logs(dates)):
            dates = self.moved(sorted([*dates, max(logs, key=logs.get)]), 1e-9)
            final = self.moved(dates, 1)
            fit, log_prior = self.fit(final), self.log_prior(final, r)
            yield tuple(final), log_prior, (weight := log_prior + fit.log + fit.non_local)
            best, failures = max(best, weight), failures + 1 if weight < best else 0
            # Two failures are enough while no set has beaten having none.
            if failures >= (min(patience, 2) if best == none else patience):
                return


def spectrum(d):
    bands = Coefficients.of(ONE_SHIFT).bands
    return bands.spread((2 * np.sin(bands.frequencies / 2)) ** (-2 * d))


BENT = noise(N) + np.abs(TIME - 20) / 2 - np.abs(TIME - 41) / 2


@pytest.mark.parametrize(
    ("mean", "x", "d", "m", "r", "most", "patience"),
    [
        (changes.LevelShifts(), TWO_SHIFTS, 0.0, 5, 0.65, 12, 3),
        (changes.LevelShifts(), TWO_SHIFTS + 2 * (TIME > 5), 0.2, 5, 0.65, 12, 3),
        (changes.LevelShifts(), noise(N), 0.3, 5, 0.65, 12, 3),
        (changes.LevelShifts(shortest=14), TWO_SHIFTS, 0.0, 14, 0.65, 12, 3),
        (changes.Jumps(), series(N, 1) + 9 * (TIME > 30), 1.0, 5, 0.65, 12, 3),
        (changes.BrokenLine(), noise(N) + np.abs(TIME - 20) / 2, 0.0, 6, 0.4, 3, 1),
        (changes.BrokenLine(), noise(N) + 9 * np.sin(TIME / 4), 0.0, 6, 0.4, 3, 1),
        (changes.SlopeShifts(), BENT, 0.3, 5, 0.4, 6, 2),
        (changes.SlopeShifts(), noise(N) + TIME, 0.3, 5, 0.4, 6, 2),
        (changes.SlopeShifts(), noise(N) + 40 * np.sin(TIME / 2.5), 0.0, 5, 0.4, 6, 2),
    ],
)
def test_the_dates_their_weights_and_the_end_of_the_search(mean, x, d, m, r, most, patience):
    direct = Direct(x, spectrum(d), m, mean.has_line)
    exact = [*direct.search(r, most, patience, direct.fit([]).log if d else -math.inf)]
    found = [*search(mean, x, d)]
    assert [terms.dates for terms in found] == [dates for dates, *_ in exact]
    weights = [(terms.log_prior, terms.log_screen) for terms in found]
    np.testing.assert_allclose(weights, [each[1:] for each in exact], rtol=1e-8)


@pytest.mark.parametrize("seed", range(4))
def test_dates_found_in_white_noise_move_if_the_fitted_noise_gains_more_than_1(seed):
    known = replace(MILD, first_partial=Prior((0.7, 0.7 + 1e-12)), orders=((1, 0, 1.0),))
    x, bands = series(N, ar=0.7, seed=seed) + 2 * (TIME > 25), tempered(ONE_SHIFT).bands
    white, fitted = (
        Direct(x, 1.0),
        Direct(x, bands.spread(1 / (1.49 - 1.4 * np.cos(bands.frequencies)))),
    )
    found = changes.LevelShifts().search(
        tempered(x), grid_of(Noise(0.0, known), N, N, 1), -math.inf
    )
    dates = []
    for terms in islice(found, 3):
        logs = white.logs(dates)
        dates = white.moved(sorted([*dates, max(logs, key=logs.get)]), 1e-9)
        assert [*terms.dates] == fitted.moved(dates, 1)


def test_the_search_ends_at_twelve_shifts():
    x = np.repeat(2.0 ** np.arange(15), 6) + 0.1 * noise(90)
    assert [len(terms.dates) for terms in search(changes.LevelShifts(), x)] == [*range(1, 13)]


@pytest.mark.parametrize("root", [0.0, 0.5, 0.8])
def test_the_widths_are_those_under_the_spectrum_that_suits_the_dates(root):
    x, grid = series(N, ar=root) + 2 * (TIME > 25), grid_of(Noise(0.0, BRIEF_SIMPLE), N, N, COARSE)
    spectra = np.array([tempered(x).bands.spread(1 / row) for row in grid.spectra.precisions])
    f = np.ones(N - 1)
    for _ in range(3):
        left = cosines(N) @ (x - Direct(x, f).fit([25]).b[0] * (TIME > 25))
        sums = np.sum(left**2 / spectra, axis=1, keepdims=True)
        logs = -POWER / 2 * np.log(spectra * sums).sum(axis=1)
        f = spectra[logs.argmax()]
    (found,) = changes.LevelShifts(candidates=((25,),)).search(tempered(x), grid, math.inf)
    assert found.log_prior == pytest.approx(Direct(x, f).log_prior([25], 0.65), rel=1e-8)
    # The screen fits the shift under that spectrum alone, and holds it fixed over the grid.
    fit, spread = Direct(x, f).fit([25]), special.logsumexp(logs - logs.max() + grid.log_weights)
    assert found.log_screen == pytest.approx(found.log_prior + fit.log + fit.non_local + spread)


@pytest.mark.parametrize(("d", "near", "far"), [(0.0, 4, 3), (0.2, 4, 2)])
def test_a_search_that_is_eight_log_units_behind_has_less_patience_and_rough_widths(d, near, far):
    mean = changes.LevelShifts()
    best = next(search(mean, ONE_SHIFT, d)).log_screen
    found = [*search(mean, ONE_SHIFT, d, best + 7.9)]
    assert (len(found), found[0].log_screen) == (near, best)
    assert len([*search(mean, ONE_SHIFT, d, best + 8.1)]) == far
    # A set that would be so far behind even with three times its widths is given those.
    for more, rough in ((-0.1, 0), (0.1, math.log(3))):
        first = next(search(mean, ONE_SHIFT, d, best + 8 + math.log(3) + more))
        assert first.log_screen == pytest.approx(best + rough)


def test_a_search_ends_if_ten_more_gains_like_the_second_would_leave_it_far_behind():
    one, two = islice(search(changes.LevelShifts(), TWO_SHIFTS, rival=1e9), 2)
    reach = two.log_screen + 10 * (two.log_screen - one.log_screen) + 8
    assert len([*search(changes.LevelShifts(), TWO_SHIFTS, rival=reach + 0.1)]) == 2
    assert len([*search(changes.LevelShifts(), TWO_SHIFTS, rival=reach - 0.1)]) > 2


def test_jumps_are_tried_only_if_the_first_gains_log_n_and_twelve_such_could_catch_up():
    def walk(jump):
        return series(N, 1) + jump * (TIME > 30)

    def excess(jump):
        direct = Direct(walk(jump), spectrum(1))
        none = -POWER * (N - 1) / 2 * np.log(direct.z @ direct.z)
        return max(direct.logs([]).values()) - none - math.log(N)

    def is_tried(jump, rival=-math.inf):
        return next(search(changes.Jumps(), walk(jump), 1.0, rival), None) is not None

    least = optimize.brentq(excess, 0, 9, xtol=1e-4)
    assert (is_tried(least - 0.01), is_tried(least + 0.01)) == (False, True)
    reach = stated(walk(9), spectrum(1), w=POWER).log + 12 * excess(9) + 8
    assert (is_tried(9, reach + 0.1), is_tried(9, reach - 0.1)) == (False, True)


@pytest.mark.parametrize(("between", "at_ends"), [(3, 3), (4, 2)])
def test_the_number_of_sets_of_dates_is_that_of_an_enumeration(between, at_ends):
    for count in (1, 2, 3):
        sets = combinations(range(at_ends, 18 - at_ends + 1), count)
        allowed = sum(bool((np.diff(dates) >= between).all()) for dates in sets)
        assert Spacing(between, at_ends).sets(18, count) == allowed


@pytest.mark.parametrize(
    ("mean", "n", "for_tails", "spacing"),
    [
        (changes.LevelShifts(), 100, 0, (5, 5)),
        (changes.LevelShifts(), 1000, 0, (20, 20)),
        (changes.LevelShifts(), 1000, 30, (30, 30)),
        (changes.LevelShifts(shortest=8), 1000, 30, (8, 8)),
        (changes.LevelShifts(shortest_at_ends=2), 1000, 0, (20, 2)),
        (changes.LevelShifts(shortest_at_ends=2), 1000, 9, (20, 9)),
        (changes.BrokenLine(), 40, 9, (5, 5)),
        (changes.BrokenLine(), 1000, 0, (100, 100)),
        (changes.SlopeShifts(), 1000, 0, (40, 40)),
    ],
)
def test_the_shortest_regime_follows_the_length_and_the_tails(mean, n, for_tails, spacing):
    assert mean.spacing(replace(Coefficients.of(noise(n)), shortest_regime=for_tails)) == spacing


@pytest.mark.parametrize("date", [2, N - 2])
def test_a_shift_may_be_allowed_nearer_to_an_end_than_to_another(date):
    x = ONE_SHIFT + 9 * (date < TIME)
    assert next(search(changes.LevelShifts(shortest_at_ends=2), x)).dates == (date,)


@pytest.mark.parametrize("size", [0.7, 1, 1.3, 1.6, 2])
def test_a_date_s_interval_spans_what_hansen_s_likelihood_ratio_accepts(size):
    x, dates = noise(N) + size * ((TIME > 20) & (TIME <= 40)), [20, 40]
    direct, exact = Direct(x, spectrum(0)), []
    for i, date in enumerate(dates):
        ratios = direct.ratios(dates, i)
        # Twice the log ratio has the distribution function (1 - exp(-x / 2)) ** 2.
        kept = [p for p, v in ratios.items() if (1 - np.exp(v - max(ratios.values()))) ** 2 <= 0.95]
        exact.append((min(date, *kept), max(date, *kept)))
    data = tempered(x)
    scan = changes.LevelShifts().scan(data, data.bands.frequencies**0)
    assert date_intervals(data, scan, dates, Spacing(5, 5)) == exact
