"""The report's pictures, each made to fit its room on paper in type that can be read."""

from collections.abc import Sequence

from regraft.render import comparison_pages, comparison_svg, step_svg
from regraft.render.pages.comparison.writer import Request, Writer
from regraft.render.report import paper
from regraft.render.report.model import Block, Picture
from regraft.results.comparison import prepared_of

WHOLE_PAGE = 930
_APPENDIX_HEIGHT = 620
# A picture's smallest type is 11 px, which at this scale is 7 pt.
_LEGIBLE = 0.86
_MOST_NODES = 2_000  # beyond which a picture for the appendix is slow to draw, and mostly folded
_MOST_LABELS = 20_000  # likewise
_BOTH = "The two trees, with the exceptions to their agreement marked"


def overview(request: Request, writer: Writer, keep: Sequence[str], height: float) -> Picture:
    """Both trees. They are folded to fit the height, but never so as to hide one of `keep`."""
    svg = comparison_svg(
        request.comparison,
        view=request.view,
        names=request.findings.trees,
        highlight=request.findings.highlighted,
        keep=keep,
        caption=False,
        max_width=paper.WIDTH,
        max_height=height,
        spell=writer.spell,
    )
    return Picture.within(svg, _BOTH, paper.WIDTH, height)


def nodes_in(request: Request) -> int:
    """Of the larger tree."""
    return max(len(request.comparison.a), len(request.comparison.b))


def _is_too_large(request: Request) -> bool:
    return nodes_in(request) > _MOST_NODES or prepared_of(request.comparison).shared > _MOST_LABELS


def is_legible(picture: Picture) -> bool:
    return picture.scale >= _LEGIBLE


def in_full(request: Request, writer: Writer, keep: Sequence[str]) -> list[Picture]:
    """The aligned view with as little folded as a few pages allow."""
    pages = comparison_pages(
        request.comparison,
        names=request.findings.trees,
        highlight=request.findings.highlighted,
        keep=keep,
        max_width=paper.WIDTH,
        page_height=WHOLE_PAGE,
        spell=writer.spell,
    )
    return [Picture.within(svg, _BOTH, paper.WIDTH, WHOLE_PAGE) for svg in pages]


def of_edits(request: Request, writer: Writer) -> list[Block]:
    """The trees with the edits numbered, if those can be read."""
    if _is_too_large(request):
        return []
    svg = comparison_svg(
        request.comparison,
        view=request.view,
        edits=True,
        names=request.findings.trees,
        max_width=paper.WIDTH,
        max_height=_APPENDIX_HEIGHT,
        spell=writer.spell,
    )
    description = "The two trees, with the edits marked and numbered"
    picture = Picture.within(svg, description, paper.WIDTH, WHOLE_PAGE)
    return [picture] if is_legible(picture) else []


def after_step(request: Request, writer: Writer, step: int) -> list[Block]:
    if _is_too_large(request):
        return []
    svg = step_svg(
        request.comparison,
        step,
        max_width=paper.WIDTH,
        max_height=_APPENDIX_HEIGHT,
        spell=writer.spell,
    )
    picture = Picture.within(svg, f"The first forest after step {step}", paper.WIDTH, WHOLE_PAGE)
    return [picture] if is_legible(picture) else []
