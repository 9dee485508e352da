"""Every kind of result prints, tabulates, plots and saves in the same way."""

import csv
import io
import json
import pickle
from dataclasses import FrozenInstanceError, replace

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

import pylmtest as lm
from pylmtest.cli import main
from tests.helpers import every_method

AWKWARD = r"=<script>$\bad{x$ & 5%_|[a](b)"
FLOW = lm.datasets.load("nile_flow").rename(AWKWARD).rename_axis(AWKWARD)
PAIR = FLOW.to_frame().assign(other=FLOW.to_numpy()[::-1])


def crosscheck():
    """A cross-check with each status, made without R."""
    rows = [
        ["vs_test", "statistic", 1.0, 1.0, 1e-15, 1e-10, "agrees", ""],
        ["vs_test", "lags", 4.0, 4.0, 0.0, 0.0, "agrees", ""],
        ["adf_test", "lags", 4.0, 5.0, np.inf, 0.0, "DISAGREES", ""],
        ["gph", "", *[np.nan] * 4, "not checked", AWKWARD],
    ]
    columns = ["method", "field", "python", "r", "difference", "tolerance", "status", "remark"]
    table = pd.DataFrame(rows, columns=columns)
    return lm.r.Crosscheck(table.assign(options="", reference="f", source="R"), {"R": "4"}, FLOW)


KINDS = {
    lm.TestResult: lambda: lm.vs_test(FLOW),
    lm.SplitSampleResult: lambda: lm.split_sample_test(lm.datasets.load("nile")),
    lm.BreakResult: lambda: lm.mean_break_test(FLOW),
    lm.PerronQuResult: lambda: lm.perron_qu_test(lm.datasets.load("nile")),
    lm.PaperTable: lambda: lm.memory_table(FLOW),
    lm.Estimate: lambda: lm.gph(FLOW),
    lm.ScalingEstimate: lambda: lm.dfa(lm.datasets.load("nile")),
    lm.ModelFit: lambda: lm.whittle(FLOW, order=(1, 0)),
    lm.Diagnosis: lambda: lm.diagnose(FLOW, tests=False),
    lm.Breaks: lambda: lm.find_breaks(FLOW),
    lm.Regression: lambda: lm.regress(FLOW, trend="ct"),
    lm.Forecast: lambda: lm.forecast(FLOW, 3),
    lm.JointEstimate: lambda: lm.joint_whittle(PAIR),
    lm.EqualMemoryResult: lambda: lm.equal_memory_test(PAIR),
    lm.CointegrationRank: lambda: lm.cointegration_rank(PAIR),
    lm.CointegrationResult: lambda: lm.cointegration_test(FLOW, PAIR["other"]),
    lm.Cointegration: lambda: lm.cointegration(PAIR, n_resamples=39),
    lm.r.Crosscheck: crosscheck,
    lm.Verification: lambda: lm.verify(lm.gph(FLOW).to_dict() | {"d": 0.1}, FLOW),
}


@pytest.fixture(scope="module", params=KINDS, ids=lambda kind: kind.__name__)
def result(request):
    found = KINDS[request.param]()
    assert type(found) is request.param
    return replace(found, notes=(AWKWARD,)) if hasattr(found, "notes") else found


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def saved(result, path):
    result.save(path)
    return path.read_text(encoding="utf-8")


def test_every_public_result_is_covered():
    public = [getattr(module, name) for module in (lm, lm.r) for name in module.__all__]
    kinds = {item for item in public if isinstance(item, type) and hasattr(item, "to_dict")}
    assert kinds == {lm.Result, *KINDS}


@pytest.mark.parametrize("name", ["to_dict", "plot", "save", "document", "__repr__", "_repr_html_"])
def test_each_method_is_written_once(name):
    assert {getattr(kind, name) for kind in KINDS} == {getattr(lm.Result, name)}


def test_prints(result):
    assert AWKWARD in " ".join(repr(result).split())
    assert "=&lt;script&gt;" in result._repr_html_()
    assert "<script>" not in result._repr_html_()


def test_tabulates(result):
    assert isinstance(result.to_frame(), pd.DataFrame)
    assert result.to_frame().columns.size


