"""Write the generated pages of the manual."""

from pathlib import Path

DOCS = Path(__file__).parents[1] / "docs"
_MEASURED = "To repeat the measurements and write this page again, run `{}` in the repository."
# These commands measure nothing.
_COLLECTED = {
    "manual": "This page is written from the docstrings by `{}`.",
    "evidence": "This page is written from the stored results of the studies by `{}`.",
}


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def listed(words):
    """Join words as a sentence does: "a, b and c"."""
    *others, last = [*words] or ["none"]
    return f"{', '.join(others)} and {last}" if others else last


def page(title, command, *parts):
    notice = _COLLECTED.get(command, _MEASURED).format(f"python -m validation.{command}")
    return "\n\n".join([f"# {title}", *(part.strip() for part in parts), "---", notice]) + "\n"


def write(name, text):
    (DOCS / name).write_text(text, encoding="utf-8")
    print(f"Wrote docs/{name}")


def save_figure(figure, name):
    figure.savefig(DOCS / name, dpi=90, metadata={"Software": None})
