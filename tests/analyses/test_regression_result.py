"""The tables, sentences and plot of a regression whose coefficients have known normal laws."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from pylmtest.analyses.results.regression import Regression
from pylmtest.kernels.numerical.mixture import Mixture
from tests.analyses.made_up import axes, legend_of, years

Z = stats.norm.ppf(0.975)
LINE = {"const": (10, 1), "trend": (0.5, 0.1)}
BENT = {**LINE, "slope after 1910": (1, 0.4)}


def normal(centre, scale):
    return Mixture.single(np.array([centre], dtype=float), np.array([scale], dtype=float))


def result(terms=LINE, trend="ct", n=21, without=(), **changes):
    """Newey and West's errors are a half of ours, and the ordinary ones a quarter."""
    fitted = pd.Series(10 + 0.5 * np.arange(1, n + 1), years(n))
    fields = {
        "coefficients": {name: centre for name, (centre, _) in terms.items()},
        "laws": {name: normal(*law) for name, law in terms.items() if name not in without},
        "newey_west": {name: normal(c, s / 2) for name, (c, s) in terms.items()},
        "ordinary": {name: normal(c, s / 4) for name, (c, s) in terms.items()},
        "correlations": np.where(np.eye(len(terms)), 1, -0.5),
        "parameters": {"trend": trend, "method": "averaged", "d": None},
        "series": fitted + 1,
        "fitted": fitted,
        "d": 0.25,
        "per_year": None,
        "periods": (),
        "notes": (),
    }
    return Regression(**fields | changes)


def bent(**changes):
    return result(
        **{"terms": BENT} | changes, slope_breaks=(1910,), later_slopes=(normal(1.5, 0.3),)
    )


def test_a_row_has_the_estimate_its_p_value_and_three_intervals():
    ends = [0.5 + sign * Z * scale for scale in (0.1, 0.025, 0.05) for sign in (-1, 1)]
    row = result().to_frame().loc["trend"]
    assert row.tolist() == pytest.approx([0.5, 0.1, 2 * stats.norm.sf(5), *ends])
    assert result().to_dict()["newey_west_intervals"]["trend"] == pytest.approx(ends[4:])
    assert np.array(result().to_dict()["covariance"]) == pytest.approx(
        np.array([[1, -0.05], [-0.05, 0.01]])
    )


def test_a_level_that_cannot_be_estimated_is_infinitely_uncertain():
    found = result(without=["const"], correlations=np.diag([0.0, 1]))
    assert found.confidence_interval("const") == (-math.inf, math.inf)
    assert (found.stderrs["const"], found.pvalues["const"]) == (math.inf, 1)
    assert found.to_dict()["covariance"] == [[None, None], [None, pytest.approx(0.01)]]
    row = found._row()
    assert (row["const"], row["const_lower"], row["trend_per_observation"]) == (10, None, 0.5)


def test_the_printed_table_has_three_digits_of_each_interval_s_width():
    table = result({"const": (10, 1), "trend": (0.2, 0.1)}, without=["const"])._table()
    assert table.rows == [
        ("const", "10.00", "", "none", "9.02 to 10.98", "9.51 to 10.49"),
        ("trend", "0.200", "0.0455", "0.004 to 0.396", "0.102 to 0.298", "0.151 to 0.249"),
    ]
    assert table.header[-table.numeric] == "Estimate"


def test_a_dated_trend_is_given_per_year_too():
    found = result(per_year=12.0)
    assert found.trend_per_year == 6
    assert found._table().rows[2][:4:3] == ("trend per year", "3.65 to 8.35")
    ends = [found._row()[f"trend_per_year_{end}"] for end in ("lower", "upper")]
    assert ends == pytest.approx([6 - 1.2 * Z, 6 + 1.2 * Z])
    assert found.confidence_interval("trend_per_year") == pytest.approx((6 - 1.2 * Z, 6 + 1.2 * Z))
    assert found.confidence_interval("trend", 0.5) == pytest.approx(
        stats.norm(0.5, 0.1).interval(0.5)
    )
    assert found.slopes.loc[1921].tolist() == pytest.approx([6, 6 - 1.2 * Z, 6 + 1.2 * Z])
    mean = result({"const": (10, 1)}, "c", per_year=12.0)
    assert (result().trend_per_year, mean.trend_per_year, len(mean.slopes)) == (None, None, 0)


