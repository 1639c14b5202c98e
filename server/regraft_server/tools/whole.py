"""The resources that need the engine: whatever a handle holds, uncut, and the examples."""

import json

from regraft import RegraftError, formats
from regraft.base.errors import quoted
from regraft.render.kinds import kind_of
from regraft_server import limits, uris
from regraft_server.answers import sendable
from regraft_server.messages import File
from regraft_server.tools.editor import page
from regraft_server.worker.call import Call, NotKeptError
from regraft_server.worker.kept import Kept
from regraft_server.worker.sources import example_file


def read_resource(call: Call) -> File:
    uri = call["uri"]
    if uri in uris.EXAMPLE_TREES:
        path = example_file(uri)
        return File(path.name, "text/plain", path.read_text(encoding="utf-8"))
    if uri == uris.PAGE:
        return File("editor.html", uris.PAGE_TYPE, page())
    if not uri.startswith(tuple(kind.prefix for kind in uris.HANDLES)):
        raise NotKeptError(f"There is no resource {quoted(uri)}. List the resources to see them.")
    held = call.fetch(uri)
    file = (
        held if isinstance(held, File) else File("result.json", "application/json", as_json(held))
    )
    if len(file.content) > limits.RESOURCE_BYTES:
        raise RegraftError(
            f"It is larger than {limits.RESOURCE_BYTES // 2**20} MB, which is the limit for a "
            "resource. Page it with the tools, or use render_comparison with save_as."
        )
    return file


def as_json(kept: Kept) -> str:
    if not kept.results:
        return sendable(formats.write(kept.trees, "json"))
    documents = {kind.name: one.to_dict() for one in kept.results if (kind := kind_of(one))}
    return json.dumps(documents if kept.is_keyed else next(iter(documents.values())))
