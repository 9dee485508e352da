"""Advice on the command line names commands and flags that work."""

import csv
import io
import json
import re
import shlex

import numpy as np
import pandas as pd
import pytest

import pylmtest as lm
from pylmtest.bayes.models import MODELS
from pylmtest.cli.language import COMMAND_LINE, FUNCTIONS
from pylmtest.core.display import format_pvalue
from pylmtest.core.report.document import WIDTH, Table
from pylmtest.core.report.summary import Summary

CALL = r"\w+\((?:[^()]|\([^()]*\))*\)"
ADVISED = sorted(
    {call for model in MODELS for call in re.findall(CALL, model.advice)}
    | {"forecast(x, horizon=12)"}
)
ANALYSES = [["diagnose", "--no-tests"], ["breaks"], ["forecast", "--horizon", "2"]]


@pytest.fixture
def file(tmp_path):
    noise, t = np.random.default_rng(1).normal(size=(3, 200)), np.arange(200)
    columns = {
        "skewed": np.exp(noise[0]),
        "spike": noise[1] + 80 * (t == 50),
        "kink": noise[2] + 0.02 * t + 0.2 * np.maximum(t - 100, 0),
        "flat": 1.0,
    }
    months = pd.date_range("2000-01-01", periods=200, freq="MS", name="date")
    pd.DataFrame(columns, months).to_csv(tmp_path / "panel.csv")
    return tmp_path / "panel.csv"


@pytest.mark.parametrize("call", ADVISED)
def test_every_advised_command_runs_and_does_what_the_python_does(run, nile, tmp_path, call):
    command = COMMAND_LINE.text(call)
    for model in MODELS:
        assert call not in model.advice or command in COMMAND_LINE.text(model.advice)
    nile.to_csv(tmp_path / "x.csv")
    program, *words = (tmp_path / "x.csv" if w == "FILE" else w for w in shlex.split(command))
    status, out, _ = run(*words, "--format", "json")
    assert (program, status) == ("pylmtest", 0)
    expected = eval(call, {**FUNCTIONS, "np": np, "x": nile.to_numpy()}).to_dict()
    for name in expected.keys() & {"name", "d", "parameters", "probabilities"}:
        assert json.loads(out)[name] == expected[name]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_function_has_its_command(run, name):
    assert run(*COMMAND_LINE.function(name).split()[1:], "--help")[0] == 0


@pytest.mark.parametrize(
    ("python", "shell"),
    [
        ('regress(x, trend="ct").', "pylmtest regress FILE --trend ct."),
        ("(see forecast(x, 12))", "(see pylmtest forecast FILE --horizon 12)"),
        ("diagnose(np.diff(np.log(x)))", "pylmtest diagnose FILE --transform log-returns"),
        ("vs_test(x, n_resamples=99)", "pylmtest test vs FILE --n-resamples 99"),
        ("The series' d; try bandwidth=0.8.", "The series' d; try --bandwidth 0.8."),
        ("weigh=False, period=None, order=(1, 0)", "--no-weigh, --period none, --order 1,0"),
        ("use two_step_whittle.", "use pylmtest estimate two-step-whittle."),
    ],
)
def test_calls_and_options_are_translated(python, shell):
    assert COMMAND_LINE.text(python) == shell


@pytest.mark.parametrize(
    "text",
    [
        "d = 0.4, I(d), AR(1), site=3, --missing=-999, runs/d=1/a.csv and d=1.csv",
        "Column 'lags=3' and \"regress(x)\" are empty.",
        "forecast(sales), forecast(x, colour=1), diagnose(np.sin(x)), regress(x",
    ],
)
def test_other_text_is_left_alone(text):
    assert COMMAND_LINE.text(text) == text


def test_the_user_s_labels_are_left_alone():
    x = pd.Series(np.random.default_rng(0).normal(size=100), [f"d={i}" for i in range(100)])
    x.iloc[40] = 500
    (note,) = (n for n in COMMAND_LINE.result(lm.find_breaks(x)).notes if "d=40" in n)
    assert "--outliers keep" in note


