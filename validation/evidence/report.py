"""The page of the manual that says what checks each method, and how strict the tests are."""

import pandas as pd

from pylmtest.analyses.catalogue import DECLARATIONS
from pylmtest.catalogue import ESTIMATORS, TESTS
from pylmtest.multivariate.catalogue import SEVERAL
from validation import pages
from validation.against_r.cases import COMPARISONS
from validation.calibration.report import RESULTS as RATES
from validation.mutation import mutants
from validation.mutation.trial import PATIENCE
from validation.papers.cells import RECOVERED, recorded_cells

_METHODS = (*TESTS, *ESTIMATORS, *SEVERAL.values())
_INTRODUCTION = """
This section holds the evidence that pylmtest computes the right numbers, and shows how often its conclusions are right.
Every test and estimator is compared with R, and most are also run on simulated series whose true nature is known.

**Of the {all} tests and estimators, {published} are checked against a published R package. The other {own} are checked only against R code of our own.**
These counts cover {tests} tests and {estimators} estimators for one series, and {several} methods for several series.

| Page | The question that it answers |
| --- | --- |
| [Validation against R](against-r.md) | Do Python and R give the same numbers? |
| [The papers' tables](papers.md) | Do our tests reproduce the simulations that their authors published? |
| [Error rates of the tests and intervals](calibration.md) | How often does a test reject wrongly, or an interval miss the truth? |
| [Error rates of the verdict](verdict-rates.md) | How often does `diagnose` name the right kind of persistence in a simulated series? |
| [Real series](public-series.md) | Does `diagnose` agree with the literature on public data? |
| [Forecast errors](forecast-errors.md) | How does `forecast` compare with standard methods? |
| [Speed and memory](speed.md) | How long does an analysis take? |
"""
_IN_R = """
A published package is the strongest check, because other people wrote it. We count a package only if it computes the whole statistic or estimate.
Our own R code is written from the same formulas as the Python, so it catches coding errors, but not a misreading of a paper that both versions share.

Most methods have such a package, but these have none: {without}.
There is none for `diagnose` either. For `cointegration_test`, a published package checks the regression coefficients, but not the test statistic.

The table has a row for each method. It names the published R functions that the method is compared with, and the fields of our result that they check.
The last column says whether our own R code checks the method too, and names any package that supplies a part of that code.
"""
_LIMITS = """
A comparison covers only the options that both sides have. Qu's test is compared with its package without prewhitening, the tests for a break at a given
value of the memory parameter d, and Beran's test at the model that we fitted. For `find_breaks`, `regress` and `forecast`, the package checks a classical special case, and not the
averaging over models that they do by default. Some packages agree only after a mistake in them is corrected, or a difference of convention is allowed for.
[Coming from R](../reference/r-equivalents.md) lists each of those.
"""
_SIMULATED = """
Simulation checks what a comparison of code cannot: that a method behaves as its theory says. A test's *size* is how often it rejects a true null hypothesis,
and its *power* is how often it rejects a false one. An interval's *coverage* is how often it contains the true value.

Each row below links to what was measured for a group of methods. The pages behind the links also show where each method does badly.
The error rates of {unmeasured} are not measured in this section.
"""
_PAPERS = """
For {count} of the tests, we also repeated the simulations in the papers that define them, which checks our reading of those papers.
The table counts the published numbers for each test that our simulation reproduces, within sampling error. Unlike the total on the next page, it includes numbers whose design the paper does not state in full.
Most of the misses come from one published table that does not follow from
its printed model, or from designs that a paper does not state in full. [The papers' tables](papers.md) gives the causes.
"""
_PART = "plain R on "
_MUTANTS = """
The package has its own suite of automated tests, and *mutation testing* measures how strict that suite is. It makes one small deliberate mistake in the source code, called a *mutant*,
and runs the tests that execute that line. A mutant swaps an operator or a function such as `min` for its opposite, drops a sign or a `not`, or adds 1 to a number.
It is caught if a test fails or hangs within about {patience} seconds of testing. Tests that only compare with our own earlier output, such as the examples in this manual, are left out.

**Of {count} mutants, drawn at random from {population:,}, the tests caught {caught}, or {share:.1%}.** This was measured on the source of version {version},
so it says nothing of later code, such as the methods for several series. {unseen}

The table divides the mutants by the part of the code that they were in. The share caught is lowest for {weakest}, at {lowest:.0%}.
A mutant that changes no result counts as missed, which understates the shares. On the other hand, some tests repeat a tuning constant inside an independent computation. They catch a change in that constant, but do not
show that it is well chosen.
"""
_MUTATED_VERSION = "0.3.0"
_UNSEEN = "No test was written with sight of these mutants."
_SEEN = "Some tests were written with sight of these mutants, and without them {:.1%} were caught."
_AREAS = {
    "bootstrap": "the bootstrap",
    "statistics": "test statistics and estimators",
    "verdict": "preprocessing and model averaging",
}


