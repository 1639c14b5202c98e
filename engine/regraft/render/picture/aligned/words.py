"""What a row says in the room that it has: whole names, and counts of the others."""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import filterfalse, islice

from regraft.model.labels import sorted_labels
from regraft.render.cells import fitted
from regraft.render.picture import style
from regraft.render.picture.folding import Piece
from regraft.render.picture.legend import hover_text
from regraft.render.picture.marks import LOOKS, sign_width
from regraft.render.picture.model import CHANGES, Kind, Mark, Status
from regraft.render.picture.scene import Scene
from regraft.wording.phrases import counted

SPACE = 6
SIGN_GAP = 1
MOST_LINES = 4
LONGEST_NAME, _HANDY_NAME = 60, 14
_LONGEST_REMARK = 24
# Of a clone that cannot be listed whole, more names than this are only a wall of text.
_MOST_EXAMPLES = 4
_MOST_CANDIDATES = 30
_PLAIN = Mark("plain")
_PROMINENT = (*CHANGES, "only-here")


class Word:
    """A label's name, a count of `count` labels that are not spelt out, or a remark.

    A clone's title is a remark in a name's ink.
    """

    __slots__ = ("count", "is_title", "label", "mark", "text", "width")

    def __init__(
        self,
        text: str,
        mark: Mark = _PLAIN,
        label: str | None = None,
        count: int = 0,
        is_title: bool = False,
    ) -> None:
        self.text, self.mark, self.label, self.count = text, mark, label, count
        self.is_title = is_title
        self.width = style.text_width(text)
        for sign in mark.signs:
            self.width += sign_width(*sign) + SIGN_GAP

    def followed_by(self, punctuation: str) -> "Word":
        return Word(self.text + punctuation, self.mark, self.label, self.count)


Lines = list[list[Word]]


def line_width(line: Sequence[Word]) -> int:
    return max(0, sum(word.width + SPACE for word in line) - SPACE)


