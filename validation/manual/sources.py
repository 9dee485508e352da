"""The page of sources, from the docstrings' References and the data sets' descriptions."""

from collections import defaultdict

import pylmtest as lm
from pylmtest.core.report.literature import citations
from validation.manual.api import PUBLIC, link, with_locator
from validation.pages import page

_HOW_USED = """
These are the works that the functions cite, each followed by the functions that cite it. A
result's `bibtex()` gives those that it used.

The core tests are written from five papers: Giraitis et al. (2003 and 2006), Gromykov et al.
(2016), Ould Haye and Philippe (2024) and Shimotsu (2006). The other methods carry their
originators' names, but we wrote them from descriptions in other papers and in published software.
[The validation](../validation/index.md) says what checks each one. A DOI, or a number in an open
archive, is given where we found one in a public source.
"""


def sources_page():
    users = defaultdict(list)
    for name, item in PUBLIC.items():
        for citation in citations(item):
            users[citation].append(link(name, "api/"))
    papers = (f"- {with_locator(cited)} ({', '.join(by)})" for cited, by in sorted(users.items()))
    data = (f"- **{name}**: {lm.datasets.describe(name)}" for name in lm.datasets.names())
    blocks = "## Papers", _HOW_USED, "\n".join(papers), "## Data", "\n".join(data)
    return page("Sources", "manual", *blocks)
