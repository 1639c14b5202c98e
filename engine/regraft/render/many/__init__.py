"""The pictures and tables of many trees."""

from regraft.render import kinds


def matrix_text(matrix: object, format: str, *, pairs: bool) -> str:
    return kinds.rendered(matrix, format, pairs=pairs).decode()
