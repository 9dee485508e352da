"""Write the API reference, the sources, the R package's functions, the notebooks and figures.

It needs Python 3.11, and R for the worked example.
"""

import contextlib
import doctest
import tempfile
from pathlib import Path

from matplotlib import pyplot

from validation import pages
from validation.manual.api import FOLDER, api_files
from validation.manual.notebooks import notebook_files
from validation.manual.r_client import client_files
from validation.manual.sources import sources_page


def _run_the_examples(page):
    """Run them in a spare folder, since some save files."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("docs").symlink_to(pages.DOCS)
        flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        if doctest.testfile(str(page), False, optionflags=flags, encoding="utf-8").failed:
            raise SystemExit(f"An example failed in {page.name}, so its figure was not drawn.")


def main():
    for page in FOLDER.glob("*.md"):
        page.unlink()
    pages.write("reference/sources.md", sources_page())
    for path, text in (api_files() | client_files() | notebook_files()).items():
        path.write_text(text, encoding="utf-8")
    # A page's figure is the last one that its own code draws.
    for lesson in sorted(pages.DOCS.rglob("*.md")):
        text = lesson.read_text(encoding="utf-8")
        if ">>> " not in text or f"]({lesson.stem}.png)" not in text:
            continue
        _run_the_examples(lesson)
        pages.save_figure(pyplot.gcf(), lesson.with_suffix(".png"))
        pyplot.close("all")


if __name__ == "__main__":
    main()
