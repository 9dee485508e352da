"""Scans for one more step or hinge, against a weighted regression for each set of dates."""

from itertools import pairwise

import numpy as np
import pytest

from pylmtest.kernels.breaks.projected import ProjectedScan
from pylmtest.kernels.breaks.steps import (
    HingeScan,
    StepScan,
    hinge_dct,
    hinges,
    step_dct,
    unit_steps,
)
from pylmtest.kernels.spectral.dct import dct
from tests.helpers import noise

N = 24
TIME, X, WEIGHTS = np.arange(N), noise(N).cumsum(), np.linspace(0.2, 2, N - 1)
WITH_GAPS = np.delete(TIME, [4, 9, 10, 11, 16, 17])
any_record = pytest.mark.parametrize("observed", [TIME, WITH_GAPS], ids=["whole", "gaps"])


def step(first):
    return 1.0 * (first <= TIME)


def hinge(corner):
    return np.maximum(TIME - corner, 0.0)


def left_by(regressors):
    values = np.sqrt(WEIGHTS) * dct(X)
    if regressors:
        design = (np.sqrt(WEIGHTS) * dct(np.array(regressors))).T
        values = values - design @ np.linalg.lstsq(design, values, rcond=1e-9)[0]
    return values @ values


def check(found, held, dates, squares):
    """Compare each way to add a date, or to move a held one as far as its neighbours."""
    assert found.present == pytest.approx(squares(held), rel=1e-8)
    free = [k for k in dates if k not in held]
    assert found.added[free] == pytest.approx([squares([*held, k]) for k in free], rel=1e-8)
    for i, (earlier, later) in enumerate(pairwise([0, *held, N])):
        between = [k for k in free if earlier < k < later]
        for moved, j in ((found.before, i - 1), (found.after, i)):
            if 0 <= j < len(held):
                expected = [squares([*held[:j], k, *held[j + 1 :]]) for k in between]
                assert moved[between] == pytest.approx(expected, rel=1e-8)
    # Moving a date to where it is changes nothing.
    assert found.before[held] == pytest.approx([found.present] * len(held), rel=1e-8)


def test_a_date_counts_the_values_before_a_step_or_a_hinge():
    assert unit_steps(4, [1, 3]).tolist() == [[0, 1, 1, 1], [0, 0, 0, 1]]
    assert hinges(4, [1, 3]).tolist() == [[0, 1, 2, 3], [0, 0, 0, 1]]


@pytest.mark.parametrize("part", [slice(0, N - 1), slice(3, 11)])
def test_the_closed_forms_are_the_cosine_transforms_of_steps_and_hinges(part):
    dates = [1, 7, 23]
    for closed_form, rows in ((step_dct, unit_steps), (hinge_dct, hinges)):
        expected = dct(rows(N, dates))[:, part]
        assert closed_form(N, dates, part) == pytest.approx(expected, abs=1e-11)


@any_record
@pytest.mark.parametrize("held", [[], [8], [4, 8, 13]], ids=str)
def test_a_step_beside_a_gap_is_fitted_in_its_middle(observed, held):
    def squares(dates):
        return left_by([step((observed[k - 1] + observed[k]) / 2) for k in dates])

    found = next(StepScan(dct(X), WEIGHTS, observed).squares(held))
    check(found, held, range(1, observed.size), squares)
    assert found.added[0] == pytest.approx(found.present)  # A step at the start is the mean.


@any_record
@pytest.mark.parametrize("held", [[], [8], [4, 8, 13]], ids=str)
def test_a_hinge_bends_a_line_at_the_last_value_before_its_date(observed, held):
    def squares(dates):
        return left_by([hinge(0), *(hinge(observed[k - 1]) for k in dates)])

    found = next(HingeScan(dct(X), WEIGHTS, observed).squares(held))
    check(found, held, range(2, observed.size), squares)


@pytest.mark.parametrize("kinds", [(True, False), (False, True), (True, True)], ids=str)
@pytest.mark.parametrize(
    ("observed", "held", "given"),
    [(TIME, [], []), (WITH_GAPS, [4, 8, 13], [noise(N, 1)]), (TIME, [8], [hinge(0), step(15)])],
    ids=["alone", "gaps", "redundant"],
)
def test_a_projected_scan_holds_any_regressors_and_gains_nothing_from_a_repeat(
    kinds, observed, held, given
):
    def squares(dates):
        pairs = [(step(observed[k - 1] + 1), hinge(observed[k - 1])) for k in dates]
        return left_by([*given, *(pair[i] for pair in pairs for i in np.flatnonzero(kinds))])

    rows = dct(np.reshape(given, (-1, N)))
    found = next(ProjectedScan(dct(X), WEIGHTS, observed, rows, *kinds).squares(held))
    check(found, held, range(1, observed.size), squares)
    assert found.added[held] == pytest.approx([found.present] * len(held), rel=1e-8)
    if not kinds[1]:
        assert found.added[0] == pytest.approx(found.present)


@pytest.mark.parametrize("unit", [1e-6, 1e6])
def test_an_exact_fit_leaves_a_positive_sum_of_squares_of_the_size_of_rounding_error(unit):
    coefficients, none = dct(unit * step(8)), np.empty((0, N - 1))
    for scan in (
        StepScan(coefficients, WEIGHTS, TIME),
        ProjectedScan(coefficients, WEIGHTS, TIME, none, True, False),
    ):
        for left in (next(scan.squares([8])).present, next(scan.squares([])).added[8]):
            assert 1e-18 < left / unit**2 < 1e-12
