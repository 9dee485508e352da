import json

import pytest

import pylmtest as lm
from pylmtest.cli import main

NILE = lm.datasets.load("nile")


def test_a_sweep_has_a_row_for_each_combination():
    tests = [lm.split_sample_test, lm.gph]
    table = lm.sweep(tests, NILE, bandwidth=[20, 40], blocks=[2, 4], segments=3)
    assert len(table) == (4 + 2) * 3
    row = table.sort_index().loc["split_sample_test", 40, 4, 2]
    expected = lm.split_sample_test(NILE.iloc[221:442], bandwidth=40, blocks=4)
    assert (row["statistic"], row["start"], row["end"]) == (expected.statistic, 843, 1063)
    assert table["d"].iloc[-1] == lm.gph(NILE.iloc[442:], bandwidth=40).d


@pytest.mark.parametrize(
    ("options", "message"),
    [({"lag": [1]}, "None of the"), ({"segments": 99}, "too many"), ({"lags": []}, "empty")],
)
def test_a_sweep_refuses_what_it_cannot_run(options, message):
    with pytest.raises(lm.InputError, match=message):
        lm.sweep([lm.vs_test], NILE, **options)


def test_the_memory_table_has_each_test_s_own_pvalue():
    table = lm.memory_table(NILE, lags=[11, "andrews", 2], segments=3).to_frame()
    last = NILE.iloc[442:]
    used = lm.vs_test(last, lags="andrews").parameters["lags"]
    assert table.loc[3].index.tolist() == [11, used, 2]
    expected = [test(last, lags=2).pvalue for test in (lm.rs_test, lm.kpss_test, lm.vs_test)]
    assert table.iloc[-1].tolist() == pytest.approx(expected)


def test_the_spurious_table_stars_what_rejects():
    x = lm.simulate.mean_break(2000, rng=0)
    table = lm.spurious_table(x, bandwidth=[100], blocks=[4])
    split, kpss = (
        lm.split_sample_test(x, bandwidth=100, blocks=4),
        lm.differenced_kpss_test(x, bandwidth=100),
    )
    row = table.to_frame().iloc[0]
    assert row["d"] == lm.two_step_whittle(x, bandwidth=100).d
    assert (row["mean d (b=4)"], row["W_c (b=4)"]) == (split.block_mean, split.statistic)
    assert f"{kpss.statistic:.3f}{{*}}" in table.to_latex()
    assert (f"{split.statistic:.3f}*" in str(table)) == split.reject()


def test_a_cell_that_fails_says_so():
    table = lm.memory_table(NILE, lags=[2, 400], segments=2)
    assert "failed" in str(table)
    assert "largest valid value" in " ".join(table.notes)
    assert table.to_dict()["rows"][1]["p-value of KPSS"] is None


def test_the_command_and_a_seeded_bootstrap(capsys):
    words = "table memory --dataset nile --lags 5 --segments 1 --method bootstrap --seed 3"
    assert main([*words.split(), "--format", "json"]) == 0
    (row,) = json.loads(capsys.readouterr().out)["rows"]
    assert row["p-value of V/S"] == lm.vs_test(NILE, lags=5, method="bootstrap", rng=3).pvalue


def test_a_panel_of_tables_has_each_series_p_values():
    sizes = lm.datasets.load("eu_stock_markets").diff().iloc[1:400].abs()
    found = lm.panel(lm.memory_table, sizes, lags=[2, 11], segments=1)
    expected = [lm.vs_test(column, lags=11).pvalue for _, column in sizes.items()]
    assert found["p-value of V/S, lags 11"].tolist() == pytest.approx(expected)
