"""The validation page of the manual."""

from validation.against_r.cases import COMPARISONS, cases_of, differences, load_recording
from validation.against_r.environment import NOT_IN_ENVIRONMENT
from validation.pages import page, table

_INTRODUCTION = """
Every test, estimator and distribution is compared with R, on {cases:,} cases in all. The series are white noise, AR and
ARMA, ARFIMA from d = -0.4 to 1.3, a trend, a break, heavy tails and three real ones, with odd, even and prime
lengths from 50 to 10,000. Each method's first option set runs on all that suit it, and each other set on a quarter.

- A **package** comparison calls a published R package. Where the package departs from the textbook, the departure is either put back on our side
  or corrected on R's, and is named below; [Coming from R](../reference/r-equivalents.md) explains each. The searches in LongMemoryTS and arfima are run to full precision.
- A **paper** comparison calls plain R in `r_reference/methods`, written from the formulas. For the verdict, its tests and the spectral estimators, that was without sight of the Python, but for the order choice, Qu's prewhitening and distribution, the automatic bandwidth, the noise model and the finite-sample standard errors. For the verdict's probabilities, some details of the search for dates and of the shape factor were settled from the Python. The rest were not written independently.
- The verdict's probabilities are compared on short series, where several models stay in play. Its preparation of a series has no R counterpart.

A difference is relative where R's number exceeds 1, and absolute otherwise. Lags, bandwidths and counts must be equal.
**Live** comparisons run R in CI. **Recorded** ones need a package that conda-forge does not build for today's R: {absent}.
They run live wherever that package is installed, and against its recorded answers elsewhere. statsmodels, arch and pyelw are a second witness, in
`validation/test_peers.py`.
"""


def validation_page():
    rows, reasons, versions = [], {}, {}
    for comparison in sorted(COMPARISONS, key=lambda c: ("." in c.method, c.method)):
        recorded_versions, answers = load_recording(comparison)
        versions.update(recorded_versions)
        worst = {}
        for _, found in differences(comparison, answers):
            if found.tolerance.limit:
                worst[found.field] = max(worst.get(found.field, 0), found.size)
        tolerances = [comparison.tolerances[field] for field in worst]
        notes = [
            f"{t.limit:g} ({reasons.setdefault(t.reason, len(reasons) + 1)})" for t in tolerances
        ]
        adjustment = f" ({comparison.adjustment})" if comparison.adjustment else ""
        rows.append(
            [
                f"`{comparison.method}`",
                comparison.reference + adjustment,
                comparison.kind,
                len(cases_of(comparison)),
                "<br>".join(
                    f"{field} {size:.0e}" if size else f"{field} 0" for field, size in worst.items()
                ),
                "<br>".join(notes),
                "live" if NOT_IN_ENVIRONMENT.isdisjoint(comparison.packages) else "recorded",
            ]
        )
    header = [
        "Method",
        "R counterpart",
        "Kind",
        "Cases",
        "Largest difference",
        "Tolerance",
        "In CI",
    ]
    return page(
        "Validation against R",
        "against_r",
        _INTRODUCTION.format(
            cases=sum(row[3] for row in rows),
            absent=", ".join(sorted(NOT_IN_ENVIRONMENT, key=str.lower)),
        ),
        "Versions: "
        + ", ".join(f"{name} {version}" for name, version in sorted(versions.items()))
        + ".",
        table(header, rows),
        "## Reasons for the tolerances, by number",
        "\n".join(
            f"{number}. {reason[0].upper()}{reason[1:]}." for reason, number in reasons.items()
        ),
    )
