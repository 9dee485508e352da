"""Searches reach the minimum, and in as few steps as their theory allows."""

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy import optimize

import pylmtest as lm
from pylmtest.estimators.arfima_mle import _starts
from pylmtest.kernels.numerical.newton import _newton_step, by_differences, minimise_in_box
from pylmtest.kernels.numerical.roots import find_roots
from pylmtest.kernels.spectral import whittle
from pylmtest.kernels.spectral.parametric import Arfima, Fexp, FractionalGaussianNoise
from tests.helpers import noise, series


@pytest.mark.parametrize("start", [-0.9, 0.2, 0.9])
def test_a_root_search_keeps_newton_s_pace(start):
    points = []

    def cubic(x, _):
        points.append(x.item())
        return x**3 + x - 0.625, 3 * x**2 + 1

    assert find_roots(cubic, np.array([start]), -1, 1) == pytest.approx([0.5])
    x = np.array(points[:-1])
    assert points[1:] == pytest.approx(x - (x**3 + x - 0.625) / (3 * x**2 + 1))


@pytest.mark.parametrize("side", [-1, 1])
def test_a_root_search_that_would_cycle_bisects_at_once(side):
    points = []

    def flattening(x, _):
        points.append(x.item())
        return np.arctan(10 * x), 10 / (1 + 100 * x**2)

    assert find_roots(flattening, np.array([side]), -1, 1) == pytest.approx([0])
    assert points == [side, -side, 0]


@settings(max_examples=40)
@given(st.integers(0, 10_000))
@example(130)  # These two approach a limit by ever shorter steps.
@example(1216)
def test_a_quadratic_is_minimised_in_its_box(seed):
    matrix, target = noise(12, seed).reshape(4, 3), 2 * noise(4, seed + 1)
    objective = by_differences(lambda points, _: ((points @ matrix.T - target) ** 2).sum(axis=1))
    found, _ = minimise_in_box(objective, np.zeros((1, 3)), np.array([[-1.0] * 3, [1.0] * 3]))
    expected = optimize.lsq_linear(matrix, target, (-1, 1), method="bvls").x
    assert found[0] == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("side", [-1, 1])
@pytest.mark.parametrize(("pull", "expected"), [(0.1, [0, -0.5]), (0.5, [-5 / 19, -5 / 19])])
def test_a_newton_step_may_leave_a_limit_but_not_cross_it(side, pull, expected):
    hessian, pressed = np.array([[[1, 0.9], [0.9, 1]]]), np.array([[True, False]])
    at_low, at_high = pressed & (side < 0), pressed & (side > 0)
    step = _newton_step(side * np.array([[pull, 0.5]]), hessian, at_low, at_high)
    assert side * step[0] == pytest.approx(expected)


@pytest.mark.parametrize("model", [Arfima(1, 1), Fexp(2), FractionalGaussianNoise()], ids=str)
def test_whittle_s_derivatives_are_those_of_its_contrast(model, monkeypatch):
    point = np.array([[0.2, 0.5, -0.3][: len(model.names)]])
    contrasts = []

    def keep(contrast, starts, *_):
        contrasts.append(contrast)
        return starts, np.zeros(1)

    monkeypatch.setattr(whittle, "minimise_in_box", keep)
    ordinates = whittle.Ordinates.of(series(200, d=0.1, ar=-0.4)[None])
    whittle.descend(model.log_spectrum, ordinates, point[None], model.limits())
    numerical = by_differences(lambda *given: contrasts[0](*given)[0], spacing=1e-4)
    row = np.zeros(1, dtype=int)
    for own, expected in zip(contrasts[0](point, row), numerical(point, row), strict=True):
        assert own == pytest.approx(expected, rel=1e-3, abs=1e-4)


@pytest.mark.parametrize("seed", range(6))
def test_each_basin_of_whittle_s_contrast_is_kept_once(seed):
    model, ordinates = Arfima(1, 1), whittle.Ordinates.of(series(300, 0.1, 0.6, seed)[None])
    points, values = whittle.descend(
        model.log_spectrum, ordinates, model.starts()[None], model.limits()
    )
    basins = []
    for point in points[0, values[0].argsort()]:
        if all(np.abs(point - other).max() > 0.01 for other in basins):
            basins.append(point)
    found = whittle.distinct_minima(model, ordinates)
    assert found == pytest.approx(np.array(basins[:4]), abs=0.01)


@pytest.mark.parametrize(("order", "sign"), [((2, 0), 1), ((0, 2), -1)])
def test_two_terms_start_from_slow_middling_and_fast_cycles(order, sign):
    model = Arfima(*order)
    roots = [np.roots(np.r_[1, -sign * terms[1:]]) for terms in model.coefficients(model.starts())]
    thirds = {int(3 * abs(np.angle(pair[0])) / np.pi) for pair in roots if pair.imag.any()}
    assert thirds == {0, 1, 2}


def test_the_exact_likelihood_of_a_short_series_tries_every_basin_and_white_noise():
    model, x = Arfima(1, 1), lm.simulate.arfima(300, 0.2, ar=0.5, rng=0)[None]
    basins, starts = whittle.distinct_minima(model, whittle.Ordinates.of(x)), _starts(model, x)
    assert len(starts) == len(basins) + 1
    assert not starts[-1].any()