@pytest.mark.parametrize(
    ("n", "rate"),
    [
        (60, "year is 1.000, 95% interval 0.608 to 1.392"),
        (61, "decade is 10.00, 95% interval 6.08"),
    ],
)
def test_a_record_of_over_thirty_years_has_its_trend_per_decade(n, rate):
    line = result(n=n, per_year=2.0).document().lead[1]
    assert line.startswith(f"The trend per {rate}")
    assert line.endswith('. The row "trend" is per observation.')


def test_each_regime_has_its_rate():
    assert bent().document().lead[1] == (
        "The trend per observation is at first 0.500, 95% interval 0.304 to 0.696. After 1910 it "
        "is 1.50, 95% interval 0.91 to 2.09."
    )


@pytest.mark.parametrize(("ratio", "word"), [(1.97, "is"), (1.95, "is not")])
def test_a_trend_is_significant_at_five_percent(ratio, word):
    assert result({**LINE, "trend": (ratio, 1)}, d_interval=(0.1, 0.4)).document().lead == (
        "Given a straight line, the noise has d = 0.25, 95% interval 0.10 to 0.40.",
        f"The trend {word} significant at the 5% level, allowing for the memory of the noise.",
    )


def test_a_known_d_has_no_interval_and_other_terms_are_mentioned():
    options = {"trend": "c", "method": "mac", "d": 0.25}
    found = result({"const": (10, 1), "x1": (1, 1)}, parameters=options, d_interval=(0.25, 0.25))
    assert found.document().lead == (
        "Given a constant mean and the breaks or regressors, the noise has d = 0.25.",
    )
    assert (found.title[-6:], result().title[-12:]) == ("by MAC", "averaged GLS")


@pytest.mark.parametrize(("pvalue", "ending"), [(0.024, "changed."), (0.026, "could explain.")])
def test_two_changes_of_slope_share_the_five_percent(pvalue, ending):
    changes = {"first": (0.1, 1), "second": (stats.norm.isf(pvalue / 2), 1)}
    found = result(LINE | changes, slope_breaks=(1905, 1910), later_slopes=(normal(1, 1),) * 2)
    assert found.document().lead[-1].endswith(ending)


def test_breaks_that_were_sought_have_their_probabilities():
    found = bent(probability_slope_break=0.8, probability_level_break=0.1)
    assert found.document().lead[2:] == (
        "The probability that the trend has changed is 80%.",
        "The probability that the level has shifted is 10%.",
    )


def test_the_limits_of_a_slope_cross_in_the_middle_of_the_line():
    result().plot(ax := axes())
    data, fitted, *limits = ax.lines
    assert fitted.get_ydata() == pytest.approx(data.get_ydata() - 1)
    for line, error in zip(limits, (-0.1, 0.1, -0.05, 0.05), strict=True):
        rise = 10 * (0.5 + Z * error)
        assert line.get_xydata() == pytest.approx(
            np.array([[1901, 15.5 - rise], [1921, 15.5 + rise]])
        )
    assert legend_of(ax) == ["series", "fitted", "95% limits", "by Newey-West"]


def test_the_limits_of_a_mean_are_level():
    result({"const": (10, 1)}, "c", fitted=pd.Series(10.0, years(21))).plot(ax := axes())
    heights = np.array([line.get_ydata() for line in ax.lines[2:]])
    assert heights == pytest.approx(10 + Z * np.outer([-1, 1, -0.5, 0.5], [1, 1]))


def test_only_a_plain_line_has_limits_and_a_regressor_s_jagged_fit_is_thin():
    widths = []
    for found in (
        bent(),
        replace(bent(), slope_breaks=()),
        result({"const": (10, 1)}, without=["const"]),
    ):
        found.plot(ax := axes())
        _, fitted = ax.lines
        widths.append(fitted.get_linewidth())
    assert widths[0] == widths[2] > 2 * widths[1]
