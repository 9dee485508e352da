import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pylmtest.kernels.breaks.projected import ProjectedScan
from pylmtest.kernels.spectral.dct import dct
from tests.helpers import noise


@given(st.sampled_from([(1, 0), (0, 1), (1, 1)]), st.integers(8, 30), st.integers(0, 99))
@settings(max_examples=15)
def test_each_date_has_the_sum_of_squares_of_its_own_regression(kinds, held, seed):
    time, x, other = np.arange(60), noise(60, seed).cumsum(), noise(60, seed + 1)
    weights = np.linspace(0.2, 2, 59)

    def squares(dates):
        shapes = [[1.0 * (time >= k), np.maximum(time - k + 1.0, 0)] for k in dates]
        rows = [other, *(pair[i] for pair in shapes for i in np.flatnonzero(kinds))]
        roots = weights**0.5
        return np.linalg.lstsq((roots * dct(np.array(rows))).T, roots * dct(x), rcond=None)[1][0]

    found = next(ProjectedScan(dct(x), weights, time, dct(other[None]), *kinds).squares([held]))
    assert found.present == pytest.approx(squares([held]))
    assert found.added[35:55] == pytest.approx([squares([held, k]) for k in range(35, 55)])
    assert found.before[35:55] == pytest.approx([squares([k]) for k in range(35, 55)])
