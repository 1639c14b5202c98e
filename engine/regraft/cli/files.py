"""`regraft inspect` and `regraft convert`."""

import sys
from pathlib import Path
from typing import Annotated

from regraft.base.errors import RegraftError
from regraft.base.files import write_file
from regraft.cli import options
from regraft.cli.output import print_json, say, tell
from regraft.cli.parameters import Argument, Option
from regraft.formats import (
    WRITE_FORMATS,
    describe,
    format_for_suffix,
    pick,
    split_selector,
    write,
)
from regraft.model.edits import rename_labels
from regraft.model.labels import sorted_labels
from regraft.model.shares import ONLY_SAMPLE
from regraft.model.tree import Tree
from regraft.wording.phrases import counted, listed
from regraft.wording.preparation import reading_note

File = Annotated[
    str,
    Argument(metavar="FILE", help="A file of trees. FILE#k picks by position (from 0) or name."),
]
_FORMAT_CHOICES = ", ".join(WRITE_FORMATS)


def inspect(
    file: File,
    json: options.Json = False,
    reading: options.HowToRead = options.AS_FOUND,
) -> None:
    """Say what a file holds: its format, its trees, their size."""
    path, selector = split_selector(file)
    trees = reading.read(path)
    tree = trees[0] if selector is None else pick(trees, selector, str(path))
    position = next(at for at, other in enumerate(trees) if other is tree)
    facts = describe(trees, position)
    notes = [reading_note(note) for note in tree.notes]
    if json:
        tree_names = [other.name for other in trees]
        print_json(
            {**facts, "samples": list(tree.samples), "tree_names": tree_names, "notes": notes}
        )
        return
    say(f"{path}: {counted(len(trees), 'tree')} in the format {facts['format']}")
    if len(trees) > 1:
        named = [other.name for other in trees if other.name]
        by_name = f", or by name: {listed(named)}" if named else ""
        say(f"Pick one as {path}#k, with k from 0 to {len(trees) - 1}{by_name}.")
        say(f"Tree {position}{f' ({tree.name})' if tree.name else ''}:")
    size = f"{counted(facts['nodes'], 'node')}, {counted(facts['labels'], 'label')}"
    say(f"{size}, depth {facts['depth']:,}")
    say(_shares_line(tree))
    say(f"Labels: {listed(sorted_labels(tree.label_set), most=12) or 'none'}")
    for note in notes:
        say(f"Note: {note}")


def _shares_line(tree: Tree) -> str:
    if not tree.samples:
        return "Shares of cells: not given"
    named = "" if tree.samples == (ONLY_SAMPLE,) else f": {listed(tree.samples)}"
    return f"Shares of cells in {counted(len(tree.samples), 'sample')}{named}"


def convert(
    file: File,
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="OUT", help="The file to write; by default, stdout."),
    ] = None,
    to: Annotated[
        str | None,
        Option(metavar="NAME", help=f"{_FORMAT_CHOICES}. By default, by OUT's suffix, or newick."),
    ] = None,
    reading: options.HowToRead = options.AS_FOUND,
    rename: options.Rename = None,
    force: options.Force = False,
) -> None:
    """Write a file's trees in another format."""
    target = to or ("newick" if output is None else format_for_suffix(output))
    if target is None:
        raise RegraftError(f"The name {output} suggests no format. Give --to: {_FORMAT_CHOICES}.")
    renames = options.renames(rename) or {}
    trees = [rename_labels(tree, renames, on_loading=True) for tree in reading.read(file)]
    text = write(trees, target)
    # The new file may not hold what the reader assumed or left out. One of each kind will do.
    for note in {note.code: note for tree in reversed(trees) for note in tree.notes}.values():
        tell(f"Note: {reading_note(note)}")
    if output is None:
        sys.stdout.buffer.write(text.encode())
    else:
        write_file(output, text, force=force)
        tell(f"Wrote {counted(len(trees), 'tree')} to {output}.")
