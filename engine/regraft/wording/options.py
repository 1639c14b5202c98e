"""The options that the command line and the magics share: what each takes, and its help."""

from typing import TypedDict


class Described(TypedDict):
    metavar: str | None
    help: str


def _takes(metavar: str | None, help: str) -> Described:
    return {"metavar": metavar, "help": help}


OPTIONS = {
    "format": _takes("NAME", "The input format, if it is detected wrongly. See docs/formats.md."),
    "names": _takes(
        "FILE", "Names for numbered mutations: one a line, or Pairtree's .ssm or params file."
    ),
    "clusters": _takes(
        "FILE",
        "For trees over cluster numbers: the table of each mutation's cluster, or auto for the "
        "tool's own table beside each tree.",
    ),
    "clusters-a": _takes("FILE", "Likewise, for the first tree alone."),
    "clusters-b": _takes("FILE", "Likewise, for the second tree alone."),
    "columns": _takes(
        "ROLE=COLUMN,...",
        "How to read a table, as in node=lineage,parent=up,labels=muts; for a table of clusters, "
        "cluster= and mutation=. A column is a heading, or a number from 1.",
    ),
    "columns-a": _takes("ROLE=COLUMN,...", "Likewise, for the first tree alone."),
    "columns-b": _takes("ROLE=COLUMN,...", "Likewise, for the second tree alone."),
    "prevalence": _takes(
        "FILE",
        "The table of each clone's share of the cells, or auto for the tool's own table beside "
        "each tree. A file's own figures need no option.",
    ),
    "prevalence-a": _takes("FILE", "Likewise, for the first tree alone."),
    "prevalence-b": _takes("FILE", "Likewise, for the second tree alone."),
    "match": _takes(
        "HOW", "Which labels are one mutation: exact; variant, whatever the notation; or gene."
    ),
    "rename": _takes(
        "FILE", "Two columns: a label, and the name to give it. Or OLD=NEW. May be repeated."
    ),
    "strict": _takes(None, "Refuse trees that would need preparing."),
    "time-limit": _takes("S", "Seconds for the search; inf for no limit."),
    "time-limit-auto": _takes(
        "S",
        "Seconds for each search; inf for no limit. By default 10, but 1 for a count of changes "
        "that includes scattered mutations.",
    ),
    "clonal": _takes("SHARE", "A clonal mutation's least share of each sample."),
    "chance": _takes(None, "Also say how far apart shuffled trees of these shapes are."),
    "method": _takes(
        "NAME",
        "auto; four-step for the approximation alone; or fixed-order for one assumed order within "
        "each clone, as in release 0.1.",
    ),
    "alternatives": _takes("K", "List up to K other shortest scripts, and say if there are any."),
    "measures": _takes(None, "Add the companion measures, each with what it means."),
    "explain": _takes(None, "Print the whole trace."),
    "output": _takes("OUT", "The file to write: .html, .md or .pdf."),
    "case-id": _takes("ID", "Shown at the top."),
    "name-a": _takes("NAME", "The first tree's name."),
    "name-b": _takes("NAME", "The second tree's name."),
    "highlight": _takes("GENE,...", "Genes to put first, with their place in each tree."),
    "view": _takes("NAME", "The picture: aligned, boxed, or auto for the more legible."),
    "force": _takes(None, "Replace the output file if it exists."),
}
