"""A laid-out tree of boxes. Lengths are pixels, and positions are top-left corners."""

from dataclasses import dataclass

from regraft.render.picture.model import Kind, Point, Status


@dataclass(frozen=True)
class BoxSign:
    """An edit's number, at the end of a line. `x` is relative to the box.

    `assumed` says that the edit touches an assumed order.
    """

    number: int | None
    status: Status
    x: float
    width: float
    assumed: bool = False


@dataclass(frozen=True)
class Line:
    """One line of text, placed relative to its box.

    Attributes:
        label: the whole label that the text stands for; None for a count.
        group: the lines of one unit share this number.
        count: how many labels the line stands for.
    """

    text: str
    x: float
    y: float
    width: float
    height: float
    label: str | None
    status: Status
    badges: tuple[BoxSign, ...]
    highlighted: bool
    group: int
    count: int


@dataclass(frozen=True)
class Box:
    """One node, or a fold of several.

    Attributes:
        nodes: the positions in the Tree or Forest that it stands for; none for an added root.
        parent: the index of the box above it.
        assumed: it is a clone that the other tree splits, so an order within it was assumed.
        shares: of the cells, in each of the `samples`. Their bar lies under the lines.
    """

    x: float
    y: float
    width: float
    height: float
    kind: Kind
    nodes: tuple[int, ...]
    parent: int | None
    lines: tuple[Line, ...]
    assumed: bool = False
    samples: tuple[str, ...] = ()
    shares: tuple[float, ...] = ()


@dataclass(frozen=True)
class BoxEdge:
    """The way down to the box `child`. Without a `parent`, it is the stub that a cut left."""

    parent: int | None
    child: int
    points: tuple[Point, ...]
    status: Status
    note: str | None
    strength: float | None


@dataclass(frozen=True)
class Layout:
    """A tree or forest, ready to draw. Every box comes after its parent."""

    width: float
    height: float
    boxes: tuple[Box, ...]
    edges: tuple[BoxEdge, ...]
