"""Each note on preprocessing and on the fit is given just when its cause is there."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from pylmtest.analyses.fitting import checked_order, fit_notes, preprocessing_notes
from pylmtest.analyses.notes import faintness_notes, treatment_notes, verdict_notes
from pylmtest.preprocess.scales import Scale
from tests.analyses.made_up import fit, posterior_of, preprocessed, years
from tests.helpers import noise

ROWS = np.arange(250)
PLAIN = preprocessed(1 + ROWS / 8, years(250, 1701))


def reweighted(varies=False, limited=0, jumps=()):
    weights = SimpleNamespace(varies=varies, limited=limited, jumps=jumps)
    return {"coefficients": SimpleNamespace(reweighting=weights)}


def aside(*rows):
    return {"outliers": np.array(rows), "excluded": np.isin(ROWS, rows)}


def test_a_series_that_was_left_alone_has_no_notes():
    assert verdict_notes(PLAIN, 250, False) == preprocessing_notes(PLAIN) == []
    assert verdict_notes(replace(PLAIN, **reweighted()), 250, False) == []


@pytest.mark.parametrize(
    ("changes", "text"),
    [
        (aside(8), "1 value was treated as missing; the worst is 2, at 1709. Check"),
        (aside(8, 0), "2 values were treated as missing; the worst is 2, at 1709. The other is 1,"),
        (aside(8, 0, 4), "The others are 1, at 1701; 1.5, at 1705. Check"),
        ({"scale": Scale("sqrt")}, "by its square root. To model"),
        ({"scale": Scale("log", 0.25)}, "its logarithm, after adding 0.25 for the zeros. To"),
        ({"scale": Scale("log", 0.25, origin=1)}, "from its floor at 1, after adding 0.25"),
        ({"scale": Scale("sqrt", sign=-1)}, "measured from its ceiling at 0. To"),
    ],
)
def test_outliers_and_the_scale_are_spelled_out(changes, text):
    (note,) = treatment_notes(replace(PLAIN, **changes))
    assert text in note


@pytest.mark.parametrize(
    ("changes", "text"),
    [
        ({"inflation": 1.25}, "counted as 80% of its length"),
        ({"inflation": 1.25, **reweighted(varies=True)}, "turbulent stretches"),
        (reweighted(limited=3), "The 3 largest were kept"),
        (reweighted(jumps=(10, 20)), "jumps after 1710 and 1720."),
        ({"drifts": True}, "the change was removed with it"),
        ({"series": PLAIN.series.mask(ROWS // 5 == 1)}, "5 missing values (2%), the first at 1706"),
        (aside(8), "treated as missing"),
    ],
)
def test_a_verdict_notes_each_step_of_its_preprocessing(changes, text):
    (note,) = verdict_notes(replace(PLAIN, **changes), 250, False)
    assert text in note


def test_a_cut_off_is_given_as_a_period_and_a_short_series_is_tentative():
    # The 62nd cosine has a period of 500 / 62 values.
    assert "longer than 8 years" in verdict_notes(PLAIN, 62, False)[0]
    assert "tentative" in verdict_notes(preprocessed(ROWS[1:]), 249, False)[0]


@pytest.mark.parametrize(("zeros", "count"), [(25, 1), (26, 2)])
def test_more_than_a_tenth_of_zero_returns_is_noted(zeros, count):
    sizes = replace(PLAIN, series=PLAIN.series.mask(zeros > ROWS, 0), scale=Scale("log", 0.5))
    notes = verdict_notes(sizes, 250, True)
    assert len(notes) == count
    assert "by log(|r| + 0.5)," in notes[0]
    assert notes[0].endswith("the largest |r| is 32.1, at 1950.")


@pytest.mark.parametrize(
    ("differences", "verdict", "count"),
    [(2, "short memory", 1), (2, "antipersistent", 0), (0, "short memory", 0)],
)
def test_a_faint_slow_movement_casts_doubt_on_all_but_antipersistence(differences, verdict, count):
    x = np.diff(noise(400) * np.hanning(400), differences)
    assert len(faintness_notes(preprocessed(x), verdict)) == count


@pytest.mark.parametrize(
    ("changes", "text"),
    [
        (
            {"outliers": np.array([8, 0])},
            "2. The furthest from its neighbours is 2, at ",
        ),
        (aside(8), "treated as missing"),
        (
            {"series": PLAIN.series.mask(ROWS == 5), "excluded": ROWS == 5},
            "Gaps were allowed for: 1 of the 250",
        ),
        ({"periods": (4,)}, "period 4 was fitted too"),
        ({"displaced": (7,), "contained": ("a", "b")}, "The effect of 'a' and 'b' includes"),
        ({"contained": ("a",)}, "contains 'a', which was therefore left out"),
        ({"drifts": True}, "is taken as fixed here"),
    ],
)
def test_a_regression_notes_each_step_of_its_preprocessing(changes, text):
    (note,) = preprocessing_notes(replace(PLAIN, **changes))
    assert text in note


@pytest.mark.parametrize(("pvalue", "count"), [(0.0009, 1), (0.0011, 0)])
def test_residuals_that_fail_at_a_thousandth_are_noted(pvalue, count):
    assert len(fit_notes(posterior_of(fit("short memory", residual_pvalue=pvalue)))) == count


@pytest.mark.parametrize(
    ("name", "d", "is_noted"),
    [
        ("long memory", {0.2: 0.69, 0.46: 0.31}, True),
        ("long memory", {0.2: 0.71, 0.46: 0.29}, False),
        ("long memory", {0.44: 1.0}, False),
        ("unit root", {1.0: 1.0}, False),
    ],
)
def test_a_d_that_piles_up_at_the_top_of_its_range_is_noted(name, d, is_noted):
    notes = fit_notes(posterior_of(fit(name, d=d), fit("antipersistence", 1e-9)))
    assert [note[:19] for note in notes] == ["d may be above 1/2,"] * is_noted


def test_an_order_is_a_pair_up_to_five_or_the_ar_order_alone():
    assert [*map(checked_order, ["auto", 3, (5, 0), [1, 5]])] == [None, (3, 0), (5, 0), (1, 5)]
    for order in (6, (0, 6), (-1, 0), (1, 1, 1)):
        with pytest.raises(ValueError, match="from 0 to 5"):
            checked_order(order)
