"""The mutations in the labels of a DOT graph's nodes and edges."""

import html
import re
from itertools import filterfalse

from regraft.base.facts import fact
from regraft.formats.cells import BRACKETED, MEASURE
from regraft.formats.drafts import LOST, Draft, Labels, is_clone_number
from regraft.formats.joined import is_plainly_one, joined_parts, words_of
from regraft.formats.readers.dot_syntax import HTML, DotGraph, Node
from regraft.formats.tidying import is_root_name

SASC_LOSS = "indianred1"
STATE = re.compile(r"(.+)_([1-9][0-9]?)")  # ConDoR's: 1 is the gain, and each later one a loss
_EDGE_STATE = re.compile(r"([^,]+),([1-9][0-9]?)")
_LOSS_MARK = re.compile(r"--|(?i:loss):\s*+")
FIGURE = re.compile(
    r"\(?(?:(?:(?i:ccf|vaf|cp|n|cells)\s*+[=:]\s*+)[0-9.]++\s*+\\?%?"
    r"|0\.[0-9]++|1\.0++|[0-9.]++\s*+(?:\\?%|cells|mutations|muts|SNVs)"
    rf"|(?![0-9]++\.|[A-Z]|[a-z]++:){MEASURE})\)?"
)
_CAPTION = re.compile(r"(?:(?:sub)?clone|cluster|node)(?:[ _]?[0-9]++| [A-Z]):?", re.IGNORECASE)
_LIST_CAPTION = re.compile(r"(?:mut(?:ation)?|gene|driver|snv|variant|event)s", re.IGNORECASE)
_RECORD_MARKS = re.compile(r"(\\.)|<[^<>]*+>|([{}|])")
_BREAKS = ("\\n", "\\l", "\\r")
# A backslash keeps the character after it in the label, unless the two make a line break.
_PIECE = re.compile(rf"(?>{BRACKETED}|[(\[]|[^\\,;\n(\[]++|\\[^nlr]|\\\Z)++|\\[nlr]")
_ESCAPE = re.compile(r"\\(.)")


def lists_states(dot: DotGraph) -> bool:
    """Whether edges are labelled as SPhyR's simulator does, with lines of `mutation,state`.

    Two numbered mutations may look so too. But each state 2 or more must follow a state 1.
    """
    labels = [edge.attributes.get("label", "") for edge in dot.edges]
    if not any(labels) or not all("," in label for label in labels if label):
        return False
    lines = [_EDGE_STATE.fullmatch(line) for label in labels for line in _lines(label)]
    states = [(line[1], line[2]) for line in lines if line]
    gained = {mutation for mutation, state in states if state == "1"}
    return len(states) == len(lines) and gained.issuperset(mutation for mutation, _ in states)


def label_from_states(draft: Draft, dot: DotGraph) -> None:
    """State 1 is the gain, and each later one a loss."""
    above = {edge.child: edge.attributes.get("label", "") for edge in dot.edges}
    states = [[line.split(",") for line in _lines(above.get(name, ""))] for name in draft.ids]
    draft.labels = [tuple(unescaped(x) for x, state in own if state == "1") for own in states]
    draft.losses = [tuple(unescaped(x) for x, state in own if state != "1") for own in states]


def _lines(label: str) -> list[str]:
    return list(filter(None, map(str.strip, re.split(r"\\n|\n", label))))


def label_from_edges(draft: Draft, dot: DotGraph) -> None:
    """SPhyR marks each loss with `--`; SCARLET's `LOSS:` holds for all that follows it."""
    above = {edge.child: edge.attributes.get("label", "") for edge in dot.edges}
    labels, losses = [], []
    for name in draft.ids:
        label = above.get(name, "")
        if name.startswith("MUT:") and label:  # SCARLET's edge shows only the end of chr1:5
            label = name.removeprefix("MUT:")
        pieces = _pieces(label.partition("|")[0] if draft.format == "mipup-dot" else label)
        pieces[1:] = filterfalse(FIGURE.fullmatch, pieces[1:])
        gained, lost, is_after_loss = list[str](), list[str](), False
        for piece in pieces:
            mark = _LOSS_MARK.match(piece)
            if mark and not piece.startswith("--"):
                is_after_loss = True
            if mutation := unescaped(piece[mark.end() :] if mark else piece):
                events = lost if mark or is_after_loss else gained
                events += joined_parts(mutation) or [mutation]
        labels.append(tuple(gained))
        losses.append(tuple(lost))
    draft.labels, draft.losses = labels, losses


