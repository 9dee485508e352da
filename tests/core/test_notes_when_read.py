"""Costly notes are found when first read, and the result is none the worse for it."""

import copy
import dataclasses
import pickle
from functools import partial

import numpy as np
import pytest

import pylmtest as lm
from pylmtest.kernels.arfima import short_run
from tests.helpers import series

CASES = [
    (lm.kpss_test, "short-run"),
    (lm.local_whittle, "bandwidth"),
    (lm.dfa, "short-run"),
    (lm.robust_whittle, "bandwidth"),
    (partial(lm.local_whittle, bandwidth="auto"), "bandwidth"),
    (partial(lm.local_whittle, bandwidth=0.8, noise=True), "short-run"),
]
each_case = pytest.mark.parametrize(("function", "words"), CASES)


def autocorrelated():
    return series(1000, ar=0.9)


@each_case
def test_the_short_run_fit_waits_for_a_reader_and_runs_once(function, words, monkeypatch):
    calls, fit = [], short_run.fit
    monkeypatch.setattr(short_run, "fit", lambda *given: calls.append(1) or fit(*given))
    result = function(autocorrelated())
    assert not calls
    assert words in " ".join(result.notes).lower()
    assert result.notes is result.notes
    assert len(calls) == 1


@each_case
def test_notes_are_those_of_the_values_at_the_call(function, words):
    x = autocorrelated()
    result, expected = function(x), function(x.copy()).notes
    x[:] = series(1000)
    assert result.notes == expected != function(x).notes


@each_case
@pytest.mark.parametrize(
    "copied",
    [lambda r: pickle.loads(pickle.dumps(r)), copy.copy, copy.deepcopy, dataclasses.replace],
)
def test_a_copy_of_an_unread_result_has_its_notes(function, words, copied):
    assert words in " ".join(copied(function(autocorrelated())).notes).lower()


def test_an_unread_result_is_frozen_and_small_when_pickled():
    result = lm.kpss_test(x := autocorrelated())
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.notes = ()
    with pytest.raises(AttributeError, match="no attribute 'note'"):
        _ = result.note
    assert len(pickle.dumps(result)) < x.nbytes / 2


def test_any_field_can_wait_and_each_waits_for_its_own_reader():
    result, read = lm.kpss_test(autocorrelated()), []
    result._compute_when_read(
        nobs=lambda: read.append("nobs") or 7, tail=lambda: read.append("tail") or "lower"
    )
    changed = result._with(tail="two-sided")
    assert (result.nobs, result.nobs, read) == (7, 7, ["nobs"])
    assert (changed.nobs, copy.copy(changed).tail) == (7, "two-sided")
    assert "tail" not in read
    assert pickle.loads(pickle.dumps(result)) == result
    assert dataclasses.asdict(result)["tail"] == "lower"


def test_an_error_at_the_bandwidth_for_comparison_comes_at_the_call():
    # The estimate uses 40 frequencies, and is compared with one from the first 13.
    x = np.cos(2 * np.pi * 30 * np.arange(100) / 100)
    with pytest.raises(lm.InputError, match="no variation"):
        lm.robust_whittle(x, bandwidth=40)
