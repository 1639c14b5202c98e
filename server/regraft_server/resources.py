"""The resources that are listed, and those that can be read without the engine."""

from mcp import types

import regraft_schemas
from regraft_server import catalogue, uris
from regraft_server.messages import File

_SCHEMA_TYPE, _GUIDE_TYPE = "application/schema+json", "text/markdown"

TEMPLATES = [
    types.ResourceTemplate(
        uri_template=f"{prefix}{{id}}",
        name=prefix.removeprefix(uris.SCHEME).removesuffix("/"),
        description=holds,
    )
    for prefix, _, holds in uris.HANDLES
]


def listed() -> list[types.Resource]:
    """Handles are not listed: whoever knows one may read it, and clients may share a server."""
    entries = [(uris.GUIDE, "The distances and the formats, in brief.", _GUIDE_TYPE)]
    entries += [(uri, what, "text/plain") for uri, what in uris.EXAMPLE_TREES.items()]
    entries += [
        (uris.SCHEMAS + name, f"The JSON Schema '{name}'.", _SCHEMA_TYPE)
        for name in regraft_schemas.names()
    ]
    return [
        types.Resource(
            uri=uri, name=uri.removeprefix(uris.SCHEME), description=what, mime_type=media_type
        )
        for uri, what, media_type in entries
    ]


def fixed(uri: str) -> File | None:
    if uri == uris.GUIDE:
        return File("guide.md", _GUIDE_TYPE, catalogue.text("guide"))
    name = uri.removeprefix(uris.SCHEMAS)
    if name != uri and name in regraft_schemas.names():
        return File(f"{name}.schema.json", _SCHEMA_TYPE, regraft_schemas.text(name))
    return None
