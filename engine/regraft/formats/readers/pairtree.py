"""Pairtree's params file, its archive of results, and the JSON of one tree."""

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
from regraft.formats.shares.figures import (
    MUCH,
    FigureError,
    costing_only_shares,
    give,
    give_rows,
    sample_names,
)
from regraft.model.arrays import IntArray
from regraft.model.shares import Shares

STRUCTURES = "struct.npy"
_FREQUENCIES, _SAMPLES = "phi.npy", "sampnames.json"
_LEAST, _LARGEST_FREQUENCY = -1e-6, 1.5  # rounding may leave a frequency just outside 0 to 1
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
    if _FREQUENCIES in archive.members and drafts:
        with costing_only_shares(drafts):
            _give_shares(drafts, structures, archive)
    return drafts


def _give_shares(drafts: list[Draft], structures: IntArray, archive: Archive) -> None:
    """The frequencies are cumulative, and of all cells. A posterior's are divided all at once."""
    phi = archive.numbers(_FREQUENCIES)
    count, size = structures.shape
    if phi.ndim != 3 or phi.shape[:2] != (count, size + 1) or not phi.shape[2]:
        raise FigureError(f"{_FREQUENCIES} must have a figure for each tree, node and sample.")
    if not _LEAST <= phi.min() <= phi.max() <= _LARGEST_FREQUENCY:
        tree, node, _ = place = np.argwhere(~((phi >= _LEAST) & (phi <= _LARGEST_FREQUENCY)))[0]
        raise FigureError(
            f"In {_FREQUENCIES}, node {node} of tree {tree} has {phi[tuple(place)]}, which is no "
            "fraction of cells."
        )
    names = archive.json(_SAMPLES) if _SAMPLES in archive.members else None
    samples = sample_names(names, phi.shape[2])
    tumour = np.einsum("tn,tns->ts", structures == 0, phi[:, 1:]).astype(np.float64)
    if not (tumour > 0).all() or not all(
        drafts[0].label_lists()[1:]
    ):  # rare, so the slow way will do
        for draft, figures in zip(drafts, np.maximum(phi, 0, dtype=np.float64), strict=True):
            give(draft, Shares(samples, figures, is_cumulative=True), counts_all_cells=True)
        return
    shares = phi / tumour[:, None]
    np.clip(shares, 0, 1, out=shares)
    shares[:, 0] = 1
    for draft, figures in zip(drafts, shares, strict=True):
        draft.shares = Shares(samples, figures, is_cumulative=True)
    trees = np.arange(count)
    for sample in range(len(samples)):
        over = -shares[:, :, sample]
        for node in range(size):
            over[trees, structures[:, node]] += shares[:, node + 1, sample]
        for tree in np.flatnonzero(over.max(axis=1) > MUCH).tolist():
            give(drafts[tree], Shares(samples, shares[tree], True), counts_all_cells=False)


def is_tree_json(data: dict[str, Any]) -> bool:
    return isinstance(data.get("parents"), list) and not data.keys().isdisjoint(("phi", "eta"))


def tree_json_drafts(data: dict[str, Any], document: Document) -> list[Draft]:
    """The one tree that Pairtree's plottree writes with --tree-json."""
    entries = names_of(data.get("parents"), "'parents'")
    require_counts(len(entries) + 1)
    if "clusters" in data:
        clusters = clusters_of(data["clusters"])
    else:
        clusters = [(str(node),) for node in range(1, len(entries) + 1)]
        document.notes.append(fact("clone-numbers"))
    if len(entries) != len(clusters) or not all(map(_NODE.fullmatch, entries)):
        raise _misfit(len(clusters))
    (draft,) = _drafts("pairtree-json", [list(map(int, entries))], clusters)
    if isinstance(data.get("phi"), list):
        give_rows(draft, data["phi"], data.get("samples"), "'phi'")
    return [draft]


def _drafts(format: str, structures: Sequence[list[int]], clusters: list[Labels]) -> list[Draft]:
    """Entry i of a structure is the parent of node i+1, and node 0 has no mutation."""
    if any(
        parents and not 0 <= min(parents) <= max(parents) <= len(clusters) for parents in structures
    ):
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
