"""The option `columns`: which column of a table plays which role."""

import re
from collections.abc import Mapping
from typing import TypeAlias

from regraft.base.errors import RegraftError, quoted
from regraft.base.option_names import option

# {"node": "lineage", "parent": "up"}, or as it is typed: "node=lineage,parent=up".
ColumnSource: TypeAlias = Mapping[str, str | int] | str

OF_NODES = ("node", "parent", "labels", "losses", "tree")
OF_CLUSTERS = ("cluster", "mutation", "gene", "chromosome", "position")
OF_SHARES = ("sample", "cumulative", "own")
ROLES = (*OF_NODES, *OF_CLUSTERS, "patient", *OF_SHARES)

_ALSO_CALLED = {"child": "node", "label": "labels", "mutations": "labels", "clone": "cluster"}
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


def as_typed(roles: Mapping[str, str]) -> str:
    return ",".join(f"{role}={column}" for role, column in roles.items())


def _example() -> str:
    return option("columns", "node=lineage,parent=up")
