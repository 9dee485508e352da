"""Hooks for MkDocs. Mathematics becomes MathML, so the site needs no script from elsewhere."""

import html
import re
from pathlib import Path

from latex2mathml.converter import convert

# As the extension arithmatex marks it.
_MATHEMATICS = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)
_API, _ROW = "reference/api", re.compile(r"^\| \[`(.+?)`\]\((.+?)\)", re.MULTILINE)


def _as_mathml(found):
    tag, latex = found[1], html.unescape(found[2])
    mathml = convert(latex, display="block" if tag == "div" else "inline")
    if unknown := re.search(r"\\[A-Za-z]+", mathml):
        raise ValueError(f"{unknown[0]} has no MathML, in the formula {latex}")
    # Browsers would space a bar or a slash as they do a plus sign.
    mathml = re.sub(r"<mo>(&#x000(7C|2F);)</mo>", r"<mi>\1</mi>", mathml)
    return f'<{tag} class="arithmatex">{mathml}</{tag}>'


def on_config(config):
    """List the API's pages in the menu, under the headings of its index."""
    index = Path(config["docs_dir"], _API, "index.md").read_text(encoding="utf-8")
    groups = (text.split("\n", 1) for text in index.split("\n## ")[1:])
    menu = [
        {title: [{name: f"{_API}/{file}"} for name, file in _ROW.findall(rows)]}
        for title, rows in groups
    ]
    reference = config["nav"][-1]["Reference"]
    reference[0] = {"API reference": [reference[0], *menu]}


def on_page_markdown(markdown, **_):
    """Have the examples coloured as console sessions, without their closing blank line."""
    return re.sub(r"```python\n(>>> .*?)\n+```", r"```pycon\n\1\n```", markdown, flags=re.DOTALL)


def on_page_content(content, **_):
    return _MATHEMATICS.sub(_as_mathml, content)
