"""Rules 3 and 5: labels that only one tree has are set aside, and the rest form units."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from regraft.model.labels import sorted_labels, unused_name


class Unit(NamedTuple):
    """Labels that share a node in both trees, and those two nodes."""

    labels: tuple[str, ...]
    node_a: int
    node_b: int


def group_labels(
    labels_a: Sequence[tuple[str, ...]], labels_b: Sequence[tuple[str, ...]]
) -> tuple[dict[str, Unit], tuple[list[str], list[str]]]:
    """The units by name, and each tree's unshared labels. No tree may hold a label twice.

    A unit is named by its first label and a count of the others.
    """
    unclaimed = {label: node for node, held in enumerate(labels_b) for label in held}
    only_in_a: list[str] = []
    by_first: dict[str, Unit] = {}
    for node_a, held in enumerate(labels_a):
        by_node_b = defaultdict[int | None, list[str]](list)
        for label in held:
            by_node_b[unclaimed.pop(label, None)].append(label)
        for node_b, together in by_node_b.items():
            if node_b is None:
                only_in_a += together
            else:
                ordered = sorted_labels(together) if len(together) > 1 else together
                by_first[ordered[0]] = Unit(tuple(ordered), node_a, node_b)
    wanted = {first: _name(by_first[first]) for first in sorted_labels(by_first)}
    of_groups = {name for first, name in wanted.items() if name != first}
    taken = set[str]()
    if not all(of_groups.isdisjoint(held) for held in (*labels_a, unclaimed)):
        taken.update(*labels_a, unclaimed)
    units = {}
    for first, name in wanted.items():
        distinct = name if name == first else unused_name(name, taken)
        taken.add(distinct)
        units[distinct] = by_first[first]
    return units, (sorted_labels(only_in_a), sorted_labels(unclaimed))


def _name(unit: Unit) -> str:
    first, others = unit.labels[0], len(unit.labels) - 1
    return f"{first} +{others}" if others else first
