"""A comparison's page as rows."""

from collections.abc import Iterator

from regraft.render.kinds import page_of
from regraft.render.terminal.blocks import block_rows
from regraft.render.terminal.page import Page, Row


def comparison_rows(
    comparison: object, page: Page, explain: bool, names: tuple[str, str] | None = None
) -> Iterator[Row]:
    report = page_of(comparison, "terminal", explain=explain, tree_names=names)
    return block_rows(report.blocks, page)
