"""From bytes, however they were packed and saved, to clean text. All input passes through here."""

import codecs
import io
import os
import re
import unicodedata
from pathlib import Path

from regraft.base.facts import Fact, fact
from regraft.base.files import note_input
from regraft.formats.faults import Fault, fault_at, line_at, require_size, unwritable

StrPath = str | os.PathLike[str]

# UTF-32 comes first, as its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_INVISIBLE = "\ufeff\u200b\u2060"
_LINE_ENDS = ("\r\r\n", "\r\n", "\r", "\x85", "\u2028", "\u2029", "\x0b", "\x0c")
_CONTROLS = bytes([*range(9), *range(14, 32)])
_NOT_TEXT = re.compile("[\x00-\x08\x0e-\x1f\ud800-\udfff]")
_FENCE = re.compile(r"\A(\s*+)```\w*+ *+(?=\n)|(?<=\n)```(?=\s*+\Z)")
_WESTERN = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
# A byte that Windows-1252 leaves unused, or more accents in a row than its languages have.
_NOT_WESTERN = re.compile("[\udc81\udc8d\udc8f\udc90\udc9d]|[\udca1-\udcff]{3}")
_CHUNK = 2**20


def load(path: Path) -> bytes:
    """A file's bytes. A pipe or a device is read only as far as the limit."""
    note_input(path)
    try:
        with path.open("rb") as stream:
            require_size(os.fstat(stream.fileno()).st_size)
            return _bounded(stream)
    except (FileNotFoundError, NotADirectoryError):
        raise Fault("There is no such file. Check its name and its folder.") from None
    except IsADirectoryError:
        raise Fault("This is a folder. Give the name of a file in it.") from None
    except OSError as error:
        raise Fault(f"It cannot be opened: {error.strerror}. Check the file's access.") from None
    except Fault:
        raise
    except ValueError:
        raise Fault("No file can have this name. Check it for stray characters.") from None


def _bounded(stream: io.BufferedIOBase) -> bytes:
    chunks, size = [], 0
    while chunk := stream.read(_CHUNK):
        size += len(chunk)
        require_size(size)
        chunks.append(chunk)
    return b"".join(chunks)


def unpacked(data: bytes) -> bytes:
    require_size(len(data))
    if not data.startswith(b"\x1f\x8b"):
        return data
    import gzip
    import zlib

    try:
        return _bounded(gzip.GzipFile(fileobj=io.BytesIO(data)))
    except (OSError, EOFError, zlib.error):
        raise Fault("The gzip file is damaged or cut short. Copy or pack it again.") from None


def decoded(data: bytes) -> tuple[str, list[Fact]]:
    """The clean text, and a note if its encoding had to be assumed."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), _unmarked(data))
    try:
        return cleaned(data.decode(encoding or "utf-8")), []
    except UnicodeDecodeError as error:
        if encoding not in (None, "utf-8"):
            before = data[: error.start].decode(encoding or "", errors="replace")
            message = "Its Unicode text is damaged or cut short here. Save it again, as UTF-8."
            raise fault_at(before, len(before), message) from None
        line = data.count(b"\n", 0, error.start) + 1
    # Bytes that are not UTF-8 are taken one by one, as files get edited in two programs.
    text = data.decode(errors="surrogateescape")
    if foreign := _NOT_WESTERN.search(text):
        raise Fault(
            "It is neither Unicode nor Western European text, and does not say which code page it "
            "uses. If it is a tree, save it as UTF-8.",
            line_at(text, foreign.start()),
        )
    return cleaned(text.translate(_WESTERN)), [fact("encoding-assumed", line=line)]


def _unmarked(data: bytes) -> str | None:
    """UTF-16 without a mark shows in the zero half of each ASCII character."""
    start = data[:256]
    for zeros, others, encoding in ((1, 0, "utf-16-le"), (0, 1, "utf-16-be")):
        if start[zeros::2].count(0) > len(start) / 4 and start[others::2].count(0) == 0:
            return encoding
    return None


def cleaned(text: str) -> str:
    """Text with one kind of line end and of accent, and nothing invisible."""
    text = normalised(text.rstrip("\x00\x1a"))
    if text[:100].lstrip().startswith("```"):  # copied from a chat or a README
        text = _FENCE.sub(r"\1", text)
    # Deleting bytes is many times quicker than a search, and nearly all files are ASCII.
    plain = text.isascii() and len(text.encode().translate(None, _CONTROLS)) == len(text)
    if not plain and (found := _NOT_TEXT.search(text)):
        raise fault_at(
            text,
            found.start(),
            f"There is a control character (U+{ord(found[0]):04X}), so this is not a text file "
            "or it is damaged. Save the tree as plain text.",
        )
    return text


def normalised(text: str) -> str:
    if len(text) < 100 and text.isascii() and text.isprintable():  # as most names in JSON are
        return text
    for end in _LINE_ENDS:
        text = text.replace(end, "\n")
    if text.isascii():
        return text
    for invisible in _INVISIBLE:
        text = text.replace(invisible, "")
    return unicodedata.normalize("NFC", text.replace("\xa0", " "))


def require_plain_text(label: str, format: str) -> None:
    """Refuse to write a label that reading would not give back."""
    if label.isascii() and label.isprintable() and label:
        return
    if not label:
        raise unwritable(label, format, "it is empty")
    # A leading accent would fuse with whatever is written before it.
    if (
        unicodedata.combining(label[0])
        or "\n" in label
        or _NOT_TEXT.search(label)
        or normalised(label) != label
    ):
        raise unwritable(
            label, format, "it has a line break, an invisible character or a detached accent"
        )
