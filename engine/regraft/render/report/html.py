"""A page as one HTML file that loads nothing, or as a part of a notebook."""

import json
from functools import cache
from html import escape
from typing import TYPE_CHECKING

from regraft.render.picture import style
from regraft.render.report.model import (
    BADGE_COLOURS,
    GRADE_COLOURS,
    Heading,
    Report,
    Text,
    plain_text,
)
from regraft.verification.saved import sealed

if TYPE_CHECKING:
    from jinja2 import Environment
    from markupsafe import Markup

_TAGS = {"name": "b", "highlighted": "mark", "tree": "i", "strong": "strong", "code": "code"}
# With these escaped, no label can end the script element that holds it.
_INERT = {ord(letter): f"\\u{ord(letter):04x}" for letter in "<>&"}


def to_html(document: Report) -> bytes:
    template = environment().get_template("report.html")
    page = template.render(document=document, title=document.title).encode()
    return sealed(page) if document.embedded else page


def to_fragment(document: Report) -> str:
    """For a notebook: it takes the type and the colours of the page that holds it."""
    blocks = [x for x in document.blocks if not (isinstance(x, Heading) and x.level == 1)]
    return environment().get_template("fragment.html").render(blocks=blocks)


def _words(text: Text) -> "Markup":
    """The punctuation after a name goes with it, lest it start a line alone."""
    from markupsafe import Markup

    pieces: list[str] = []
    after_name = False
    for span in text:
        words = escape(span.text, quote=False)
        if after_name and span.style == "plain" and words.startswith((".", ",", ";", ":")):
            pieces.insert(-1, words[0])
            words = words[1:]
        if tag := _TAGS.get(span.style):
            words = f"<{tag}>{words}</{tag}>"
        if span.bar is not None:
            words = f'<span class="bar"><span style="width:{span.bar:.0%}"></span></span>{words}'
        after_name = span.style not in ("plain", "strong", "code")
        pieces += ['<span class="name">', words, "</span>"] if after_name else [words]
    return Markup("".join(pieces))


@cache
def environment() -> "Environment":
    """Escapes everything. A template that extends "base.html" needs `title`, and fills `body`."""
    from jinja2 import Environment, PackageLoader, StrictUndefined
    from markupsafe import Markup

    found = Environment(
        loader=PackageLoader("regraft.render.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    found.globals |= {"palette": style, "grades": GRADE_COLOURS, "badges": BADGE_COLOURS}
    found.globals |= {"words": _words, "plain_text": plain_text}
    found.filters["inert_json"] = lambda value: Markup(
        json.dumps(value, separators=(",", ":"), allow_nan=False).translate(_INERT)
    )
    found.filters["css_string"] = lambda text: Markup(
        '"' + "".join(f"\\{ord(letter):06x}" for letter in text) + '"'
    )
    return found
