"""The option `columns`: which column of a table plays which role."""

import re
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from regraft.base.errors import RegraftError, quoted, quoted_sample
from regraft.base.option_names import option
from regraft.formats.cells import Row, column_key
from regraft.formats.faults import Fault
from regraft.formats.table import Top, first_full_row, possible_headers

# {"node": "lineage", "parent": "up"}, or as it is typed: "node=lineage,parent=up".
ColumnSource: TypeAlias = Mapping[str, str | int] | str

OF_NODES = ("node", "parent", "labels", "losses", "tree")
OF_CLUSTERS = ("cluster", "mutation", "gene", "chromosome", "position")
ROLES = (*OF_NODES, *OF_CLUSTERS, "patient")

_ALSO_CALLED = {"child": "node", "label": "labels", "mutations": "labels", "clone": "cluster"}
_NUMBER = re.compile(r"#?[0-9]{1,6}")
_PLAIN = re.compile(r"[^\W\d][\w .()%/-]{0,60}")
_NEXT_ROLE = re.compile(r",(?=\s*\w+\s*=)")  # a heading may hold a comma


def roles_given(columns: ColumnSource | None) -> dict[str, str]:
    """For each role, the heading or the number (from 1) that the user gave."""
    if not columns:
        return {}
    if isinstance(columns, str):
        pairs = [piece.partition("=")[::2] for piece in _NEXT_ROLE.split(columns)]
    elif isinstance(columns, Mapping):
        pairs = [(str(role), str(column)) for role, column in columns.items()]
    else:
        raise RegraftError(f"Give each column with its role, as in {_example()}.")
    roles: dict[str, str] = {}
    for written, column in pairs:
        role = written.strip().lower()
        role = _ALSO_CALLED.get(role, role)
        if role not in ROLES:
            raise RegraftError(
                f"{quoted(written)} is no role of a column. Give the role first, as in "
                f"{_example()}. The roles: {', '.join(ROLES)}."
            )
        if role in roles:
            raise RegraftError(f"{option('columns')} gives the role {role} twice. Give it once.")
        roles[role] = column.strip()
    return roles


def roles_of_nodes(roles: Mapping[str, str], text: str, *, has_clusters: bool) -> dict[str, str]:
    """The roles that are for the tree's own table. With no table of clusters, all of them are."""
    if has_clusters:
        own = {role: column for role, column in roles.items() if role in OF_NODES}
        if "patient" in roles and roles["patient"] in text[:100_000]:
            own["patient"] = roles["patient"]
        return own
    for role in ("chromosome", "position"):
        if role in roles:
            raise RegraftError(
                f"The role {role} is for a table of clusters. Give that with {option('clusters')}."
            )
    same = {"mutation": "labels", "cluster": "node"}
    return {same.get(role, role): column for role, column in roles.items()}


def are_numbers(roles: Mapping[str, str]) -> bool:
    return all(_NUMBER.fullmatch(column) for column in roles.values() if column)


def header_named(text: str, roles: Mapping[str, str]) -> Top | None:
    """The row with most of the headings that were given; for numbers, the table's first row."""
    named = [column for column in roles.values() if column and not _NUMBER.fullmatch(column)]
    if not named:
        numbers = [int(column.lstrip("#")) for column in roles.values() if column]
        return first_full_row(text, max(numbers, default=2)) or first_full_row(text)

    def merit(top: Top) -> tuple[int, bool]:
        found = sum(_headed(top.row.cells, column) is not None for column in named)
        return found, any(width >= len(top.row.cells) > 1 for width in top.widths)

    best = max(possible_headers(text), key=merit, default=None)
    return best if best and merit(best)[0] else None


def positions(header: Row, roles: Mapping[str, str]) -> dict[str, int | None]:
    """Where each role's column is. One that was given as "" is None: the table has none."""
    found: dict[str, int | None] = {}
    for role, column in roles.items():
        at = None if are_numbers(roles) or not column else _headed(header.cells, column)
        if at is None and _NUMBER.fullmatch(column):
            at = int(column.lstrip("#")) - 1
        if column and not (at is not None and 0 <= at < len(header.cells)):
            raise Fault(
                f"{option('columns')} has {quoted(column)} for the role {role}, but the table's "
                f"columns are {quoted_sample(header.cells, 12)}. Give a heading, or a number "
                "from 1.",
                header.line,
            )
        found[role] = at
    return found


def has_column(headings: Sequence[str], column: str) -> bool:
    return _headed(headings, column) is not None


def suggestion(header: Row, **columns: int | None) -> str:
    """The option, filled in so that it reads these columns in these roles."""

    def name(at: int) -> str:
        heading = header.cells[at]
        if header.line and _PLAIN.fullmatch(heading) and header.cells.count(heading) == 1:
            return heading
        return f"#{at + 1}" if header.line and str(at + 1) in header.cells else str(at + 1)

    given = (f"{role}={name(at)}" for role, at in columns.items() if at is not None)
    return option("columns", ",".join(given))


def _headed(headings: Sequence[str], column: str) -> int | None:
    if column in headings:
        return headings.index(column)
    keys, key = list(map(column_key, headings)), column_key(column)
    return keys.index(key) if key and not column.startswith("#") and key in keys else None


def _example() -> str:
    return option("columns", "node=lineage,parent=up")
