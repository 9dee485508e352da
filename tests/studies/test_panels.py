"""Panels of verdicts, adjusted p-values, and series that go badly wrong."""

import os
from contextlib import contextmanager

import dask
import joblib
import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster
from hypothesis import given
from hypothesis import strategies as st

import pylmtest as lm
from pylmtest.core.series import takes_labels
from pylmtest.studies.multiplicity import adjusted_pvalues


@pytest.fixture
def monthly():
    months = pd.period_range("1990-01", periods=120, freq="M")
    frame = pd.DataFrame(lm.simulate.arfima(120, 0, size=4, rng=3), months, [*"abcd"])
    frame["a"] += 3 * np.sin(np.arange(120) * np.pi / 6)
    frame["b"] += 10 * (np.arange(120) >= 60)
    frame.iloc[:40, 2], frame["d"] = np.nan, 1.0
    return frame


def test_a_row_of_verdicts_is_the_single_call_s(monthly):
    table = lm.panel(lm.diagnose, monthly, tests=False)
    assert table.loc["a", "periods"] == (12,)
    assert table.loc["b", "breaks"] == (pd.Period("1994-12"),)
    assert table.loc["d", "error"] == "The series is constant."
    row, alone = table.loc["c"], lm.diagnose(monthly["c"], tests=False)
    assert (row["verdict"], row["nobs"]) == (alone.verdict, 80)
    assert table.loc["b", "model"] == "level shifts"
    assert (row["d_lower"], row["d_upper"]) == alone.estimate.confidence_interval()
    assert row["probability_long_memory"] == alone.probabilities["long memory"]


@contextmanager
def on_dask():
    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 100}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **settings) as cluster,
        Client(cluster),
        joblib.parallel_config(backend="dask"),
    ):
        yield


@pytest.mark.filterwarnings("ignore")  # A cluster leaves its sockets to the collector.
def test_verdicts_do_not_depend_on_how_they_are_split(monthly):
    def verdicts(**more):
        return lm.panel(lm.diagnose, monthly, rng=np.random.default_rng(1), **more)

    expected = verdicts()
    pd.testing.assert_frame_equal(verdicts(n_jobs=2), expected, check_exact=True)
    with on_dask():
        pd.testing.assert_frame_equal(verdicts(), expected, check_exact=True)


@pytest.mark.filterwarnings("ignore")
def test_a_series_that_kills_a_dask_worker_costs_only_its_row():
    @takes_labels
    def first(x):
        return os._exit(1) if x.iloc[0] == 1 else x.iloc[0]

    with dask.config.set({"distributed.scheduler.allowed-failures": 0}), on_dask():
        table = lm.panel(first, pd.DataFrame(np.arange(20.0)[:, None] + np.arange(3)))
    assert "worker died" in table.loc[1, "error"]
    assert table["value"].dropna().tolist() == [0, 2]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("mark", [takes_labels, lambda function: function])
def test_a_series_that_kills_every_worker_costs_only_its_row(mark):
    @mark
    def first(x):
        value = float(np.asarray(x)[0])
        return os._exit(1) if value == 1 else value

    data = np.arange(20.0)[:, None] + np.arange(10)
    table = lm.panel(first, data[:, : 3 if hasattr(first, "takes_labels") else 10], n_jobs=2)
    assert "worker died" in table.loc[1, "error"]
    assert table["value"].dropna().tolist() == [0, *range(2, len(table))]


def test_a_fault_in_one_verdict_is_reported_and_a_wrong_option_is_refused(monthly):
    faulty = takes_labels(lambda x: {"a": 1.0, "b": 2.0, "d": 3.0}[x.name])
    assert lm.panel(faulty, monthly)["error"].dropna().to_dict() == {
        "c": "Unexpected KeyError: 'c'"
    }
    with pytest.raises(lm.InputError, match=r"do not suit diagnose.*lags"):
        lm.panel(lm.diagnose, monthly, lags=3)


@pytest.mark.parametrize(
    ("how", "expected"),
    [
        # Four p-values count. Holm multiplies them by 4, 3, 2, 1, and BH by 4, 2, 4/3, 1.
        ("holm", [0.09, 0.04, np.nan, 0.09, 0.4]),
        ("bh", [0.16 / 3, 0.04, np.nan, 0.16 / 3, 0.4]),
        ("by", np.multiply([0.16 / 3, 0.04, np.nan, 0.16 / 3, 0.4], 25 / 12)),
    ],
)
def test_adjusted_pvalues(how, expected):
    data = np.arange(20.0)[:, None] + [0.04, 0.01, np.inf, 0.03, 0.4]
    table = lm.panel(lambda x: {"pvalue": x[0]}, data, p_adjust=how)
    np.testing.assert_allclose(table["pvalue_adjusted"], expected)


@given(st.lists(st.floats(0, 1), min_size=1, max_size=30))
def test_adjustment_lies_between_none_and_bonferroni_and_keeps_the_order(pvalues):
    p = np.sort(pvalues)
    holm, bh = adjusted_pvalues(p, "holm"), adjusted_pvalues(p, "bh")
    assert (np.diff([p, bh, holm, p.size * p], axis=0) >= -1e-12).all()
    assert (np.diff([holm, bh]) >= 0).all()


def test_only_a_test_has_pvalues_to_adjust(monthly):
    with pytest.raises(lm.InputError, match="needs a test"):
        lm.panel(lm.gph, monthly, p_adjust="holm")
    with pytest.raises(lm.InputError, match="p_adjust must be"):
        lm.panel(lm.vs_test, monthly, p_adjust="sidak")


def test_verdicts_that_are_run_as_a_batch_are_those_of_single_calls(monthly, monkeypatch):
    monkeypatch.setattr("pylmtest.studies.rows._TASKS_WANTED", 1)
    sizes = np.abs(lm.simulate.garch(400, rng=1))  # These get another table of models.
    columns = {**monthly.drop(columns="d"), "sizes": sizes, "skewed": np.exp(monthly["b"] / 3)}
    batches = []
    monkeypatch.setattr(
        lm.diagnose,
        "batch",
        lambda *given, run=lm.diagnose.batch: batches.append(run(*given)) or batches[-1],
    )
    table = lm.panel(lm.diagnose, columns, tests=False, alpha=0.1)
    assert [len(batch) for batch in batches] == [5]
    for name, x in columns.items():
        alone, row = lm.diagnose(x, tests=False, alpha=0.1), table.loc[name]
        assert (row["explanation"], row["breaks"]) == (alone.explanation, alone.breaks)
        assert row["probability"] == pytest.approx(max(alone.probabilities.values()), abs=1e-9)
        assert row["d_lower"] == pytest.approx(alone.estimate.confidence_interval(0.9)[0], abs=1e-9)


def test_a_series_that_fails_in_a_batch_costs_only_its_row(monthly, monkeypatch):
    monkeypatch.setattr("pylmtest.studies.rows._TASKS_WANTED", 1)
    table = lm.panel(lm.diagnose, monthly, tests=False)
    assert table["error"].dropna().to_dict() == {"d": "The series is constant."}
    assert table["verdict"].count() == 3
