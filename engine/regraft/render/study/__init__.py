"""A study as text."""

from regraft.render import kinds


def study_text(study: object, format: str) -> str:
    return kinds.rendered(study, format).decode()
