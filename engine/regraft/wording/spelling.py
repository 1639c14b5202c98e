"""Sentences for how labels were matched."""

from regraft.wording.phrases import agreeing, counted, listed
from regraft.wording.registry import words


@words("matched")
def _matched(*, match: str, labels: dict[str, str], count: int) -> str:
    examples = listed([f"{old} as {new}" for old, new in labels.items()], 3, count)
    if match == "gene":
        return (
            f"Labels were matched by gene, so two different variants of one gene count as the "
            f"same mutation. This reads {examples}."
        )
    return f"Labels that differ only in notation were matched. This reads {examples}."


@words("no-gene-named")
def _no_gene_named(*, labels: list[str], count: int) -> str:
    return (
        f"{counted(count, 'label')} {agreeing(count, 'names', 'name')} no gene or no kind of "
        f"event plainly, and {agreeing(count, 'was', 'were')} kept whole: "
        f"{listed(labels, 3, count)}."
    )
