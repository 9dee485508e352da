"""The sources of the public functions, read from their docstrings, as text and as BibTeX."""

from __future__ import annotations

import importlib
import inspect
import re
import unicodedata
from collections.abc import Iterable

_CITATION = re.compile(
    r"(?P<author>.+?) \((?P<year>\d{4})\)\. (?P<title>.+?)(?:\.|(?<=\?)) (?P<where>[A-Z].*?)\."
    r"(?: doi:(?P<doi>\S+)| arXiv:(?P<eprint>\S+))?"
)
_ARTICLE = re.compile(r"(?P<journal>.+) (?P<volume>\d+), (?P<pages>\d+-\d+)")
_BOOK = re.compile(r"(?P<address>[^:]+): (?P<publisher>.+)")
_ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0308": '"', "\u030c": "v "}
# By title: a suffix that keeps apart the BibTeX keys of papers with the same authors and year.
_KEY_SUFFIXES = {"Semiparametric analysis of long-memory time series": "b"}


def citations(item: object) -> list[str]:
    """Return the entries under References in a docstring, each on one line."""
    found = re.findall(r"^\.\. \[\d+\] (.+(?:\n   .+)*)", inspect.getdoc(item) or "", re.MULTILINE)
    return [" ".join(citation.split()) for citation in found]


def sources_of(functions: Iterable[str]) -> list[str]:
    """Return the citations of some public functions, by author."""
    # A result that was loaded or unpickled knows its functions only by name.
    package = importlib.import_module("pylmtest")
    public = (getattr(package, name) for name in functions if name in package.__all__)
    return sorted({citation for function in public for citation in citations(function)})


def _in_tex(text: str) -> str:
    letters = unicodedata.normalize("NFD", text).replace("&", r"\&").replace("Ø", r"{\O}")
    pattern = f"(\\w)([{''.join(_ACCENTS)}])"
    return re.sub(pattern, lambda found: f"{{\\{_ACCENTS[found[2]]}{found[1]}}}", letters)


def bibtex_entry(citation: str) -> str:
    if (parts := _CITATION.fullmatch(citation)) is None:
        raise ValueError(f"A citation is not in the usual form: {citation}")
    fields = {name: text for name, text in parts.groupdict().items() if text}
    where = fields.pop("where")
    if found := _ARTICLE.fullmatch(where):
        kind, place = "article", found.groupdict() | {"pages": found["pages"].replace("-", "--")}
    elif found := _BOOK.fullmatch(where):
        kind, place = "book", found.groupdict()
    else:
        kind, place = "misc", {"howpublished": where}
    surnames = re.findall(r"(?:^|, | and )([^,.]+), [A-Z]\.", fields["author"])
    key = unicodedata.normalize("NFD", "".join(surnames[:3]) + fields["year"])
    key += _KEY_SUFFIXES.get(fields["title"], "")
    fields["author"] = fields["author"].replace("., ", ". and ")
    fields["title"] = f"{{{fields['title']}}}"  # The braces keep the capitals.
    lines = [f"  {name} = {{{_in_tex(text)}}}," for name, text in (fields | place).items()]
    return "\n".join([f"@{kind}{{{re.sub('[^A-Za-z0-9]', '', key)},", *lines, "}"])


def bibtex(functions: Iterable[str], version: str) -> str:
    """Return an entry for the package, and one for each source of some functions."""
    own = [
        "@manual{pylmtest,",
        "  author = {{The pylmtest developers}},",
        "  year = {2026},",
        "  title = {{pylmtest: tests for long memory, stationarity and spurious long memory}},",
        *[f"  note = {{Version {version}}},"] * bool(re.fullmatch(r"[\w.+-]+", version)),
        "}",
    ]
    return "\n\n".join(["\n".join(own), *map(bibtex_entry, sources_of(functions))]) + "\n"
