"""The page of the manual that compares our numbers with R's."""

from validation.against_r.cases import COMPARISONS, cases_of, differences, load_recording
from validation.against_r.environment import NOT_IN_ENVIRONMENT
from validation.against_r.series import several_series
from validation.pages import listed, page, table

_INTRODUCTION = """
Does pylmtest compute the same numbers as R? Every test, estimator and distribution was run in both
languages on the same input, and the answers were compared. A *case* is one input with one set of options.
**Of {cases:,} cases, {agree} agree within the tolerances on this page.**

Agreement shows that a formula is computed correctly. Whether the method is reliable is a different question,
which the [other studies](index.md) take up.

## How the comparisons are made

The series include white noise, ARMA processes, ARFIMA processes with a memory parameter d from -0.4 to 1.3,
a trend, a break, heavy tails and three real series. Their lengths are odd, even and prime, from 50 to 10,000.
A method's first set of options runs on every series that suits it, and each further set on a quarter of them.
The methods for several series are compared on {sets} sets of series, simulated and real, or on those sets that suit the method.

A difference is relative where R's number exceeds 1 in size, and absolute otherwise. Whole numbers, such as lags,
bandwidths and ranks, must be equal, and are not listed. Most comparisons run R afresh whenever the project is tested.
Those marked *recorded* need a package that conda-forge does not build for the current R: {absent}.
They run afresh wherever that package is installed, and use its stored answers elsewhere.

The stored answers come from {versions}.
The Python packages statsmodels, arch and pyelw give a further check, in `validation/test_peers.py`.
"""
_PACKAGES = """
A published package is the strongest check, because other people wrote it. Each row below compares one of our functions with
one R function. It gives the number of cases, the largest difference in each quantity over those cases, and the tolerance, which is the largest
difference that we accept. The number in brackets refers to the [reason for that tolerance](#reasons-for-the-tolerances).
The quantities are named as in our results, except that the `stderr` of an estimator is the asymptotic one, which R reports. Of the others, `cdf` is a distribution function and `sf` is its upper tail.

Some packages have a mistake, or follow another convention than the textbook. We then either correct the R function or adopt
its convention for the comparison, and the brackets after its name say which adjustment was made.
[Coming from R](../reference/r-equivalents.md) explains the main ones. The numerical searches in LongMemoryTS and arfima are run to full precision.

{closeness} The larger differences arise where a p-value is read from a table, or where R approximates a likelihood or ends its search early.
"""
_OWN = """
The second check is R code that we wrote from the published formulas, in `r_reference/methods`. The table calls it "plain R", and names any
package that supplies a part of the computation. Such code catches a coding error, but it cannot catch a misreading of a paper that
both versions share. It is most convincing when its writer has not seen the Python, which is true of only some of it:

- The R code for the methods for several series was written from the formulas, without sight of the Python.
- So was the code for `diagnose`, for the tests that it runs, and for the spectral estimators of d. The exceptions are the choice of ARMA orders,
  the prewhitening and the distribution of Qu's test, the automatic bandwidth, the model with added noise, and the finite-sample standard errors.
  For `diagnose`, some details of the search for break dates, and of the rule that tells a trend from a moving level, were settled by reading the Python.
- The rest was not written independently.

The probabilities from `diagnose` are compared on short series, where several models keep some probability. Its
[preprocessing](../methods/preprocessing.md) has no counterpart in R, so it is not compared.

The columns are those of the table above. {closeness} The largest differences arise where one side simulates a distribution, or
integrates numerically over a prior.
"""
_REASONS = """
Each tolerance follows from the numerical error that the two computations are known to have. The table gives that source of error for each
number in brackets above. A "closed form" is a formula that needs no search or simulation. "As for" another quantity means that the error is inherited from that quantity.
"""
_HEADER = ["Function", "R counterpart", "Cases", "Largest difference", "Tolerance (reason)"]
_CLOSE = 1e-6
_NUMBERS = dict(enumerate(["two", "three", "four", "five", "six", "seven", "eight", "nine"], 2))


def _largest_differences(comparison):
    """Return the largest difference in each field, and the count of cases that disagree."""
    largest, failed = {}, set()
    for label, found in differences(comparison, load_recording(comparison)[1]):
        if found.tolerance.limit:
            largest[found.field] = max(largest.get(found.field, 0), found.size)
        if not found.agrees:
            failed.add(label)
    return largest, len(failed)


def _row(comparison, largest, reasons):
    """Return a row of a table, and number any new reason for a tolerance."""
    adjustment = f" ({comparison.adjustment})" if comparison.adjustment else ""
    recorded = "" if NOT_IN_ENVIRONMENT.isdisjoint(comparison.packages) else ", *recorded*"
    tolerances = (comparison.tolerances[field] for field in largest)
    return [
        f"`{comparison.method}`",
        comparison.reference + adjustment + recorded,
        len(cases_of(comparison)),
        "<br>".join(f"{f} {size:.1e}" if size else f"{f} 0" for f, size in largest.items()),
        "<br>".join(
            f"{t.limit:g} ({reasons.setdefault(t.reason, len(reasons) + 1)})" for t in tolerances
        ),
    ]


def validation_page():
    parts, reasons, versions, failed = [], {}, {}, 0
    ordered = sorted(COMPARISONS, key=lambda c: ("." in c.method, c.method))
    for kind, title, about in (
        ("package", "Against published packages", _PACKAGES),
        ("paper", "Against our own R code", _OWN),
    ):
        rows, close = [], 0
        for comparison in (c for c in ordered if c.kind == kind):
            versions.update(load_recording(comparison)[0])
            largest, disagree = _largest_differences(comparison)
            rows.append(_row(comparison, largest, reasons))
            failed += disagree
            close += all(size < _CLOSE for size in largest.values())
        closeness = f"In {close} of these {len(rows)} comparisons, every difference is below one part in a million."
        parts += [f"## {title}", about.format(closeness=closeness), table(_HEADER, rows)]
    cases, sets = sum(len(cases_of(c)) for c in ordered), len(several_series())
    introduction = _INTRODUCTION.format(
        cases=cases,
        agree=f"{cases - failed:,}" if failed else "all",
        sets=_NUMBERS.get(sets, sets),
        absent=listed(sorted(NOT_IN_ENVIRONMENT, key=str.lower)),
        versions=listed(f"{name} {version}" for name, version in sorted(versions.items())),
    )
    return page(
        "Validation against R",
        "against_r",
        introduction,
        *parts,
        "## Reasons for the tolerances",
        _REASONS,
        table(["Number", "Source of error"], [[n, reason] for reason, n in reasons.items()]),
    )
