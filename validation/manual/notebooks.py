"""The lessons as Jupyter notebooks, made from the pages that the tests run."""

import doctest
import json
import re

from validation.pages import DOCS

_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def _cells(text):
    """Yield each cell's kind and source. The code draws the pictures, and R's code is left out."""
    text = re.sub(r"```r\n.*?```\n+|!\[[^\n]*\n+|[^\n]*\.ipynb\)[^\n]*\n*", "", text, flags=re.S)
    for number, part in enumerate(re.split(r"```(?:python)?\n", text)):
        if number % 2 == 0:
            yield "markdown", re.sub(r"\]\((?=[\w./-]+\.md)", "](../", part)
            continue
        source = ""
        for example in doctest.DocTestParser().get_examples(part):
            source += example.source
            if example.want:  # A cell shows only its last value.
                yield "code", source
                source = ""
        yield "code", source


def _notebook(text):
    cells = [
        {"cell_type": kind, "id": str(number), "metadata": {}, "source": source.strip()}
        | ({"execution_count": None, "outputs": []} if kind == "code" else {})
        for number, (kind, source) in enumerate(_cells(text))
        if source.strip()
    ]
    book = {"cells": cells, "metadata": {"kernelspec": _KERNEL}, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(book, indent=1) + "\n"


def notebook_files():
    return {
        page.parent / "notebooks" / f"{page.stem}.ipynb": _notebook(
            page.read_text(encoding="utf-8")
        )
        for page in sorted(DOCS.glob("lessons/*.md"))
    }