class RowText:
    """The labels of one clone or fold, which can be set in any room.

    Attributes:
        labels: all of them, the gravest first.
    """

    def __init__(
        self, scene: Scene, piece: Piece, expanded: bool, spell: Callable[[str], str]
    ) -> None:
        self._scene, self._piece, self._spell, self._expanded = scene, piece, spell, expanded
        self._usual = Mark(scene.usual)
        self.nodes = piece.nodes_in(scene)
        labels = [label for node in self.nodes for label in scene.labels[node]]
        if len(labels) > 1 and not piece.is_fold:
            labels = sorted_labels(labels)
        found: dict[Status, list[str]] = {}
        for label in filter(scene.marks.__contains__, labels):
            found.setdefault(scene.marks[label].status, []).append(label)
        if unmarked := list(filterfalse(scene.marks.__contains__, labels)):
            found.setdefault(scene.usual, []).extend(unmarked)
        self._groups = {status: found[status] for status in sorted(found, key=_gravity)}
        self.labels = [label for group in self._groups.values() for label in group]
        self._asked = [] if piece.is_fold else scene.asked(labels)
        self.is_branched = piece.is_fold and piece.is_branched_in(scene)
        last = piece.last_in(scene)
        self._last = next(iter(sorted_labels(() if last is None else scene.labels[last])), None)

    @cached_property
    def kind(self) -> Kind:
        if self._piece.is_fold:
            return "fold"
        if not self.labels and (self._piece.start or self._scene.root_name is None):
            return "empty"
        return "node" if self.nodes else "added-root"

    @property
    def is_compared(self) -> bool:
        return any(status != "set-aside" for status in self._groups)

    @cached_property
    def shares(self) -> tuple[float, ...]:
        return self._scene.shares_of(self.nodes[0]) if self.kind == "node" else ()

    @property
    def size(self) -> int:
        return self._scene.count(self.labels)

    def on_hover(self, written: set[str]) -> str | None:
        """Its first labels, unless all are `written` in the row."""
        return None if written.issuperset(self.labels) else hover_text(self.labels, self.size)

    @property
    def wanted_width(self) -> int:
        """For one line that says all that is worth saying."""
        return line_width(self._ample_line)

    @cached_property
    def _ample_line(self) -> list[Word]:
        most = _MOST_EXAMPLES if self.is_compared else 1
        few = len(self.labels) <= 2 * most
        shown = self.labels if few else [*self._asked, *self._examples][:most]
        return self._words(shown, LONGEST_NAME)

    def settings(self, width: float) -> list[Lines]:
        """The ways to set it, from the fullest to the briefest, each on fewer lines than the last.

        Several lines are spent only to list all labels, or all that are marked or asked for.
        """
        if len(self.labels) <= 1 and self.kind != "fold" and self.wanted_width <= width:
            return [[self._ample_line]]
        longest = self._longest(width)
        if self._expanded or (len(self.labels) <= 1 and self.kind != "fold"):
            return [in_lines(self._words(self.labels, longest), width)]
        most = 1 if self.kind == "fold" else MOST_LINES
        is_small = len(self.labels) <= 2 * _MOST_EXAMPLES
        worth_lines = is_small and self.is_compared and not self._scene.numbers
        changed = [
            x for status, group in self._groups.items() if status in _PROMINENT for x in group
        ]
        # Where a count or a cluster's number says which clone it is, it can do without a name.
        needs_a_name = self.kind != "fold" and not self._scene.numbers
        brief = self._asked or (self._examples[:1] if needs_a_name else [])
        found: list[Lines] = []
        for shown, room, terse in (
            (self.labels, most if worth_lines else min(2, most), False),
            ([*self._asked, *changed], most if changed else 0, False),
            (brief, None, False),
            (brief, None, True),
        ):
            if room is None or self._may_fit(shown, room * style.cells_within(width), longest):
                lines = in_lines(self._words(shown, longest, terse), width)
                if (room is None or len(lines) <= room) and (
                    not found or len(lines) < len(found[-1])
                ):
                    found.append(self._filled(shown, lines, width, longest, terse))
                    if len(lines) == 1:
                        break
        return found

    def _may_fit(self, labels: list[str], cells: int, longest: int) -> bool:
        """A quick test, which spares setting a large clone only to find that it is too long."""
        lengths = (min(len(self._scene.name_of(label)), longest) + 1 for label in labels)
        return 0 < self._scene.count(labels) <= cells and sum(lengths) <= cells

    def _mark(self, label: str) -> Mark:
        return self._scene.marks.get(label, self._usual)

    def _longest(self, width: float) -> int:
        """The most cells of a name on a line of its own. Only a longer name is ever shortened."""
        comma = "," if len(self.labels) > 1 else ""
        signs = max((Word(comma, self._mark(x[0])).width for x in self._groups.values()), default=0)
        return min(LONGEST_NAME, style.cells_within(width - signs))

    @cached_property
    def _examples(self) -> list[str]:
        """One name of each kind of change, then more of them, and then the others."""
        scene, first, more = self._scene, list[str](), list[str]()

        def rank(label: str) -> tuple[bool, int]:
            is_long = len(scene.name_of(label)) > _HANDY_NAME
            return is_long, scene.named.get(label, len(scene.named))

        for status, group in self._groups.items():
            candidates = group if status in CHANGES else group[:_MOST_CANDIDATES]
            best = sorted((label for label in candidates if label != self._last), key=rank)
            leading = 1 if status in _PROMINENT else 0
            first += best[:leading]
            more += best[leading:_MOST_EXAMPLES]
        return first + more

    def _filled(
        self, shown: list[str], lines: Lines, width: float, longest: int, terse: bool
    ) -> Lines:
        """With as many more names as these lines have room for."""
        shown = list(dict.fromkeys(shown))
        further = (label for label in self._examples if label not in shown)
        for label in islice(further, max(0, _MOST_EXAMPLES - len(shown))):
            if len(self._scene.name_of(label)) > longest:
                break
            tried = in_lines(self._words([*shown, label], longest, terse), width)
            if len(tried) > len(lines):
                break
            shown, lines = [*shown, label], tried
        return lines

    def _words(self, shown: Sequence[str], longest: int, terse: bool = False) -> list[Word]:
        spelt: dict[Status, list[str]] = {status: [] for status in self._groups}
        for label in dict.fromkeys(shown):
            if label != self._last:
                spelt[self._mark(label).status].append(label)
        words: list[Word] = []
        for status, labels in spelt.items():
            for label in labels if self.kind == "fold" else sorted_labels(labels):
                words = _listed(words, self._name(label, longest))
            left = self._scene.count(self._groups[status]) - len(labels)
            if self._last is not None and self._mark(self._last).status == status:
                left -= 1
            if left and labels:
                words.append(Word(f"+{left:,}", Mark(status), None, left))
            elif left:
                text = f"+{left:,}" if terse else f"{left:,} {LOOKS[status].counted}"
                words = _listed(words, Word(text, Mark(status), None, left))
        if self.kind == "fold":
            return self._as_fold(words, longest)
        return [*self._before, *words, *self._after]

    def _as_fold(self, words: list[Word], longest: int) -> list[Word]:
        """A fold names its last clone, as that is the parent of the row below."""
        if self._last is None:
            size = Word(counted(self._clones, "clone"))
            if not self._clones:
                return [Word(counted(len(self.nodes), "empty node"))]
            if [(x.label, x.mark, x.count) for x in words] == [(None, self._usual, self._clones)]:
                return [Word(size.text, self._usual, None, self._clones)]
            return [size.followed_by(":"), *words]
        last = self._name(self._last, longest)
        if self._clones == 1:
            return [last.followed_by(","), *words] if words else [last]
        size = Word(f"{counted(self._clones, 'clone')} to")
        return [size, last.followed_by(":"), *words]

    @cached_property
    def _clones(self) -> int:
        return sum(bool(self._scene.labels[node]) for node in self.nodes)

    @cached_property
    def _before(self) -> list[Word]:
        if not self.labels:
            return [] if self.kind == "empty" else [self._remark(self._scene.root_name or "")]
        number = self._scene.numbers(self.nodes[0]) if self._scene.numbers else None
        return [] if number is None else [self._remark(f"{number}:")]

    @cached_property
    def _after(self) -> list[Word]:
        is_node = self.nodes and self.kind != "fold"
        note = self._scene.notes.get(self.nodes[0]) if is_node else None
        return [self._remark(note[0])] if note else []

    def _name(self, label: str, longest: int) -> Word:
        name = fitted(self._scene.name_of(label), longest, self._spell)
        return Word(name, self._mark(label), label, 1)

    def _remark(self, text: str) -> Word:
        return Word(fitted(text, _LONGEST_REMARK, self._spell))


def _listed(words: list[Word], word: Word) -> list[Word]:
    if words:
        words[-1] = words[-1].followed_by(",")
    words.append(word)
    return words


def _gravity(status: Status) -> int:
    if status in CHANGES:
        return CHANGES.index(status)
    return len(CHANGES) + {"only-here": 0, "stray": 2, "set-aside": 3}.get(status, 1)


def in_lines(words: list[Word], width: float) -> Lines:
    lines: Lines = [[]]
    end = 0
    for word in words:
        length = word.width
        if lines[-1] and end + length > width:
            # A count stays with the name before it, if that is not alone on its line.
            *others, last = lines[-1]
            together = word.label is None and last.label is not None and word.text[0] == "+"
            carried = [last] if together and others and last.width + SPACE + length <= width else []
            lines[-1:] = [others if carried else lines[-1], carried]
            end = line_width(carried) + SPACE * len(carried)
        lines[-1].append(word)
        end += length + SPACE
    return lines
