"""The legend's entries for the marks that some rows and ribbons use."""

from collections.abc import Iterator, Sequence

from regraft.render.picture import shapes, style
from regraft.render.picture.aligned.column import (
    CloneRow,
    empty_sign,
    fold_sign,
    fork_sign,
    word_elements,
)
from regraft.render.picture.aligned.ribbons import THINNEST, Ribbon, stroke
from regraft.render.picture.aligned.words import Word
from regraft.render.picture.figure import LegendEntry
from regraft.render.picture.legend import copy_entries, number_entries, word_entry
from regraft.render.picture.marks import LOOKS
from regraft.render.picture.model import Mark
from regraft.render.picture.scene import Scene
from regraft.render.picture.share_bars import bar_entry

_STUB = 18


def row_entries(
    scenes: Sequence[Scene], rows: list[CloneRow], ribbons: list[Ribbon]
) -> Iterator[LegendEntry]:
    words = [
        word for row in rows for line in row.lines for word in line if word.count or word.is_title
    ]
    marks = {word.mark for word in words}
    signs = [(*sign, sign[1] in mark.assumed) for mark in marks for sign in mark.signs]
    joined = {ribbon.status for ribbon in ribbons}
    statuses = {mark.status for mark in marks} | {status for status, _, _ in signs}
    for status, look in LOOKS.items():
        if status in statuses and look.word:
            stub = [stroke(f"M0 0H{_STUB}", status, THINNEST + 0.5)] if status in joined else []
            word = Word(f"{look.word}:" if look.meaning else look.word, Mark(status), look.word)
            x = (_STUB + 4) * len(stub)
            yield LegendEntry(stub + word_elements(word, x, 0), x + word.width, look.meaning)
    if any(ribbon.size > 1 for ribbon in ribbons):
        by_clones = scenes[0].usual == "matched"
        meaning = "shared mutations, to scale" if by_clones else "several mutations"
        yield LegendEntry([stroke(f"M0 0H{_STUB}", "plain", 7)], _STUB, meaning)
    if any(word.is_title for word in words):
        yield word_entry("(12)", "its mutations")
    if "stray" not in statuses and any(x.label is None and "stray" in x.text for x in words):
        yield word_entry("stray:", LOOKS["stray"].meaning)
    yield from map(bar_entry, sorted({len(row.text.shares) for row in rows} - {0}))
    yield from number_entries(signs)
    if any(word.label in scenes[0].highlighted for word in words):
        yield word_entry("highlighted", "", highlighted=True)
    yield from copy_entries(scenes[0].copies.intersection(word.label for word in words))
    if any(word.label is None and word.text[0] == "+" for word in words):
        # Beside a gene's name, "+1" could be taken for a gain.
        yield word_entry("+2", "more mutations")
    if any(
        scene.numbers and len(scene.captions) < sum(map(bool, scene.labels)) for scene in scenes
    ):
        yield word_entry("3:", "clone 3")
    kinds = {row.text.kind for row in rows}
    if any(row.lane for row in rows):
        yield LegendEntry(fork_sign(), 20, "parent: next dot up the line")
    if "empty" in kinds:
        yield LegendEntry([empty_sign(4, 0)], 8, "no mutation")
    for branched in sorted({row.text.is_branched for row in rows if row.text.kind == "fold"}):
        meaning = "folded branches" if branched else "folded chain"
        yield LegendEntry(fold_sign(4, 0, int(branched)), 12 if branched else 8, meaning)
    if "added-root" in kinds:
        yield LegendEntry(
            [shapes.path("M2 -7V7", style.RULE, 1.5, "2 2")], 4, "root added above the tree"
        )
