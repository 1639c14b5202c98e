"""Pairtree's params file and its archive of results."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from regraft.base.facts import fact
from regraft.formats.archives import Archive
from regraft.formats.document import Document
from regraft.formats.drafts import Draft, Labels
from regraft.formats.faults import Fault, require_counts
from regraft.formats.json_values import expect, names_of
from regraft.formats.names import clusters_of

STRUCTURES = "struct.npy"
_NODE = re.compile("[0-9]{1,9}")


def params_drafts(data: dict[str, Any], document: Document) -> list[Draft]:
    structures = expect(data.get("structures", []), list, "'structures'")
    if not structures:
        raise Fault(
            "This Pairtree params file has no 'structures', so it holds no tree. "
            "Give the run's results.npz instead."
        )
    clusters = clusters_of(data.get("clusters"))
    require_counts(len(structures) * (len(clusters) + 1), len(structures))
    written = [names_of(structure, "A structure") for structure in structures]
    for entries in written:
        if len(entries) != len(clusters) or not all(map(_NODE.fullmatch, entries)):
            raise _misfit(len(clusters))
    _note_garbage(data.get("garbage", []), document)
    return _drafts("pairtree-params", [list(map(int, entries)) for entries in written], clusters)


def results_drafts(archive: Archive, document: Document) -> list[Draft]:
    structures = archive.numbers(STRUCTURES)
    if structures.ndim != 2 or structures.dtype.kind == "f":
        raise Fault(f"{STRUCTURES} must hold a row of whole numbers a tree. Run Pairtree again.")
    count, size = structures.shape
    require_counts(max(count, 1) * (size + 1), count)
    if "clusters.json" in archive.members:
        clusters = clusters_of(archive.json("clusters.json"))
    else:
        clusters = [(str(node),) for node in range(1, size + 1)]
        document.notes.append(fact("clone-numbers"))
    if len(clusters) != size:
        raise _misfit(len(clusters))
    if "garbage.json" in archive.members:
        _note_garbage(archive.json("garbage.json"), document)
    drafts = _drafts("pairtree-npz", structures.tolist(), clusters)
    if "prob.npy" in archive.members:
        weights = archive.numbers("prob.npy")
        if weights.shape != (count,) or not np.all(np.isfinite(weights) & (weights >= 0)):
            raise Fault("prob.npy must hold a weight from 0 up for each tree. Run Pairtree again.")
        for draft, weight in zip(drafts, weights.tolist(), strict=True):
            draft.weight = float(weight)
    return drafts


def _drafts(format: str, structures: Sequence[list[int]], clusters: list[Labels]) -> list[Draft]:
    """Entry i of a structure is the parent of node i+1, and node 0 has no mutation."""
    if not all(0 <= parent <= len(clusters) for structure in structures for parent in structure):
        raise _misfit(len(clusters))
    # Every tree repeats the clusters, so a small file could stand for endless labels.
    require_counts(len(structures) * sum(map(len, clusters)) // 50)
    ids, labels = list(map(str, range(len(clusters) + 1))), [(), *clusters]
    return [Draft(format, [-1, *structure], ids, labels, clones=ids) for structure in structures]


def _misfit(clusters: int) -> Fault:
    return Fault(
        f"There are {clusters} clusters, so each structure must list {clusters} parents, each from "
        f"0 to {clusters}. Check that the clusters and the structures come from one run."
    )


def _note_garbage(garbage: object, document: Document) -> None:
    if isinstance(garbage, list) and garbage:
        document.notes.append(fact("garbage-left-out", mutations=len(garbage)))