def label_from_nodes(draft: Draft, dot: DotGraph, *, may_split: bool) -> None:
    written, figures, clones = [], list[str](), []
    for name in draft.ids:
        earlier = len(figures)
        label = _label_of(name, dot.nodes[name])
        if draft.format == "machina-dot":  # the other lines are a site and proportions
            label, *rest = re.split(r"\\n|\n", label)
            figures += rest
        pieces = _pieces(label)
        if (
            label.startswith(HTML)
            or dot.nodes[name].is_record
            or "\\n" in label.replace("\\\\", "")
        ):
            figures += filter(FIGURE.fullmatch, pieces[1:])
            pieces[1:] = filterfalse(FIGURE.fullmatch, pieces[1:])
            if len(pieces) > 1 and (_CAPTION.fullmatch(pieces[0]) or _numbers_node(pieces)):
                figures.append(pieces.pop(0))
        if any(":" in piece or piece.endswith(")") for piece in pieces):
            pieces = [_without_figures(piece, figures) for piece in pieces]
        written.append(pieces)
        captions = filter(_CAPTION.fullmatch, figures[earlier:])
        clones.append(next(captions, "").removesuffix(":") or None)
    if any(clones):
        draft.clones = clones
    if figures:
        draft.notes.append(fact("figures-ignored", figure=unescaped(figures[0])))
    if draft.format == "dot-spaced" or (may_split and _is_spaced(written, draft)):
        written = [[x for piece in own for x in _spaced_parts(piece)] for own in written]
    gained = {unescaped(piece) for pieces in written for piece in pieces}
    labels: list[Labels] = []
    losses: list[Labels] = []
    for name, pieces in zip(draft.ids, written, strict=True):
        is_red = draft.format == "sasc-gv" and dot.nodes[name].get("color") == SASC_LOSS
        if draft.format == "condor-dot":
            events = [_state(unescaped(piece)) for piece in pieces]
        else:
            events = [_event(piece, gained) for piece in pieces]
        labels.append(tuple([label for label, is_loss in events if not (is_loss or is_red)]))
        losses.append(tuple([label for label, is_loss in events if is_loss or is_red]))
    draft.labels, draft.losses = labels, losses


def _numbers_node(lines: list[str]) -> bool:
    """A bare number above names is the clone's, where above numbers it would be a mutation."""
    return lines[0].isdigit() and all(line[0].isalpha() for line in lines[1:])


def _without_figures(piece: str, figures: list[str]) -> str:
    """`APC` of `Clone 2: APC (0.45)`."""
    caption, colon, rest = piece.partition(": ")
    if colon and (_CAPTION.fullmatch(caption) or _LIST_CAPTION.fullmatch(caption)):
        figures.append(caption)
        piece = rest.lstrip()
    name, bracket, figure = piece.rpartition(" (")
    if bracket and name.strip() and FIGURE.fullmatch(figure):
        figures.append(f"({figure}")
        piece = name.rstrip()
    return piece


def _label_of(name: str, node: Node) -> str:
    """A node's label; or its outer label, if only that can name mutations."""
    label = name if (given := node.get("label")) is None else given
    outer = node.get("xlabel")
    if outer and not FIGURE.fullmatch(outer) and (not label.strip() or is_clone_number(label)):
        return outer
    if node.is_record:
        return _RECORD_MARKS.sub(lambda mark: mark[1] or ("," if mark[2] else ""), label)
    return label


def _is_spaced(written: list[list[str]], draft: Draft) -> bool:
    """Whether spaces or plus signs part the mutations, as nothing else does. If so, it is noted."""
    pieces = [piece for own in written for piece in own if " " in piece or "+" in piece]
    joined = [piece for piece in pieces if joined_parts(piece)]
    if not joined or any(len(own) > 1 for own in written):
        return False
    if not all(is_plainly_one(x) or is_root_name(x) for x in set(pieces).difference(joined)):
        return False
    draft.notes.append(fact("labels-split", label=joined[0], format=draft.format))
    draft.format = "dot-spaced"
    return True


def _spaced_parts(piece: str) -> list[str]:
    return [piece] if is_root_name(piece) else joined_parts(piece) or words_of(piece)


def _state(label: str) -> tuple[str, bool]:
    state = STATE.fullmatch(label)
    return (state[1], state[2] != "1") if state else (label, False)


def _event(piece: str, gained: set[str]) -> tuple[str, bool]:
    """A label, and whether it is lost. A sign says so only of one that the tree gains."""
    if piece.endswith(LOST):
        return unescaped(piece.removesuffix(LOST)), True
    if piece.endswith("-") and not _is_escaped(piece[:-1]) and unescaped(piece[:-1]) in gained:
        return unescaped(piece[:-1]), True
    if (mark := _LOSS_MARK.match(piece)) and unescaped(piece[mark.end() :]) in gained:
        return unescaped(piece[mark.end() :]), True
    return unescaped(piece), False


def _pieces(label: str) -> list[str]:
    """A label attribute cut at commas, semicolons and line breaks, its escapes still in place."""
    if label.startswith(HTML):
        lines = re.split(r"(?i)<br\b[^<>]*+>|</td>", label[1:])
        texts = (html.unescape(re.sub(r"<[^<>]*+>", "", line)).strip() for line in lines)
        return [text.replace("\\", "\\\\") for text in texts if text]
    pieces = []
    for piece in _PIECE.findall(label):
        trimmed = piece.strip()
        if _is_escaped(trimmed):
            trimmed = piece.lstrip()[: len(trimmed) + 1]
        if trimmed and piece not in _BREAKS:
            pieces.append(trimmed)
    return pieces


def _is_escaped(before: str) -> bool:
    """Whether the character that follows this text is escaped."""
    return (len(before) - len(before.rstrip("\\"))) % 2 == 1


def unescaped(piece: str) -> str:
    return _ESCAPE.sub(r"\1", piece) if "\\" in piece else piece
