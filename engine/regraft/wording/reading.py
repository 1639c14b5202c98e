"""Sentences for what a reader did to a file. Each speaks of "the file" or "the tree"."""

from regraft.wording.phrases import agreeing, counted, listed
from regraft.wording.registry import words


@words("encoding-assumed")
def _encoding_assumed(line: int) -> str:
    return (
        f"The file is not UTF-8, so it was read as Western European (Windows-1252). "
        f"Check the accented letters, from line {line} on."
    )


@words("title-skipped")
def _title_skipped(line: int) -> str:
    return f"Line {line} of the file was taken for a title and skipped."


@words("total-skipped")
def _total_skipped(line: int, file: str = "the file") -> str:
    return f"Line {line} of {file} was taken for a row of totals and skipped."


@words("remarks-skipped")
def _remarks_skipped(lines: list[int], count: int, file: str = "the file") -> str:
    where = f"{agreeing(count, 'line', 'lines')} {listed(list(map(str, lines)), total=count)}"
    return f"Text on {where} of {file} was taken for a remark on the table, and not used."


@words("parents-by-row")
def _parents_by_row(first: int) -> str:
    return f"The table's parents were read as the numbers of its rows, counting from {first}."


@words("columns-unused")
def _columns_unused(file: str, columns: list[str], count: int) -> str:
    named = f"{agreeing(count, 'column', 'columns')} {listed(columns, total=count)}"
    return f"The figures in the {named} of {file or 'the table of clusters'} were not used."


@words("rows-unnamed")
def _rows_unnamed(file: str, rows: int) -> str:
    return (
        f"{counted(rows, 'row')} of {file or 'the table of clusters'} "
        f"{agreeing(rows, 'names no mutation, and was', 'name no mutation, and were')} left out."
    )


@words("clusters-shifted")
def _clusters_shifted(by: int) -> str:
    given, meant = max(0, -by), max(0, by)
    return f"As asked, the table's cluster {given} was taken for the tree's {meant}, and so on."


@words("entries-ignored")
def _entries_ignored() -> str:
    return "Each entry of the matrix that is not 0 was read as an edge. Its size was not used."


@words("comments-ignored")
def _comments_ignored(field: str) -> str:
    return f"The fields in the file's comments, such as {field}, were not used."


@words("homozygous-read")
def _homozygous_read() -> str:
    return "A 2 in the matrix was read as a homozygous mutation, and so as present."


@words("leaves-in-series")
def _leaves_in_series(leaves: int, label: str) -> str:
    return (
        f"{leaves:,} leaves, and no inner node, have names like {label}. They were read as "
        "mutations. If they are cells or samples, call them cell1, cell2 and so on."
    )


@words("columns-ignored")
def _columns_ignored(labels: list[str], ignored: list[str], possible: str | None = None) -> str:
    named = f"{agreeing(len(labels), 'column', 'columns')} {listed(labels)}"
    source = named if any(labels) else "first column"
    taken = f"The labels were taken from the table's {source}. Not used: {listed(ignored)}."
    if possible is None:
        return taken
    return (
        f"{taken} If {possible} names the mutations, set the option columns to labels={possible}."
    )


@words("missing-labels")
def _missing_labels(word: str) -> str:
    return f"The table has {word} on several nodes of one tree, so it was read as no label."


@words("missing-kept")
def _missing_kept(word: str) -> str:
    return f"{word} was read as a label. If it stands for a missing value, leave that cell empty."


@words("date-label")
def _date_label(label: str) -> str:
    return f"The label {label} looks like a gene name that a spreadsheet turned into a date."


@words("root-at-leaf")
def _root_at_leaf(leaf: str) -> str:
    return (
        f"{leaf} came out as the tree's last node. If it is the root, the lines give the child "
        "first: read the file in the format edges-child-first."
    )


@words("weights-ignored")
def _weights_ignored() -> str:
    return "What follows the parent and the child on a line was taken for a weight and ignored."


