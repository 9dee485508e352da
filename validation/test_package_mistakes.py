"""The mistakes in published R packages, which docs/reference/r-equivalents.md describes, are real.

The first tests show the untouched package failing on an input whose answer is known. The last
shows that each correction is needed, and that nothing is left once all of them are made.
"""

import dataclasses

import numpy as np
import pytest

import pylmtest as lm
from pylmtest.r import comparison as bridge
from pylmtest.r import session
from validation.against_r.cases import COMPARISONS
from validation.against_r.series import all_series


@pytest.fixture
def in_r(require_r):
    """Return a function that evaluates an untouched package's call on a series x."""

    def evaluate(call, x):
        require_r(call.split("::")[0])
        function = session.interface().evalr(f"function(x) suppressWarnings({call})")
        return function(session.to_r(x))[0]

    return evaluate


def _exact_power_law(d, n=501):
    """Return a series whose periodogram is proportional to frequency to the power -2d."""
    j = np.arange(1, n // 2 + 1)
    return np.fft.irfft(np.r_[0, j**-d * np.exp(1j * j**2)], n)


def test_local_w_misses_an_exact_power_law(in_r):
    x = _exact_power_law(0.3)
    assert lm.local_whittle(x, bandwidth=56).d == pytest.approx(0.3, abs=1e-7)
    theirs = in_r("LongMemoryTS::local.W(x, 56)$d", x)
    assert abs(theirs - 0.3) > 0.01
    # Its answer is the minimum of the contrast with m - 2 for m, to the precision of optimize().
    logs, d = np.log(2 * np.pi * np.arange(1, 57) / x.size), np.linspace(0, 0.6, 60_001)
    contrast = np.log(np.exp(2 * np.outer(d - 0.3, logs)).mean(axis=1)) - 2 * d * logs.sum() / 54
    assert theirs == pytest.approx(d[contrast.argmin()], abs=1e-4)


def test_qu_test_finds_a_departure_from_an_exact_power_law(in_r):
    x = _exact_power_law(0.3)
    assert lm.qu_test(x, bandwidth=77, prewhiten=False).statistic < 1e-5
    assert in_r("LongMemoryTS::Qu.test(x, 77, 0.02)$W.stat", x) > 0.1


def test_elw2s_gives_the_mean_no_weight_at_a_quarter(in_r):
    # Shimotsu's weight is 1 at the first of these values of d, and 0 at the second.
    weights = [in_r("LongMemoryTS:::wd.elw(x)", d) for d in (0.25, 1.0)]
    assert weights == pytest.approx([0, 1])


def test_elw2s_does_not_remove_the_trend_that_it_is_asked_to(in_r):
    x = all_series()["trend-300"]
    level, line = (in_r(f"LongMemoryTS::ELW2S(x, 40, trend_order = {k})$d", x) for k in (0, 1))
    assert level == line
    assert lm.two_step_whittle(x).d - lm.two_step_whittle(x, trend="ct").d > 0.1


def test_cusum_test_depends_on_the_level_of_the_series(in_r):
    x = all_series()["t3-211"]
    theirs = [in_r('memochange::cusum_test(x, type = "SK")[1, 4]', x + c) for c in (0, 10)]
    ours = [lm.persistence_break_test(x + c, d=0.1).statistic for c in (0, 10)]
    assert ours[0] == pytest.approx(ours[1])
    assert theirs[0] != pytest.approx(theirs[1], rel=0.1)


def test_snwilcoxon_does_not_trim(in_r):
    x = all_series()["t3-211"] + 3 * (np.arange(211) < 40)
    trims = (0.15, 0.4)
    theirs = [in_r(f"memochange::snwilcoxon(x, 0.1, tau = {trim})[4]", x) for trim in trims]
    ours = [lm.mean_break_test(x, "wilcoxon", 0.1, trim=trim).statistic for trim in trims]
    assert theirs[0] == theirs[1] == pytest.approx(ours[0], abs=5e-4)
    assert ours[1] < 0.9 * ours[0]


@pytest.mark.parametrize(
    ("key", "mistake", "series", "options"),
    [
        ("pkg_longmemoryts_local_w", "divisor", "nile", {}),
        ("pkg_longmemoryts_qu", "divisor", "nile", {"prewhiten": False}),
        ("ref_two_step_on_longmemoryts", "weight", "d-0.2-499", {}),
        ("ref_two_step_on_longmemoryts", "first", "d0.2-97", {}),
        ("ref_two_step_on_longmemoryts", "trend", "trend-300", {"trend": "ct"}),
        ("pkg_memochange_cusum_test", "level", "unemployment", {"d": 0.25}),
    ],
)
def test_a_correction_is_needed_and_leaves_no_difference(require_r, key, mistake, series, options):
    (corrected,) = (c for c in COMPARISONS if c.key == key)
    require_r(*corrected.packages)
    x = all_series()[series]
    ours = bridge.ask_python(corrected, x, options)

    def differences(comparison):
        return bridge.compare(comparison, ours, bridge.ask_r(comparison, x, options))

    assert all(difference.agrees for difference in differences(corrected))
    uncorrected = dataclasses.replace(corrected, r_options={"uncorrected": mistake})
    assert max(difference.size for difference in differences(uncorrected)) > 1e-3
