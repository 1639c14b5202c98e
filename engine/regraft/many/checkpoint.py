"""Finished blocks on disk, one file each, so that a stopped job loses none of them."""

import hashlib
import io
import json
import os
import secrets
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from regraft.base.errors import RegraftError, quoted
from regraft.base.files import write_file
from regraft.model.tree import Tree
from regraft.wording.trace import Trace, trace

VERSION = 3
MANIFEST = "checkpoint.json"


class Checkpoint:
    """A folder with a manifest that fingerprints the job, and blocks as plain NumPy arrays."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        if not (isinstance(folder, str | os.PathLike) and os.fspath(folder)):
            raise RegraftError(f"The checkpoint must be the path of a folder, not {folder!r}.")
        self._folder = Path(folder)
        self._job = ""
        self._damaged = 0

    def resume(
        self, measure: str, inputs: Iterable[str], load: Callable[[Mapping[str, Any]], None]
    ) -> None:
        """Claim the folder for the job that has these inputs, and `load` each block that it holds.

        A block for which `load` raises anything counts as damaged.
        """
        digest = hashlib.sha256()
        for text in inputs:
            digest.update(text.encode(errors="surrogatepass"))
        self._job = digest.hexdigest()
        self._claim({"checkpoint_version": VERSION, "measure": measure, "job": self._job})
        for path in sorted(self._folder.glob("block-*.npz")):
            try:
                with path.open("rb") as file, np.lib.npyio.NpzFile(file) as stored:
                    if str(stored["job"]) != self._job:
                        raise ValueError("not a block of this job")
                    load(stored)
            except Exception:  # zip, zlib and NumPy each refuse a damaged file in several ways
                self._damaged += 1

    def save(self, **arrays: Any) -> None:
        content = io.BytesIO()
        np.savez_compressed(content, job=self._job, **arrays)
        write_file(self._folder / f"block-{secrets.token_hex(8)}.npz", content.getvalue())

    def notes(self) -> list[Trace]:
        return [trace("checkpoint-damaged", blocks=self._damaged)] if self._damaged else []

    def _claim(self, manifest: dict[str, Any]) -> None:
        folder, path = self._folder, self._folder / MANIFEST
        way_out = "Give a new or empty folder for the checkpoint."
        try:
            folder.mkdir(parents=True, exist_ok=True)
            if not path.exists():
                if any(not entry.name.startswith(".") for entry in folder.iterdir()):
                    raise RegraftError(f"{folder} holds other files, and no checkpoint. {way_out}")
                write_file(path, json.dumps(manifest))
            content = path.read_bytes()
        except OSError as error:
            raise RegraftError(f"{folder} cannot be used: {error.strerror}. {way_out}") from None
        try:
            found = json.loads(content)
            if found["checkpoint_version"] > VERSION:
                raise RegraftError(
                    f"{folder} was made by a later regraft. Upgrade, or give a new folder."
                )
            measure, job = found["measure"], found["job"]
        except (json.JSONDecodeError, UnicodeError, KeyError, TypeError):
            raise RegraftError(f"{path} is damaged, or is not regraft's. {way_out}") from None
        if job != self._job:
            other = "other trees, renames or reference"
            if measure != manifest["measure"]:
                other = f"the measure {quoted(measure)}"
            raise RegraftError(
                f"The checkpoint in {folder} was made from other inputs ({other}). "
                "To resume it, give what it was made from. To start afresh, give a new folder."
            )
        if found["checkpoint_version"] < VERSION:  # an earlier regraft would misread what we add
            write_file(path, json.dumps(manifest), force=True)


def tree_text(tree: Tree) -> str:
    """All that a distance depends on. The tree's name and weight are not among that."""
    root = tree.node_names[tree.root]
    return json.dumps([root, tree.parents.tolist(), tree.labels, tree.losses])
