"""From trees to text that reads back as the same trees."""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from regraft.base.errors import FormatError, quoted
from regraft.formats.decoding import StrPath
from regraft.model.tree import Tree

WRITE_FORMATS = ("newick", "dot", "edges", "json")  # each is a module here, with a `write`

_SUFFIXES = {
    **dict.fromkeys((".nwk", ".newick", ".nw", ".tre"), "newick"),
    **dict.fromkeys((".dot", ".gv"), "dot"),
    **dict.fromkeys((".edges", ".edgelist", ".tsv"), "edges"),
    ".json": "json",
}


def write(trees: Tree | Sequence[Tree], format: str) -> str:
    """One or more trees as text, in one of `WRITE_FORMATS`.

    Raises:
        FormatError: naming a label that the format cannot hold. `json` holds any.

    >>> write(Tree.from_parents({"APC": None, "KRAS": "APC", "NRAS": "APC"}), "newick")
    '(KRAS,NRAS)APC;\\n'
    """
    if str(format).lower() not in WRITE_FORMATS:
        raise FormatError(
            f"Trees cannot be written as {quoted(format)}. Choose from: {', '.join(WRITE_FORMATS)}."
        )
    listed = [trees] if isinstance(trees, Tree) else trees
    if not (isinstance(listed, Sequence) and listed and all(isinstance(x, Tree) for x in listed)):
        raise FormatError("There is no tree to write. Give a Tree or a list of them.")
    text: str = import_module(f"{__name__}.{format.lower()}").write(listed)
    return text


def format_for_suffix(path: StrPath) -> str | None:
    """The writable format that a file's name stands for, if any."""
    return _SUFFIXES.get(Path(path).suffix.lower())
