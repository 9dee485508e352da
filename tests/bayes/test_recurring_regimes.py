"""The weight of recurring regimes and the rules that drop them, as the manual states them."""

import math
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import optimize, stats
from scipy.cluster.vq import kmeans2

from pylmtest.bayes import regimes
from pylmtest.bayes.grids import COARSE, grid_of
from pylmtest.bayes.noise import Noise
from pylmtest.bayes.priors import MILD
from pylmtest.kernels.breaks.regimes import Switching
from pylmtest.preprocess.coefficients import Coefficients
from tests.bayes.stated_likelihood import stated
from tests.helpers import noise, series

WHITE = Noise(0.0, replace(MILD, orders=((0, 0, 0.5),)))


def search(x, rival=-math.inf, cutoff=None):
    data = replace(Coefficients.of(x), tempering=0.8).below(cutoff or x.size)
    grid = grid_of(WHITE, x.size, data.bands.cutoff, COARSE)
    return [*regimes.RecurringRegimes().search(data, grid, rival)]


def clear(path, stays):
    """The means are so far apart that the regime is certain at every time, even in a lag."""
    states = np.repeat(path, stays)
    return states, 20 * states + series(states.size, ar=0.5)


@pytest.mark.parametrize(
    ("path", "stays", "prior"),
    [
        ([0, 1, 0, 1], [30, 25, 20, 15], 0.6),
        ([1, 0, 1, 0, 1], [40, 30, 50, 20, 40], 0.6),
        ([0, 2, 1, 0, 2], [45, 40, 35, 40, 45], 0.4),
    ],
)
def test_the_weight_is_the_prior_times_the_path_s_probability_and_the_widths(path, stays, prior):
    (states, x), count = clear(path, stays), max(path) + 1
    (found,) = (terms for terms in search(x) if max(terms.mean.states) == count - 1)
    assert (found.mean.states, found.dates) == (tuple(path), tuple(np.cumsum(stays)[:-1]))
    # Three values go to the lags. The first regime is any alike, as is that after a switch.
    log_path, before, after = -math.log(count), states[2:-1], states[3:]
    for state in range(count):
        values, switches = np.sum(before == state), np.sum((before == state) & (after != state))
        leave = (switches + 0.5) / (values + 1)
        log_path += switches * math.log(leave / (count - 1)) + (values - switches) * np.log1p(
            -leave
        )
    widths = np.minimum(1, np.sqrt(2 * np.pi / np.bincount(path)) / math.log(x.size / 15))
    log_prior = math.log(prior * widths.prod()) + 0.8 * log_path
    assert found.log_prior == pytest.approx(log_prior, rel=1e-6)
    fit = stated(x, own=[states >= k for k in range(1, count)], w=0.8)
    assert found.log_screen == pytest.approx(log_prior + math.log(0.5) + fit.log, rel=1e-6)


@pytest.mark.parametrize(
    ("stays", "is_kept"),
    [([40, 40, 40], False), ([30, 15, 30, 16, 30], True), ([30, 15, 30, 14, 30], False)],
)
def test_regimes_must_recur_and_last_15_values_on_average(stays, is_kept):
    assert bool(search(clear(np.arange(len(stays)) % 2, stays)[1])) == is_kept


def test_dates_found_below_a_cut_off_are_counted_in_observations():
    found = search(clear([0, 1, 0, 1], [60, 70, 50, 60])[1], cutoff=120)
    assert found[0].dates == (60, 130, 180)


@pytest.fixture
def needs(monkeypatch):
    """The log likelihood that each run of EM is asked to reach; none is run."""
    asked = []
    monkeypatch.setattr(regimes, "_converged", lambda model, start, needed: asked.append(needed))
    return asked


@pytest.mark.parametrize("skew", [0, 0.2])
def test_regimes_are_tried_from_a_bimodality_coefficient_of_0_41(needs, skew):
    wave = np.sin(np.arange(300) * np.pi / 75)

    def peaked(power):
        return (np.sign(wave) + skew) * np.abs(wave) ** power

    def excess(power):
        mean = np.convolve(np.pad(peaked(power), 7, "symmetric"), np.ones(15), "valid")
        return (stats.skew(mean) ** 2 + 1) / stats.kurtosis(mean, fisher=False) - 0.41

    power = optimize.brentq(excess, 1, 20, xtol=1e-5)
    search(peaked(power + 0.01))
    assert not needs
    search(peaked(power - 0.01))
    assert needs


def test_a_rival_of_white_noise_must_be_beaten_by_half_log_n_for_each_mean(needs):
    x = clear([0, 1, 0, 1], [30] * 4)[1]
    search(x, stated(x, w=0.8).log)
    # That of 117 standardised values, with the unbiased variance and without log(2 pi).
    white = -117 / 2 * (1 + math.log(120 / 119))
    assert needs == pytest.approx([white + count / 2 * math.log(120) for count in (2, 3)])


@pytest.mark.parametrize("count", [2, 3])
def test_the_first_states_are_five_rounds_of_k_means_from_the_outer_deciles(count):
    values = np.exp(noise(300))
    start = np.linspace(*np.quantile(values, [0.1, 0.9]), count)
    exact = kmeans2(values, start, iter=5, minit="matrix")[1]
    assert regimes._starting_states(values, count).tolist() == exact.tolist()


def last_of_em(logs, needed=-math.inf, ar_sum=0.0):
    """Run EM on 1,000 values whose log likelihoods, step by step, are given."""
    steps = (Switching(log, None, ar_sum, None) for log in logs)
    model = SimpleNamespace(certain=lambda start: None, step=lambda moves: next(steps))
    found = regimes._converged(model, np.zeros(1000), needed)
    return found and found.log_likelihood


def test_em_stops_at_a_small_gain_or_after_30_steps():
    assert last_of_em([1, 5, 5.21, 5.4, 9]) == 5.4
    assert last_of_em(range(99)) == 30


def test_em_is_given_up_if_the_noise_is_persistent_or_two_more_steps_would_fall_short():
    assert [last_of_em([1, 1], ar_sum=total) for total in (0.84, 0.86)] == [1, None]
    assert [last_of_em([10, 13, 30, 30], needed) for needed in (18.9, 19.1)] == [30, None]
    # Before any gain is known, it is taken to be 0.006 for each value.
    assert [last_of_em([10, 30, 30], needed) for needed in (21.9, 22.1)] == [30, None]
