"""The sentences, tables and plots of a diagnosis whose posterior is known."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.colors import to_hex

import pylmtest as lm
from pylmtest.analyses.results import diagnosis_figure as figure
from pylmtest.analyses.results import diagnosis_tables as tables
from pylmtest.bayes import engine
from pylmtest.bayes.models import MODELS
from tests.analyses.made_up import NAMED, axes, fit, legend_of, posterior_of, years
from tests.helpers import noise

X = pd.Series(noise(100), years(100))
STEP = np.arange(100) // 50 * 1.0
NO_MARKS = dict.fromkeys(["break", "change of slope", "outlier"], ())


@pytest.fixture
def diagnosed(monkeypatch):
    def diagnose(*fits, x=X, **options):
        monkeypatch.setattr(engine, "posterior", lambda data, models: posterior_of(*fits))
        return lm.diagnose(x, **{"period": None, "tests": False} | options)

    return diagnose


def long_memory(share=1.0, low=0.2, high=0.4):
    return fit("long memory", share, d=dict.fromkeys(np.linspace(low, high, 2001), 1 / 2001))


def test_a_firm_verdict_gives_its_probability_its_runner_up_and_d(diagnosed):
    found = diagnosed(
        long_memory(0.9), fit("unit root", 0.06), fit("short memory", 0.04), alpha=0.2
    )
    assert found.document().lead[1:3] == (
        "Probability 90%. The runner-up is nonstationary, at 6%.",
        "Given this verdict, d = 0.30, 80% interval 0.22 to 0.38.",
    )
    prior = NAMED["unit root"].weight / sum(model.weight for model in MODELS)
    assert found.models["unit root"]["prior"] == pytest.approx(prior, abs=1e-6)
    assert f"unit root 6% (prior {100 * prior:.2g}%). Under 4" in found._summary().details[0]
    assert found.models["level shifts"]["probability"] == 0
    row = found._row()
    assert (row["model"], row["probability"]) == ("long memory", pytest.approx(0.9))
    assert (row["d_lower"], row["d_upper"]) == pytest.approx((0.22, 0.38), abs=2e-4)
    assert found._csv_frame()[["verdict", "column"]].to_numpy().tolist() == [["long memory", ""]]


def test_a_narrow_interval_has_three_decimals(diagnosed):
    found = diagnosed(long_memory(1, 0.29, 0.31), alpha=0.2)
    assert "d = 0.300, 80% interval 0.292 to 0.308." in found.document().lead[2]


def test_d_is_given_alone_only_with_a_verdict(diagnosed):
    tentative = diagnosed(long_memory(0.7), fit("short memory", 0.3))
    assert tentative.document().lead[2].startswith("d = 0.30, 95% interval -0.")
    undecided = diagnosed(long_memory(0.6), fit("short memory", 0.4))
    assert undecided.document().lead[1].startswith("Over all the models, the 95% interval is d = -")


def test_shifts_and_changes_of_slope_are_dated_by_their_last_old_label(diagnosed):
    shifts = diagnosed(fit("level shifts", dates=(50,), level=STEP))
    assert (shifts.breaks, shifts.slope_breaks) == ((1950,), ())
    assert shifts.models["level shifts"]["shifts_after"] == (50,)
    assert shifts.document().lead[2].endswith(", about the fitted level.")
    assert (shifts.level + shifts.residuals).to_numpy() == pytest.approx(X)
    bends = diagnosed(fit("broken trend", dates=(50,), level=STEP.cumsum()))
    assert (bends.breaks, bends.slope_breaks) == ((), (1950,))
    assert bends.models["broken trend"]["shifts_after"] == ()


def test_the_call_that_is_recorded_has_only_the_options_that_were_changed(diagnosed):
    found = diagnosed(long_memory())
    call = "pylmtest.diagnose(x, alpha=0.05, rng=0, period=None, tests=False)"
    assert found.to_dict()["provenance"]["call"] == call
    assert not found.to_dict()["level_varies"]


@pytest.mark.parametrize(("inside", "outside"), [(0.001, 0.0009), (0.2, 0.21)])
def test_alpha_has_its_documented_range(diagnosed, inside, outside):
    assert diagnosed(long_memory(), alpha=inside).alpha == inside
    with pytest.raises(ValueError, match="alpha must"):
        lm.diagnose(X, outside)


@pytest.mark.parametrize("scale", ["auto", "log", "sqrt"])
def test_volatility_is_measured_by_the_manual_s_proxy(diagnosed, scale):
    sizes = (X - X.median()).abs()
    proxy = sizes**0.5 if scale == "sqrt" else np.log(sizes + sizes.median())
    found = diagnosed(long_memory(), of="volatility", scale=scale)
    assert found.adjusted.to_numpy() == pytest.approx(proxy)
    assert found._summary().title == "Verdict on the volatility: long memory"


@pytest.mark.parametrize(("joint", "cell"), [(1 / 200, "< 0.005 *"), (1 / 199.5, "0.0050 *")])
def test_a_test_has_a_star_below_alpha_and_the_least_joint_p_value_is_a_bound(joint, cell):
    test = lm.vs_test(X)
    test = replace(test, pvalue=0.05, statistic=0.2, parameters={"n_resamples": 199})
    table = tables.evidence_table({"vs_test": test}, {"memory": joint}, 0.05)
    heading, own, together = table.rows
    assert heading == ("Short or long memory?",)
    assert [text.strip() for text in own[-table.numeric :]] == ["0.2", "0.0500"]
    assert together == ("All together", "", "", cell)


def test_the_frame_of_evidence_rejects_below_alpha(diagnosed):
    tests = {"vs_test": lm.vs_test(X), "kpss_test": lm.kpss_test(X)}
    results = {
        name: replace(tests[name], pvalue=p) for name, p in zip(tests, (0.04, 0.05), strict=True)
    }
    found = replace(diagnosed(long_memory()), results=results, joint_pvalues={"memory": 0.07})
    assert found.to_frame()["reject"].to_dict() == {"vs_test": True, "kpss_test": False}
    assert found._csv_frame()["joint_pvalue"].tolist() == [0.07, 0.07]


def test_the_methods_list_only_the_steps_that_were_taken():
    assert tables.preprocessing(False, "raw", (), ()) == ""
    assert tables.preprocessing(True, "log", (7, 365.25), (3, 9)) == (
        "Volatility was measured by the absolute returns. The values were modelled on the log "
        "scale. Seasonal terms of period 7 and 365.25 were removed. We treated 2 outliers as "
        "missing. "
    )
    table = tables.model_table({"m": {"verdict": "v", "prior": 0.125, "probability": 0.4}})
    assert table.rows[0][-table.numeric :] == ("12.5%", "40%")


@pytest.mark.parametrize(("of", "left_out"), [("level", 4), ("volatility", 3)])
def test_the_overview_has_four_of_the_five_plots(diagnosed, monkeypatch, of, left_out):
    found = diagnosed(long_memory(), x=X.rename("flow"), of=of)
    monkeypatch.setattr(type(found), "_plots", lambda self: dict(enumerate(range(5))))
    monkeypatch.setattr(figure, "overview", lambda *given: given)
    title = "flow: long memory" + " in volatility" * (of == "volatility")
    assert found.plot() == ([k for k in range(5) if k != left_out], title)


def test_the_overview_is_two_rows_of_two_with_the_series_widest():
    drawn = []
    whole = figure.overview([drawn.append] * 4, "$5 and $6")
    pyplot.close(whole)
    places = [ax.get_subplotspec().get_geometry() for ax in drawn]
    assert places == [(1, 2, 0, 0), (1, 2, 1, 1)] * 2
    assert [part._subplotspec.get_geometry() for part in whole.subfigs] == [
        (2, 1, 0, 0),
        (2, 1, 1, 1),
    ]
    assert drawn[0].get_position().width > 2 * drawn[1].get_position().width
    assert not whole.texts[0].get_parse_math()


def test_the_plot_marks_breaks_and_gaps_and_leaves_out_what_was_set_aside():
    values = X.mask(X.index.isin([1905, 1906]))
    marks = {"break": (1920,), "change of slope": (1940,), "outlier": (1960,)}
    figure.fitted_level(ax := axes(), values, X.to_numpy() / 2, STEP, marks, True, "raw")
    data, adjusted, level, *upright = ax.lines
    shown = values.mask(X.index == 1960).to_numpy()
    assert data.get_ydata() == pytest.approx(shown, nan_ok=True)
    assert adjusted.get_ydata() == pytest.approx(shown / 2, nan_ok=True)
    assert level.get_ydata() == pytest.approx(STEP)
    assert level.get_linewidth() > 2 * max(data.get_linewidth(), adjusted.get_linewidth())
    assert [line.get_xdata()[0] for line in upright] == [1920, 1940, 1960]
    ticks = np.array(ax.collections[0].get_segments())
    assert ticks[:, 0].tolist() == [[1905, 0], [1906, 0]]
    assert ticks[:, 1, 1].max() < 0.1
    assert legend_of(ax) == ["series", "without seasons", "level", *marks, "gap"]
    assert ax.get_ylabel() == "value"


@pytest.mark.parametrize(
    ("least", "scale"),
    [(0.51, "log"), (0.0, "log"), (0.01, "raw")],
)
def test_the_axis_is_linear_unless_logarithms_span_over_a_factor_of_twenty(least, scale):
    values = pd.Series(np.array([least, 10]) / 100)
    figure.fitted_level(ax := axes(), values, values.to_numpy(), [], NO_MARKS, False, scale)
    assert (ax.get_yscale(), legend_of(ax)) == ("linear", ["series"])


@pytest.mark.parametrize(("count", "marked"), [(12, 12), (13, 0)])
def test_up_to_twelve_breaks_are_marked(count, marked):
    breaks = tuple(X.index[:count])
    marks = NO_MARKS | {"break": breaks}
    figure.fitted_level(ax := axes(), X, X.to_numpy(), STEP, marks, False, "raw")
    assert len(ax.lines) == 2 + marked
    figure.fitted_deviation(ax := axes(), X, 1 + STEP, breaks)
    assert len(ax.lines) == 3 + marked
    for line, sign in zip(ax.lines[1:3], (-1, 1), strict=True):
        assert line.get_ydata() == pytest.approx(X.median() + sign * 2 * (1 + STEP))


def test_the_verdict_s_bar_stands_out_and_the_first_is_on_top():
    figure.verdict_probabilities(ax := axes(), {"a": 0.1, "b": 0.7, "c": 0.2}, "b")
    assert [bar.get_width() for bar in ax.patches] == [0.1, 0.7, 0.2]
    assert [text.get_text() for text in ax.texts] == ["10%", "70%", "20%"]
    assert [to_hex(bar.get_facecolor()) == "#0072b2" for bar in ax.patches] == [False, True, False]
    assert (ax.yaxis_inverted(), ax.spines["bottom"].get_visible()) == (True, False)
    assert ax.get_xlim()[0] == 0 < 1 < ax.get_xlim()[1] < 2


def test_a_plot_that_cannot_be_drawn_says_why_in_its_middle():
    figure.memory_by_bandwidth(ax := axes(), pd.Series(np.ones(100)))
    (text,) = ax.texts
    assert "constant" in text.get_text()
    assert (text.get_position(), text.get_wrap()) == ((0.5, 0.5), True)
