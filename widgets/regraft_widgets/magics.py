"""The IPython extension: %%tree, %compare, %edit_trees and %report."""

# IPython's decorators have no types.
# mypy: allow-untyped-decorators, allow-untyped-calls

import keyword
import os
import re
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from IPython.core.interactiveshell import InteractiveShell
from IPython.core.magic import Magics, cell_magic, line_magic, magics_class
from IPython.core.magic_arguments import argument, magic_arguments

from regraft.api import comparing as api
from regraft.api import reporting
from regraft.base.errors import RegraftError, quoted
from regraft.base.files import require_writable
from regraft.base.printable import printable
from regraft.formats import Reading, as_tree, as_trees, pick, split_selector
from regraft.formats.renames import typed_renames
from regraft.model.shares import checked_threshold
from regraft.model.tree import Tree
from regraft.results.comparison import Comparison
from regraft_widgets import magic_options as options
from regraft_widgets.editor import UNSET_TIME_LIMIT, TreeEditor
from regraft_widgets.readings import OF_EITHER_TREE, readings
from regraft_widgets.stills import in_terminal, verdict

_PART_OF_VARIABLE = re.compile(r"(\w+)(?:\[-?\d+\]|\.[ab])")


@magics_class
class RegraftMagics(Magics):
    shell: InteractiveShell

    @magic_arguments()
    @argument("name", metavar="NAME", help="The variable to set.")
    @options.reading
    @cell_magic
    def tree(self, line: str, cell: str) -> Tree | Sequence[Tree]:
        """Read the cell as a tree, in any text format. Several trees give a list."""
        with options.parsed(self.tree, line) as given:
            if not given.name.isidentifier() or keyword.iskeyword(given.name):
                raise RegraftError(f"{quoted(given.name)} cannot name a variable. Try %%tree a.")
            trees = _reading(given).parse(cell)
        value = trees[0] if len(trees) == 1 else trees
        self.shell.user_ns[given.name] = value
        return value

    @magic_arguments()
    @options.first
    @options.second
    @options.explain
    @options.comparing
    @line_magic
    def compare(self, line: str) -> Comparison:
        """Compare two trees, and return the Comparison."""
        from regraft.render.terminal import result_text

        with options.parsed(self.compare, line) as given:
            comparison = self._comparison(given)
            shown = {"highlight": _genes(given), "clonal": given.clonal}
            is_more_asked = given.measures or given.chance or given.alternatives is not None
            if in_terminal() or given.explain or given.highlight or is_more_asked:
                print(result_text(comparison, explain=given.explain, **shown))
            else:  # the picture that follows does not say what is proved
                print(*verdict(comparison), sep="\n")
        return comparison

    @magic_arguments()
    @options.first
    @argument("b", metavar="B", nargs="?", help="The second tree. By default, a copy of A.")
    @options.pairing
    @line_magic
    def edit_trees(self, line: str) -> TreeEditor:
        """Open trees in the editor, and return the TreeEditor."""
        with options.parsed(self.edit_trees, line) as given:
            return TreeEditor(
                *self._trees(given),
                time_limit=UNSET_TIME_LIMIT if given.time_limit is None else given.time_limit,
                rename=_renames(given),
                match=given.match,
            )

    @magic_arguments()
    @options.first
    @options.second
    @options.writing
    @options.comparing
    @line_magic
    def report(self, line: str) -> None:
        """Write the report on two trees."""
        from regraft.render.kinds import PAGE_FORMATS, format_of

        with options.parsed(self.report, line) as given:
            output = Path(given.output).expanduser()
            require_writable(output, force=given.force)
            format_of(output, PAGE_FORMATS)
            comparison = self._comparison(given)
            reporting.report(
                comparison,
                output,
                case_id=given.case_id,
                tree_names=(given.name_a, given.name_b),
                highlight=_genes(given),
                clonal=given.clonal,
                view=given.view,
                force=given.force,
            )
        print(printable(f"Wrote {output}. {comparison.summary}"))

    def _comparison(self, given: Namespace) -> Comparison:
        checked_threshold(given.clonal)
        return api.compare_for_reader(
            *self._trees(given),
            time_limit=given.time_limit,
            method=given.method,
            strict=given.strict,
            match=given.match,
            rename=_renames(given),
            alternatives=given.alternatives,
            measures=given.measures,
            chance=given.chance,
        )

    def _trees(self, given: Namespace) -> list[Tree]:
        sources = [self._source(word) for word in (given.a, given.b) if word is not None]
        own = {
            name: _path(word)
            for name, word in vars(given).items()
            if name.startswith(OF_EITHER_TREE)
        }
        how = readings([source for source, _ in sources], _reading(given), own)
        return [_read(*source, reading) for source, reading in zip(sources, how, strict=True)]

    def _source(self, word: str) -> tuple[Any, str | None]:
        """What a word stands for; and the word again, if it is a variable with `#k` after it."""
        variables = self.shell.user_ns
        if word in variables:
            return variables[word], None
        path = os.path.expanduser(word)
        if os.path.lexists(split_selector(path)[0]):
            return Path(path), None
        if (name := word.partition("#")[0]) in variables:
            return variables[name], word
        if (part := _PART_OF_VARIABLE.fullmatch(word)) and part[1] in variables:
            try:
                return self.shell.ev(word), None
            except (AttributeError, LookupError, SyntaxError, TypeError) as error:
                raise RegraftError(f"{word} gives no tree: {error}.") from None
        raise RegraftError(f"There is no variable or file {quoted(word)}. Check its spelling.")


def _read(source: Any, picked: str | None, reading: Reading) -> Tree:
    if picked is None:
        return as_tree(source, reading)
    name, _, selector = picked.partition("#")
    return pick(as_trees(source, reading), selector, name)


def _reading(given: Namespace) -> Reading:
    names, clusters, prevalence = map(_path, (given.names, given.clusters, given.prevalence))
    return Reading(given.format, names, clusters, columns=given.columns, prevalence=prevalence)


def _genes(given: Namespace) -> str:
    return ",".join(given.highlight or ())


def _path(word: str | None) -> str | None:
    return word and os.path.expanduser(word)


def _renames(given: Namespace) -> dict[str, str] | None:
    return None if given.rename is None else typed_renames(map(os.path.expanduser, given.rename))


def load_ipython_extension(shell: InteractiveShell) -> None:
    """Called by `%load_ext regraft_widgets`."""
    shell.register_magics(RegraftMagics)


def unload_ipython_extension(shell: InteractiveShell) -> None:
    """Called by `%unload_ext regraft_widgets`. A magic that another has since replaced stays."""
    manager = shell.magics_manager
    ours = manager.registry.pop(RegraftMagics.__name__, None)
    for table in manager.magics.values() if ours else ():
        for name in [name for name, f in table.items() if getattr(f, "__self__", None) is ours]:
            del table[name]
