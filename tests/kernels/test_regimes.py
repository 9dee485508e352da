"""Hamilton's filter in log n steps, against the sum over every path."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pylmtest.kernels.breaks.regimes import Regimes, smooth
from tests.helpers import series


@given(st.integers(0, 999), st.sampled_from([2, 3]), st.integers(1, 7))
def test_the_likelihood_and_the_moves_are_sums_over_all_paths(seed, count, n):
    steps, moves = np.random.RandomState(seed).rand(count, count, n), np.zeros((count, count, n))
    for path in product(range(count), repeat=n + 1):
        taken = path[:-1], path[1:], range(n)
        moves[taken] += steps[taken].prod() / count
    log_likelihood, _, found = smooth(steps, np.full(count, 1 / count), np.ones(count))
    assert log_likelihood == pytest.approx(np.log(moves[..., 0].sum()))
    assert found == pytest.approx(moves / moves[..., 0].sum())


def test_a_long_product_of_tiny_numbers_does_not_underflow():
    log_likelihood, _, moves = smooth(np.full((2, 2, 5000), 1e-15), np.full(2, 0.5), np.ones(2))
    assert log_likelihood == pytest.approx(5000 * np.log(2e-15))
    assert moves == pytest.approx(0.25)


def test_em_finds_the_states_and_the_noise():
    states = np.arange(2000) // 70 % 2
    x = 3 * states + series(2000, ar=0.4)
    model = Regimes(x, 2)
    found = model.step(model.certain(1 * (x > 1.5)))
    for _ in range(15):
        found = model.step(found.totals)
    assert np.mean(found.states == states) > 0.99
    assert found.ar_sum == pytest.approx(0.4, abs=0.08)
