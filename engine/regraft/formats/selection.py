"""Picking files and trees, as in `runs/*.nwk`, `trees.nwk#3` or `cohort.csv#AML-01`."""

import os
import re
from collections import Counter
from collections.abc import Callable, Sequence
from fnmatch import fnmatchcase
from itertools import takewhile
from pathlib import Path

from regraft.base.errors import RegraftError, quoted, quoted_sample
from regraft.base.option_names import option
from regraft.formats.decoding import StrPath
from regraft.formats.registry import has_tree_suffix
from regraft.model.tree import Tree

BY_NAME = "name="
_PHYLOWGS_HALVES = ("phylowgs-summ", "phylowgs-mutass")
_NUMBERED = re.compile(r"(.+)_[0-9]+")


class NoSuchName(RegraftError):
    """The option `only` keeps no tree."""


def split_selector(path: StrPath) -> tuple[Path, str | None]:
    """The file, and what follows its `#`. A file that really has the whole name wins."""
    if not isinstance(path, str | os.PathLike):
        raise RegraftError(f"Expected the path of a file, but got a {type(path).__name__}.")
    text = os.fspath(path)
    if "#" not in text or os.path.lexists(text):
        return Path(text), None
    # A tree's name may hold a # too, so the longest name of a file that exists is taken.
    cuts = [at for at, character in enumerate(text[:4096]) if character == "#"][::-1]
    for cut in cuts:
        if os.path.lexists(text[:cut]) and not os.path.isdir(text[:cut]):
            return Path(text[:cut]), text[cut + 1 :]
    file, _, selector = text.rpartition("#")
    return (Path(file), selector) if file and os.sep not in selector else (Path(text), None)


def files_meant(given: str) -> list[str]:
    """The tree files of a folder, or the files that fit a pattern; or else just this one."""
    if os.path.isdir(given):
        files = [path for path in _matching(os.path.join(given, "*")) if is_tree_file(Path(path))]
        if not files:
            raise RegraftError(
                f"No file in the folder {quoted(given)} is named as tree files are. Give the "
                f"files, or a pattern such as {quoted(os.path.join(given, '*', 'tree.txt'))}."
            )
        return files
    if "*" not in given or os.path.lexists(split_selector(given)[0]):
        return [given]
    if files := expanded(given, _matching):
        return files
    raise RegraftError(f"No file is like {quoted(given)}, where * stands for any text in a name.")


def is_tree_file(path: Path) -> bool:
    """Whether a file of a folder is named as trees are, and is not a table of their clusters."""
    from regraft.formats.clusters.beside import is_table_file

    return has_tree_suffix(path.name) and not is_table_file(path)


def expanded(given: str, matching: Callable[[str], Sequence[str]]) -> list[str]:
    """The files that fit a pattern, each with its `#k`. A folder's name may hold a # too."""
    cuts = [at for at, character in enumerate(given[:4096]) if character == "#"]
    for cut in [len(given), *reversed(cuts)]:
        if "*" in given[:cut] and (paths := matching(given[:cut])):
            return [path + given[cut:] for path in paths]
    return []


def _matching(pattern: str) -> list[str]:
    import glob

    try:
        found = glob.glob("*".join(map(glob.escape, pattern.split("*"))))
    except ValueError:  # no file can have this name
        return []
    return sorted(filter(os.path.isfile, found))


def pick(trees: Sequence[Tree], selector: str | None, where: str) -> Tree:
    """The tree at a 0-based position or with a name; without a selector, the only one.

    A number is a position if there is such a position. `name=3` asks for the tree named 3.
    """
    return trees[position_of([tree.name for tree in trees], selector, where)]


