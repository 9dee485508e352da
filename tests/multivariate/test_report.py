"""The report on several series: its conclusions, its files and its command."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot

import pylmtest as lm
from pylmtest.cli import main
from tests.multivariate.test_methods import PRICES, YIELDS, independent, related

PAIR = YIELDS[["tcm3y", "tcm10y"]]
QUICK = {"n_resamples": 99}
CALLS = {
    "joint_whittle": lm.joint_whittle,
    "equal_memory_test": lambda x: lm.equal_memory_test(x, method="bootstrap", **QUICK),
    "cointegration_rank": lm.cointegration_rank,
    "cointegration_test": lambda x: lm.cointegration_test(x.iloc[:, 0], x.iloc[:, 1:]),
    "cointegration": lambda x: lm.cointegration(x, **QUICK),
}


def test_the_three_conclusions():
    found = lm.cointegration(x := related(600, 0.9, 0.1), **QUICK)
    assert (found.conclusion, found.pvalue, found.joint) == ("cointegrated", 0.01, None)
    left = x @ [1, -found.test.coefficients["x2"]]
    np.testing.assert_allclose(found.residuals, left - left.mean(), atol=1e-12)
    apart = lm.cointegration(PRICES[["DAX", "FTSE"]], **QUICK)
    assert apart.conclusion == "no evidence of cointegration"
    assert "rank" not in str(apart)
    assert apart.to_frame()["joint_d"].dropna().tolist() == apart.joint.d.tolist()
    with pytest.warns(lm.InputWarning, match="memory parameters differ"):
        unequal = lm.cointegration(independent(600, 0.2, 1), **QUICK)
    assert (unequal.conclusion, "One common d is rejected" in str(unequal)) == (
        "unequal memory",
        True,
    )


def test_a_relation_that_leaves_out_the_first_series_is_found():
    x = np.column_stack([independent(600, 1, seed=5), related(600, 1, 0)])
    found = lm.cointegration(x, **QUICK)
    assert (found.conclusion, found.rank.rank, found.test.reject()) == ("cointegrated", 1, False)


@pytest.mark.parametrize("name", CALLS)
def test_a_result_is_saved_loaded_and_verified(name, tmp_path):
    table = PAIR.rename(columns={"tcm3y": "<b>$x_1$ & 5%"})
    result, path = CALLS[name](table), tmp_path / "a.json"
    for suffix in ("json", "html", "md", "tex", "csv", "bib"):
        result.save(path.with_suffix(f".{suffix}"))
    assert "<b>$" not in path.with_suffix(".html").read_text(encoding="utf-8")
    assert "2 series of 558 values, 1953-04-01 to 1999-09-01" in result.methods()
    loaded = lm.load(path)
    assert (type(loaded), str(loaded), loaded.to_dict()) == (
        type(result),
        str(result),
        result.to_dict(),
    )
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
    pyplot.close(loaded.plot())
    assert lm.verify(path, table).ok
    assert lm.verify(path, YIELDS.assign(**table).iloc[:, ::-1]).ok  # Its columns are found.
    changed = table.copy()
    changed.iloc[99, 1] += 0.01
    assert lm.verify(path, changed).notes == ("Value number 100 of 'tcm10y' differs.",)


def test_a_changed_number_does_not_verify():
    report = CALLS["cointegration"](PAIR).to_dict()
    report["test"]["coefficients"]["tcm10y"] *= 1.001
    assert lm.verify(report, PAIR).outcome == "statistic differs"


def test_a_result_keeps_its_own_copy_of_the_series():
    table = PAIR.copy()
    found = CALLS["cointegration"](table)
    table.iloc[:] = 0
    assert lm.verify(found, PAIR).ok
    assert found.residuals.std() > 0


@pytest.mark.parametrize("layout", ["wide", "chosen", "long"])
def test_the_command_reads_columns_or_groups_and_its_report_verifies(layout, tmp_path, capsys):
    data, report = tmp_path / "yields.csv", str(tmp_path / "report.json")
    table, flags = {
        "wide": (PAIR, []),
        "chosen": (YIELDS, ["--column", "tcm3y", "--column", "tcm10y"]),
        "long": (PAIR.melt(var_name="bond", ignore_index=False), ["--by", "bond"]),
    }[layout]
    table.to_csv(data)
    assert main(["cointegration", str(data), *flags, "--n-resamples", "99", "-o", report]) == 0
    expected = CALLS["cointegration_test"](PAIR)
    assert f"tcm3y - {expected.coefficients['tcm10y']:.3f} tcm10y" in capsys.readouterr().out
    saved = json.loads((tmp_path / "report.json").read_text())
    assert saved["test"]["statistic"] == pytest.approx(expected.statistic)
    assert main(["verify", report]) == 0


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--column", "a"], "At least two series"),
        (["--column", "a", "--column", "a"], "same column twice"),
        ([], "'c' is constant"),
    ],
)
def test_the_command_names_what_is_wrong(flags, message, tmp_path, capsys):
    table = pd.DataFrame(independent(80, 0, 0), columns=["a", "b"]).assign(c=2.5)
    table.to_csv(tmp_path / "a.csv", index=False)
    assert main(["cointegration", str(tmp_path / "a.csv"), *flags]) == 2
    assert message in capsys.readouterr().err
