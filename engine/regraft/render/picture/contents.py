"""What each node or fold says, in the picture and in the terminal alike."""

from dataclasses import dataclass

from regraft.model.labels import sorted_labels
from regraft.render.picture.folding import Piece
from regraft.render.picture.marks import LOOKS
from regraft.render.picture.model import ASIDE, CHANGES, Kind, Mark, Status
from regraft.render.picture.scene import MOST_HIGHLIGHTED, CloneCaption, Scene
from regraft.wording.phrases import counted

_UNUSUAL = {*CHANGES, *ASIDE}

# Labels that no script speaks of form no unit, and go together by their mark alone.
_Unit = tuple[Mark, str | None]


@dataclass(frozen=True)
class LabelGroup:
    """Labels of one fate in one box: those that are spelt out, and a count of the others.

    A count on its own, and a mutation-free root, have a `caption` in place of labels.
    """

    mark: Mark
    labels: tuple[str, ...] = ()
    more: int = 0
    caption: str | None = None


def contents(
    scene: Scene, piece: Piece, names: int | None, named: int
) -> tuple[Kind, list[LabelGroup]]:
    """A node spells out about `names` labels, or all if that is None.

    However many that makes, it shows each unit that is among the first `named` of the scene.
    """
    node = scene.walk.nodes.item(piece.start)
    if piece.is_fold:
        return "fold", _fold_groups(scene, piece)
    if node in scene.captions:
        return "node", _caption_groups(scene, scene.captions[node])
    if scene.labels[node]:
        return "node", _node_groups(scene, scene.labels[node], names, named)
    if piece.start or scene.root_name is None:
        return "empty", []
    kind: Kind = "node" if node < scene.given else "added-root"
    return kind, [LabelGroup(Mark(scene.usual), caption=scene.root_name)]


def _caption_groups(scene: Scene, caption: CloneCaption) -> list[LabelGroup]:
    title = [caption.title(scene), f"({caption.size:,})", caption.gene_beside_title]
    usual = Mark(scene.usual)
    return [
        LabelGroup(Mark(caption.status), caption=" ".join(filter(None, title))),
        *([_count("regrafted", caption.moved_part)] if caption.moved_part else []),
        *(LabelGroup(scene.marks.get(label, usual), (label,)) for label in caption.shown),
        *(LabelGroup(usual, more=count, caption=text) for text, count in caption.counts),
    ]


def _fold_groups(scene: Scene, piece: Piece) -> list[LabelGroup]:
    if scene.captions:
        clones = sum(bool(scene.labels[node]) for node in piece.nodes_in(scene))
        return [LabelGroup(Mark("plain"), caption=counted(clones, "clone"))]
    usual, changed, aside = piece.tally_in(scene).tolist()
    named = _only_name(scene, piece) if usual == 1 else None
    groups = [
        _count("changed", changed),
        named or _count(scene.usual, usual),
        _count("set-aside", aside),
    ]
    empty = LabelGroup(Mark("plain"), caption=counted(piece.size, "empty node"))
    return [group for group in groups if group.more or group.labels] or [empty]


def _only_name(scene: Scene, piece: Piece) -> LabelGroup | None:
    """A fold's one unchanged label, unless it is on a side branch and would seem an ancestor."""
    usual, walk = Mark(scene.usual), scene.walk
    place, label = next(
        (place, label)
        for place in piece.places
        for label in scene.labels[walk.nodes[place]]
        if scene.marks.get(label, usual).status not in _UNUSUAL
    )
    below = piece.runs[0][1]
    leads_on = below < piece.start + walk.sizes[piece.start]
    is_above = place < below < place + walk.sizes[place]
    return LabelGroup(usual, (label,)) if is_above or not leads_on else None


def _node_groups(
    scene: Scene, held: tuple[str, ...], names: int | None, named: int
) -> list[LabelGroup]:
    """Units in their assumed order, as the edits speak of them; then counts; then the set-aside."""
    usual = Mark(scene.usual)
    if len(held) == 1:
        return [LabelGroup(scene.marks.get(held[0], usual), held)]
    units: dict[_Unit, list[str]] = {}
    for label in sorted(sorted_labels(held), key=lambda label: scene.chained.get(label, 0)):
        mark = scene.marks.get(label, usual)
        in_script = scene.usual == "conserved" and mark.status not in ASIDE
        unit = scene.units.get(label, label) if in_script else None
        units.setdefault((mark, unit), []).append(label)

    # Only a clone with a few units has room for each; in others, the unnamed ones are pooled.
    pooled = names is not None and len(units) > names + 2
    apart = _kept_apart(scene, units, named) if pooled else units.keys()
    groups: list[tuple[Mark, list[str]]] = []
    rest, rest_at, aside, changed = [], set(), [], 0
    for (mark, unit), labels in units.items():
        if mark.status in ASIDE:
            aside.append((mark, labels))
        elif (mark, unit) in apart:
            groups.append((mark, labels))
        elif mark.status in CHANGES:
            changed += scene.count(labels)
        else:
            rest += labels
            rest_at.add(len(groups))

    each = names and max(1, 2 * names // max(2, len(groups) + len(aside) + len(rest[:1])))
    found = [_spelt(scene, mark, labels, each) for mark, labels in groups]
    # A pool has names and a place in the order only if no unit that is drawn lies within it.
    if len(rest_at) == 1:
        found.insert(min(rest_at), _pool(scene, rest, each or 1, alone=not groups))
    elif rest:
        found.append(_count(scene.usual, scene.count(rest)))
    if changed:
        found.append(_count("changed", changed))
    return found + [_spelt(scene, mark, labels, each) for mark, labels in aside]


def _kept_apart(scene: Scene, units: dict[_Unit, list[str]], named: int) -> set[_Unit]:
    asked = [unit for unit, labels in units.items() if not scene.highlighted.isdisjoint(labels)]
    kept = {
        unit
        for unit, labels in units.items()
        if unit[1] is None or scene.named.get(labels[0], named) < named
    }.union(asked[:MOST_HIGHLIGHTED])
    # A pool of one unit would save nothing.
    kept.update(unit for unit, labels in units.items() if not scene.kept.isdisjoint(labels))
    return kept if len(units) > len(kept) + 1 else set(units)


def _pool(scene: Scene, labels: list[str], names: int, alone: bool) -> LabelGroup:
    """Labels of several units must not read as the name of one, as "TP53 +7" would."""
    usual = Mark(scene.usual)
    if names > 1 or len(labels) == 1:
        return _spelt(scene, usual, labels, names)
    return _spelt(scene, usual, labels, 2) if alone else _count(scene.usual, scene.count(labels))


def _count(status: Status, labels: int) -> LabelGroup:
    return LabelGroup(Mark(status), (), labels, f"{labels:,} {LOOKS[status].counted}")


def _spelt(scene: Scene, mark: Mark, labels: list[str], names: int | None) -> LabelGroup:
    """The first label names a unit, so it is always shown. "+1 more" would save no line."""
    if names is None or len(labels) <= (names + 1 if names > 1 else names):
        return LabelGroup(mark, tuple(labels))
    asked = scene.asked(labels[1:])
    shown = list(dict.fromkeys([labels[0], *asked, *labels[:names]]))[: max(names, len(asked) + 1)]
    return LabelGroup(mark, tuple(shown), scene.count(labels) - len(shown))
