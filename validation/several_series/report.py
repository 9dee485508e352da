"""The manual's section on the error rates of the tests on several series."""

from pathlib import Path

import pandas as pd

from validation.pages import table
from validation.several_series import study

RESULTS = Path(__file__).with_name("results.csv")
_SIZE = """
The [tests on several series](../guide/cointegration.md) have a study of their own,
`python -m validation.several_series`. For their size, we simulated pairs of ARFIMA series that have
the same d and are not cointegrated. Each row below covers six designs, in which neither, one or
both of the series have an AR coefficient of 0.5, and the shocks have a correlation of 0 or 0.8. A
cell gives the lowest and the highest rejection rate among the six, in percent, at the 5% level.
Each design has {runs} runs of {draws} bootstrap draws, so a rate near 5% has a standard error of one
percentage point.
"""
_SIZE_READING = """
Over all {count} designs, the bootstrap test of cointegration rejects {cointegration} of the time, and
the bootstrap test of equal memory {equal_memory}. The asymptotic test of cointegration is
conservative when the shocks are uncorrelated. That of equal memory rejects too often when the
series' short-run dynamics differ. So prefer the bootstrap. The next designs are harder,
and all have n = 500. A dash marks a test whose null hypothesis does not hold there.
"""
_POWER = """
For power, y = x + u, where u has less memory than x or is a stationary autoregression. The shocks of
u and x have a correlation of 0.5, and each design has {runs} runs of {draws} draws. The
Phillips-Ouliaris test is the $Z_t$ test of the arch package, with a constant. It assumes that x has
a unit root, so it is shown only where that holds. The last two columns use only one of our test's
two bands of frequencies.
"""
_POWER_READING = """
Where d is known to be 1, the Phillips-Ouliaris test is the more powerful, since it need not
estimate d. Ours is for series whose d is unknown, or below 1. Neither band is better in every
design, which is why the test uses both.

The last table gives the power of the test of equal memory, when the two series' d differ by 0.2.
The report of `cointegration` rejects equal memory only if both p-values do. **The test is not
reliable for cointegrated series.** In the cointegrated designs above the memory is equal, yet the
bootstrap rejects {alone} of the time, and both p-values together reject {both}.
"""
_TESTS = {
    "cointegration": "Cointegration, bootstrap",
    "cointegration_asymptotic": "Cointegration, asymptotic",
    "equal_memory": "Equal memory, bootstrap",
    "equal_memory_asymptotic": "Equal memory, asymptotic",
}
_POWER_COLUMNS = {
    "cointegration": "Our bootstrap test",
    "phillips_ouliaris": "Phillips-Ouliaris",
    "wide_only": "Wide band alone",
    "narrow_only": "Narrow band alone",
}


def recorded(designs):
    """Return the stored rates of some designs, in their order."""
    rates = pd.read_csv(RESULTS).set_index(list(study.Design._fields), drop=False)
    return rates.loc[[tuple(design) for design in designs]].reset_index(drop=True)


def _percent(rate, places=0):
    return "-" if pd.isna(rate) else f"{100 * rate:.{places}f}"


def _span(rates, places=1, unit=""):
    return " to ".join(_percent(rate, places) + unit for rate in (rates.min(), rates.max()))


def _size():
    nulls, others = recorded(study.NULLS), recorded(study.OTHER_NULLS.values())
    spans = [
        [f"{n:,}", f"{d:g}", *(_span(own[test]) for test in _TESTS)]
        for (n, d), own in nulls.groupby(["n", "d"])
    ]
    others.loc[others["d"] != others["d_u"], ["equal_memory", "equal_memory_asymptotic"]] = None
    harder = [
        [name, *(_percent(row[test], 1) for test in _TESTS)]
        for name, (_, row) in zip(study.OTHER_NULLS, others.iterrows(), strict=True)
    ]
    overall = {test: _span(nulls[test], unit="%") for test in _TESTS}
    return (
        _SIZE.format(runs=study.SIZE_RUNS, draws=study.SIZE_DRAWS),
        table(["n", "d", *_TESTS.values()], spans),
        _SIZE_READING.format(count=len(nulls), **overall),
        table(["Design", *_TESTS.values()], harder),
    )


def _power():
    related, unequal = recorded(study.COINTEGRATED), recorded(study.UNEQUAL)
    found = [
        [
            f"{row['n']:,}",
            f"{row['d']:g}",
            f"AR(1), {row['ar_u']:g}" if row["ar_u"] else f"d = {row['d_u']:g}",
            *(_percent(row[column]) for column in _POWER_COLUMNS),
        ]
        for _, row in related.iterrows()
    ]
    rules = ["equal_memory", "equal_memory_asymptotic", "equal_memory_both"]
    differing = [
        [f"{row['n']:,}", f"{row['d']:g} and {row['d_u']:g}", *map(_percent, row[rules])]
        for _, row in unequal.iterrows()
    ]
    alone, _, both = (_span(related[rule], 0, "%") for rule in rules)
    return (
        _POWER.format(runs=study.POWER_RUNS, draws=study.POWER_DRAWS),
        table(["n", "d of x", "u", *_POWER_COLUMNS.values()], found),
        _POWER_READING.format(alone=alone, both=both),
        table(["n", "d", "Bootstrap", "Asymptotic", "Both"], differing),
    )


def several_series_section():
    return "\n\n".join(block.strip() for block in ("## Several series", *_size(), *_power()))
