"""Hooks for MkDocs. Mathematics becomes MathML, so the site needs no script from elsewhere."""

import html
import re

from latex2mathml.converter import convert

# As the extension arithmatex marks it.
_MATHEMATICS = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)


def _as_mathml(found):
    tag, latex = found[1], html.unescape(found[2])
    mathml = convert(latex, display="block" if tag == "div" else "inline")
    if unknown := re.search(r"\\[A-Za-z]+", mathml):
        raise ValueError(f"{unknown[0]} has no MathML, in the formula {latex}")
    return f'<{tag} class="arithmatex">{mathml}</{tag}>'


def on_page_markdown(markdown, **_):
    """Have the examples coloured as console sessions, without their closing blank line."""
    return re.sub(r"```python\n(>>> .*?)\n+```", r"```pycon\n\1\n```", markdown, flags=re.DOTALL)


def on_page_content(content, **_):
    return _MATHEMATICS.sub(_as_mathml, content)
