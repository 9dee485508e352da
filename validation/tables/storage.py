"""The file format of the tables."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from pylmtest.distributions.tabulated import Table

_FOLDER = Path(__file__).parents[2] / "pylmtest/distributions/tables"


def save_table(name: str, table: Table, decimals: int, remarks: Sequence[str]) -> None:
    """Write a table into the package, under its remarks."""
    lines = [f"# {remark}" for remark in remarks]
    lines.append("# First row: normal scores. First column: the parameter.")
    lines.append(",".join(map(repr, [0, *table.scores.tolist()])))
    for parameter, row in zip(table.parameters.tolist(), table.quantiles, strict=True):
        lines.append(",".join([repr(parameter), *(f"{value:.{decimals}f}" for value in row)]))
    (_FOLDER / f"{name}.csv").write_text("\n".join(lines) + "\n")
    print(name, *remarks[1:], sep="\n  ", flush=True)
