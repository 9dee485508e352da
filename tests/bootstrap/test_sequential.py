"""The stopping rule's p-values against those of all the draws, and the variates that it shares."""

from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from scipy import stats

from pylmtest.analyses.verdict.joint_test import JointTest, Run
from pylmtest.bootstrap import draws, shocks
from pylmtest.bootstrap.null_model import NullModel
from pylmtest.bootstrap.sequential import StoppingRule


def exact_distribution(rule):
    """Return the null probability of each p-value. Exceedances arrive as from Polya's urn."""
    going, drawn, found = np.ones(1), 0, {}
    for count in rule.stages:
        before, after = np.arange(going.size)[:, None], np.arange(count + 1)
        going = going @ stats.betabinom.pmf(
            after - before, count - drawn, before + 1, drawn - before + 1
        )
        for exceeding in range(count + 1):
            if rule.stops(pvalue := (exceeding + 1) / (count + 1), count):
                found[pvalue] = found.get(pvalue, 0) + going[exceeding]
                going[exceeding] = 0
        drawn = count
    return found


@pytest.mark.parametrize("alpha", [0.01, 0.03, 0.05, 0.1, 0.3])
def test_the_p_value_is_valid_at_every_level_and_exact_up_to_alpha(alpha):
    found = exact_distribution(StoppingRule.at_level(alpha))
    levels = np.array(sorted(found))
    sizes = np.cumsum([found[level] for level in levels])
    assert (sizes <= levels + 1e-9).all()
    assert sizes[levels < alpha] == pytest.approx(levels[levels < alpha])
    assert sizes[-1] == pytest.approx(1)


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.floats(0.002, 0.5), st.integers(-3, 3), st.integers(0, 2**32), st.booleans())
def test_a_test_decides_as_with_all_the_draws(alpha, margin, seed, come_first):
    rule = StoppingRule.at_level(alpha)
    most = rule.stages[-1]
    # The hard cases have about as many exceedances as decide the test, and all of them early.
    exceeds = np.arange(most) < int(alpha * (most + 1)) + margin
    if not come_first:
        np.random.default_rng(seed).shuffle(exceeds)
    by_stage = {count: (exceeds[:count].sum() + 1) / (count + 1) for count in rule.stages}
    assert (rule.pvalue(by_stage) < alpha) == (by_stage[most] < alpha)
    if by_stage[most] < alpha:
        assert rule.pvalue(by_stage) == by_stage[most]


def staged(pooled, rule):
    """Run a joint test whose statistics are the first column, and whose draws are the others."""
    runs = [Run(None, {}, SimpleNamespace(statistic=row[:1], tail="upper")) for row in pooled]
    joint = JointTest(runs, NullModel())
    for count in rule.stages:
        for run, row in zip(runs, pooled, strict=True):
            run.simulated = row[1 : count + 1]
        joint.end_stage(rule, count)
    return joint


@pytest.mark.simulation
@pytest.mark.parametrize(("tests", "correlation"), [(2, 0.8), (4, 0.0), (7, 0.5)])
def test_the_joint_p_value_is_valid_and_nearly_always_decides_as_all_the_draws(tests, correlation):
    rng, rule, repeats = np.random.default_rng(0), StoppingRule(), 1500
    early, full = np.empty((2, repeats))
    for i in range(repeats):
        own, common = rng.standard_normal((tests, 200)), rng.standard_normal(200)
        pooled = np.sqrt(1 - correlation) * own + np.sqrt(correlation) * common
        early[i] = rule.pvalue(staged(pooled, rule).pvalues)
        full[i] = draws.joint_pvalue(pooled[:, 0], pooled[:, 1:])
    for level in (0.01, 0.05, 0.1, 0.2, 0.5, 0.8):
        assert (early <= level).sum() <= stats.binom.ppf(0.999, repeats, level)
    assert_array_equal(early[early <= 0.05], full[early <= 0.05])
    assert ((early < 0.05) != (full < 0.05)).mean() < 0.002


def test_a_test_goes_on_alone_after_the_joint_test_has_stopped():
    pooled = np.random.default_rng(0).standard_normal((7, 200))
    pooled[:, 0] = -9
    pooled[0, 0] = np.sort(pooled[0, 1:40])[-5]
    joint = staged(pooled, StoppingRule())
    assert [*joint.pvalues] == [39]
    assert [run.stopped_at > 39 for run in joint.runs] == [True] + [False] * 6


@pytest.mark.parametrize("kept", [1, 50, 5000])
def test_shared_shocks_are_the_seed_s_own_however_few_are_kept(monkeypatch, kept):
    monkeypatch.setattr(shocks, "_MOST_KEPT", kept)
    for null in (NullModel(), NullModel(0.3, ar=(0.5,)), NullModel(1, ma=(-0.5,))):
        replay = shocks.Replay(5, expected=10**6)
        in_stages = [batch for count in (1, 2, 6) for batch in null.batches(20, count, replay)]
        assert_array_equal(np.vstack(in_stages), np.vstack([*null.batches(20, 9, 5)]))
