"""Sentences for how a table of clusters was joined to a tree."""

from regraft.wording.phrases import agreeing, counted, listed
from regraft.wording.registry import words


@words("clusters-joined")
def _clusters_joined(file: str, column: str, mutations: int) -> str:
    source = f"the column {column} of {file}" if column else file or "the clusters given"
    size = counted(mutations, "mutation")
    return f"The tree's clusters were replaced by their {size}, from {source}."


@words("mutations-by-line")
def _mutations_by_line() -> str:
    return (
        "The list of clusters names no mutations, so each is labelled by its place in the list, "
        "from 1. That compares rightly only with a list in the same order."
    )


@words("clusters-left-out")
def _clusters_left_out(mutations: int, labels: list[str], count: int) -> str:
    which = f" ({agreeing(count, 'cluster', 'clusters')} {listed(labels, total=count)})"
    return (
        f"{counted(mutations, 'mutation')} of the table {agreeing(mutations, 'is', 'are')} in no "
        f"cluster of the tree, and {agreeing(mutations, 'was', 'were')} left out"
        f"{which if count else ''}."
    )


@words("clusters-empty")
def _clusters_empty(labels: list[str], count: int) -> str:
    return (
        f"The table has no mutation in the tree's {agreeing(count, 'cluster', 'clusters')} "
        f"{listed(labels, total=count)}."
    )


@words("clusters-repeat")
def _clusters_repeat(labels: list[str], count: int) -> str:
    return (
        f"The table puts {listed(labels, total=count)} in more than one cluster, "
        "which was read as a mutation that arose more than once."
    )


@words("clusters-unused")
def _clusters_unused() -> str:
    return "The tree's labels are not the clusters of the table given, so they were kept."


@words("cluster-table-beside")
def _cluster_table_beside(files: list[str], auto: bool = False) -> str:
    way = (
        'set the option clusters to "auto"' if auto else "give its own table as the option clusters"
    )
    return (
        f"{listed(files)}, beside the file, {agreeing(len(files), 'gives', 'give')} mutations "
        f"their clusters. To use the tree's mutations, {way}."
    )
