"""Compare a saved report with one that was computed again, field by field."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from pylmtest.catalogue import METHODS
from pylmtest.core.options import is_number
from pylmtest.core.report.provenance import changed_row
from pylmtest.multivariate.catalogue import SEVERAL_FUNCTIONS

Report = dict[str, Any]

AGREES, DATA, STATISTIC, RELEASE = "agrees", "data differ", "statistic differs", "release differs"

# Another processor rounds in another way. Other releases also stop their searches elsewhere.
_SAME_RELEASE, _OTHER_RELEASE = 1e-7, 1e-5
_NEAR_ZERO = 1e-3  # Of the tolerance: the error that is allowed in a number that should be 0.
NUMERICAL_LIBRARIES = "pylmtest", "numpy", "scipy"
_NOT_RESULTS = {"provenance", "notes", "crosscheck", "versions", "error", "remark"}
_WORDING = {
    *("title", "citation", "null", "alternative", "null_model", "key", "explanation", "advice"),
    *("robustness", "disagreement"),
}
# What any release may improve, even for a named method.
_IMPROVABLE = re.compile(r"\b(?:stderrs?|covariance|d_lower|d_upper)\b")
_FROM_DRAWS = re.compile(r"pvalue|p-value|critical_values|n_resamples")


class Row(NamedTuple):
    """One field on both sides, and the outcome of comparing them."""

    field: str
    saved: Any
    recomputed: Any
    status: str


def _leaves(value: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(value, dict):
        for name, item in value.items():
            if name not in _NOT_RESULTS or path.endswith(("coefficients", "stderrs", "intervals")):
                yield from _leaves(item, f"{path}.{name}" if path else name)
    elif isinstance(value, list):
        for place, item in enumerate(value):
            yield from _leaves(item, f"{path}[{place}]")
    else:
        yield path, value


def _is_close(field: str, saved: Any, recomputed: Any, tolerance: float) -> bool:
    if not (is_number(saved) and is_number(recomputed)):
        return bool(saved == recomputed)
    if isinstance(saved, int) and isinstance(recomputed, int):
        return saved == recomputed
    floor = 0 if "pvalue" in field else _NEAR_ZERO * tolerance
    return math.isclose(saved, recomputed, rel_tol=tolerance, abs_tol=floor)


def is_same_release(saved: Report, new: Report) -> bool:
    old, now = (report.get("provenance", {}).get("versions", {}) for report in (saved, new))
    same_r = saved.get("versions") == new.get("versions")
    return same_r and all(old.get(name) == now[name] for name in NUMERICAL_LIBRARIES)


def _is_as_given(diagnosis: Report) -> bool:
    """Whether a diagnosis's tests saw the series itself, which no release can change."""
    is_treated = diagnosis.get("periods") or diagnosis.get("outliers")
    has_gaps = any(re.search("missing|aside|gap", note) for note in diagnosis["notes"])
    return not (is_treated or has_gaps) and diagnosis.get("scale", "raw") == "raw"


def _may_improve(field: str, function: str, saved: Report, new: Report) -> bool:
    """Whether a later release may change this field. A named method's statistic never changes."""
    is_verdict = "verdict" in saved
    if is_verdict:
        is_named = field.startswith(("results.", "d_by_bandwidth.")) or (
            field.startswith("estimate.") and "probabilities" not in saved
        )
        is_named = is_named and _is_as_given(saved) and _is_as_given(new)
    else:
        is_named = function in METHODS or function in SEVERAL_FUNCTIONS or "spans" in saved
    if function == "cointegration":  # Its p-values are always drawn, and they decide the rest.
        return field.startswith(("conclusion", "joint")) or bool(_FROM_DRAWS.search(field))
    method = new["provenance"]["options"].get("method", "asymptotic")
    is_drawn = (is_verdict or method != "asymptotic") and _FROM_DRAWS.search(field)
    return bool(not is_named or is_drawn or _IMPROVABLE.search(field))


def compare_results(function: str, saved: Report, new: Report) -> list[Row]:
    same, rows = is_same_release(saved, new), []
    old, now = dict(_leaves(saved)), dict(_leaves(new))
    tolerance = _SAME_RELEASE if same else _OTHER_RELEASE
    for field in {**old, **(now if same else {})}:
        if not same and field.rpartition(".")[2] in _WORDING:
            continue
        before, after = old.get(field), now.get(field)
        # Release 0.1.0 had only the asymptotic standard error, under the plain name.
        if (asymptotic := field.replace("stderr", "asymptotic_stderr")) not in old and not same:
            after = now.get(asymptotic) or after
        if _is_close(field, before, after, tolerance):
            rows.append(Row(field, before, after, AGREES))
        else:
            is_excused = not same and _may_improve(field, function, saved, new)
            rows.append(Row(field, before, after, RELEASE if is_excused else STATISTIC))
    return rows


def compare_inputs(saved: Report, new: Report) -> list[Row]:
    """Compare the two records of the data, apart from their labels."""

    def values(record: Report) -> dict[str, Any]:
        parts = "sha256", "exog", "exog_checksums", "future_exog", "series_checksums"
        data = record.get("data", {})
        sizes = {name: data[name] for name in ("count", "length", "checksums") if name in data}
        kept = {"data": sizes, **{name: record[name] for name in parts if name in record}}
        return {
            f"provenance.{part}{field}": value
            for part, own in kept.items()
            for field, value in _columns(own)
        }

    old, now = values(saved), values(new)
    return [Row(k, v, now.get(k), AGREES if v == now.get(k) else DATA) for k, v in old.items()]


def _columns(part: Any) -> list[tuple[str, Any]]:
    return [(f".{name}", v) for name, v in part.items()] if isinstance(part, dict) else [("", part)]


def changed_values(rows: list[Row], length: int) -> list[tuple[str, int]]:
    """Return the column, which is "" for the series, and the row of each lone changed value."""
    found = []
    for field, before, after, status in rows:
        _, is_checksum, column = field.partition("checksums")
        if status == DATA and is_checksum and after is not None:
            found.append((column.removeprefix("."), changed_row(before, after, length)))
    return [(column, row) for column, row in found if row is not None]
