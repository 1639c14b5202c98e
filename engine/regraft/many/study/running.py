"""What both kinds of study share: how they are run, and what they note of their patients."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from regraft.base.budget import Budget
from regraft.many.candidates import unused_renames
from regraft.many.dispatch import MatrixProgress
from regraft.many.each import Done, run_each
from regraft.many.notes import rename_notes
from regraft.many.study.patients import Arm
from regraft.many.workers import Workers
from regraft.wording.phrases import counted
from regraft.wording.trace import Trace, trace

SCHEMA_VERSION = 1
SAMPLE = 5

Item = TypeVar("Item")
Values = dict[str, Any]


@dataclass(frozen=True)
class Run:
    rename: Mapping[str, str]
    match: str
    budget: Budget
    workers: Workers
    checkpoint: str | os.PathLike[str] | None
    progress: Callable[[MatrixProgress], object] | None

    def rename_notes(self, *arms: Arm) -> list[Trace]:
        trees = [each.tree for arm in arms for each in arm.trees]
        return rename_notes(self.rename, unused_renames(self.rename, trees))

    def each(
        self,
        work: Callable[[Item, Budget], Values],
        items: Sequence[Item],
        inputs: Iterable[str],
        settled: Callable[[Values], bool],
    ) -> Done:
        return run_each(
            work,
            items,
            name="study",
            inputs=inputs,
            settled=settled,
            budget=self.budget,
            workers=self.workers,
            checkpoint=self.checkpoint,
            progress=self.progress,
        )


def stop_notes(done: Done, unsettled: int) -> list[Trace]:
    if not (done.stopped and unsettled):
        return done.notes
    return [trace("study-stopped", stopped=done.stopped, patients=unsettled), *done.notes]


def patients_who(counts: Mapping[str, int]) -> list[str]:
    return [f"{counted(count, 'patient')} {what}" for what, count in counts.items() if count]
