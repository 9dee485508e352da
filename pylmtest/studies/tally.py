"""Running totals for one cell of a Monte Carlo study. Their size does not grow with its length."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.special import ndtri

from pylmtest.core.arrays import Floats
from pylmtest.core.errors import OptionError
from pylmtest.studies.rows import Part

_AVERAGED = ("d", "block_mean")


@dataclass
class Tally:
    """Running sums over the successful replications, and a count of the failed ones."""

    sums: Counter[Any] = field(default_factory=Counter)
    first_error: str | None = None
    pvalues: list[Floats] = field(default_factory=list)

    def add_part(self, part: Part, levels: list[float], true_d: float, keep: bool) -> None:
        def values(name: str) -> Floats:
            return np.broadcast_to(np.asarray(part.fields[name], dtype=float), part.rows.shape)

        fields = {name for name, value in part.fields.items() if value is not None}
        main = next((name for name in ("pvalue", "value", "d") if name in fields), None)
        if "error" not in fields and main is None:
            raise OptionError("A method must give a p-value, or an estimate d.")
        if main is None or not np.isfinite(values(main)).all():
            self.sums["failed"] += part.rows.size
            self.first_error = self.first_error or part.fields.get(
                "error", "The result is not finite."
            )
            return
        if main != "d":
            _require_pvalues(np.asarray(part.fields[main]))
        totals: dict[Any, Any] = {"done": part.rows.size}
        for name in fields.intersection(_AVERAGED):
            totals[name], totals[name, "squares"] = values(name).sum(), (values(name) ** 2).sum()
        for level in levels:
            if main != "d":
                totals["rejected", level] = (values(main) < level).sum()
            elif "stderr" in fields:
                margin = -ndtri(level / 2) * values("stderr")
                totals["covered", level] = (np.abs(values("d") - true_d) <= margin).sum()
        self.sums.update(totals)
        if keep and main != "d":
            self.pvalues.append(values(main).copy())

    def merge(self, other: Tally) -> None:
        self.sums.update(other.sums)
        self.first_error = self.first_error or other.first_error
        self.pvalues += other.pvalues

    def summary(self, level: float, true_d: float) -> dict[str, Any]:
        done = self.sums["done"]
        row: dict[str, Any] = {}
        if ("rejected", level) in self.sums:
            row["rejection_rate"], row["stderr"] = _share(self.sums["rejected", level], done)
        for name, label in zip(_AVERAGED, ("d", "block_d"), strict=True):
            if name in self.sums:
                mean = self.sums[name] / done
                row[f"mean_{label}"] = mean
                row[f"sd_{label}"] = np.sqrt(max(self.sums[name, "squares"] / done - mean**2, 0))
        if "d" in self.sums and "rejection_rate" not in row:
            row["bias"], row["bias_stderr"] = row["mean_d"] - true_d, row["sd_d"] / np.sqrt(done)
            row["rmse"] = np.hypot(row["bias"], row["sd_d"])
            known = ("covered", level) in self.sums and not np.isnan(true_d)
            covered = self.sums["covered", level] if known else np.nan
            row["coverage"], row["coverage_stderr"] = _share(covered, done)
        failed = self.sums["failed"]
        return {**row, "replications": done + failed, "failed": failed, "error": self.first_error}


def _require_pvalues(values: Floats) -> None:
    if values.dtype.kind == "b":
        raise OptionError("A test must give its p-value, and not a decision such as True or False.")
    outside = values[(values < 0) | (values > 1)]
    if outside.size:
        raise OptionError(
            f"A test gave {outside[0]:g}, which is not a p-value. An estimator must give a dict "
            "with the key 'd'."
        )


def _share(count: float, total: int) -> tuple[float, float]:
    share = count / total
    return share, float(np.sqrt(share * (1 - share) / total))
