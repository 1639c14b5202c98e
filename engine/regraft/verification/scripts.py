"""Replay the scripts, move by move."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import Any

from regraft.base.errors import quoted
from regraft.verification.audit import (
    Audit,
    Parents,
    links_of,
    relabelled,
    require,
    require_equal,
    require_same_labels,
)

_MOVE_EVIDENCE = ("node", "source", "target", "assumed", "after_relabelling")


def check_script(audit: Audit, result: Mapping[str, Any], assumed: Mapping[str, list[str]]) -> None:
    touched = replay(audit, result, result["distance"], "the script")
    require_same_labels(result["conserved"], audit.a.keys() - touched, "the conserved labels")
    _check_fates(audit, result, touched)
    _check_assumed(result, assumed)
    audit.checked += [
        f"The script is legal, has size {result['distance']:,}, and turns the first tree into the "
        "second.",
        "The conserved labels, the edit list and each label's fate agree with the script.",
    ]


def replay(audit: Audit, script: Mapping[str, Any], size: object, what: str) -> set[str]:
    """The labels that the script touches."""
    permutation, moves = script["permutation"], script["moves"]
    require(audit.root not in permutation, f"{what} relabels the root")
    tree = relabelled(audit.a, permutation, f"the permutation of {what}")
    moves_left = Counter(move["node"] for move in moves)
    settled = {audit.root}
    for number, move in enumerate(moves, 1):
        node, where = move["node"], f"move {number} of {what}"
        require(node in tree and move["to"] in tree, f"{where} names a label that the trees lack")
        require(node != audit.root, f"{where} moves the root")
        require_equal(move["from"], tree[node], f"the parent before {where}")
        require(
            node not in _unsettled_path(tree, move["to"], settled, moves_left),
            f"{where} hangs {quoted(node)} under itself or its own descendant",
        )
        tree[node] = move["to"]
        moves_left[node] -= 1
    require(tree == audit.b, f"{what} does not end at the second tree")
    require_equal(size, len(permutation) + len(moves), f"the size of {what}")
    _check_edits(audit, script, what)
    return {*permutation, *moves_left}


def _unsettled_path(
    tree: Parents, node: str, settled: set[str], moves_left: Counter[str]
) -> list[str]:
    """The way up to a settled node: one that no move is left for, nor for any node above it."""
    path = []
    while node not in settled:
        path.append(node)
        node = tree[node]
    for node in reversed(path):
        if moves_left[node]:
            break
        settled.add(node)
    return path


def _check_edits(audit: Audit, script: Mapping[str, Any], what: str) -> None:
    edits = script["edits"]
    cycles = [edit["evidence"]["cycle"] for edit in edits if edit["code"] == "relabel"]
    listed_moves = [
        [edit["code"], *(edit["evidence"][key] for key in _MOVE_EVIDENCE)]
        for edit in edits[len(cycles) :]
    ]
    moves = [
        ["move", m["node"], m["from"], m["to"], m["assumed"], m["from"] != audit.a[m["node"]]]
        for m in script["moves"]
    ]
    sizes = [*map(len, cycles), *[1] * len(moves)]
    require(
        links_of(cycles) == script["permutation"]
        and listed_moves == moves
        and [(edit["number"], edit["size"]) for edit in edits] == list(enumerate(sizes, 1)),
        f"the edit list is not {what}",
    )


def _check_fates(audit: Audit, result: Mapping[str, Any], touched: set[str]) -> None:
    require_same_labels(list(result["fates"]), touched, "the fates")
    moved = {move["node"] for move in result["moves"]}
    numbers = defaultdict[str, list[int]](list)
    for edit in result["edits"]:
        for label in edit["evidence"].get("cycle") or [edit["evidence"]["node"]]:
            numbers[label].append(edit["number"])
    by_way = {"relabelled": result["permutation"], "moved": moved}
    for label, fate in result["fates"].items():
        ways = [way for way, labels in by_way.items() if label in labels]
        require_equal(fate["code"], "fate-" + "-and-".join(ways), f"the fate of {quoted(label)}")
        evidence = fate["evidence"]
        require(
            (evidence["label"], evidence["parent_a"], evidence["parent_b"])
            == (label, audit.a[label], audit.b[label])
            and (
                "place_of" not in evidence or result["permutation"][evidence["place_of"]] == label
            ),
            f"the fate of {quoted(label)} misstates its place",
        )
        stated = evidence["edits"] if label in result["permutation"] else [evidence["edit"]]
        require_equal(stated, numbers[label], f"the edit in the fate of {quoted(label)}")


def _check_assumed(result: Mapping[str, Any], assumed_order: Mapping[str, list[str]]) -> None:
    in_a = {result["permutation"].get(unit, unit) for unit in assumed_order["a"]}
    in_b = set(assumed_order["b"])
    for move in result["moves"]:
        touches = bool(in_a & {move["node"], move["from"]} or in_b & {move["node"], move["to"]})
        require_equal(move["assumed"], touches, f"`assumed` for the move of {quoted(move['node'])}")
    in_either = {*assumed_order["a"], *in_b}
    for edit in result["edits"]:
        if edit["code"] == "relabel":
            touches = not in_either.isdisjoint(edit["evidence"]["cycle"])
            require_equal(
                edit["evidence"]["assumed"], touches, f"`assumed` for edit {edit['number']}"
            )
