"""One EM step of the Markov-switching mean, against weighted least squares and plain recursions."""

from itertools import product

import numpy as np
import pytest
from scipy import stats

from pylmtest.kernels.breaks.regimes import Regimes, smooth
from tests.helpers import noise, series


def forward_backward(steps):
    """Run Hamilton's filter and its smoother one time after another."""
    count, n = len(steps), steps.shape[-1]
    filtered, log_likelihood = [np.full(count, 1 / count)], 0.0
    for t in range(n):
        joint = filtered[-1] @ steps[..., t]
        log_likelihood += np.log(joint.sum())
        filtered.append(joint / joint.sum())
    moves, future = np.empty(steps.shape), np.ones(count)
    for t in reversed(range(n)):
        joint = filtered[t][:, None] * steps[..., t] * future
        moves[..., t], future = joint / joint.sum(), steps[..., t] @ future
        future /= future.sum()
    return log_likelihood, moves


def from_any_state(steps):
    return smooth(steps, np.full(len(steps), 1 / len(steps)), np.ones(len(steps)))[::2]


def along(states, count):
    """Return the probability of each move at each time after the lags, on a known path."""
    moves = np.zeros((count, count, states.size - 3))
    moves[states[2:-1], states[3:], range(states.size - 3)] = 1
    return moves


def maximised(x, moves):
    """Return each move's log density, without its 2 pi, and the three AR terms."""
    count, n = len(moves), x.size - 3
    means = [np.average(x[3:], weights=moves[:, j].sum(axis=0)) for j in range(count)]
    cases = [*product(range(count), range(count), range(n))]
    values = np.array([x[t + 3] - means[j] for _, j, t in cases])
    lags = np.array([x[t : t + 3] - means[i] for i, _, t in cases])
    roots = np.sqrt(moves.ravel())
    ar = np.linalg.lstsq(roots[:, None] * lags, roots * values, rcond=None)[0]
    errors = values - lags @ ar
    spread = np.sqrt(np.average(errors**2, weights=moves.ravel()))
    return stats.norm.logpdf(errors, scale=spread).reshape(moves.shape) + np.log(2 * np.pi) / 2, ar


@pytest.mark.parametrize("n", [8, 9, 150])
@pytest.mark.parametrize("unit", [1e-12, 1.0])
def test_the_smoother_agrees_with_the_recursion_in_time(n, unit):
    steps = unit * np.exp(2 * noise(9 * n)).reshape(3, 3, n)
    for found, expected in zip(from_any_state(steps), forward_backward(steps), strict=True):
        assert found == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("n", [5, 20])
def test_an_impossible_series_has_a_finite_and_hopeless_likelihood(n):
    steps = np.ones((2, 2, n))
    steps[..., 2] = 0
    log_likelihood, moves = from_any_state(steps)
    assert -np.inf < log_likelihood < -600
    assert not moves.any()


def test_a_known_path_makes_one_move_at_each_time_after_the_lags():
    x = noise(8)
    counts, now, earlier = Regimes(x, 3).certain(np.array([2, 2, 0, 1, 1, 2, 0, 0]))
    assert counts.tolist() == [[1, 1, 0], [0, 1, 1], [1, 0, 0]]
    assert now[1] == pytest.approx(x[3::-1] + x[4:0:-1])
    assert earlier[2] == pytest.approx(x[6:2:-1])


@pytest.mark.parametrize("count", [2, 3])
def test_known_states_give_the_gaussian_likelihood_of_least_squares(count):
    states = np.arange(40) // 6 % count
    x = 1 + 2 * states + series(40, ar=0.5)
    model = Regimes(x, count)
    logs = maximised(x, along(states, count))[0][states[2:-1], states[3:], range(37)]
    assert model.log_likelihood_given(states) == pytest.approx(logs.sum(), rel=1e-9)


@pytest.mark.parametrize("run", [5, 16, 37])
@pytest.mark.parametrize("count", [2, 3])
def test_an_em_step_refits_by_weighted_least_squares_and_smooths_again(count, run, monkeypatch):
    monkeypatch.setattr("pylmtest.kernels.breaks.regimes._VALUES_PER_RUN", run)
    states = np.arange(40) // 6 % count
    x = 1 + 2 * states + series(40, ar=0.5)
    model = Regimes(x, count)
    moves = along(states, count) + 0.1 * np.random.RandomState(0).rand(count, count, 37)
    moves /= moves.sum(axis=(0, 1))
    (logs, ar), chances = maximised(x, moves), np.empty((count, count))
    for state, counts in enumerate(moves.sum(axis=2)):
        # The posterior mean under Jeffreys's prior.
        stay = stats.beta.mean(counts[state] + 0.5, counts.sum() - counts[state] + 0.5)
        chances[state] = (1 - stay) / (count - 1)
        chances[state, state] = stay
    log_likelihood, smoothed = forward_backward(chances[..., None] * np.exp(logs))
    found = model.step(model.totals(moves))
    assert found.log_likelihood == pytest.approx(log_likelihood, rel=1e-9)
    for own, expected in zip(found.totals, model.totals(smoothed), strict=True):
        assert own == pytest.approx(expected, abs=1e-8)
    # The values that serve only as lags take the first state that is known.
    likeliest = smoothed.sum(axis=0).argmax(axis=0).tolist()
    assert found.states.tolist() == likeliest[:1] * 3 + likeliest
    assert found.ar_sum == pytest.approx(ar.sum(), rel=1e-9)


def test_a_state_that_never_occurs_changes_nothing():
    states = np.arange(40) // 6 % 2
    two, three = (Regimes(states + noise(40), k).log_likelihood_given(states) for k in (2, 3))
    assert three == pytest.approx(two, rel=1e-10)


def test_states_with_no_noise_have_a_finite_likelihood_and_are_kept():
    states = np.arange(40) // 6 % 2
    model = Regimes(1.0 * states, 2)
    found = model.step(model.certain(states))
    assert 0 < found.log_likelihood < np.inf
    assert found.states.tolist() == states.tolist()
    assert found.totals.counts.min() >= 0
