"""The folders that may be used. No answer depends on what lies outside them."""

import difflib
import os
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fnmatch import fnmatchcase
from itertools import islice
from pathlib import Path, PurePath

from regraft.base.errors import RegraftError, quoted, quoted_sample
from regraft.base.files import require_writable
from regraft_server import limits
from regraft_server.paths import path_in, why_unportable

_MOST_NAMES_SEARCHED = 2_000
_MOST_FOLDERS_SEARCHED = 200


class Roots:
    def __init__(self, folders: Sequence[str]) -> None:
        self._real = [Path(os.path.realpath(folder)) for folder in folders]
        self._spellings = [*map(Path, folders), *self._real]

    def find(self, name: str) -> Path | None:
        """The real path of a file or folder under a root. A relative name tries each root."""
        return next((path for path in self._places(name) if os.path.exists(path)), None)

    def holds(self, path: Path) -> bool:
        return bool(self._above(Path(os.path.realpath(path))))

    def may_open(self, path: Path) -> bool:
        return self.holds(path) and path.is_file() and path.stat().st_size <= limits.FILE_BYTES

    def require_readable(self, path: Path, name: str) -> None:
        if path.is_dir():
            raise RegraftError(
                f"{quoted(name)} is a folder. Name a file in it; inspect_trees lists them. "
                f"compare_many also takes a pattern, such as {quoted(os.path.join(name, '*.gv'))}."
            )
        if not path.is_file():
            raise RegraftError(f"{quoted(name)} is a pipe or a device. Name an ordinary file.")
        if not self.may_open(path):
            raise RegraftError(
                f"{quoted(name)} is larger than {limits.FILE_BYTES // 2**20} MB, which is the "
                "limit. Save the trees that you need in a smaller file, or use the regraft command."
            )

    def entries(self, folder: Path) -> list[str]:
        """The names in a folder, with / after each folder's, and without hidden ones."""
        try:
            paths = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
        except OSError as error:
            raise RegraftError(f"The folder cannot be listed: {error.strerror}.") from None
        return [path.name + "/" * os.path.isdir(path) for path in paths if self.holds(path)]

    def matching(self, pattern: str) -> list[str]:
        """The files that a path stands for, where * is any text within one name."""
        parts = Path(path_in(pattern)).parts
        wild = next(at for at, part in enumerate(parts) if "*" in part)
        # An absolute path is the same place from every root.
        found = list(dict.fromkeys(self._places(str(Path(*parts[:wild])))))
        for part in parts[wild:]:
            found = [
                folder / entry
                for folder in self._few(list(filter(os.path.isdir, found)), pattern)
                for entry in self.entries(folder)
                if fnmatchcase(entry.removesuffix("/"), part.replace("[", "[[]"))
            ]
        files = dict.fromkeys(filter(os.path.isfile, found))  # one root may lie within another
        return list(map(self._short, self._few(list(files), pattern)))

    def why_not_found(self, name: str) -> str:
        places = list(self._places(name))
        if not places:
            return self._out_of_reach(name)
        wanted = places[0].name
        folders = [p.parent for p in places if self.holds(p.parent) and os.path.isdir(p.parent)]
        near = (path for folder in folders or self._real for path in self._files_below(folder))
        files = list(islice(near, _MOST_NAMES_SEARCHED))
        names = {path.name for path in files}
        close = [wanted] if wanted in names else difflib.get_close_matches(wanted, names)
        alike = [self._short(path) for each in close for path in files if path.name == each]
        advice = (
            f"Did you mean {quoted_sample(alike, 3)}?" if alike else "inspect_trees lists folders."
        )
        return f"There is no file {quoted(name)} under {self._listed}. {advice}"

    def is_taken(self, name: str) -> bool:
        """Whether the first root has something of this plain name."""
        return any(os.path.lexists(root / name) for root in self._real[:1])

    def new_file(self, name: str) -> Path:
        """Where to write a file that does not exist yet. A relative name is in the first root."""
        # Judged as given, as Windows itself would turn some such names into others.
        if problem := why_unportable(PurePath(path_in(name)).name):
            raise RegraftError(f"{quoted(name)} {problem}. Choose another name.")
        path = next(self._places(name, self._real[:1]), None)
        if path is None:
            raise RegraftError(self._out_of_reach(name))
        below = min((path.relative_to(root).parts for root in self._above(path)), key=len)
        if any(part.startswith(".") for part in below):  # where programs keep their settings
            raise RegraftError(f"{quoted(name)} would be hidden. Choose another name or folder.")
        if os.path.lexists(path):
            raise RegraftError(
                f"{quoted(name)} already exists, and nothing is overwritten. Choose another name."
            )
        if not os.path.isdir(path.parent):
            raise RegraftError(
                f"The folder of {quoted(name)} does not exist, and this server makes none. "
                f"Choose one that does, or give just {quoted(path.name)}."
            )
        require_writable(path)
        return path

    def _files_below(self, folder: Path) -> Iterator[Path]:
        """The nearest first. Links to folders are not followed, as they may form a loop."""
        waiting = deque([folder])
        for _ in range(_MOST_FOLDERS_SEARCHED):
            if not waiting:
                return
            here = waiting.popleft()
            with suppress(RegraftError):
                for entry in self.entries(here):
                    if not entry.endswith("/"):
                        yield here / entry
                    elif not (here / entry).is_symlink():
                        waiting.append(here / entry)

    @staticmethod
    def _few(paths: list[Path], pattern: str) -> list[Path]:
        if len(paths) > limits.COHORT_FILES:
            raise RegraftError(
                f"{quoted(pattern)} matches more than {limits.COHORT_FILES:,} files or folders, "
                "which is the limit. Narrow it, or use the command regraft matrix."
            )
        return paths

    def _short(self, path: Path) -> str:
        """A name by which `find` finds it."""
        first = self._real[0]
        return str(path.relative_to(first) if path.is_relative_to(first) else path)

    def _above(self, real: Path) -> list[Path]:
        return [root for root in self._real if real.is_relative_to(root)]

    def _places(self, name: str, bases: Sequence[Path] | None = None) -> Iterator[Path]:
        name = path_in(name)
        if "\0" in name:
            return
        if name.startswith("~/"):
            name = os.path.expanduser(name)
        for base in bases or self._real:
            # Judged as spelt first, so that a link outside the roots is never even followed.
            spelt = Path(os.path.normpath(base / name))
            if any(map(spelt.is_relative_to, self._spellings)) and self.holds(spelt):
                yield Path(os.path.realpath(spelt))

    def _out_of_reach(self, name: str) -> str:
        if not self._real:
            return (
                f"{quoted(name)} cannot be used as a file, because this server has no access to "
                "files. The user can grant it by starting regraft-mcp with --root FOLDER."
            )
        return (
            f"{quoted(name)} is not under {self._listed}, where this server may use files. "
            "The user can add a folder by starting regraft-mcp with --root FOLDER."
        )

    @property
    def _listed(self) -> str:
        return " or ".join(map(str, self._real))
