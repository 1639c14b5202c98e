"""What a row says of a clone that is shown by its name and size, and of a fold of such clones."""

from collections.abc import Sequence

from regraft.render.cells import fitted
from regraft.render.picture import style
from regraft.render.picture.aligned.words import (
    LONGEST_NAME,
    Lines,
    RowText,
    Word,
    in_lines,
    line_width,
)
from regraft.render.picture.marks import LOOKS
from regraft.render.picture.model import Mark
from regraft.render.picture.scene import CloneCaption
from regraft.wording.phrases import counted


class CaptionText(RowText):
    @property
    def wanted_width(self) -> int:
        return line_width(self._caption_words(LONGEST_NAME, counts=True))

    @property
    def hover_lines(self) -> Sequence[str]:
        if self.kind == "fold":
            return ()
        caption = self._scene.captions[self.nodes[0]]
        counts = (f"{count:,} {LOOKS[status].counted}" for status, count in caption.counts)
        return [caption.title(self._scene), ", ".join([counted(caption.size, "mutation"), *counts])]

    @property
    def size(self) -> int:
        return self._scene.size_of(self.nodes[0])

    def settings(self, width: float) -> list[Lines]:
        """The counts give way before a further line is spent."""
        longest = min(LONGEST_NAME, style.cells_within(width) - len("(10,000)") - 3)
        full, brief = (in_lines(self._caption_words(longest, x), width) for x in (True, False))
        return [full] if len(full) <= len(brief) else [full, brief]

    def _caption_words(self, longest: int, counts: bool) -> list[Word]:
        scene = self._scene
        if self.kind == "fold":
            size = sum(map(scene.size_of, self.nodes))
            return [Word(f"{counted(self._clones, 'clone')} ({size:,})")]
        caption = scene.captions[self.nodes[0]]
        title = fitted(caption.title(scene), longest, self._spell)
        words = [Word(title, Mark(caption.status), is_title=True), Word(f"({caption.size:,})")]
        if gene := caption.gene_beside_title:
            words.append(Word(fitted(gene, longest, self._spell)))
        words += [self._name(label, longest) for label in caption.shown]
        return words + (_counts(caption) if counts else [])


def _counts(caption: CloneCaption) -> list[Word]:
    return [
        Word(f"{count:,} {LOOKS[status].counted}", Mark(status), None, count)
        for status, count in caption.counts
    ]
