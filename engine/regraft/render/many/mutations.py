"""The table of mutations: a column for each of a few trees, or else shares of the weight."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain

from regraft.many.company import Contested, contested_company
from regraft.many.mutations import Mutation, MutationGroup
from regraft.many.summary import CohortSummary
from regraft.model.labels import loss_label
from regraft.model.shares import are_clonal
from regraft.model.tree import Tree
from regraft.render.pages.parts import Words, grid, name, paragraph, share, text
from regraft.render.report.model import Block, Span, Text
from regraft.wording.findings_cells import share_range
from regraft.wording.many import percentage, tree_called
from regraft.wording.many_points import of_weight
from regraft.wording.phrases import capital
from regraft.wording.trace import trace

_MOST_NAMED = 3
_MOST_TREES_IN_COLUMNS = 4

Column = tuple[Words, Callable[[Mutation], Words]]


def leading_groups(groups: list[MutationGroup], most: int) -> list[MutationGroup]:
    """What is highlighted, and then, in their own order, those of most mutations or most cells."""

    def rank(at: int) -> tuple[int, float]:
        return -len(groups[at].labels), -(groups[at].figures.share_high or 0)

    wanted = [group for group in groups if group.figures.highlighted]
    others = [at for at, group in enumerate(groups) if not group.figures.highlighted]
    largest = sorted(others, key=rank)[: max(0, most - len(wanted))]
    return [*wanted, *(groups[at] for at in sorted(largest))]


def mutation_table(summary: CohortSummary, groups: Sequence[MutationGroup]) -> list[Block]:
    if not groups:
        return []
    # Among several patients or samples, a share of the trees would mean nothing.
    by_tree = 1 < len(summary._few_trees) <= _MOST_TREES_IN_COLUMNS or not summary._of_one_tumour
    labels = [group.figures.label for group in groups]
    columns = _tree_columns(summary, labels) if by_tree else _weight_columns(summary)
    rows = (
        [_named(summary, group), *(cell(group.figures) for _, cell in columns)] for group in groups
    )
    key = trace(
        "mutations-key",
        by_tree=by_tree,
        weighted=summary.weighted,
        shares=any(group.figures.clonal is not None for group in groups),
        samples=not by_tree or any(len(tree.samples) > 1 for tree in summary._few_trees),
        left_out=sum(len(x.labels) for x in summary._groups) - sum(len(x.labels) for x in groups),
    )
    return [grid(["Mutation", *(head for head, _ in columns)], rows), paragraph(key, small=True)]


def _named(summary: CohortSummary, group: MutationGroup) -> Text:
    """What was asked for is given in full, with its gene if the label hides it."""
    row = group.figures
    if row.highlighted:
        gene = [f" ({row.gene})"] if row.gene and row.gene not in row.label else []
        return text(Span(name(row.label).text, "highlighted", row.label), *gene)
    if group.title:
        return text(name(capital(group.title), bold=True), f", {len(group.labels):,} mutations")
    pieces: list[Words] = []
    for label in group.labels[:_MOST_NAMED]:
        pieces += [name(summary._short_names.get(label, label), bold=True), ", "]
    more = len(group.labels) - _MOST_NAMED
    return text(*pieces[:-1], f" and {more:,} more" if more > 0 else "")


def _tree_columns(summary: CohortSummary, labels: list[str]) -> list[Column]:
    def column(tree: Tree) -> Callable[[Mutation], Words]:
        cells = dict(zip(labels, _in_one_tree(summary, tree, labels), strict=True))
        return lambda row: cells[row.label]

    trees = zip(summary.names, summary._few_trees, strict=True)
    columns: list[Column] = [(name(tree_called(called)), column(tree)) for called, tree in trees]
    if not summary._of_one_tumour:
        return columns
    mains = [group.figures.label for group in summary._groups if not group.is_scatter]
    contested = contested_company(summary._few_trees, labels, mains)
    return [*columns, ("Its place", partial(_whether_settled, contested))]


def _whether_settled(contested: Contested, row: Mutation) -> Words:
    if row.repeated:
        return "several"
    if row.unsettled or row.label in contested.clone:
        return Span("differs", "strong")
    return "ancestors differ" if row.label in contested.ancestors else "undisputed"


def _in_one_tree(summary: CohortSummary, tree: Tree, labels: list[str]) -> Iterator[Words]:
    """Each label's share of the cells, where the tree gives one, and else its parent."""
    titles = {group.labels[0]: group.title for group in summary._groups if group.title}
    gains: dict[str, list[int]] = {label: [] for label in [*labels, *titles]}
    for node, gained in enumerate(tree.labels):
        for label in filter(gains.__contains__, gained):
            gains[label].append(node)
    lost, shares = set(chain.from_iterable(tree.losses)), tree.label_shares(labels)
    called = {node: title for label, title in titles.items() for node in gains[label]}
    for at, label in enumerate(labels):
        nodes = gains[label]
        remarks = [f"gained {len(nodes)} times"] if len(nodes) > 1 else []
        if label in lost:
            remarks.append("lost again")
        if not nodes:
            yield "absent"
        elif shares is None:
            place = f"under {_clone_above(summary, tree, nodes[0], called)}"
            if nodes[0] in called and label not in titles:
                place = f"in {called[nodes[0]]}"
            yield ", ".join(remarks if len(nodes) > 1 else [place, *remarks])
        else:
            if are_clonal(shares[at], summary.clonal_threshold):
                remarks.insert(0, "clonal")
            figure = share_range({"least": shares[at].min(), "most": shares[at].max()})
            has_room = len(summary._few_trees) <= _MOST_TREES_IN_COLUMNS
            shown = share(figure, float(shares[at].max())) if has_room else figure
            yield text(shown, *(f", {remark}" for remark in remarks))


