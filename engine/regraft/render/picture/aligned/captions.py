"""What a row says of a clone that is shown by its name and size, and of a fold of such clones."""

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
from regraft.render.picture.legend import hover_text
from regraft.render.picture.marks import LOOKS
from regraft.render.picture.model import Mark
from regraft.wording.phrases import counted


class CaptionText(RowText):
    """`has_counts` is set for all rows alike, lest one without a count seem to have no strays."""

    has_counts = True

    @property
    def wanted_width(self) -> int:
        return line_width(self._caption_words(LONGEST_NAME))

    def on_hover(self, written: set[str]) -> str | None:
        if self.kind == "fold":
            return None
        caption = self._scene.captions[self.nodes[0]]
        counts = [counted(caption.size, "mutation"), *(words for words, _ in caption.counts)]
        return hover_text([caption.title(self._scene), ", ".join(counts)])

    @property
    def size(self) -> int:
        return sum(map(self._scene.size_of, self.nodes))

    def settings(self, width: float) -> list[Lines]:
        longest = min(LONGEST_NAME, style.cells_within(width - LOOKS["regrafted"].sign_width))
        return [in_lines(self._caption_words(longest), width)]

    def _caption_words(self, longest: int) -> list[Word]:
        scene = self._scene
        if self.kind == "fold":
            return [Word(f"{counted(self._clones, 'clone')} ({self.size:,})")]
        caption = scene.captions[self.nodes[0]]
        title = fitted(caption.title(scene), longest, self._spell)
        words = [Word(title, Mark(caption.status), is_title=True), Word(f"({caption.size:,})")]
        if gene := caption.gene_beside_title:
            words.append(Word(fitted(gene, longest, self._spell)))
        if caption.moved_part:
            words.append(Word(f"{caption.moved_part:,} moved", Mark("regrafted"), is_title=True))
        words += [self._name(label, longest) for label in caption.shown]
        if self.has_counts:
            words += [Word(text, Mark("matched"), None, count) for text, count in caption.counts]
        return [*words, *self._after]