@words("support-ignored")
def _support_ignored() -> str:
    return "The numbers at the tree's inner nodes were taken for support values, not for labels."


@words("figures-ignored")
def _figures_ignored(figure: str) -> str:
    return (
        f"Captions and figures beside the labels, such as {figure}, were not taken for mutations."
    )


@words("inherited-dropped")
def _inherited_dropped() -> str:
    return (
        "Each clone in the file repeats all the mutations of its parent, "
        "so only its new ones were placed on it."
    )


@words("inherited-kept")
def _inherited_kept() -> str:
    return (
        "Each node repeats all the labels of its parent, which were read as mutations that "
        "happened again. If they are only inherited, list each mutation just where it arose."
    )


@words("invisible-ignored")
def _invisible_ignored() -> str:
    return "The file's invisible nodes and edges only arrange its picture, and were left out."


@words("matrix-read")
def _matrix_read(cells: int, mutations: int, cells_in: str) -> str:
    return (
        f"The file was read as a genotype matrix of {counted(cells, 'cell')}, in its {cells_in}, "
        f"and {counted(mutations, 'mutation')}. If it is the other way round, read it in the "
        f"format cells-in-{'rows' if cells_in == 'columns' else 'columns'}."
    )


@words("picked-by-position")
def _picked_by_position(position: str) -> str:
    return (
        f"#{position} picked the tree at that position, counting from 0. Another tree of the file "
        f"is named {position}: pick that one with #name={position}."
    )


@words("numbered-root")
def _numbered_root(root: str) -> str:
    return f"Node {root} is the root and, by the file's convention, carries no mutation."


@words("clone-numbers")
def _clone_numbers() -> str:
    return (
        "The tree's labels are only numbers. Where they number clones, they mean nothing across "
        "different runs or patients."
    )


@words("cells-dropped")
def _cells_dropped(nodes: int) -> str:
    shows = agreeing(nodes, "shows attached cells, and was", "show attached cells, and were")
    return f"{counted(nodes, 'node')} {shows} not taken for mutations."


@words("edge-labels-ignored")
def _edge_labels_ignored() -> str:
    return (
        "The labels on the file's edges were ignored. If they are the mutations, "
        "read it in the format sphyr-dot."
    )


@words("undirected-edges")
def _undirected_edges() -> str:
    return "The file's edges have no direction, so each was read as parent first, child second."


@words("branch-lengths-ignored")
def _branch_lengths_ignored() -> str:
    return "The numbers after colons in the file are branch lengths, which no distance here uses."


@words("colon-kept")
def _colon_kept(label: str) -> str:
    return f"Names such as {label} were read as places in the genome, not as branch lengths."


@words("label-joined")
def _label_joined(label: str) -> str:
    return f"Labels that run over the end of a line were joined up, the first being {label}."


@words("names-given")
def _names_given() -> str:
    return "The tree's numbered mutations were given the names supplied."


@words("names-found")
def _names_found(file: str) -> str:
    return (
        f"The file only numbers its nodes, so their names were taken from {file} beside it: "
        "node k is the k-th mutation of that file's clusters."
    )


@words("companion-read")
def _companion_read(file: str) -> str:
    return f"The file was read together with {file}, the other half of PhyloWGS's results."


@words("mutations-missing")
def _mutations_missing() -> str:
    return (
        "PhyloWGS lists each node's mutations in a second file, ending in mutass.zip, which was "
        "not at hand. Its node numbers mean nothing across trees, even those of one run."
    )


@words("garbage-left-out")
def _garbage_left_out(mutations: int) -> str:
    return (
        f"{counted(mutations, 'mutation')} that the file lists as garbage "
        f"{agreeing(mutations, 'is', 'are')} in no node."
    )


@words("absent-mutations")
def _absent_mutations(mutations: int) -> str:
    return (
        f"{counted(mutations, 'mutation')} that no cell of the matrix has "
        f"{agreeing(mutations, 'is', 'are')} in no node."
    )


