"""The options of the commands that run on many cores."""

from pathlib import Path
from typing import Annotated

from regraft.cli.parameters import Option

WorkerCount = Annotated[
    int | None, Option(metavar="N", help="How many cores; by default all, for big work.")
]
Scheduler = Annotated[
    str | None, Option(metavar="ADDRESS", help="Run on the Dask cluster of this scheduler.")
]
CheckpointFolder = Annotated[
    Path | None, Option(metavar="DIR", help="Keep finished work here, and resume from it.")
]
