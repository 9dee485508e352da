"""Each mean's regressors, estimates and future changes, and the rule for a level's shape."""

import numpy as np
import pytest
from scipy.special import expit

from pylmtest.bayes import changes
from pylmtest.bayes.declaration import Variant, restricted
from pylmtest.bayes.means import Constant, Line, Mean
from pylmtest.bayes.models import MODELS
from pylmtest.bayes.noise import Noise
from pylmtest.bayes.regimes import RecurringRegimes
from pylmtest.bayes.shapes import one_way, up_and_down
from pylmtest.preprocess.coefficients import Coefficients
from tests.bayes.stated_likelihood import cosines
from tests.helpers import noise

TIME, DATES, STEPS = np.arange(1, 46), (12, 30), np.array([1.0, 2.0, 7.0])
T = TIME[:40].std()
LINE = [(TIME - 20.5) / T]
SHIFTS, BENDS = [d < TIME for d in DATES], [np.maximum(TIME - d, 0) / T for d in DATES]


@pytest.mark.parametrize(
    ("mean", "rows", "reported"),
    [
        (changes.LevelShifts(), SHIFTS, "level"),
        (changes.Jumps(), SHIFTS, ""),
        (changes.ShiftsInTrend(), LINE + SHIFTS, "line level"),
        (changes.BrokenLine(), LINE + BENDS, "line slope"),
        (changes.SlopeShifts(), LINE + BENDS, "line slope"),
        (changes.LevelAndSlopeShifts(), LINE + BENDS + SHIFTS, "line level slope"),
        (changes.Hinges(), BENDS, "slope"),
    ],
)
def test_the_regressors_of_changes_and_their_transforms_in_closed_form(mean, rows, reported):
    rows = np.array(rows, dtype=float)
    np.testing.assert_allclose(np.diff(mean.columns(40, 45, DATES)), np.diff(rows), atol=1e-12)
    closed = mean.dct(40, DATES, slice(2, 30))
    np.testing.assert_allclose(closed, (rows[:, :40] @ cosines(40).T)[:, 2:30], atol=1e-10)
    flags = mean.has_line, mean.has_breaks, mean.has_slope_breaks
    assert flags == tuple(word in reported for word in ("line", "level", "slope"))
    assert mean.is_level == bool(reported)
    # The scan's sum of squares is that of generalised least squares on the same regressors.
    data = Coefficients.of(noise(40))
    whiten = cosines(40) * data.bands.spread(data.bands.frequencies**0.3)[:, None]
    if mean.has_line or not mean.has_slope_breaks:
        exact = np.linalg.lstsq(whiten @ rows[:, :40].T, whiten @ noise(40), rcond=None)[1][0]
        scan = mean.scan(data, data.bands.frequencies**-0.6)
        assert next(scan.squares(DATES)).present == pytest.approx(exact)


def test_a_line_is_standardised_time_and_reports_its_slope_per_observation():
    np.testing.assert_allclose(Line().columns(40, 45, ()), LINE)
    assert Line().estimates(40, (), np.array([3.0])) == pytest.approx({"slope": 3 / T})
    assert not Line().future_variances(40, np.array([3.0]), STEPS).any()
    assert not any([Constant().has_line, Line().has_breaks, Line().has_slope_breaks])


def test_a_broken_line_reports_the_slope_of_each_piece():
    b, mean = np.array([3.0, -5.0, 1.0]), changes.BrokenLine()
    first, second, last = np.diff(b @ np.array(LINE + BENDS))[[5, 20, 35]]
    slopes = {"slope1": first, "slope2": second, "slope3": last, "slope": last}
    assert mean.estimates(40, DATES, b) == pytest.approx(slopes)


