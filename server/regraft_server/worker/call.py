"""One tool call, as its tool sees it: the arguments, the handles, and progress."""

import math
import pickle
import secrets
from dataclasses import dataclass, field, replace
from typing import Any, BinaryIO

from regraft import MatrixProgress, Progress
from regraft.base.errors import RegraftError, quoted
from regraft_server import limits, uris
from regraft_server.messages import HEADER_BYTES, Fetch, File, Status, packed
from regraft_server.worker.kept import KeptEditor
from regraft_server.worker.roots import Roots

_SECONDS_BETWEEN_REPORTS = 0.25


class NotKeptError(RegraftError):
    """There is no such handle or resource."""


@dataclass(frozen=True)
class Pipes:
    """The worker's end of its line to the server."""

    _input: BinaryIO
    _output: BinaryIO

    def send(self, message: object) -> None:
        self._output.write(packed(message))
        self._output.flush()

    def receive(self) -> Any:
        size = int.from_bytes(self._input.read(HEADER_BYTES))
        return pickle.loads(self._input.read(size))


@dataclass
class Call:
    """`call["name"]` is an argument, its default, or None.

    The reply takes `kept`, `file` and `for_page`.
    """

    _arguments: dict[str, Any]
    _pipes: Pipes
    roots: Roots
    _wants_status: bool = False
    shows_pages: bool = False
    _kept: dict[str, object] = field(default_factory=dict)
    file: File | None = None
    for_page: dict[str, Any] = field(default_factory=dict)
    _work_reported: float = -math.inf

    def __getitem__(self, name: str) -> Any:
        return self._arguments.get(name)

    def with_arguments(self, arguments: dict[str, Any]) -> "Call":
        return replace(self, _arguments=arguments)

    def words(self, name: str) -> list[str]:
        """An argument that lists names with commas between."""
        return [word for each in (self[name] or "").split(",") if (word := each.strip())]

    def keep(self, kind: str, value: object) -> str:
        """A new handle, which works once the call has succeeded."""
        handle = kind + secrets.token_urlsafe(16)
        self.replace(handle, value)
        return handle

    def replace(self, handle: str, value: object) -> None:
        self._kept[handle] = value

    def kept(self) -> dict[str, bytes]:
        """Pickled last, so that a handle holds what a result worked out lazily for the answer."""
        contents = {handle: pickle.dumps(value) for handle, value in self._kept.items()}
        if any(len(content) > limits.HANDLE_BYTES // 2 for content in contents.values()):
            raise RegraftError(
                f"The result takes more than {limits.HANDLE_BYTES // 2**21} MB, which is the limit "
                "for one handle. Give fewer or smaller trees, or use the regraft command."
            )
        return contents

    def fetch(self, handle: str) -> Any:
        """What a handle holds. An editor's stands for what is on show in it."""
        held = pickle.loads(self.fetch_pickled(handle))
        return held.on_show if isinstance(held, KeptEditor) else held

    def fetch_pickled(self, handle: str, *, to_change: bool = False) -> bytes:
        maker = next((x.tool for x in uris.HANDLES if handle.startswith(x.prefix)), None)
        if maker is None:
            raise RegraftError(
                f"{quoted(handle)} is no handle. Copy one whole from an earlier answer, such as "
                f"the {uris.COMPARISON}… that compare_trees gives; inspect_trees gives one for "
                f"a file. The example trees are {', '.join(uris.EXAMPLE_TREES)}."
            )
        self._pipes.send(Fetch(handle, to_change))
        content: bytes | None = self._pipes.receive()
        if content is None:
            raise NotKeptError(
                f"The handle {quoted(handle)} has expired, or is mistyped. Handles last up to "
                f"{limits.HANDLE_MINUTES} minutes after their last use, and not past a restart. "
                f"Call {maker} again with the same trees to get a new one."
            )
        return content

    def report_bounds(self, progress: Progress) -> None:
        self._report(f"{progress.stage}: bounds {progress.lower_bound} to {progress.upper_bound}")

    def report_work(self, progress: MatrixProgress) -> None:
        if progress.elapsed - self._work_reported >= _SECONDS_BETWEEN_REPORTS:
            self._work_reported = progress.elapsed
            self._report(f"{progress.stage}: {progress.done:,} of {progress.total:,} done")

    def _report(self, status: str) -> None:
        if self._wants_status:
            self._pipes.send(Status(status))
