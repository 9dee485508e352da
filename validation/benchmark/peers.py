"""Our time beside the fastest peer's, on the same input and options, once the answers agree."""

from dataclasses import dataclass

import antropy
import numpy as np
import pyelw
import ruptures
from arch import unitroot
from statsmodels.tsa import stattools

import pylmtest as lm
from pylmtest.r import RUnavailableError, session
from validation.benchmark.timing import best_times

PANEL, PANEL_SAMPLE = 10_000, 200


@dataclass(frozen=True)
class Work:
    """``peers`` maps a name to a Python function of x, or to R code in x. Each gives a number."""

    name: str
    function: object
    options: dict
    field: str
    peers: dict
    goals: dict
    floor: str = "cumsum"
    d: float = 0.2
    tolerance: float = 1e-4
    terms: dict | None = None


def _short(x):
    return int(4 * (len(x) / 100) ** 0.25)


def _m(x):
    return int(len(x) ** 0.65)


def _two_dates(x):
    search = ruptures.KernelCPD("linear", min_size=int(0.15 * len(x)))
    return search.fit(x).predict(2)[:2]


# antropy's own scales at this length, which it does not let the caller choose.
DFA_SCALES = sorted({int(4 * 1.2**k) for k in range(31)})
_EVERYWHERE = {1000: 1, 100_000: 1}
WORK = [
    Work(
        "KPSS",
        lm.kpss_test,
        {},
        "statistic",
        {
            "statsmodels": lambda x: stattools.kpss(x, nlags=_short(x))[0],
            "arch": lambda x: unitroot.KPSS(x, lags=_short(x)).stat,
            "tseries": "tseries::kpss.test(x)$statistic",
        },
        {1000: 0.8, 100_000: 1, "panel": 6},
    ),
    Work(
        "ADF, AIC search",
        lm.adf_test,
        {},
        "statistic",
        {
            "statsmodels": lambda x: stattools.adfuller(x)[0],
            "arch": lambda x: unitroot.ADF(x).stat,
        },
        {1000: 5, 100_000: 200, "panel": 10},
        d=1,
    ),
    Work(
        "ADF, 4 lags",
        lm.adf_test,
        {"lags": 4, "trend": "ct"},
        "statistic",
        {
            "statsmodels": lambda x: stattools.adfuller(x, 4, "ct", autolag=None)[0],
            "arch": lambda x: unitroot.ADF(x, 4, "ct").stat,
            "tseries": "tseries::adf.test(x, k = 4)$statistic",
        },
        _EVERYWHERE,
        d=1,
    ),
    Work(
        "Phillips-Perron",
        lm.pp_test,
        {"trend": "ct"},
        "statistic",
        {
            "arch": lambda x: unitroot.PhillipsPerron(x, _short(x[1:]), "ct").stat,
            "tseries": 'tseries::pp.test(x, type = "Z(t_alpha)")$statistic',
        },
        {1000: 1, 100_000: 10},
        d=1,
    ),
    Work(
        "local Whittle",
        lm.local_whittle,
        {},
        "d",
        {"pyelw": lambda x: pyelw.LW().fit(x, m=_m(x)).d_hat_},
        {1000: 3, 100_000: 1, "panel": 10},
        "rfft",
    ),
    Work(
        "exact local Whittle",
        lm.exact_local_whittle,
        {},
        "d",
        {"pyelw": lambda x: pyelw.ELW(mean_est="mean").fit(x, m=_m(x)).d_hat_},
        {1000: 1, 100_000: 4},
        "rfft",
    ),
    Work(
        "two-step Whittle",
        lm.two_step_whittle,
        {},
        "d",
        {"pyelw": lambda x: pyelw.TwoStepELW().fit(x, m=_m(x)).d_hat_},
        {1000: 1, 100_000: 4},
        "rfft",
    ),
    Work(
        "frac_diff",
        lambda x: lm.frac_diff(x, 0.3, demean=True)[-1],
        {},
        "real",
        {"fracdiff": "fracdiff::diffseries(x, 0.3)[length(x)]"},
        _EVERYWHERE,
        "rfft",
    ),
    Work("GPH", lm.gph, {}, "d", {"fracdiff": "fracdiff::fdGPH(x)$d"}, _EVERYWHERE, "rfft"),
    Work(
        "Sperio", lm.sperio, {}, "d", {"fracdiff": "fracdiff::fdSperio(x)$d"}, _EVERYWHERE, "rfft"
    ),
    # These two peers fit slightly different objectives, so their answers agree only to 0.01.
    Work(
        "Whittle ARFIMA",
        lm.whittle,
        {},
        "d",
        {
            "longmemo": 'longmemo::WhittleEst(x, model = "fARIMA", p = 0, q = 0, '
            "start = list(H = 0.5, AR = numeric(), MA = numeric()))$coefficients[1] - 0.5"
        },
        _EVERYWHERE,
        "rfft",
        tolerance=0.01,
    ),
    Work(
        "exact ARFIMA fit",
        lm.arfima_mle,
        {},
        "d",
        {"fracdiff": "fracdiff::fracdiff(x)$d"},
        _EVERYWHERE,
        "rfft",
        tolerance=0.01,
    ),
    Work(
        "exact ARFIMA(1, d, 1) fit",
        lm.arfima_mle,
        {"order": (1, 1)},
        "d",
        {"fracdiff": "fracdiff::fracdiff(x, 1, 1)$d"},
        {10_000: 0.2},
        "rfft",
        tolerance=0.01,
        terms={"ar": 0.5, "ma": 0.3},
    ),
    Work(
        "DF-GLS, AIC search",
        lm.dfgls_test,
        {},
        "statistic",
        {"arch": lambda x: unitroot.DFGLS(x).stat},
        {10_000: 5},
        d=1,
    ),
    Work(
        "DF-GLS, 4 lags",
        lm.dfgls_test,
        {"lags": 4},
        "statistic",
        {
            "arch": lambda x: unitroot.DFGLS(x, 4).stat,
            "urca": "urca::ur.ers(x, lag.max = 4)@teststat",
        },
        {10_000: 1},
        d=1,
    ),
    Work(
        "Zivot-Andrews, AIC search",
        lm.zivot_andrews_test,
        {},
        "statistic",
        {
            "arch": lambda x: unitroot.ZivotAndrews(x).stat,
            "statsmodels": lambda x: stattools.zivot_andrews(x)[0],
        },
        {10_000: 5},
        d=1,
    ),
    Work(
        "two break dates, with `weigh=False`",
        lm.find_breaks,
        {"count": 2, "max_count": 2, "weigh": False},
        "break_after",
        {"ruptures": _two_dates},
        {10_000: 5},
    ),
    Work(
        "two break dates, with intervals and probabilities",
        lm.find_breaks,
        {"count": 2, "max_count": 2},
        "break_after",
        {"ruptures": _two_dates},
        {10_000: 5},
    ),
    Work(
        "DFA",
        lm.dfa,
        {"scales": DFA_SCALES},
        "hurst",
        {"antropy": antropy.detrended_fluctuation},
        {10_000: 5},
    ),
]


