"""Write the API reference, the sources, the R package's functions, the notebooks and figures."""

import doctest

from matplotlib import pyplot

from validation import pages
from validation.manual.api import api_page
from validation.manual.notebooks import notebook_files
from validation.manual.r_client import client_files
from validation.manual.sources import sources_page


def main():
    pages.write("reference/api/index.md", api_page())
    pages.write("reference/sources.md", sources_page())
    for path, text in (client_files() | notebook_files()).items():
        path.write_text(text, encoding="utf-8")
    # A page's figure is the last one that its own code draws.
    for lesson in sorted(pages.DOCS.rglob("*.md")):
        text = lesson.read_text(encoding="utf-8")
        if ">>> " not in text or f"]({lesson.stem}.png)" not in text:
            continue
        doctest.testfile(str(lesson), module_relative=False, encoding="utf-8")
        pages.save_figure(pyplot.gcf(), lesson.with_suffix(".png"))
        pyplot.close("all")


if __name__ == "__main__":
    main()
