"""The one way from a result up to `render`, which opens only when a method is called."""

import os
from importlib import import_module
from typing import Any

_KINDS = "regraft.render.kinds"


class Presented:
    """A result whose class is in the table of kinds."""

    def write(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """Write a page (.html, .md, .pdf), the rows (.csv, .tsv) or the whole result (.json).

        Args:
            force: replace the file if it exists.
        """
        self._write(path, force=force)

    def _write(self, path: str | os.PathLike[str], **options: Any) -> None:
        import_module(_KINDS).write(self, path, **options)

    def _repr_html_(self) -> str:
        html: str = import_module(_KINDS).notebook_html(self)
        return html
