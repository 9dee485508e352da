"""A second witness: statsmodels, arch and pyelw, where they have the method."""

import importlib

import numpy as np
import pytest

import pylmtest as lm
from pylmtest.kernels.spectral import local_whittle
from validation.against_r.series import all_series

pytestmark = [
    pytest.mark.filterwarnings("ignore"),
    pytest.mark.parametrize("name", [name for name, x in all_series().items() if x.size < 2100]),
]


@pytest.fixture
def x(name):
    return all_series()[name]


@pytest.fixture
def peer(unavailable):
    def load(module):
        try:
            return importlib.import_module(module)
        except ImportError:
            unavailable(f'{module} is not installed; pip install ".[peers]" adds it.')

    return load


def closed(value):
    return pytest.approx(value, rel=1e-9, abs=1e-9)


def test_kpss(x, peer):
    for trend in ("c", "ct"):
        ours = lm.kpss_test(x, lags="newey-west", trend=trend)
        statistic, _, lags, _ = peer("statsmodels.tsa.stattools").kpss(x, trend, nlags="auto")
        assert (ours.statistic, ours.parameters["lags"]) == (closed(statistic), lags)
        assert ours.statistic == closed(peer("arch.unitroot").KPSS(x, trend=trend).stat)


def test_adf(x, peer):
    for trend, criterion in [("n", "aic"), ("c", "aic"), ("ct", "bic")]:
        ours = lm.adf_test(x, lags=criterion, trend=trend)
        theirs = peer("statsmodels.tsa.stattools").adfuller(x, regression=trend, autolag=criterion)
        assert (ours.statistic, ours.parameters["lags"], ours.nobs) == (
            closed(theirs[0]),
            theirs[2],
            theirs[3],
        )
        assert ours.statistic == closed(
            peer("arch.unitroot").ADF(x, trend=trend, method=criterion).stat
        )


def test_phillips_perron(x, peer):
    for trend in ("n", "c", "ct"):
        for statistic, theirs in (("t", "tau"), ("alpha", "rho")):
            other = peer("arch.unitroot").PhillipsPerron(x, lags=5, trend=trend, test_type=theirs)
            assert lm.pp_test(x, lags=5, trend=trend, statistic=statistic).statistic == closed(
                other.stat
            )


def test_local_whittle(x, peer):
    # pyelw's search stops near 1e-6. Its Velasco objective is ours when 3 divides n and m.
    x = x[: x.size // 3 * 3]
    count, bounds = int(x.size**0.65) // 3 * 3, (-1.0, 2.2)
    for ours, theirs in ((None, "none"), ("velasco", "kolmogorov")):
        other = peer("pyelw").LW(bounds=bounds, taper=theirs).fit(x, m=count)
        estimate = lm.local_whittle(x, bandwidth=count, bounds=bounds, taper=ours)
        assert estimate.d == pytest.approx(other.d_hat_, abs=1e-5)


def test_hurvich_chen_taper(x, peer):
    # pyelw has the frequency itself where we have 2 sin(frequency / 2).
    count = int(x.size**0.65)
    logs = np.log(np.arange(1, count + 1) + 0.5)
    ordinates = local_whittle.hurvich_chen_ordinates(x[None], count)
    d = 1 + local_whittle.minimise(ordinates, logs - logs.mean(), -2.0, 1.2)[0]
    assert d == pytest.approx(peer("pyelw").LW(taper="hc").fit(x, m=count).d_hat_, abs=1e-5)


def test_exact_local_whittle(x, peer):
    count = int(x.size**0.65)
    ours = lm.exact_local_whittle(x, bandwidth=count, bounds=(-1.0, 2.2))
    other = peer("pyelw").ELW(bounds=(-1.0, 2.2), mean_est="mean").fit(x, m=count)
    assert ours.d == pytest.approx(other.d_hat_, abs=1e-5)


def test_two_step_whittle(x, peer):
    count = int(x.size**0.65)
    other = peer("pyelw").TwoStepELW(bounds=(-0.5, 2.0)).fit(np.asarray(x), m=count)
    # pyelw stops at the edge of the first stage's 99% interval.
    window = other.d_step1_ + 2.576 * other.se_step1_ * np.array([-1, 1])
    ours = np.clip(lm.two_step_whittle(x, bandwidth=count).d, *window)
    assert ours == pytest.approx(other.d_hat_, abs=1e-5)
