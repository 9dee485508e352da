"""Interpolation, detrending and Student mixtures, against scipy."""

import numpy as np
import pytest
from numpy.polynomial import Polynomial
from numpy.testing import assert_allclose
from scipy import optimize, signal, special, stats

from pylmtest.core.arrays import NEGLIGIBLE
from pylmtest.core.errors import DegenerateSeriesError
from pylmtest.kernels.numerical import detrend, interpolation
from pylmtest.kernels.numerical.mixture import Mixture, quantiles_among
from tests.helpers import noise

NODES = np.arange(20) + 0.3 * np.sin(np.arange(20))
POINTS = np.array([-0.4, 0.5, 4.6, 8.5, 9.7, 13.0, 18.5, 19.6])
# Rough values, so that any other choice of nodes gives another answer.
TABLE = noise(160).reshape(8, 20)


def through_eight(nodes, values, point):
    """The polynomial through four nodes on each side, or the eight at the nearer end."""
    ranks = np.arange(nodes.size) + 0.5 - np.sum(nodes < point)
    near = np.argsort(np.abs(ranks))[:8]
    return Polynomial.fit(nodes[near], values[near], 7)(point)


def test_a_point_is_read_from_the_polynomial_through_eight_nodes():
    expected = [through_eight(NODES, TABLE[0], point) for point in POINTS]
    curve = interpolation.Curve(NODES, TABLE[0])
    assert_allclose([curve.at(p) for p in [*POINTS, *POINTS]], 2 * expected)
    assert_allclose(interpolation.interpolate_rows(NODES, TABLE.T, POINTS)[:, 0], expected)


@pytest.mark.parametrize("edge", [NODES[9], 9.5], ids=["at a node", "between nodes"])
def test_rows_are_interpolated_from_one_side_of_a_break(edge):
    found = interpolation.interpolate_rows(NODES, TABLE[:2].T, POINTS, breaks=[edge])
    for point, row in zip(POINTS, found, strict=True):
        side = (NODES - edge) * (point - edge) >= 0
        assert_allclose(row, [through_eight(NODES[side], v[side], point) for v in TABLE[:2]])


@pytest.mark.parametrize("count", [1, 2, 8])
@pytest.mark.parametrize("own_nodes", [False, True])
@pytest.mark.parametrize("own_values", [False, True])
def test_curves_and_lines_may_share_their_nodes_or_values(count, own_nodes, own_values):
    nodes = NODES + np.linspace(0, -1.2, count if own_nodes else 1)[:, None]
    values, points = TABLE[: count if own_values else 1], np.roll(POINTS, -2)[:count]
    cases = list(
        zip(np.resize(nodes, (count, 20)), np.resize(values, (count, 20)), points, strict=True)
    )
    found = interpolation.interpolate_curves(nodes, values, points)
    assert_allclose(found, [through_eight(*case) for case in cases])
    found = interpolation.interpolate_lines(nodes, values, points)
    assert_allclose(found, [np.interp(point, at, heights) for at, heights, point in cases])


def test_lines_are_level_beyond_both_ends_and_straight_in_the_end_intervals():
    found = interpolation.interpolate_lines(NODES[None], TABLE, POINTS)
    assert_allclose(found, [np.interp(p, NODES, row) for p, row in zip(POINTS, TABLE, strict=True)])


@pytest.mark.parametrize("x", [TABLE, TABLE[0, :7]], ids=["rows", "one series"])
def test_detrending_is_least_squares_on_nothing_a_constant_or_a_line(x):
    assert_allclose(detrend.detrend(x, "n"), x)
    assert_allclose(detrend.detrend(x), signal.detrend(x, type="constant"))
    assert_allclose(detrend.detrend(x, "ct"), signal.detrend(x))


def test_a_huge_level_costs_no_digits():
    x = np.array([0.0, 1, 3, 2, 7, 4, 2])
    assert_allclose(detrend.detrend(x + 2.0**52), x - 19 / 7, rtol=1e-14)


