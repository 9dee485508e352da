"""The tables that the papers on volatility print, each made from sweeps."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from pylmtest.bootstrap.draws import whole_seed
from pylmtest.catalogue import METHODS
from pylmtest.core import options
from pylmtest.core.errors import InputError
from pylmtest.core.options import PValueMethod, Seed
from pylmtest.core.results.tables import PVALUE, PaperTable
from pylmtest.core.series import SeriesLike, as_sample
from pylmtest.core.time.dates import label_text
from pylmtest.studies.sweep import SEGMENT, sweep

_MEMORY_TESTS = {"Modified R/S": "rs_test", "KPSS": "kpss_test", "V/S": "vs_test"}
_DIFFERENCED_TESTS = {"Z_t": "differenced_pp_test", "KPSS": "differenced_kpss_test"}


class _Sweeps:
    """Sweeps of one series over the same segments and the same values of one option."""

    def __init__(
        self, x: SeriesLike, option: str, values: Any, segments: int, method: str, rng: Seed
    ) -> None:
        self.sample, self._option = as_sample(x), option
        self._series = self.sample.as_series()
        values = values.tolist() if isinstance(values, np.ndarray) else values
        values = tuple(dict.fromkeys(values if np.ndim(values) else [values]))
        self._given = {option: values, "segments": options.integer("segments", segments, 1)}
        self._inference: dict[str, Any] = {"method": method}
        if method != "asymptotic":
            self._inference["rng"] = whole_seed(options.seed(rng))
        self._found: dict[str, pd.DataFrame] = {}

    def run(self, label: str, name: str, **fixed: Any) -> pd.DataFrame:
        inference = self._inference if name.endswith("_test") else {}
        found = sweep(METHODS[name].function, self._series, **self._given, **inference, **fixed)
        if found["error"].notna().all():
            raise InputError(found["error"].iloc[0])
        self._found[label] = found.swaplevel().sort_index(
            level=0, sort_remaining=False, kind="stable"
        )
        return self._found[label]

    def _notes(self) -> tuple[str, ...]:
        """Give each remark once, with the columns that it concerns."""
        labels: dict[str, list[str]] = {}
        for label, found in self._found.items():
            for text in dict.fromkeys([*found["notes"].dropna(), *found["error"].dropna()]):
                labels.setdefault(text, []).append(label)
        return tuple(
            f"For some rows of {'; '.join(names)}: {text}" for text, names in labels.items() if text
        )

    def table(
        self, name: str, title: str, key: str, columns: dict[str, Any], **more: Any
    ) -> PaperTable:
        first = next(iter(self._found.values()))
        ends = first[["start", "end"]].groupby(level=SEGMENT).first().itertuples(index=False)
        given = first.index.get_level_values(1)
        # A rule or an exponent is shown as the count that it gave.
        used = [
            own if pd.isna(k) else int(k) for own, k in zip(given, first[self._option], strict=True)
        ]
        index = pd.MultiIndex.from_arrays(
            [first.index.get_level_values(0), used], names=[SEGMENT, self._option]
        )
        return PaperTable(
            name=name,
            title=title,
            table=pd.DataFrame(columns).set_axis(index),
            spans=tuple(" to ".join(map(label_text, pair)) for pair in ends),
            key=f"{key} The p-values are {self._inference['method']} ones.",
            parameters={**self._given, **more, **self._inference},
            notes=(*self.sample.notes, *self._notes()),
            series=self._series,
        )


def memory_table(
    x: SeriesLike,
    *,
    lags: Sequence[int | str] = (2, 5, 11),
    segments: int = 4,
    method: PValueMethod = "asymptotic",
    rng: Seed = None,
) -> PaperTable:
    """Tabulate the p-values of the R/S, KPSS and V/S tests, for several lags and subsamples.

    This is Table 5 of Giraitis, Kokoszka, Leipus and Teyssiere (2003), who apply it to squared
    returns.

    Parameters
    ----------
    x : array_like
        The series, such as squared returns.
    lags : sequence of int or str
        The numbers of autocovariances in the long-run variance, or rules as in `kpss_test`.
    segments : int
        Into how many consecutive parts of about equal length to cut the series.
    method : {"asymptotic", "bootstrap"}
        How the p-values are found.
    rng : int or numpy.random.Generator, optional
        The seed of the bootstrap.

    Returns
    -------
    PaperTable

    See Also
    --------
    spurious_table, sweep, vs_test

    References
    ----------
    .. [1] Giraitis, L., Kokoszka, P., Leipus, R. and Teyssière, G. (2003). Rescaled variance and
       related tests for long memory in volatility and levels. Journal of Econometrics 112, 265-294.
    .. [2] Andrews, D. W. K. (1991). Heteroskedasticity and autocorrelation consistent covariance
       matrix estimation. Econometrica 59, 817-858. doi:10.2307/2938229
    .. [3] Newey, W. K. and West, K. D. (1994). Automatic lag selection in covariance matrix
       estimation. Review of Economic Studies 61, 631-653. doi:10.2307/2297912
    .. [4] Hobijn, B., Franses, P. H. and Ooms, M. (2004). Generalizations of the KPSS-test for
       stationarity. Statistica Neerlandica 58, 483-502. doi:10.1111/j.1467-9574.2004.00272.x

    Examples
    --------
    >>> import pylmtest as lm
    >>> table = lm.memory_table(lm.datasets.load("nile"), lags=[5], segments=2)
    >>> (table.to_frame() < 0.05).all().tolist()
    [True, False, True]
    """
    sweeps = _Sweeps(x, "lags", lags, segments, method, rng)
    return sweeps.table(
        "memory_table",
        "P-values of three tests of short memory",
        "The null hypothesis is short memory, and the alternative is long memory (Giraitis, "
        "Kokoszka, Leipus and Teyssiere 2003).",
        {PVALUE + k: sweeps.run(k, name)["pvalue"] for k, name in _MEMORY_TESTS.items()},
    )


def spurious_table(
    x: SeriesLike,
    *,
    bandwidth: Sequence[float] = (0.6, 0.65, 0.7, 0.75),
    blocks: Sequence[int] = (2, 4),
    segments: int = 1,
    method: PValueMethod = "asymptotic",
    rng: Seed = None,
) -> PaperTable:
    """Tabulate d and the tests against spurious long memory, by bandwidth and number of blocks.

    This is Table 9 of Shimotsu (2006), who applies it to log realised volatility. With several
    ``segments`` it is his Table 10.

    Parameters
    ----------
    x : array_like
        The series.
    bandwidth : sequence of int or float
        The numbers of Fourier frequencies, or exponents of a segment's length.
    blocks : sequence of int
        The numbers of blocks of the split-sample test.
    segments : int
        Into how many consecutive parts of about equal length to cut the series.
    method : {"asymptotic", "bootstrap"}
        How the p-values are found.
    rng : int or numpy.random.Generator, optional
        The seed of the bootstrap.

    Returns
    -------
    PaperTable

    See Also
    --------
    memory_table, sweep, split_sample_test

    References
    ----------
    .. [1] Shimotsu, K. (2006). Simple (but effective) tests of long memory versus structural
       breaks. Queen's Economics Department Working Paper 1101.

    Examples
    --------
    >>> import pylmtest as lm
    >>> table = lm.spurious_table(lm.datasets.load("nile"), bandwidth=[40, 80], blocks=[2])
    >>> [*table.to_frame().columns[:4]]
    ['d', 'mean d (b=2)', 'W_c (b=2)', 'Z_t']
    """
    sweeps = _Sweeps(x, "bandwidth", bandwidth, segments, method, rng)
    counts = tuple(
        dict.fromkeys(options.integer("blocks", b, 2) for b in np.ravel(blocks).tolist())
    )
    columns = {"d": sweeps.run("d", "two_step_whittle")["d"]}
    tests = {
        f"W_c (b={b})": sweeps.run(f"W_c (b={b})", "split_sample_test", blocks=b) for b in counts
    }
    for b, found in zip(counts, tests.values(), strict=True):
        columns[f"mean d (b={b})"] = found["block_mean"]
    tests |= {label: sweeps.run(label, name) for label, name in _DIFFERENCED_TESTS.items()}
    columns |= {label: found["statistic"] for label, found in tests.items()}
    columns |= {PVALUE + label: found["pvalue"] for label, found in tests.items()}
    return sweeps.table(
        "spurious_table",
        "Estimates of d, and tests against spurious long memory",
        "d is the two-step exact local Whittle estimate, and mean d is its mean over b blocks. W_c "
        "tests that the blocks share one d. Z_t and KPSS test that the d-th difference has short "
        "memory (Shimotsu 2006). A star marks rejection at the 5% level.",
        columns,
        blocks=counts,
    )


TABLES: tuple[Callable[..., PaperTable], ...] = memory_table, spurious_table
