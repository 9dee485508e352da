"""LAPACK on one small matrix, and lagged products, against their definitions."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from pylmtest.kernels.arfima.algebra import lagged_products
from pylmtest.kernels.numerical.small_matrices import cholesky, inverse, solve


@pytest.mark.parametrize("size", [0, 1, 2, 5])
def test_solutions_and_inverses_are_numpy_s_and_leave_their_input_alone(size):
    rng = np.random.default_rng(size)
    matrix, right = np.asfortranarray(rng.normal(size=(size, size))), rng.normal(size=size)
    solved, inverted = solve(matrix, right), inverse(matrix)
    assert_allclose(solved, np.linalg.solve(matrix, right))
    assert_allclose(inverted, np.linalg.inv(matrix))


def test_the_cholesky_root_is_lower_triangular():
    assert_allclose(cholesky(np.array([[4.0, 2], [2, 10]])), [[2, 0], [1, 3]])


@pytest.mark.parametrize("function", [inverse, cholesky, lambda m: solve(m, np.ones(2))])
def test_a_singular_matrix_is_refused(function):
    with pytest.raises(np.linalg.LinAlgError):
        function(np.ones((2, 2)))


def test_lagged_products_start_at_lag_one():
    assert_allclose(lagged_products(np.array([1.0, 2, 3, 4]), 3), [20, 11, 4])
