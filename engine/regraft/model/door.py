"""The one way from a `Tree` to the folders above it, for its methods of convenience.

Each helper is named and not imported, so that the model depends on nothing above it.
"""

from importlib import import_module
from typing import Any, Literal

_MODULES = {
    "from_anytree": "regraft.formats.anytree_nodes",
    "to_anytree": "regraft.formats.anytree_nodes",
    "tree_svg": "regraft.render",
}


def call(helper: Literal["from_anytree", "to_anytree", "tree_svg"], argument: object) -> Any:
    return getattr(import_module(_MODULES[helper]), helper)(argument)
