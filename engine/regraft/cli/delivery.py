"""Where a command's result goes: to files, to stdout as a table or JSON, or to the screen."""

import sys
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from regraft.base.errors import RegraftError, quoted
from regraft.base.files import require_writable, write_file
from regraft.cli.output import print_json, tell
from regraft.cli.parameters import Exit, Option
from regraft.render import kinds

NOT_PROVED = 3

To = Annotated[str | None, Option(metavar="NAME", help="Print every row, as csv, tsv or json.")]
RequireProof = Annotated[
    bool,
    Option("--require-proof", help="Exit with 3 if anything failed, is a range or went unchecked."),
]

_PRINTABLE = (*kinds.SEPARATORS, "json")


@dataclass(frozen=True)
class Delivery:
    """`files` has the format of each file, and `printed` that of stdout, or None for a page."""

    files: dict[Path, str]
    printed: str | None
    force: bool

    @classmethod
    def checked(
        cls,
        formats: Collection[str],
        paths: Iterable[Path] | None,
        *,
        to: str | None = None,
        json: bool = False,
        force: bool = False,
    ) -> "Delivery":
        """What could not be written is refused now, before the work is done."""
        if to is not None and to not in _PRINTABLE:
            raise RegraftError(
                f"--to takes csv, tsv or json, not {quoted(to)}. For a file, use -o."
            )
        if to and json:
            raise RegraftError("--to and --json would both print. Give one, and -o for a file.")
        files = {path: kinds.format_of(path, formats) for path in paths or ()}
        for path in files:
            require_writable(path, force=force)
        return cls(files, "json" if json else to, force)

    def deliver(self, result: Any, **options: Any) -> None:
        """Write the files, then print. The options are those of the result's page."""
        for path in self.files:
            self.write(result, path, **options)
        self.show(result, **options)

    def write(self, result: Any, path: Path, **options: Any) -> None:
        write_file(path, kinds.rendered(result, self.files[path], **options), force=self.force)
        tell(f"Wrote {path}.")

    def show(self, result: Any, **options: Any) -> None:
        """A table cannot hold the summary and the notes, so those then go to stderr."""
        if self.printed is None:
            from regraft.render.terminal import print_result

            print_result(result, **options)
        elif self.printed == "json" and sys.stdout.isatty():
            print_json(result.to_dict())
        else:
            sys.stdout.buffer.writelines(kinds.pieces(result, self.printed, **options))
            sys.stdout.flush()
        if self.printed in kinds.SEPARATORS:
            tell("\n".join([result.summary, *map(str, getattr(result, "notes", ()))]))


def require_proof(shortfalls: Iterable[str]) -> None:
    """For --require-proof: exit with 3 if there are any. Each is as "2 rows are ranges"."""
    if found := list(shortfalls):
        tell(f"regraft: Proof was required, but {'; '.join(found)}.")
        raise Exit(NOT_PROVED)