@words("vector-read")
def _vector_read(first: int) -> str:
    return f"The file was read as a list of parents, whose first entry is that of node {first}."


@words("numbered-from-one")
def _numbered_from_one() -> str:
    return (
        "The file counts mutations from 0. They are labelled from 1 here, "
        "as in SCITE's DOT and Newick files of the same run."
    )


@words("root-named")
def _root_named(root: str) -> str:
    return f"The root is called {root}, so it was read as carrying no mutation."


@words("labels-split")
def _labels_split(label: str, format: str | None) -> str:
    way_out = f"read the file in the format {format}" if format else f"write it as {{{label}}}"
    return f"Labels such as {label} were read as several mutations. If that is one name, {way_out}."


@words("labels-kept")
def _labels_kept(label: str) -> str:
    return (
        f"Labels such as {label} were each read as one name. If they are several mutations, part "
        "them with commas, inside braces in Newick or an edge list."
    )


@words("cells-numbered")
def _cells_numbered() -> str:
    return (
        "The tree has the shape that SCITE writes with -transpose. If it was run so, the numbers "
        "are cells and forks, not mutations, and comparing them says nothing about mutations."
    )


@words("child-first")
def _child_first() -> str:
    return (
        "Each line was read as a child and then its parent, since the root stands second. "
        "If the parent comes first, read the file in the format edges-plain."
    )


@words("ancestors-listed")
def _ancestors_listed() -> str:
    return "The file lists all the ancestors of each node, so the nearest was taken as its parent."


@words("square-matrix-read")
def _square_matrix_read(ancestors: bool, parents_in: str) -> str:
    kind, above = ("ancestor", "ancestors") if ancestors else ("adjacency", "parents")
    return (
        f"The file was read as an {kind} matrix with the {above} in its {parents_in}. If it is the "
        "other way round, read it in the format "
        f"matrix-parents-in-{'rows' if parents_in == 'columns' else 'columns'}."
    )


@words("roots-joined")
def _roots_joined(roots: int) -> str:
    return f"{counted(roots, 'node')} of the matrix have no parent, and were hung under a germline."


@words("legend-dropped")
def _legend_dropped(nodes: int) -> str:
    were = agreeing(nodes, "was", "were")
    return f"{counted(nodes, 'node')} apart from the tree {were} taken for a legend and left out."


@words("samples-dropped")
def _samples_dropped(nodes: int) -> str:
    were = agreeing(nodes, "was taken for a sample", "were taken for samples")
    return f"{counted(nodes, 'node')} drawn as a box beside the tree {were} and left out."


@words("states-read")
def _states_read() -> str:
    return (
        "As ConDoR writes them, a label ending in _1 was read as a gain, and one in _2 or more as "
        "a loss. To keep the labels as they are, read the file in the format dot-node-labels."
    )


@words("losses-unlisted")
def _losses_unlisted() -> str:
    return "SCARLET's edge list does not say which mutations are lost; its DOT file does."


@words("rows-excluded")
def _rows_excluded(rows: int) -> str:
    were = agreeing(rows, "was", "were")
    return f"{counted(rows, 'row')} that the table marks as excluded {were} left out."


@words("sheets-skipped")
def _sheets_skipped(sheets: list[str]) -> str:
    sheet = agreeing(len(sheets), "sheet", "sheets")
    return f"No tree was found in the workbook's {sheet} {listed(sheets)}."


@words("rooted-by-name")
def _rooted_by_name(root: str) -> str:
    return f"Edges of the file point towards {root}. As that is a root's name, they were turned."


@words("arrows-turned")
def _arrows_turned() -> str:
    return (
        "Edges with dir=back were read as their arrows point. Remove that to read them as written."
    )


@words("loss-kept")
def _loss_kept(label: str) -> str:
    return (
        f"{label} was read as an event of its own, not as the loss of a mutation. To match "
        "another tree's loss, mark it as regraft writes one."
    )
