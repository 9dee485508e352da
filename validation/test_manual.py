"""The generated parts of the manual are current, and its notebooks hold the lessons' code."""

import doctest
import json

import pytest

from validation.manual.api import FOLDER, api_files
from validation.manual.notebooks import notebook_files
from validation.manual.r_client import CLIENT, client_files
from validation.manual.sources import sources_page
from validation.pages import DOCS


def test_the_reference_pages_and_notebooks_are_current():
    expected = {DOCS / "reference/sources.md": sources_page()} | api_files() | notebook_files()
    assert {*FOLDER.iterdir()} <= expected.keys()
    assert {path: path.read_text(encoding="utf-8") for path in expected} == expected


def test_a_formula_in_the_notes_keeps_its_layout():
    page = api_files()[FOLDER / "frac_diff.md"]
    assert "```text\ny_t  = sum_{j=0..t-1} pi_j x_{t-j}\npi_0 = 1," in page
    help_page = client_files()[CLIENT / "man/frac_diff.Rd"]
    assert r"\preformatted{y_t  = sum_\{j=0..t-1\} pi_j x_\{t-j\}" + "\npi_0 = 1," in help_page


@pytest.mark.parametrize("page", sorted(DOCS.glob("lessons/*.md")), ids=lambda page: page.stem)
def test_a_notebook_has_all_its_lesson_s_code(page):
    cells = json.loads((page.parent / "notebooks" / f"{page.stem}.ipynb").read_text())["cells"]
    code = "".join(cell["source"] + "\n" for cell in cells if cell["cell_type"] == "code")
    examples = doctest.DocTestParser().get_examples(page.read_text(encoding="utf-8"))
    assert code == "".join(example.source for example in examples)


def test_no_two_pages_differ_only_in_case():
    assert len({path.name.lower() for path in api_files()}) == len(api_files())