def _clone_above(summary: CohortSummary, tree: Tree, node: int, called: dict[int, str]) -> str:
    while (node := tree.parents.item(node)) >= 0:
        if node in called:
            return called[node]
        gained, lost = tree.labels[node], tree.losses[node]
        if gained or lost:
            first = (
                summary._short_names.get(gained[0], gained[0]) if gained else loss_label(lost[0])
            )
            more = len(gained) + len(lost) - 1
            return f"{first} +{more}" if more else first
    return "germline"


def _weight_columns(summary: CohortSummary) -> list[Column]:
    """A column that would say the same of every mutation is left out."""
    rows = [group.figures for group in summary._groups]
    columns: list[Column] = []
    if any(row.present < 1 for row in rows):
        columns.append(("Present", lambda row: _weight(row.present)))
    if any(row.repeated for row in rows):
        columns.append(("Repeated", lambda row: _weight(row.repeated)))
    if any(row.lost for row in rows):
        columns.append(("Lost again", lambda row: _weight(row.lost)))
    columns.append(("Earliest", lambda row: _weight(row.earliest)))
    if rows[0].clonal is None:
        columns.append(("Before branching", lambda row: _weight(row.before_branching)))
    else:
        columns += [("Clonal", lambda row: _weight(row.clonal or 0)), ("Share of cells", _cells)]
    return [*columns, ("Directly under", _parents)]


def _weight(weight: float) -> Words:
    return name(of_weight(weight)) if weight else "–"


def _cells(row: Mutation) -> Words:
    if row.share_low is None or row.share_high is None:
        return "not given"
    return share(share_range({"least": row.share_low, "most": row.share_high}), row.share_high)


def _parents(row: Mutation) -> Words:
    likely = [(parent, weight) for parent, weight in row.parents if weight >= 0.005]
    if len(likely) == 1 and likely[0][1] == 1:
        return name(likely[0][0])
    pieces = [x for who, weight in likely for x in (name(f"{who} ({percentage(weight)})"), ", ")]
    return text(*pieces[:-1]) or "–"
