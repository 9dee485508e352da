"""The API reference: a page for each public function and class, from its docstring."""

import inspect
import re

import pylmtest as lm
from pylmtest.catalogue import ESTIMATORS, TESTS
from pylmtest.core.report.literature import citations
from pylmtest.multivariate.catalogue import SEVERAL_FUNCTIONS
from validation.manual.docstrings import entries, notes, sections
from validation.pages import DOCS, table

FOLDER = DOCS / "reference/api"
MODULES = (lm, lm.simulate, lm.distributions, lm.plot, lm.datasets, lm.r)
# By the name that follows "pylmtest.".
PUBLIC = {
    f"{module.__name__}.{name}".removeprefix("pylmtest."): item
    for module in MODULES
    for name in module.__all__
    if callable(item := getattr(module, name))
}
_GROUPS = {
    "Analyses": ["diagnose", "regress", "find_breaks", "forecast"],
    "Tests": [test.name for test in TESTS],
    "Estimators of d, and the fractional difference": [*(e.name for e in ESTIMATORS), "frac_diff"],
    "Several series together": [*SEVERAL_FUNCTIONS],
    "Files and saved reports": ["read_series", "load", "verify"],
}
_OF_MODULES = {
    "simulate": "Simulators",
    "distributions": "Limit distributions",
    "plot": "Plots",
    "datasets": "Data sets",
    "r": "Calling R from Python",
}
_INTRODUCTION = """
Each function and class has a page, which is made from its docstring. The pages assume
`import pylmtest as lm`. Throughout, d is the [memory parameter](../../getting-started/concepts.md)
and n is the series' length.
"""
_FOOT = (
    "Throughout [this reference](index.md), d is the "
    "[memory parameter](../../getting-started/concepts.md) and n is the series' length."
)
_LONGEST_LINE = 72


def file_of(name):
    """Mark a class's file, since some systems cannot tell Forecast.md from forecast.md."""
    return f"{name}{'-class' * inspect.isclass(PUBLIC[name])}.md"


def link(name, folder=""):
    return f"[`{name}`]({folder}{file_of(name)})"


def with_locator(citation):
    """Make a citation's DOI or arXiv number a link."""
    citation = re.sub(r"doi:(\S+)$", r"[doi:\1](<https://doi.org/\1>)", citation)
    return re.sub(r"arXiv:(\S+)$", r"[arXiv:\1](https://arxiv.org/abs/\1)", citation)


def _resolved(name, owner):
    beside = f"{owner.rpartition('.')[0]}.{name}"
    return next((n for n in (beside, name.removeprefix("pylmtest.")) if n in PUBLIC), None)


def _prose(text, owner):
    """Turn a docstring's text into Markdown, with links to the functions and pages it names."""

    def part(found):
        if found[1] is None and (name := _resolved(found[2], owner)) not in (None, owner):
            return link(name)
        return f"`{found[1] or found[2]}`"

    pieces = re.split(r"(`+[^`]+`+)", text)
    pieces[::2] = [re.sub(r"([*$]|<(?=[A-Za-z]))", r"\\\1", plain) for plain in pieces[::2]]
    text = re.sub(r"``([^`]+)``|`([^`]+)`", part, "".join(pieces))
    return re.sub(r"docs/([\w/-]+\.md)", lambda found: _page_link(found[1]), text)


def _page_link(path):
    title = (DOCS / path).read_text(encoding="utf-8").partition("\n")[0].removeprefix("# ")
    return f"[{title}](../../{path})"


class _Name(str):
    def __repr__(self):
        return str(self)


def _arguments(function):
    bare = [
        p.replace(
            annotation=p.empty,
            default=_Name(p.default.__name__) if inspect.isfunction(p.default) else p.default,
        )
        for p in inspect.signature(function).parameters.values()
        if p.name != "self"
    ]
    return str(inspect.Signature(bare))


def _signature(name, function):
    line = f"lm.{name}{_arguments(function)}"
    if len(line) > _LONGEST_LINE:
        parts = re.split(r", (?=\*|\w+(?:=|,|$))(?![^()]*\))", _arguments(function)[1:-1])
        line = "\n".join([f"lm.{name}(", *(f"    {part}," for part in parts), ")"])
    return f"```python\n{line}\n```"


def _listed(text, owner):
    return "\n".join(
        f"- `{names}`{kind and f' ({_prose(kind, owner)})'}: {_prose(description, owner)}"
        for names, kind, description in entries(text)
    )


def _methods(item, owner):
    return "\n".join(
        f"- `{key}{_arguments(member)}`: {_prose(inspect.getdoc(member).splitlines()[0], owner)}"
        for key, member in inspect.getmembers(item, inspect.isfunction)
        if not key.startswith("_") and inspect.getdoc(member)
    )


def _returned(text, owner):
    kind, *description = text.split("\n")
    kind = link(name) if (name := _resolved(kind, owner)) else f"`{kind}`"
    return " ".join([f"{kind}.", _prose(" ".join(" ".join(description).split()), owner)]).strip()


def _page(name, item):
    if inspect.isclass(item) and not name.endswith(item.__name__):
        return f"# `{name}`\n\nThis is another name for {link(_resolved(item.__name__, name))}.\n"
    parts, is_class = sections(item), inspect.isclass(item)
    others = [
        _prose(f"`{other}`", name) for other in parts.get("See Also", "").split(", ") if other
    ]
    body = {
        "Parameters": _listed(parts.get("Parameters", ""), name),
        "Attributes": _listed(parts.get("Attributes", ""), name),
        "Methods": _methods(item, name) if is_class else "",
        "Returns": "Returns" in parts and _returned(parts["Returns"], name),
        "Notes": "\n\n".join(
            f"```text\n{text}\n```" if is_formula else _prose(text, name)
            for text, is_formula in notes(item)
        ),
        "Examples": f"```python\n{parts['Examples']}\n```",
        "References": "\n".join(f"- {with_locator(cited)}" for cited in citations(item)),
        "See also": ", ".join(others),
    }
    blocks = [
        f"# `{name}`",
        _prose(parts[""], name),
        *([] if is_class else [_signature(name, item)]),
    ]
    blocks += (f"## {heading}\n\n{text}" for heading, text in body.items() if text)
    blocks.append(_FOOT)
    return "\n\n".join(blocks) + "\n"


def _index():
    listed = {name for names in _GROUPS.values() for name in names}
    rest = [name for name in PUBLIC if name not in listed and "." not in name]
    groups = {
        **_GROUPS,
        "Many series, settings or simulations": [n for n in rest if not inspect.isclass(PUBLIC[n])],
        "Results and errors": [name for name in rest if inspect.isclass(PUBLIC[name])],
        **{t: [n for n in PUBLIC if n.startswith(f"{m}.")] for m, t in _OF_MODULES.items()},
    }
    blocks = ["# API reference", _INTRODUCTION.strip()]
    for title, names in groups.items():
        rows = [[link(n), _prose(inspect.getdoc(PUBLIC[n]).splitlines()[0], n)] for n in names]
        blocks += [f"## {title}", table(["Name", "Summary"], rows)]
    return "\n\n".join(blocks) + "\n"


def api_files():
    """Return the text of each page, by its path."""
    pages = {FOLDER / file_of(name): _page(name, item) for name, item in PUBLIC.items()}
    return {FOLDER / "index.md": _index(), **pages}
