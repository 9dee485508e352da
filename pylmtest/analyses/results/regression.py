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
from pylmtest.core.arrays import Floats
from pylmtest.core.display import count, format_percent, format_pvalue, in_words, to_precision
from pylmtest.core.regressors import TERMS
from pylmtest.core.report import style
from pylmtest.core.report.document import Table
from pylmtest.core.time.dates import label_text, plain_label
from pylmtest.kernels.numerical.mixture import Mixture
from pylmtest.plot.data import draw_series, outline

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PER_YEAR = "trend_per_year"
_PROBABILITIES = "probability_level_break", "probability_slope_break"
_YEARS_FOR_DECADES = 30.5  # Past a climate normal of 30 years, a trend is reported per decade.
_METHODS = {
    "averaged": (
        "The method is Bayesian model averaging. The coefficients are those of generalised least "
        "squares, averaged over the posterior of ARFIMA models of the noise. Each interval is the "
        "central part of that mixture of Student distributions, and a p-value is twice the "
        "smaller of its probabilities on either side of 0."
    ),
    "mac": (
        "The coefficients are those of least squares, with the memory and autocorrelation "
        "consistent (MAC) variance of Robinson (2005), from the lowest n^0.65 frequencies."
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
        By name: "const", "trend" per observation, the regressors, and a change for each break,
        such as "level after 1898". A standard error is the scale of the Student distribution that
        has as wide a 95% interval. If the noise is nonstationary, the constant cannot be
        estimated. Its standard error is then infinite, which `to_dict` gives as None, and its
        p-value is 1.
    covariance : DataFrame
        The coefficients' covariance, from those standard errors and a typical model's correlations.
    level_breaks, slope_breaks : tuple
        The date, or other index label, of the last value before each break.
    probability_level_break, probability_slope_break : float or None
        The probability that there is such a break, if it was sought. A straight trend is always
        checked for a change of slope, unless you give ``method``, ``d`` or ``order``.
    slopes : DataFrame
        The slope of the trend in each regime, with its 95% interval. It is per year for a dated
        series, and otherwise per observation.
    trend_per_year : float or None
        For a dated series with a trend: its slope before any change. `confidence_interval` takes
        this name too.
    d : float
        The memory parameter of the noise, about the fitted values. It differs from that of
        `diagnose` if the most probable model has another mean, as with shifts.
    d_interval : pair of float or None
        Its 95% interval. This and the next are None with ``method="mac"``.
    probability_nonstationary : float or None
        The probability that d is 1/2 or more.
    periods : tuple of float
        The seasonal periods that were fitted.
    series, fitted : Series
        The values used, and the fitted values, without the seasons.
    parameters : dict
        The options.
    notes : tuple of str
        Warnings about the result, and what was done to the data.

    Examples
    --------
    >>> import pylmtest as lm
    >>> fit = lm.regress(lm.datasets.load("nile"), d=0.4, order=(0, 0))
    >>> round(fit.coefficients["const"], 4), round(fit.stderrs["const"], 4)
    (1150.2362, 50.4051)
    """

    name = "regress"
    _picture = "The series, with the fitted values"

    coefficients: dict[str, float]
    d: float
    d_interval: tuple[float, float] | None = None
    probability_nonstationary: float | None = None
    periods: tuple[float, ...]
    per_year: float | None  # The number of observations in a year, if the series has dates.
    fitted: pd.Series[float]
    laws: dict[str, Mixture]  # Each coefficient's distribution.
    ordinary: dict[str, Mixture]  # The same by ordinary least squares.
    newey_west: dict[str, Mixture]
    later_slopes: tuple[Mixture, ...] = ()
    correlations: Floats
    level_breaks: tuple[Any, ...] = ()
    slope_breaks: tuple[Any, ...] = ()
    probability_level_break: float | None = None
    probability_slope_break: float | None = None

    @property
    def covariance(self) -> pd.DataFrame:
        names, scales = [*self.stderrs], np.array([*self.stderrs.values()])
        with np.errstate(over="ignore", invalid="ignore"):
            found = np.outer(scales, scales) * np.where(np.eye(len(names)), 1, self.correlations)
        return pd.DataFrame(np.where(np.isnan(found), np.inf, found), names, names)

    @cached_property
    def slopes(self) -> pd.DataFrame:
        has_line = self.parameters["trend"] == "ct"
        each = [self.laws["trend"], *self.later_slopes] if has_line else []
        each = [mixture.moved(0, self.per_year or 1) for mixture in each]
        last = self.series.index[-1] if len(self.series) else self._outline().get("last")
        ends = pd.Index([*self.slope_breaks, last][: len(each)], name="until")
        rows = [(mixture.mean.item(), *_ends(mixture)) for mixture in each]
        return pd.DataFrame(rows, ends, ["slope", "lower", "upper"])

    @cached_property
    def stderrs(self) -> dict[str, float]:
        known = {name: mixture.stderr.item() for name, mixture in self.laws.items()}
        return dict.fromkeys(self.coefficients, math.inf) | known

    @cached_property
    def pvalues(self) -> dict[str, float]:
        known = {name: mixture.pvalue.item() for name, mixture in self.laws.items()}
        return dict.fromkeys(self.coefficients, 1.0) | known

    @property
    def _has_dated_trend(self) -> bool:
        return self.parameters["trend"] == "ct" and self.per_year is not None

    @property
    def trend_per_year(self) -> float | None:
        return self.coefficients["trend"] * (self.per_year or 0) if self._has_dated_trend else None

    @property
    def title(self) -> str:
        how = "averaged GLS" if self.parameters["method"] == "averaged" else "MAC"
        return f"Regression with long memory, by {how}"

    def confidence_interval(self, name: str, level: float = 0.95) -> tuple[float, float]:
        """Return the interval of one coefficient."""
        level = options.probability("level", level)
        names = [*self.coefficients, *[_PER_YEAR] * self._has_dated_trend]
        name = options.choice("name", name, names)
        if name in self.coefficients:
            return _ends(self.laws.get(name), level)
        return _ends(self.laws["trend"].moved(0, self.per_year or 0), level)

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each coefficient, with its 95% interval, OLS's and Newey-West's."""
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
            # The option "trend" already has a column of that name.
            row["trend_per_observation" if name == "trend" else str(name)] = cells["coefficient"]
            row |= {f"{name}_{k}": cells[k] for k in ("lower", "upper", "pvalue")}
        if self._has_dated_trend:
            low, high = self.confidence_interval(_PER_YEAR)
            row |= {f"{_PER_YEAR}_lower": low, f"{_PER_YEAR}_upper": high}
        numbers = {name: value if math.isfinite(value) else None for name, value in row.items()}
        return numbers | {"level_breaks": self.level_breaks, "slope_breaks": self.slope_breaks}

    def _fields(self) -> dict[str, Any]:
        frame, covariance = self.to_frame(), self.covariance
        cells = frame.astype(object).where(np.isfinite(frame), None)
        names = "d", "d_interval", "probability_nonstationary", "periods", "per_year", _PER_YEAR
        return {
            **{f"{k}s": cells[k].to_dict() for k in ("coefficient", "stderr", "pvalue")},
            **{
                f"{k}intervals": {t: [r[f"{k}lower"], r[f"{k}upper"]] for t, r in cells.iterrows()}
                for k in ("", "ordinary_", "newey_west_")
            },
            **{name: getattr(self, name) for name in (*names, *_PROBABILITIES)},
            **{k: [*map(plain_label, getattr(self, k))] for k in ("level_breaks", "slope_breaks")},
            "slopes": self.slopes.to_numpy().tolist(),
            "covariance": covariance.astype(object)
            .where(np.isfinite(covariance), None)
            .to_numpy()
            .tolist(),
        }

    def _lead(self) -> tuple[str, ...]:
        trend = {"n": "no constant", "c": "a constant mean", "ct": "a straight line"}
        terms = trend[self.parameters["trend"]]
        if len(self.coefficients) > len(TERMS[self.parameters["trend"]]):
            terms += " and the breaks or regressors"
        text = f"Given {terms}, the noise has d = {self.d:.2f}"
        if self.d_interval and self.parameters["d"] is None:
            low, high = (round(end, 2) + 0.0 for end in self.d_interval)
            text += f", 95% interval {low:.2f} to {high:.2f}"
        lines = [f"{text}.", *self._rates()]
        if self.parameters["trend"] == "ct" and not self.slope_breaks:
            is_clear = self.pvalues["trend"] < 0.05
            lines.append(
                f"The trend is {'' if is_clear else 'not '}significant at the 5% level, allowing "
                "for the memory of the noise."
            )
        return (*lines, *self._changes())

    def _rates(self) -> list[str]:
        """Give the slope of each regime per year, or per decade in a long record."""
        if not (self._has_dated_trend or self.slope_breaks):
            return []
        years = self._outline().get("length", self.nobs) / (self.per_year or math.inf)
        is_long = years >= _YEARS_FOR_DECADES
        unit = "decade" if is_long else "year" if self._has_dated_trend else "observation"
        rates = [
            "{}, 95% interval {} to {}".format(*to_precision(row, row[2] - row[1]))
            for row in (self.slopes * (10 if is_long else 1)).to_numpy().tolist()
        ]
        later = zip(map(label_text, self.slope_breaks), rates[1:], strict=True)
        return [
            f"The trend per {unit} is {'at first ' * bool(self.slope_breaks)}{rates[0]}."
            + "".join(f" After {date} it is {rate}." for date, rate in later)
            + ' The row "trend" is per observation.' * self._has_dated_trend
        ]

    def _changes(self) -> list[str]:
        """Say whether the trend has changed, and whether the level has shifted."""
        lines, chances = [], (self.probability_slope_break, self.probability_level_break)
        for event, chance in zip(("trend has changed", "level has shifted"), chances, strict=True):
            if chance is not None:
                lines.append(f"The probability that the {event} is {format_percent(chance)}.")
        if self.slope_breaks and self.probability_slope_break is None:
            changes = [*self.pvalues.values()][-len(self.slope_breaks) :]
            is_clear = min(changes) < 0.05 / len(changes)  # By Bonferroni's bound.
            has = "has changed" if is_clear else "has changed no more than this noise could explain"
            lines.append(f"At the 5% level the trend {has}.")
        return lines

    def _table(self) -> Table:
        rows: list[tuple[str, ...]] = []
        terms = [(name, name, 1.0) for name in self.coefficients]
        if self._has_dated_trend and self.per_year != 1:
            terms.insert(2, ("trend per year", "trend", self.per_year or 1))
        for label, name, factor in terms:
            value, each = (
                factor * self.coefficients[name],
                (self.laws, self.newey_west, self.ordinary),
            )
            pairs = [factor * np.array(_ends(laws.get(name))) for laws in each]
            width = next(high - low for low, high in pairs if math.isfinite(low))
            texts = [
                " to ".join(to_precision(pair.tolist(), width))
                if math.isfinite(pair[0])
                else "none"
                for pair in pairs
            ]
            pvalue = format_pvalue(self.pvalues[name], False) if name in self.laws else ""
            rows.append((label, *to_precision((value,), width), pvalue, *texts))
        header = "Term", "Estimate", "p-value", "95% interval", "By Newey-West", "Ordinary"
        return Table(header, rows, numeric=5)

    def _design(self) -> str:
        """Say what was regressed on what, and how many values were missing."""
        data, usual = self._outline(), {"const": "a constant", "trend": "a linear trend"}
        terms = [usual.get(name, name) for name in self.coefficients]
        terms += [f"seasonal terms of period {period:g}" for period in self.periods]
        text = f"We regressed {data.get('name') or 'the series'} on {in_words(terms)}."
        if missing := data.get("length", 0) - data.get("count", 0):
            text += f" The fit allowed for {count(missing, 'missing value')}."
        return text

    def _method(self) -> str:
        return (
            f"{self._design()} {_METHODS[self.parameters['method']]} The ordinary interval takes "
            "the errors to be independent, and Newey and West's (1987), with "
            "floor(4 (n/100)^(2/9)) lags, to have short memory."
        )

    def _draw(self, ax: Axes) -> None:
        times, entries = draw_series(self.series, ax, self.title)
        rows = np.flatnonzero(self.fitted.notna())
        fitted = self.fitted.to_numpy()[rows]
        shown = outline(fitted)
        is_line, others = (
            self.coefficients.keys() <= {"const", "trend"},
            self.coefficients.keys() - {"const", "trend"},
        )
        # With regressors the fitted values are jagged, and a thick line would hide the series.
        width = 2 if len(others) == len(self.level_breaks + self.slope_breaks) else 0.8
        (entries["fitted"],) = ax.plot(times[rows[shown]], fitted[shown], color=style.RED, lw=width)
        name, ends = [*self.coefficients][-1], rows[[0, -1]]
        if is_line and name in self.laws:
            # The limits of a slope are drawn through the middle of the fitted line.
            offsets = ends - rows.mean() if name == "trend" else np.ones(2)
            for label, laws, look in (
                ("95% limits", self.laws, {"color": style.RED, "linestyle": "--"}),
                ("by Newey-West", self.newey_west, {"color": "black", "linestyle": ":"}),
            ):
                changes = np.array(_ends(laws[name])) - self.coefficients[name]
                limits = fitted[[0, -1], None] + np.outer(offsets, changes)
                entries[label] = ax.plot(times[ends], limits, **look)[0]  # type: ignore[arg-type]
        style.legend_above(ax, entries)
