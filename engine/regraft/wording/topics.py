"""The sentences that answer one question on a result or on some trees."""

from typing import Any

from regraft.base.facts import Fact
from regraft.wording import sentence
from regraft.wording.findings_cells import share_range
from regraft.wording.many_points import how_many, of_weight
from regraft.wording.many_sets import RELATION_WORDS
from regraft.wording.phrases import capital, counted, listed
from regraft.wording.registry import words
from regraft.wording.shares import percent

_RELATIONS = {**RELATION_WORDS, "after": "comes after"}


@words("topic-joined")
def _joined(*, parts: list[dict[str, Any]]) -> str:
    return " ".join(sentence(Fact(**part)) for part in parts)


@words("topic-order")
def _order(
    *,
    where: str | None,
    label: str,
    other: str,
    relations: list[list[Any]],
    trees: int,
    weighted: bool,
) -> str:
    """`relations` are the likeliest, each with its weight. One may say why there is none."""
    clauses = []
    for relation, weight in relations:
        among = f" in {how_many(weight, trees, weighted)}" if trees > 1 else ""
        if relation not in _RELATIONS:
            clauses.append(f"the order of {label} and {other}{among} is {relation}")
            continue
        unstated = " (so no order is stated)" if relation == "same-clone" else ""
        clauses.append(f"{label} {_RELATIONS[relation]} {other}{unstated}{among}")
    said = "; ".join(clauses)
    if where:
        return f"In {where}, {said}."
    return f"{capital(said) if said.startswith(('the order', 'clone ')) else said}."


@words("topic-clone-holds")
def _clone_holds(*, clone: str, labels: list[str], count: int) -> str:
    return f"{capital(clone)} holds {listed(labels, total=count) if count else 'no mutation'}."


@words("topic-clone-differs")
def _clone_differs(*, clone: str) -> str:
    return (
        f"{capital(clone)} does not hold the same mutations in every tree: each file numbers its "
        "own clones."
    )


@words("topic-label-not-clone")
def _label_not_clone(*, label: str) -> str:
    return f'This is of the label {label}. For the clone of that number, ask for "clone {label}".'


@words("topic-place")
def _place(
    *, where: str, label: str, under: list[str], gains: int, lost: bool, cells: str | None
) -> str:
    if not gains:
        return f"In {where}, {label} is absent."
    times = f" {gains:,} times," if gains > 1 else ""
    again = ", and lost again" if lost else ""
    share = f" It is in {cells}." if cells else ""
    return f"In {where}, {label} is gained{times} under {listed(under, 3)}{again}.{share}"


@words("topic-mutation")
def _mutation(
    *,
    where: str | None,
    label: str,
    trees: int,
    weighted: bool,
    with_shares: int,
    present: float,
    earliest: float,
    lost: float,
    clonal: float | None,
    shares: list[float | None],
    parents: list[list[Any]],
) -> str:
    def among(weight: float, count: int = trees) -> str:
        return how_many(weight, count, weighted) if weight else "no tree"

    said = [f"{label} is in {among(present)}{f' of {where}' if where else ''}."]
    said.append(f"It is earliest, in the sole first clone, in {among(earliest)}.")
    if lost:
        said.append(f"It is lost again in {among(lost)}.")
    if clonal is None:
        said.append("Whether it is clonal is not known: no tree gives shares of cells.")
    else:
        scope = "" if with_shares == trees else f" (only {with_shares:,} give shares)"
        said.append(f"It is clonal in {among(clonal, with_shares)}{scope}.")
    if None not in shares:
        cells = share_range({"least": shares[0], "most": shares[1]})
        said.append(f"Its share of the cells is {cells}, over the samples and the likely trees.")
    if parents:
        likely = [f"{parent} ({of_weight(weight)})" for parent, weight in parents]
        said.append(f"It lies directly under {', or '.join(likely)}.")
    return " ".join(said)


@words("topic-mutations-key")
def _mutations_key(*, sets: bool, clonal: float | None) -> str:
    said = ["A row for each mutation, from the earliest down."]
    if sets:
        said.append(
            "Figures are shares of the trees, by weight. present: it is gained. earliest: once, in "
            "the sole first clone. before_branching: no clone lies on another branch. unsettled: "
            "it is not at its likeliest parent."
        )
    if clonal is None:
        said.append("No shares of cells are given, so which are clonal is not known.")
    else:
        said.append(f"Clonal means in at least {percent(clonal)} of the cells of every sample.")
    if sets and clonal is not None:
        said.append("share_low and share_high are of the cells, in the poorest and richest sample.")
    return " ".join(said)


@words("topic-clones-key")
def _clones_key(*, shares: bool) -> str:
    unknown = "" if shares else " No shares of cells are given."
    return (
        f"A row for each clone, from the top down, by its tool's own name if it has one.{unknown}"
    )


@words("topic-no-strays")
def _no_strays() -> str:
    return "No mutation is a stray, so the structure distance is the rearrangement distance."


@words("topic-without-strays")
def _without_strays(*, label: str, unit: str) -> str:
    goes = "" if label == unit else f"{label} goes with the rest of its clone, here called {unit}. "
    return f"{goes}With the strays left out:"


@words("topic-counts-scatter")
def _counts_scatter() -> str:
    return (
        "These trees assign some mutations to different clones, and this distance counts that "
        'scatter. To compare the clones alone, set the option measure to "structure".'
    )


@words("topic-stray")
def _stray(*, label: str) -> str:
    return f"{label} is a stray: the two trees assign it to clones that do not correspond."


@words("topic-no-shares")
def _no_shares() -> str:
    return (
        "No shares of cells are given, so it is not known which mutations are clonal, or how many "
        "cells a disagreement touches. A table of shares can be read with the option prevalence."
    )


@words("topic-none-disputed")
def _none_disputed() -> str:
    return "No cell is disputed."


@words("topic-disputed-key")
def _disputed_key() -> str:
    return (
        "A tree's cells are disputed if they cannot occur in the other tree, going by the "
        "mutations that both have."
    )


@words("topic-chance-key")
def _chance_key() -> str:
    return (
        "Coming closer than chance is a low bar: it shows that the trees are related, and not "
        "that either is right."
    )


@words("topic-other-orders")
def _other_orders() -> str:
    return "This list is for other orders: those that the edits use."


@words("topic-study-label")
def _study_label(*, label: str, patients: int, exceptions: int) -> str:
    return (
        f"{label} is in the trees of {counted(patients, 'paired patient')}, and among the "
        f"exceptions in {exceptions:,}. Where that is not certain, another may be to blame."
    )
