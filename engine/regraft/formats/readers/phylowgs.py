"""PhyloWGS's two files: the trees' shapes in `*.summ.json`, their mutations in `*.mutass.zip`."""

import re
from pathlib import Path
from typing import Any

from regraft.base.errors import quoted
from regraft.base.facts import fact
from regraft.formats.archives import Archive
from regraft.formats.decoding import load, unpacked
from regraft.formats.document import Document, text_of
from regraft.formats.drafts import Draft, Graph
from regraft.formats.faults import Fault, naming, require_counts
from regraft.formats.json_values import expect, name_of, names_of, parsed
from regraft.formats.shares.figures import give_rows

_SUMMARY = re.compile(r"summ\.json(?:\.gz)?$")
_ASSIGNMENTS = re.compile(r"mutass\.zip$")
_MEMBER = re.compile(r"[0-9]+\.json")
_PREVALENCE = "cellular_prevalence"


def is_assignments(archive: Archive) -> bool:
    return any(map(_MEMBER.fullmatch, archive.members))


def summary_drafts(data: dict[str, Any], document: Document) -> list[Draft]:
    drafts = _shapes(data, "phylowgs-summ")
    other = _other_half(document, _SUMMARY, _ASSIGNMENTS)
    if other is None:
        document.notes.append(fact("mutations-missing"))
    else:
        with naming(other.name):
            _assign(drafts, Archive(unpacked(load(other))))
    return drafts


def assignment_drafts(archive: Archive, document: Document) -> list[Draft]:
    other = _other_half(document, _ASSIGNMENTS, _SUMMARY)
    if other is None:
        raise Fault(
            "This is half of PhyloWGS's results: the mutations without the trees. Read it from a "
            "folder that also holds the run's summary, named alike but ending in summ.json.gz."
        )
    with naming(other.name):
        drafts = _shapes(expect(parsed(text_of(other)), dict, "It"), "phylowgs-mutass")
    _assign(drafts, archive)
    return drafts


def _other_half(document: Document, own: re.Pattern[str], other: re.Pattern[str]) -> Path | None:
    if document.path is None or not own.search(document.path.name):
        return None
    run = own.sub("", document.path.name)
    found = document.companions(lambda name: name != run and other.sub("", name) == run)
    if found:
        document.notes.append(fact("companion-read", file=found[0].name))
    return found[0] if found else None


def _shapes(data: dict[str, Any], format: str) -> list[Draft]:
    trees = expect(data.get("trees"), dict, "'trees'")
    require_counts(0, len(trees))
    drafts = []
    # PhyloWGS writes its numbered trees in any order. In this one, a position is also the name.
    for name in sorted(trees, key=lambda name: (len(name), name)):
        structure = expect(
            expect(trees[name], dict, "A tree").get("structure"), dict, "'structure'"
        )
        graph = Graph()
        graph.node("0")
        for parent, children in structure.items():
            for child in names_of(children, "A node's children"):
                graph.edge(name_of(parent, "A node"), child)
        drafts.append(graph.draft(format, name_of(name, "A tree's name")))
        drafts[-1].clear_root()
        drafts[-1].clones = drafts[-1].ids
        _give_shares(drafts[-1], trees[name].get("populations"), data.get("params"))
    return drafts


def _give_shares(draft: Draft, populations: object, params: object) -> None:
    if not isinstance(populations, dict):
        return
    nodes = [populations.get(node) for node in draft.ids]
    rows = [node.get(_PREVALENCE) if isinstance(node, dict) else None for node in nodes]
    if any(row is not None for row in rows):
        samples = params.get("samples") if isinstance(params, dict) else None
        give_rows(draft, rows, samples, repr(_PREVALENCE))


def _assign(drafts: list[Draft], archive: Archive) -> None:
    for draft in drafts:
        member, nodes = f"{draft.name}.json", None
        if member in archive.members:
            content = expect(archive.json(member), dict, quoted(member))
            nodes = expect(content.get("mut_assignments"), dict, "'mut_assignments'")
        if nodes is None or not nodes.keys() <= set(draft.ids):
            raise Fault(
                f"The mutations do not fit the tree {quoted(draft.name)} of the summary. "
                "Check that both files come from one run."
            )
        held = [expect(nodes.get(node, {}), dict, "A node's mutations") for node in draft.ids]
        draft.labels = [
            names_of(node.get("ssms", []), "'ssms'") + names_of(node.get("cnvs", []), "'cnvs'")
            for node in held
        ]