def position_of(names: Sequence[str | None], selector: str | None, where: str) -> int:
    if selector is None and len(names) == 1:
        return 0
    if not names:
        raise RegraftError(f"{where} holds no tree. Give one.")
    if selector is None:
        raise RegraftError(f"{where} holds {len(names):,} trees. {_how_to_pick(names)}")
    selector = str(selector)
    if (
        selector.isascii()
        and selector.isdigit()
        and len(selector) < 12
        and int(selector) < len(names)
    ):
        return int(selector)
    wanted = selector.removeprefix(BY_NAME)
    found = [position for position, name in enumerate(names) if name == wanted]
    if len(found) == 1:
        return found[0]
    if found:
        raise RegraftError(
            f"{where} has {len(found):,} trees named {quoted(wanted)}. "
            f"Pick one by its position, such as #{found[0]} or #{found[1]}."
        )
    alike = [name for name in names if name and wanted and wanted.lower() in name.lower()]
    advice = _how_to_pick(names)
    if all(names) and not selector.isdigit():
        advice = f"They are {quoted_sample(names)}."
    if alike and not selector.isdigit():
        advice = f"Did you mean {quoted_sample(alike)}?"
    raise RegraftError(f"{where} has no tree {quoted(wanted)}; it holds {len(names):,}. {advice}")


def patient_of(name: str) -> str:
    """A file of several patients names a tree by its patient, and by a number if there are more."""
    numbered = _NUMBERED.fullmatch(name)
    return numbered[1] if numbered else name


def positions_like(pattern: str, *names: Sequence[str | None]) -> list[int]:
    """The trees with such a name in any of the lists; or else those of the patient so named."""
    aliases = [list(filter(None, each)) for each in zip(*names, strict=True)]
    like = [at for at, own in enumerate(aliases) if any(fnmatchcase(n, pattern) for n in own)]
    return like or [at for at, own in enumerate(aliases) if pattern in map(patient_of, own)]


def positions_kept(only: str | None, *names: Sequence[str | None]) -> Sequence[int]:
    """The positions that the option `only` asks for, by their name in any of these lists."""
    if not only:
        return range(len(names[0]))
    if found := positions_like(only, *names):
        return found
    known = [name for name in names[0] if name]
    alike = [name for name in known if only.strip("*").casefold() in name.casefold()]
    absent = f"No tree has a name like {quoted(only)}, and no patient is called so."
    if not alike:
        raise NoSuchName(f"{absent} The names are: {quoted_sample(known) or 'none'}.")
    raise NoSuchName(
        f"{absent} In {option('only')}, give a whole name, where * stands for any text. Similar "
        f"names: {quoted_sample(alike)}."
    )


def _how_to_pick(names: Sequence[str | None]) -> str:
    named = [name for name in names if name]
    positions = f"#0 to #{len(names) - 1}" if len(names) > 1 else "#0"
    by_name = f", or # and its name ({quoted_sample(named, 3)})" if named else ""
    return f"Pick one by adding its position, {positions}{by_name}."


def selectors(trees: Sequence[Tree]) -> list[str]:
    """What picks each tree of a file: its name, if no other has it, or else its position."""
    uses = Counter(tree.name for tree in trees)
    found = []
    for position, name in enumerate(tree.name for tree in trees):
        if not name or uses[name] > 1 or name == str(position):
            found.append(str(position))
        else:
            found.append(BY_NAME + name if name.isdigit() or name.startswith(BY_NAME) else name)
    return found


def without_common_folder(files: Sequence[str]) -> dict[str, str]:
    """A name for each file: a relative path as it is, an absolute one less what all those share."""
    folders = {file: split_selector(file)[0].parent for file in files if os.path.isabs(file)}
    levels = zip(*(folder.parts for folder in folders.values()), strict=False)
    common = len(list(takewhile(lambda names: len(set(names)) == 1, levels)))
    short = {file: os.path.join(*Path(file).parts[common:] or [file]) for file in folders}
    taken = set(files)
    return {
        file: short[file] if file in short and short[file] not in taken else file for file in files
    }


def other_half(file: str, tree: Tree) -> set[Path]:
    """Either of PhyloWGS's two files gives all its trees, so naming both must not double them."""
    path = Path(file)
    if tree.format not in _PHYLOWGS_HALVES or tree.source is None or tree.source.file != path.name:
        return set()  # another format, or a name with a #k after it
    companions = [note for note in tree.notes if note.code == "companion-read"]
    return {path.with_name(note.evidence["file"]) for note in companions}
