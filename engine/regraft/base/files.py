"""Writing a file whole or not at all, and never over another by accident."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path

from regraft.base.errors import RegraftError
from regraft.base.option_names import option


@dataclass
class _Uses:
    """The files that a command reads and those that it would replace, by device and inode."""

    read: set[tuple[int, int]] = field(default_factory=set)
    replaced: set[tuple[int, int]] = field(default_factory=set)


_uses = ContextVar[_Uses | None]("uses", default=None)


@contextmanager
def inputs_protected(protect: bool = True) -> Iterator[None]:
    """Inside, a file that is read is never written, under whatever name, even with `force`."""
    token = _uses.set(_Uses() if protect else None)
    try:
        yield
    finally:
        _uses.reset(token)


def note_input(path: Path) -> None:
    """Call this on reading a user's file."""
    _note_use(path, is_read=True)


def _note_use(path: Path, *, is_read: bool) -> None:
    uses = _uses.get()
    if uses is None or not os.path.isfile(path):
        return
    status = path.stat()
    file = status.st_dev, status.st_ino
    (uses.read if is_read else uses.replaced).add(file)
    if file in uses.read and file in uses.replaced:
        raise InputReplacedError(
            f"{path} is one of this command's inputs, and would be lost. Write to another file."
        )


class InputReplacedError(Exception):
    """No `RegraftError`, which a study would take for one unreadable file, and go on."""


def require_writable(path: Path, *, force: bool = False) -> None:
    """Refuse now what `write_file` would refuse, before long work is done for nothing."""
    try:
        if path.is_dir():
            raise RegraftError(f"{path} is a folder. Give the name of a file.")
        if not path.parent.is_dir():
            raise RegraftError(f"The folder {path.parent} does not exist. Create it first.")
    except OSError as error:
        raise _unwritable(path, error) from None
    if not force and os.path.lexists(path):
        raise _exists(path)
    _note_use(path, is_read=False)


def write_file(path: Path, content: str | bytes, *, force: bool = False) -> None:
    """Write atomically; text as UTF-8. An existing file is replaced only with `force`."""
    require_writable(path, force=force)
    draft = path.with_name(f".regraft-{os.urandom(8).hex()}")
    try:
        with draft.open("xb") as stream:
            stream.write(content.encode() if isinstance(content, str) else content)
            stream.flush()
            os.fsync(stream.fileno())
        if force:
            draft.replace(path)
        else:
            _publish_new(draft, path)
    except OSError as error:
        raise _unwritable(path, error) from None
    finally:
        draft.unlink(missing_ok=True)


def _publish_new(draft: Path, path: Path) -> None:
    try:
        os.link(draft, path)  # unlike a rename, this fails if the name has been taken meanwhile
    except OSError:  # it has, or the file system has no hard links
        require_writable(path)
        draft.replace(path)


def _exists(path: Path) -> RegraftError:
    return RegraftError(
        f"{path} already exists. Choose another name, or replace it with {option('force')}."
    )


def _unwritable(path: Path, error: OSError) -> RegraftError:
    return RegraftError(f"{path} could not be written: {error.strerror}. Choose another place.")