def _in_r(package, code, x):
    """Return a call to R code, with x already in R, or None if the package is missing."""
    try:
        session.versions([package])
    except RUnavailableError:
        return None
    function = session.interface().evalr(f"function(x) as.numeric(suppressWarnings({code}))")
    vector = session.to_r(x)
    return lambda: function(vector)[0]


def _row(work, size, ours, peers, x, scale=1):
    floor = np.cumsum if work.floor == "cumsum" else np.fft.rfft
    (answer, _, *theirs), (seconds, least, *others) = best_times(
        ours, lambda: floor(x, axis=0), *peers.values()
    )
    for other in theirs:
        np.testing.assert_allclose(other, answer, rtol=work.tolerance, atol=work.tolerance)
    other, peer = min(zip(others, peers, strict=True))
    return {
        "work": work.name,
        "size": size,
        "seconds": seconds,
        "peer": peer,
        "ratio": other * scale / seconds,
        "goal": work.goals[size],
        "floor": work.floor,
        "over_floor": seconds / least,
    }


def _single(work, n):
    x = lm.simulate.arfima(n, work.d, **work.terms or {"ar": 0.1}, rng=n)
    peers = {
        name: _in_r(name, peer, x) if isinstance(peer, str) else lambda peer=peer: peer(x)
        for name, peer in work.peers.items()
    }
    peers = {name: call for name, call in peers.items() if call}
    return peers and _row(
        work, n, lambda: getattr(work.function(x, **work.options), work.field), peers, x
    )


def _panel(work):
    x = np.ascontiguousarray(lm.simulate.arfima(1000, work.d, ar=0.1, size=PANEL, rng=0))
    sample = np.ascontiguousarray(x[:, :PANEL_SAMPLE].T)
    peers = {
        name: lambda peer=peer: [peer(row) for row in sample]
        for name, peer in work.peers.items()
        if callable(peer)
    }

    def ours():
        return lm.panel(work.function, x)[work.field][:PANEL_SAMPLE]

    return _row(work, "panel", ours, peers, x, PANEL / PANEL_SAMPLE)


def ratios(sizes=(1000, 10_000, 100_000, "panel")):
    rows = (
        _panel(work) if size == "panel" else _single(work, size)
        for work in WORK
        for size in work.goals
        if size in sizes
    )
    return [row for row in rows if row]
