"""Check that a headline's sentences name only what the two trees hold."""

import re
from collections.abc import Iterator, Mapping
from pathlib import PurePath
from typing import Any

from regraft.base.errors import quoted
from regraft.model.genes import gene_event
from regraft.verification.audit import Audit, Result, require
from regraft.verification.clones import GivenTrees

_WORD = re.compile(r"[^\W_]+")


def check_names(audit: Audit, given: GivenTrees, result: Result) -> None:
    """A long label may be shown by a short name, and an id by the gene that its table gave."""
    headline, saved = result["headline"], result["given"]
    parts = [headline, *headline["details"], *headline["warnings"]]
    parts += [caveat for caveat in result["caveats"] if caveat["code"] == "respelling"]
    evidence = [part["evidence"] for part in parts if part["code"] != "reading"]
    plain = {*saved["copies"].values(), *saved["losses"].values(), *saved["losses"]}
    unconfirmed = set()
    for label, name in _shown(evidence):
        is_held = label in plain or any(label in tree.node_of for tree in given.trees)
        require(is_held, f"the summary names {quoted(label)}, which is in neither tree")
        mutation = saved["copies"].get(label, label)
        mutation = saved["losses"].get(mutation, mutation)
        if not _is_short_for(name, label, mutation, saved.get("genes", {})):
            # Before release 0.3, a result did not store the genes that a table gave.
            require("structure" not in result, f"the summary calls {quoted(label)} {quoted(name)}")
            unconfirmed.add(name)
    if unconfirmed:
        claim = f"The summary's names, such as {quoted(min(unconfirmed))}, are its labels' genes"
        audit.leave_main_claim(claim, "This result does not store the table of genes.")
    for found in _mappings(evidence):
        for side, name in enumerate(found.get("trees", ())):
            own, other = (_names_of(result["inputs"][x]) for x in ("ab" if side == 0 else "ba"))
            require(name in own or name not in other, "the summary exchanges the trees' names")
        if "labels" in found:
            require(
                all(any(x in tree.names for tree in given.trees) for x in found.get("clones", ())),
                "the summary names a clone that is in neither tree",
            )


def _mappings(evidence: list[Any]) -> Iterator[Mapping[str, Any]]:
    stack = list(evidence)
    while stack:
        found = stack.pop()
        if isinstance(found, dict):
            yield found
            stack += [value for key, value in found.items() if key != "short"]  # it goes by label
        elif isinstance(found, list):
            stack += found


def _shown(evidence: list[Any]) -> Iterator[tuple[str, str]]:
    """Each label in the evidence, and the name under which it is shown."""
    for found in _mappings(evidence):
        yield from found.get("short", {}).items()
        if "labels" in found:
            yield from zip(found["labels"], found.get("names", found["labels"]), strict=True)
        elif "size" in found:
            yield found["label"], found["gene"] or found["label"]


def _is_short_for(name: str, label: str, mutation: str, genes: Mapping[str, str]) -> bool:
    source = f"{label} {genes.get(mutation, '')} {gene_event(mutation, genes) or ''}".casefold()
    return name == label or all(word in source for word in _WORD.findall(name.casefold()))


def _names_of(described: Result) -> set[str | None]:
    file, name = described["file"], described["name"]
    return {file, file and PurePath(file).stem, name, f"Tree {name}"}
