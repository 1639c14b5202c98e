"""What a reader is given."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Protocol, TypeAlias

from regraft.base.errors import quoted_sample
from regraft.base.facts import Fact
from regraft.formats.decoding import StrPath, cleaned, decoded, load, unpacked
from regraft.formats.faults import Fault, require_size
from regraft.formats.foreign import refuse_foreign_bytes

VERBATIM = "regraft: every label is a mutation"


@dataclass(frozen=True)
class Upload:
    """A file that came as bytes and not as a path, as from a browser."""

    file: str
    content: bytes


class DataFrame(Protocol):
    """A data frame of pandas, of Polars, or of another library that Narwhals knows."""

    @property
    def columns(self) -> Any: ...


NameSource: TypeAlias = StrPath | Upload | Sequence[str]
ClusterSource: TypeAlias = StrPath | Upload | Mapping[Any, Any] | DataFrame
PrevalenceSource: TypeAlias = StrPath | Upload


def texts_of(source: StrPath | Upload) -> dict[str, str]:
    """The text of a file that the user gives beside a tree, or that of each sheet by its name."""
    document = Document.of(source.content if isinstance(source, Upload) else load(Path(source)))
    if document.archive is None:
        return {"": document.text}
    if not document.is_workbook:
        raise Fault("This is an archive, or a spreadsheet that is not .xlsx. Save it as CSV.")
    from regraft.formats.workbooks import sheets

    return sheets(document.archive)


def text_of(source: StrPath | Upload) -> str:
    texts = texts_of(source)
    if len(texts) > 1:
        raise Fault(f"It has several sheets: {quoted_sample(texts)}. Save the right one as CSV.")
    return next(iter(texts.values()))


def file_of(source: StrPath | Upload) -> str:
    return source.file if isinstance(source, Upload) else os.fspath(source)


@dataclass
class Document:
    """One file's content: `text`, or the bytes of a zip `archive`.

    `dialect` is the format that the user asked for, if any, and `roles` the columns. Readers add to
    `notes` what holds for every tree of the file.
    """

    text: str = ""
    archive: bytes | None = None
    dialect: str | None = None
    path: Path | None = None
    may_open: Callable[[Path], bool] | None = None
    has_ordered_names: bool = False
    roles: Mapping[str, str] = field(default_factory=dict)
    notes: list[Fact] = field(default_factory=list)

    @classmethod
    def of(cls, data: str | bytes) -> "Document":
        if isinstance(data, str):
            require_size(len(data))
            return cls(cleaned(data))
        data = unpacked(data)
        if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            return cls(archive=data)
        refuse_foreign_bytes(data)
        text, notes = decoded(data)
        return cls(text, notes=notes)

    @property
    def is_workbook(self) -> bool:
        """A zip archive holds its members' names as they are."""
        return self.archive is not None and b"xl/workbook.xml" in self.archive

    @property
    def is_verbatim(self) -> bool:
        """Whether its first line says that no label is the name of a root or a cell."""
        return VERBATIM in self.text[: len(VERBATIM) + 4]

    def dialect_unless(self, general: str) -> str | None:
        """The dialect that was asked for, unless the user only named the kind of file."""
        return None if self.dialect == general else self.dialect

    def companions(self, wanted: Callable[[str], bool]) -> list[Path]:
        """The regular files beside this one whose names are wanted and that may be opened."""
        try:
            if self.path is None or not self.path.is_file():
                return []
            beside = sorted(path for path in self.path.parent.iterdir() if wanted(path.name))
            return [
                path
                for path in beside
                if (not self.may_open or self.may_open(path)) and path.is_file()
            ]
        except OSError:
            return []
