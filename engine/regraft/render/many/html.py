"""Pages for a summary and a matrix, in the frame of the report; and their views in a notebook."""

import re
from functools import cache

from jinja2 import ChoiceLoader, Environment, PackageLoader
from markupsafe import Markup, escape

from regraft.base.printable import printable
from regraft.render import kinds
from regraft.render.report import html as report

_MAP_HEIGHT = 440
# A browser would break a line within NKX2-1, runs/3, #12 or "KRAS +2". It may after a comma.
_NAME = re.compile(
    r"(?<![^\s,(])([^\s,]{1,40} \+\d+|(?=[^\s,]{0,40}[A-Z0-9])[^\s,]{1,40}[-/#%+][^\s,]{0,40})"
)


def summary_page(summary: object) -> str:
    return kinds.rendered(summary, "html").decode()


@cache
def environment() -> Environment:
    shared = report.environment()
    assert shared.loader
    loader = ChoiceLoader([PackageLoader(__package__), shared.loader])
    found = shared.overlay(loader=loader, finalize=_harmless)
    found.filters = {**shared.filters, "prose": _prose}
    return found


def _prose(text: object) -> Markup:
    """Text in which no name is broken across lines."""
    pieces = [escape(piece) for piece in _NAME.split(printable(str(text)))]
    for at, piece in enumerate(pieces):
        pieces[at] = (
            Markup('<span style="white-space:nowrap">%s</span>') % piece if at % 2 else piece
        )
    return Markup(re.sub(r",(?=[^\s0-9])", ",<wbr>", "".join(pieces)))


def _harmless(value: object) -> str:
    """Users' text may hold control characters, or marks that would reorder our sentences."""
    return value if isinstance(value, Markup) else printable(str(value))