def test_future_changes_arrive_as_a_compound_poisson_process():
    b, rate = np.array([3.0, -5.0, 2.0]), 2 / 40
    shifts = changes.LevelShifts().future_variances(40, b[1:], STEPS)
    assert shifts == pytest.approx(rate * np.mean(b[1:] ** 2) * STEPS)
    # A change of slope at time s has moved the level by (h - s) times itself at time h.
    lever = [np.mean((h * (np.arange(1000) + 0.5) / 1000) ** 2) * h for h in STEPS]
    bends = changes.BrokenLine().future_variances(40, b, STEPS)
    assert bends == pytest.approx(rate * np.mean((b[1:] / T) ** 2) * np.array(lever))


def test_regimes_have_a_regressor_for_each_step_up_and_forget_the_last_one():
    mean, b, dates = RecurringRegimes((1, 0, 2, 1)), np.array([2.0, 3.0]), (10, 15, 30)
    level = np.repeat([2, 0, 5, 2], [10, 5, 15, 15])
    np.testing.assert_allclose(b @ mean.columns(40, 45, dates), level)
    assert mean.estimates(40, dates, b) == {"regimes": 3, "shifts": 3, "stay": 10}
    # A two-state chain with stays of 10 values forgets its state at the rate 2 / 10.
    spread = np.mean((np.array([0, 2, 5]) - 2) ** 2)
    assert mean.future_variances(40, b, STEPS) == pytest.approx(spread * (1 - np.exp(-STEPS / 5)))
    assert mean.has_breaks


@pytest.mark.parametrize(("spread", "fits"), [(0.049, 0), (0.051, 1), (19.9, 1), (20.1, 0)])
def test_a_regressor_may_be_off_scale_by_a_factor_of_twenty(spread, fits):
    class Scaled(Mean):
        def columns(self, n, length, dates):
            return spread * Line().columns(n, length, dates)

    if fits:
        assert not Variant(1, Scaled(), Noise()).has_constant_level
    else:
        with pytest.raises(ValueError, match="near 1"):
            Variant(1, Scaled(), Noise())


@pytest.mark.parametrize(
    ("d", "names"),
    [
        (-3, ["antipersistence"]),
        (0.49, ["long memory"]),
        (0.9, ["d above 1/2"]),
        (3, ["d above 1/2"]),
        (None, ["short memory", "antipersistence", "long memory", "d above 1/2", "unit root"]),
    ],
)
def test_a_known_d_keeps_the_models_whose_range_is_nearest(d, names):
    assert [model.name for model in restricted(MODELS, d, (0, 1), True)] == names


def test_a_constant_level_alone_keeps_cycles_and_memory_in_noise():
    names = {model.name for model in restricted(MODELS, None, None, True)}
    assert {"cycle in noise", "long memory in noise", "unit root"} <= names
    assert not names & {"wandering level", "smooth trend", "straight line", "level shifts"}


@pytest.mark.parametrize("span", [-2.4, 2.0, 3.3, -3.8, 9.0])
@pytest.mark.parametrize("wiggle", [0, 0.2, 0.3, 0.7])
def test_the_share_of_a_level_that_counts_as_a_trend_is_the_stated_product(span, wiggle):
    time = np.linspace(0, 1, 50)
    level = time + time**2 + wiggle * np.sin(15 * time)
    level = 4 + span * level / np.ptp(level)
    changes = np.triu(level - level[:, None])
    retreat = min(changes.max(), -changes.min()) / abs(span)
    explained = np.polyval(np.polyfit(time, level, 2), time).var() / level.var()
    steady = expit((abs(span) - 2.25) / 0.25) * expit((explained - 0.95) / 0.015)
    share = expit((0.25 - retreat) / 0.05) * max(expit((abs(span) - 3.5) / 0.25), steady)
    assert one_way(level) == pytest.approx(max(share, 1e-6), rel=1e-4)
    assert up_and_down(level) == pytest.approx(1 - share, rel=1e-4)


def test_a_flat_level_is_no_trend_but_keeps_a_millionth_of_that_weight():
    assert one_way(np.zeros(20)) == pytest.approx(1e-6, rel=1e-9)