@pytest.mark.parametrize("form", ["text", "markdown", "latex", "html"])
def test_reports_name_flags_and_keep_the_column_s_name(run, file, form):
    file.write_text(file.read_text().replace("spike", "lags=3"))
    out = run("diagnose", file, "--column", "lags=3", "--no-tests", "--format", form)[1]
    words = " ".join(out.replace("-{}", "-").split())
    assert "pylmtest forecast FILE --horizon 12" in words
    assert "--outliers keep" in words
    assert "Data: lags=3" in words


def test_json_is_not_translated(run, file):
    for command in ANALYSES:
        out = run(*command, file, "--column", "spike", "--format", "json")[1]
        assert 'outliers="keep"' in " ".join(json.loads(out)["notes"])


def test_notes_and_errors_name_flags_but_parameters_stay(run, file):
    out = run("test", "vs", file, "--column", "kink", "--lags", 3, "--seed", 1)[1]
    assert "--method bootstrap" in " ".join(out.split())
    assert "lags=3" in out
    status, _, error = run("breaks", file, "--column", "kink", "--no-weigh")
    assert (status, "--no-weigh" in error) == (2, True)


def test_a_line_never_ends_inside_a_flag():
    for length in range(WIDTH - 30, WIDTH):
        text = f"{'x' * length} --no-weigh"
        assert "--no-weigh" in Summary(title="", lead=(text,)).as_text()
        assert "--no-weigh" in Table(("", ""), [("note", text)]).as_text()


@pytest.mark.parametrize("command", ANALYSES, ids=lambda command: command[0])
def test_scale_and_outliers_alone_and_in_panels(run, file, command):
    def data(*flags):
        return json.loads(run(*command, file, *flags, "--format", "json")[1])

    assert data("--column", "skewed", "--scale", "sqrt")["scale"] == "sqrt"
    assert data("--column", "spike")["outliers"] == ["2004-03-01"]
    assert data("--column", "spike", "--outliers", "keep")["outliers"] == []

    spike = data("--all-columns")["rows"][1]
    assert (spike["scale"], spike["outliers"]) == ("raw", ["2004-03-01"])
    assert 'outliers="keep"' in spike["notes"]
    assert data("--all-columns", "--outliers", "keep")["rows"][1]["outliers"] == []
    rows = [
        *csv.DictReader(io.StringIO(run(*command, file, "--all-columns", "--format", "csv")[1]))
    ]
    assert rows[1]["outliers"] == "2004-03-01"

    assert "--outliers keep" in run(*command, file, "--all-columns")[1]
    out = run(*command, file, "--all-columns", "--scale", "log")[1]
    assert re.search(r"column .*scale.*\n  skewed .* log ", out)
    assert "--scale log needs" in out


def test_a_panel_of_verdicts_has_lists_and_dates(run, file):
    command = "diagnose", file, "--all-columns", "--no-tests", "--format"
    kink = json.loads(run(*command, "json")[1])["rows"][2]
    assert kink["plausible"] == ["nonstationary"]
    assert re.fullmatch(r"200\d-\d\d-01", *kink["slope_breaks"])
    row = [*csv.DictReader(io.StringIO(run(*command, "csv")[1]))][2]
    assert [row["plausible"], row["slope_breaks"]] == [*kink["plausible"], *kink["slope_breaks"]]
    assert kink["slope_breaks"][0] in run(*command, "html")[1]


def test_a_panel_writes_a_trend_s_pvalue_as_any_other(run, file):
    command = "regress", file, "--all-columns", "--trend", "ct"
    out = run(*command)[1]
    for row in json.loads(run(*command, "--format", "json")[1])["rows"][:3]:
        assert f" {format_pvalue(row['trend_pvalue'], False)}\n" in out
