"""What `regress` returns."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pylmtest.analyses.results.base import Analysis
from pylmtest.core import options
from pylmtest.core.display import format_pvalue, to_precision
from pylmtest.core.regressors import TERMS
from pylmtest.core.report import style
from pylmtest.core.report.document import Table
from pylmtest.kernels.numerical.mixture import Mixture
from pylmtest.plot.data import draw_series, outline

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PER_YEAR = "trend_per_year"
_METHODS = {
    "averaged": (
        "The method is Bayesian model averaging. The coefficients are those of generalised least "
        "squares, averaged over the posterior of ARFIMA models of the noise. Each interval is the "
        "central part of that mixture of Student distributions, and a p-value twice its tail "
        "beyond 0."
    ),
    "mac": (
        "The coefficients are those of least squares, with the memory and autocorrelation "
        "consistent variance of Robinson (2005), from the lowest n^0.65 frequencies."
    ),
}


def _ends(mixture: Mixture | None, level: float = 0.95) -> tuple[float, float]:
    if mixture is None:
        return -math.inf, math.inf
    low, high = mixture.interval(level)
    return low.item(), high.item()


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Regression(Analysis):
    """A mean, a trend and the effects of regressors, with their uncertainty.

    Attributes
    ----------
    coefficients, stderrs, pvalues : dict
        By name: "const", "trend" per observation, then the regressors. A standard error is the
        scale of the Student distribution that has as wide a 95% interval. For a level that cannot
        be estimated it is infinite, which `to_dict` gives as None, and the p-value is 1.
    trend_per_year : float or None
        For a dated series with a trend. `confidence_interval` takes this name too.
    d : float
        The memory parameter of the noise, given these terms. It differs from the verdict's d if
        the most probable model has another mean, such as one with shifts.
    d_interval : pair of float or None
        Its 95% interval, by the averaged method.
    probability_nonstationary : float or None
        The probability that d is 1/2 or more, by the averaged method.
    periods : tuple of float
        The seasonal periods that were fitted.
    series, fitted : Series
        The values used, and what the coefficients give for them, without the seasons.
    parameters : dict
        The options.
    notes : tuple of str
        Whatever a reader of the result should know.

    Examples
    --------
    >>> import pylmtest as lm
    >>> fit = lm.regress(lm.datasets.load("nile"), d=0.4, order=(0, 0))
    >>> round(fit.coefficients["const"], 4), round(fit.stderrs["const"], 4)
    (1150.2362, 50.4051)
    """

    name = "regress"
    _picture = "The series, with what the coefficients give"

    coefficients: dict[str, float]
    d: float
    d_interval: tuple[float, float] | None = None
    probability_nonstationary: float | None = None
    periods: tuple[float, ...]
    per_year: float | None
    fitted: pd.Series[float]
    laws: dict[str, Mixture]
    ordinary: dict[str, Mixture]
    newey_west: dict[str, Mixture]

    @cached_property
    def stderrs(self) -> dict[str, float]:
        known = {name: mixture.stderr.item() for name, mixture in self.laws.items()}
        return dict.fromkeys(self.coefficients, math.inf) | known

    @cached_property
    def pvalues(self) -> dict[str, float]:
        known = {name: mixture.pvalue.item() for name, mixture in self.laws.items()}
        return dict.fromkeys(self.coefficients, 1.0) | known

    @property
    def _is_yearly(self) -> bool:
        return self.parameters["trend"] == "ct" and self.per_year is not None

    @property
    def trend_per_year(self) -> float | None:
        return self.coefficients["trend"] * (self.per_year or 0) if self._is_yearly else None

    @property
    def title(self) -> str:
        how = "averaged GLS" if self.parameters["method"] == "averaged" else "MAC"
        return f"Regression with long memory, by {how}"

    def confidence_interval(self, name: str, level: float = 0.95) -> tuple[float, float]:
        """Return the interval of one coefficient."""
        level = options.probability("level", level)
        names = [*self.coefficients, *[_PER_YEAR] * self._is_yearly]
        name = options.choice("name", name, names)
        if name in self.coefficients:
            return _ends(self.laws.get(name), level)
        return _ends(self.laws["trend"].moved(0, self.per_year or 0), level)

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each coefficient, with our 95% interval and the two usual ones."""
        rows = [
            [value, self.stderrs[name], self.pvalues[name], *_ends(self.laws.get(name))]
            + [end for laws in (self.ordinary, self.newey_west) for end in _ends(laws[name])]
            for name, value in self.coefficients.items()
        ]
        ends = [k + end for k in ("", "ordinary_", "newey_west_") for end in ("lower", "upper")]
        index = pd.Index([*self.coefficients], name="term")
        return pd.DataFrame(rows, index, ["coefficient", "stderr", "pvalue", *ends])

    def _row(self) -> dict[str, Any]:
        row: dict[str, Any] = {}
        for name, cells in self.to_frame().iterrows():
            # The column "trend" is that of the option.
            row["trend_per_observation" if name == "trend" else str(name)] = cells["coefficient"]
            row |= {f"{name}_{k}": cells[k] for k in ("lower", "upper", "pvalue")}
        return {name: value if math.isfinite(value) else None for name, value in row.items()}

    def _fields(self) -> dict[str, Any]:
        frame = self.to_frame()
        cells = frame.astype(object).where(np.isfinite(frame), None)
        names = "d", "d_interval", "probability_nonstationary", "periods", _PER_YEAR
        return {
            **{f"{k}s": cells[k].to_dict() for k in ("coefficient", "stderr", "pvalue")},
            **{
                f"{k}intervals": {t: [r[f"{k}lower"], r[f"{k}upper"]] for t, r in cells.iterrows()}
                for k in ("", "ordinary_", "newey_west_")
            },
            **{name: getattr(self, name) for name in names},
        }

    def _lead(self) -> tuple[str, ...]:
        trend = {"n": "no constant", "c": "a constant mean", "ct": "a straight line"}
        terms = trend[self.parameters["trend"]]
        if len(self.coefficients) > len(TERMS[self.parameters["trend"]]):
            terms += " and the regressors"
        text = f"Given {terms}, the noise has d = {self.d:.2f}"
        if self.d_interval and self.parameters["d"] is None:
            text += ", 95% interval " + " to ".join(f"{end:.2f}" for end in self.d_interval)
        lines = [f"{text}."]
        if self.trend_per_year is not None:
            low, high = self.confidence_interval(_PER_YEAR)
            texts = to_precision((self.trend_per_year, low, high), high - low)
            lines.append(
                "The trend per year is {}, 95% interval {} to {}. The table gives it per "
                "observation.".format(*texts)
            )
        if self.parameters["trend"] == "ct":
            is_clear = self.pvalues["trend"] < 0.05
            lines.append(
                f"At the 5% level the trend is {'more' if is_clear else 'no more'} than this noise "
                "could give by chance."
            )
        return tuple(lines)

    def _table(self) -> Table:
        rows: list[tuple[str, ...]] = []
        for name, value in self.coefficients.items():
            pairs = [_ends(laws.get(name)) for laws in (self.laws, self.newey_west, self.ordinary)]
            width = next(high - low for low, high in pairs if math.isfinite(low))
            texts = [
                " to ".join(to_precision(pair, width)) if math.isfinite(pair[0]) else "none"
                for pair in pairs
            ]
            pvalue = format_pvalue(self.pvalues[name], False) if name in self.laws else ""
            rows.append((name, *to_precision((value,), width), pvalue, *texts))
        header = "Term", "Estimate", "p-value", "95% interval", "By Newey-West", "Ordinary"
        return Table(header, rows, numeric=5)

    def _method(self) -> str:
        return (
            f"{_METHODS[self.parameters['method']]} The ordinary interval takes the errors to be "
            "independent, and Newey and West's (1987), with floor(4 (n/100)^(2/9)) lags, to have "
            "short memory."
        )

    def _draw(self, ax: Axes) -> None:
        times, entries = draw_series(self.series, ax, self.title)
        rows = np.flatnonzero(self.fitted.notna())
        fitted = self.fitted.to_numpy()[rows]
        shown = outline(fitted)
        is_line = self.coefficients.keys() <= {"const", "trend"}
        width = 2 if is_line else 0.8
        (entries["fitted"],) = ax.plot(times[rows[shown]], fitted[shown], color=style.RED, lw=width)
        name, ends = [*self.coefficients][-1], rows[[0, -1]]
        if is_line and name in self.laws:
            # The limits of a slope are drawn through the middle of the fitted line.
            lever = ends - rows.mean() if name == "trend" else np.ones(2)
            for label, laws, look in (
                ("95% limits", self.laws, {"color": style.RED, "linestyle": "--"}),
                ("by Newey-West", self.newey_west, {"color": "black", "linestyle": ":"}),
            ):
                changes = np.array(_ends(laws[name])) - self.coefficients[name]
                limits = fitted[[0, -1], None] + np.outer(lever, changes)
                entries[label] = ax.plot(times[ends], limits, **look)[0]  # type: ignore[arg-type]
        style.legend_above(ax, entries)