@pytest.mark.parametrize("check", [detrend.refuse_exact_line, lambda x: detrend.detrend(x, "ct")])
def test_only_a_line_that_is_exact_to_rounding_error_is_refused(check):
    x = np.linspace(0, 1, 20) + NEGLIGIBLE * np.array([[0.1], [10]]) * TABLE[0]
    with pytest.raises(DegenerateSeriesError, match="exact line") as caught:
        check(x)
    assert caught.value.rows.tolist() == [True, False]


WEIGHTS, CENTRES = np.array([0.2, 0.5, 0.3]), np.array([[1.0, -4], [2, -1], [6, 0.5]])
SCALES = np.array([[1.0, 0.3], [0.5, 2], [3, 1]])


@pytest.mark.parametrize(
    "freedom", [[5.0, 30, 9], [[5.0, 6], [30, 7], [9, 40]]], ids=["by model", "each"]
)
def test_a_mixture_s_summaries_are_those_of_its_distribution_function(freedom):
    law, each = Mixture(WEIGHTS, CENTRES, SCALES, np.array(freedom)), np.reshape(freedom, (3, -1))

    def below(value):
        return WEIGHTS @ special.stdtr(each, (value - CENTRES) / SCALES)

    def quantile(share):
        return np.array(
            [optimize.brentq(lambda v, j=j: below(v)[j] - share, -99, 99) for j in range(2)]
        )

    assert_allclose(law.mean, np.average(CENTRES, axis=0, weights=WEIGHTS))
    assert_allclose(law.below(0.7), WEIGHTS @ stats.t.cdf(0.7, each, CENTRES, SCALES))
    assert_allclose(law.own_quantiles(0.2), stats.t.ppf(0.2, each, CENTRES, SCALES))
    assert_allclose(law.median, quantile(0.5))
    assert_allclose(law.interval(0.8), [quantile(0.1), quantile(0.9)])
    assert_allclose(
        law.stderr, (quantile(0.975) - quantile(0.025)) / np.ptp(stats.t.interval(0.95, 5))
    )
    assert_allclose(law.pvalue, 1 - np.abs(1 - 2 * below(0)))


def test_a_mixture_follows_a_change_of_units_and_gives_up_one_column():
    law = Mixture(WEIGHTS, CENTRES, SCALES, np.array([5.0, 30, 9]))
    assert_allclose(law.moved(3, -2).below(3 - 2 * 0.7), 1 - law.below(0.7))
    assert_allclose(law.column(1).below(0.7), law.below(0.7)[1:])


def test_a_single_distribution_is_normal_by_default_even_far_in_its_tails():
    centres, scales = np.array([1.0, 40, -40, 200]), np.full(4, 2.0)
    law = Mixture.single(centres, scales)
    assert_allclose(law.stderr, scales)
    assert_allclose(law.interval(0.9), stats.norm.interval(0.9, centres, scales))
    assert_allclose(law.pvalue[:3], 2 * stats.norm.sf(np.abs(centres[:3]) / 2), rtol=1e-6)
    assert 0 < law.pvalue[3] < 1e-299
    assert_allclose(Mixture.single(centres, scales, 4).below(0), stats.t.cdf(0, 4, centres, scales))


def test_a_normal_quantile_takes_one_step_of_false_position():
    tried = []

    def below(values):
        tried.append(values)
        return special.ndtr((values - 1) / 2)

    found = quantiles_among(below, 0.3, np.array([[5.0, -3], [-4, 2]]))
    assert_allclose(found, stats.norm.ppf(0.3, 1, 2))
    assert len(tried) == 3


def test_a_quantile_outside_its_bounds_is_the_nearer_bound_and_wide_bounds_do_no_harm():
    bounds = np.array([[0.1, -2, -1e3, 0], [2, -0.1, 1e3, 3]])
    assert_allclose(quantiles_among(special.ndtr, 0.5, bounds), [0.1, -0.1, 0, 0], atol=1e-9)


def test_false_position_does_not_stall_on_a_sharply_bent_distribution():
    found = quantiles_among(lambda v: special.ndtr(v**9 - 1), 0.5, np.array([[0.0], [1.25]]))
    assert_allclose(found, [1], rtol=1e-9)