def witnessed(methods):
    """Return the names of the methods whose whole statistic a published package computes."""
    published = {c.method for c in COMPARISONS if c.kind == "package"}
    return [method.name for method in methods if method.name in published]


def headline():
    """Count all the tests and estimators, those that a published package checks, and the rest."""
    published = len(witnessed(_METHODS))
    return len(_METHODS), published, len(_METHODS) - published


def _introduction():
    count, published, own = headline()
    return _INTRODUCTION.format(
        all=count,
        published=published,
        own=own,
        tests=len(TESTS),
        estimators=len(ESTIMATORS),
        several=len(SEVERAL),
    )


def _names(names):
    return pages.listed(f"`{name}`" for name in names)


def _own_r(comparisons):
    parts = [c.reference.removeprefix(_PART) for c in comparisons if c.reference.startswith(_PART)]
    if parts:
        return f"yes, with a part from {', '.join(parts)}"
    return "yes" if any(c.kind == "paper" for c in comparisons) else "no"


def _r_parts():
    rows, checked = [], witnessed(_METHODS)
    for name in DECLARATIONS:
        own = [c for c in COMPARISONS if c.method == name]
        published = [c for c in own if c.kind == "package"]
        packages = dict.fromkeys(c.reference.split(",")[0] for c in published)
        fields = dict.fromkeys(f for c in published for f, t in c.tolerances.items() if t.limit)
        cells = ", ".join(packages) or "none", ", ".join(f"`{field}`" for field in fields)
        rows.append([f"`{name}`", *cells, _own_r(own)])
    return [
        "## Which methods are checked against R",
        _IN_R.format(without=_names(m.name for m in _METHODS if m.name not in checked)),
        pages.table(["Method", "Published R function", "What it checks", "Our own R"], rows),
        _LIMITS,
    ]


def _simulation_parts():
    rated = {*pd.read_csv(RATES / "notes.csv")["test"]}
    covered = {*pd.read_csv(RATES / "estimators.csv")["estimator"]}
    studies = {
        "[Size and power](calibration.md#size-and-power)": rated,
        "[Size and power with several series](calibration.md)": {"equal_memory_test", "cointegration_test"},
        "[Coverage of the interval for d](calibration.md#estimators)": covered,
        "[False and missed breaks](calibration.md#counting-breaks)": {"find_breaks"},
        "[Coverage of intervals](calibration.md#means-trends-and-forecasts)": {"regress", "forecast"},
        "[Right and wrong verdicts](verdict-rates.md)": {"diagnose"},
    }  # fmt: skip
    rows = [
        [study, _names(name for name in DECLARATIONS if name in names)]
        for study, names in studies.items()
    ]
    measured = set().union(*studies.values())
    cells = recorded_cells()
    cells = cells[
        ~cells["table"].isin([RECOVERED, "GKLT text"])
    ]  # These use weights that we fitted.
    in_papers = cells.groupby(cells["test"].str.split().str[0])["agrees"].agg(["sum", "size"])
    reproduced = [
        [f"`{name}`", "{} of {}".format(*in_papers.loc[name])]
        for name in DECLARATIONS
        if name in in_papers.index
    ]
    return [
        "## Which methods are checked by simulation",
        _SIMULATED.format(unmeasured=_names(m.name for m in _METHODS if m.name not in measured)),
        pages.table(["What was measured", "Methods"], rows),
        _PAPERS.format(count=len(reproduced)),
        pages.table(["Test", "Published numbers reproduced"], reproduced),
    ]


def _mutation_parts():
    found = pd.read_csv(mutants.RESULTS).eval("caught = not survived")
    areas = found.groupby("area")["caught"].agg(["size", "sum"]).rename(_AREAS)
    shares = areas["sum"] / areas["size"]
    is_unseen = found["survived"].equals(found["survived_unseen"])
    about = _MUTANTS.format(
        patience=PATIENCE,
        count=len(found),
        population=found["population"].max(),
        caught=found["caught"].sum(),
        share=found["caught"].mean(),
        version=_MUTATED_VERSION,
        unseen=_UNSEEN if is_unseen else _SEEN.format(1 - found["survived_unseen"].mean()),
        weakest=shares.idxmin(),
        lowest=shares.min(),
    )
    return [
        "## Would a mistake in the code be caught?",
        about,
        pages.table(["Code", "Mutants", "Caught"], areas.reset_index().to_numpy().tolist()),
        "Every mutant is listed in `validation/mutation/results.csv`, and `python -m validation.mutation` repeats the measurement.",
    ]


def evidence_page():
    parts = _introduction(), *_r_parts(), *_simulation_parts(), *_mutation_parts()
    return pages.page("How the package is checked", "evidence", *parts)
