"""The page of the manual that says what checks each method, and how strict the tests are."""

import pandas as pd

from pylmtest.analyses.catalogue import DECLARATIONS
from pylmtest.catalogue import ESTIMATORS, TESTS
from validation import pages
from validation.against_r.cases import COMPARISONS
from validation.calibration.report import RESULTS as RATES
from validation.mutation import mutants
from validation.mutation.trial import PATIENCE
from validation.papers.cells import recorded_cells

_METHODS = """
A **published package** is the strongest witness, since others wrote it. **Our own R** is written from the same formulas as the Python,
so it catches coding errors and not a misreading that both share; [Validation against R](against-r.md) has both. **A paper's tables** check the
reading: the count is of [simulated cells that agree](papers.md). **Simulation** measures [size, power or coverage](calibration.md).
"""
_COUNTS = """
**A published R package is a witness for {tests} of the {all_tests} tests and {estimators} of the {all_estimators} estimators.** A package counts only if it computes the whole
statistic or estimate. Where our own R finishes what a package begins, the table names that package under "Our own R", and it does not count.

These tests and estimators have none, and neither has `diagnose`: {without}.

A witness covers the numbers in the third column, for the options that both sides have. Qu's test is compared without prewhitening, the tests for a break
at a given d, and Beran's test at our fit. For `find_breaks`, `regress` and `forecast`, a package checks a classical special case and not the averaging over models.
Some packages agree only after a mistake in them is corrected, or a difference of convention is allowed for; [Coming from R](../reference/r-equivalents.md) lists each.
"""
_PART = "plain R on "
_MUTANTS = """
`python -m validation.mutation` plants one small mistake at a time, and runs the tests that reach it. A mistake swaps an operator or a
function such as min for its opposite, drops a sign or a `not`, or adds 1 to a number. Snapshots and the examples in docs are left out,
since they only pin. A mistake is caught if a test fails or hangs within about {patience} seconds of tests.

**Of {count} mistakes, drawn at random from {population:,}, the tests catch {caught}: {share:.1%}.** Those that change no result are
counted as missed. Each is listed in `validation/mutation/results.csv`.

{unseen} Some tests restate a tuning constant inside an independent computation. They catch a change in that constant, but do not
show that it is well chosen.
"""
_UNSEEN = "No test was written with sight of this sample."
_SEEN = "Some tests were written with sight of this sample, and without them {:.1%} were caught."


def witnessed(methods):
    """Return the names of the methods whose whole statistic a published package computes."""
    published = {c.method for c in COMPARISONS if c.kind == "package"}
    return [method.name for method in methods if method.name in published]


def _counts():
    tests, estimators = witnessed(TESTS), witnessed(ESTIMATORS)
    without = (m.name for m in (*TESTS, *ESTIMATORS) if m.name not in tests + estimators)
    return _COUNTS.format(
        tests=len(tests),
        all_tests=len(TESTS),
        estimators=len(estimators),
        all_estimators=len(ESTIMATORS),
        without=", ".join(f"`{name}`" for name in without),
    )


def _own_r(comparisons):
    parts = [c.reference.removeprefix(_PART) for c in comparisons if c.reference.startswith(_PART)]
    if parts:
        return f"yes, with a part from {', '.join(parts)}"
    return "yes" * any(c.kind == "paper" for c in comparisons)


def _method_rows():
    cells = recorded_cells()
    in_papers = cells.groupby(cells["test"].str.split().str[0])["agrees"].agg(["sum", "size"])
    rated = set(pd.read_csv(RATES / "notes.csv")["test"])
    covered = set(pd.read_csv(RATES / "estimators.csv")["estimator"])
    simulated = dict.fromkeys(rated, "size and power") | dict.fromkeys(covered, "coverage")
    simulated["find_breaks"] = "false and missed breaks"
    simulated |= dict.fromkeys(
        ["equal_memory_test", "cointegration_test"], "[size and power](several-series-rates.md)"
    )
    simulated["regress"] = "coverage"
    simulated["forecast"] = "coverage, and [errors on public series](forecast-errors.md)"
    simulated["diagnose"] = "[error rates](verdict-rates.md)"
    for name in DECLARATIONS:
        own = [c for c in COMPARISONS if c.method == name]
        published = [c for c in own if c.kind == "package"]
        packages = dict.fromkeys(c.reference.split(",")[0] for c in published)
        fields = dict.fromkeys(f for c in published for f, t in c.tolerances.items() if t.limit)
        yield [
            f"`{name}`",
            ", ".join(packages) or "none",
            ", ".join(f"`{field}`" for field in fields),
            _own_r(own),
            "{} of {}".format(*in_papers.loc[name]) if name in in_papers.index else "",
            simulated.get(name, ""),
        ]


def evidence_page():
    found = pd.read_csv(mutants.RESULTS).eval("caught = not survived")
    areas = found.groupby("area")["caught"].agg(["size", "sum"]).reset_index()
    is_unseen = found["survived"].equals(found["survived_unseen"])
    figures = _MUTANTS.format(
        patience=PATIENCE,
        count=len(found),
        population=found["population"].max(),
        caught=found["caught"].sum(),
        share=found["caught"].mean(),
        unseen=_UNSEEN if is_unseen else _SEEN.format(1 - found["survived_unseen"].mean()),
    )
    header = [
        "Method",
        "Published R package",
        "What it checks",
        "Our own R",
        "A paper's tables",
        "Simulation",
    ]
    return pages.page(
        "What checks each method",
        "evidence",
        _METHODS,
        _counts(),
        pages.table(header, _method_rows()),
        "## Would the tests catch a mistake?",
        figures,
        pages.table(["Code", "Mistakes", "Caught"], areas.to_numpy().tolist()),
    )
