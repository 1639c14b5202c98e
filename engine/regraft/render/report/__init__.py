"""The block model of a page, and its writers for HTML, Markdown and PDF."""

from pathlib import Path
from typing import Any

from regraft.render import kinds


def render_report(comparison: object, format: str, **options: Any) -> bytes:
    return kinds.rendered(comparison, format, **options)


def format_of(path: Path) -> str:
    return kinds.format_of(path, kinds.PAGE_FORMATS)
