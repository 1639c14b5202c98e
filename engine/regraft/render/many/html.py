"""A summary as HTML."""

from regraft.render import kinds


def summary_page(summary: object) -> str:
    return kinds.rendered(summary, "html").decode()