def test_plots_on_a_new_figure_or_on_given_axes(result):
    result.plot().canvas.draw()  # Read as mathematics, the name would fail to parse.
    ax, figures = Figure().add_subplot(), pyplot.get_fignums()
    assert result.plot(ax) is ax.figure
    assert ax.has_data()
    assert pyplot.get_fignums() == figures


def test_saves_for_people_and_users_text_stays_text(result, tmp_path):
    figures = pyplot.get_fignums()
    page = saved(result, tmp_path / "a.html")
    assert 'src="data:image/svg' in page
    assert "=&lt;script&gt;" in page
    assert "<script>" not in page
    assert r"=\<script\>\$\\bad{x\$ \& 5%\_\|\[a\](b)" in saved(result, tmp_path / "a.md")
    assert r"=$<$script$>$\$\textbackslash{}bad\{x\$" in saved(result, tmp_path / "a.tex")
    assert saved(result, tmp_path / "a.txt").endswith(f"{result}\n")
    assert pyplot.get_fignums() == figures


def test_saves_for_programs(result, tmp_path):
    data = json.loads(saved(result, tmp_path / "a.json"), parse_constant=pytest.fail)
    assert (data, data["format_version"]) == (result.to_dict(), 1)
    header, *rows = csv.reader(io.StringIO(saved(result, tmp_path / "a.csv")))
    assert {*result.to_frame()} <= {*header}
    assert rows
    assert not any(cell.startswith("=") for row in (header, *rows) for cell in row)


def test_an_unknown_suffix_is_refused(result, tmp_path):
    with pytest.raises(lm.InputError, match="must end in"):
        result.save(tmp_path / "a.docx")


def test_is_frozen_and_picklable(result):
    copy = pickle.loads(pickle.dumps(result))
    assert (repr(copy), copy.to_dict()) == (repr(result), result.to_dict())
    with pytest.raises(FrozenInstanceError):
        result.notes = ()


@every_method
def test_every_method_has_a_row_and_a_plot(function, nile):
    found = function(nile)
    row = found.to_frame().loc[function.__name__]
    if isinstance(found, lm.Estimate):
        assert (row["d"], row["d_lower"], row["d_upper"]) == (found.d, *found.confidence_interval())
    else:
        assert (row["statistic"], row["pvalue"]) == (found.statistic, found.pvalue)
    assert found.plot(Figure().add_subplot()).axes[0].has_data()


@pytest.mark.parametrize(
    ("tail", "critical", "inside", "outside"),
    [
        ("upper", 2.0, [2.1], [1.9, -3]),
        ("lower", -2.0, [-2.1], [-1.9, 3]),
        ("two-sided", 2.0, [-2.1, 2.1], [-1.9, 1.9]),
        ("two-sided", (1.0, 2.0), [0.9, 2.1], [1.1, 1.9]),
        ("upper", None, [], [0, 3]),
    ],
)
def test_a_plot_shades_where_the_test_rejects(tail, critical, inside, outside):
    test = replace(lm.vs_test(FLOW), tail=tail, critical_values={0.05: critical})
    for statistic in (*inside, *outside):
        bars = replace(test, statistic=statistic).plot(Figure().add_subplot()).axes[0].patches
        spans = [sorted(bar.get_bbox().intervalx) for bar in bars]
        assert any(low < statistic < high for low, high in spans) == (statistic in inside)


def test_the_estimate_of_a_diagnosis_is_a_result_too(tmp_path):
    estimate = lm.diagnose(FLOW, tests=False).estimate
    assert estimate.title in saved(estimate, tmp_path / "a.html")


def test_the_command_line_adds_the_data_to_the_same_report(nile, tmp_path, capsys):
    assert main(["test", "rs", "--dataset", "nile", "--format", "markdown"]) == 0
    printed, lines = capsys.readouterr().out, saved(lm.rs_test(nile), tmp_path / "a.md")
    assert "(Lo 1991), with lags=" in lines
    added = [line for line in printed.splitlines() if line not in lines.splitlines()]
    assert [line.strip("| ")[:4] for line in added] == ["Data", "We a", "To r"]
