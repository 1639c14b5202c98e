"""The protocol's handlers: a request becomes a worker's job, and its reply a result."""

import base64
import time
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any

import anyio
from mcp import MCPError, types
from mcp.server import Server, ServerRequestContext
from mcp.server.apps import EXTENSION_ID, client_supports_apps

from regraft_server import catalogue, prompts, resources, uris
from regraft_server.answers import as_text
from regraft_server.handles import Handles
from regraft_server.logs import log
from regraft_server.messages import READ_RESOURCE, Errand, Failure, Reply
from regraft_server.pool import Pool

Context = ServerRequestContext[Pool, Any]
Paging = types.PaginatedRequestParams | None

_HEARTBEAT_SECONDS = 1
_SWEEP_SECONDS = 60
_FIRST_PROTOCOL_WITH_LINKS = "2025-06-18"
_FIRST_PROTOCOL_WITHOUT_HANDSHAKE = "2026-07-28"
_PAGE_KEY = "regraft/editor"
_WORKERS_FOR_A_PAGE = 2  # a drop must not wait for a new one while the other searches
_RESOURCE_NOT_FOUND = -32002  # in the handshake versions only


def create_server(roots: Sequence[Path]) -> Server[Pool]:
    @asynccontextmanager
    async def lifespan(_: Server[Pool]) -> AsyncIterator[Pool]:
        handles = Handles()
        pool = Pool(roots, handles)
        try:
            await pool.warm_up()
            async with anyio.create_task_group() as tasks:
                tasks.start_soon(_keep_sweeping, handles)
                yield pool
                tasks.cancel_scope.cancel()
        finally:
            await pool.close()

    server: Server[Pool] = Server(
        "regraft",
        version=version("regraft"),
        description="How two tumour trees differ: the distance, the shortest edits, and why.",
        instructions=catalogue.instructions(roots),
        lifespan=lifespan,
        # The SDK searches this on each call for arguments sent as headers, and no tool has any.
        get_tool_input_schema=lambda _: None,
        on_list_tools=_list_tools,
        on_call_tool=_call_tool,
        on_list_resources=_list_resources,
        on_list_resource_templates=_list_templates,
        on_read_resource=_read_resource,
        on_list_prompts=_list_prompts,
        on_get_prompt=_get_prompt,
    )
    server.extensions[EXTENSION_ID] = {}
    server.middleware.clear()  # the SDK's tracing, which costs time and is never exported
    return server


async def _keep_sweeping(handles: Handles) -> None:
    """Patients' trees leave the memory on time, even if no further call comes."""
    while True:
        await anyio.sleep(_SWEEP_SECONDS)
        handles.sweep()


def _refuse_any_cursor(paging: Paging) -> None:
    if paging and paging.cursor:
        raise MCPError(types.INVALID_PARAMS, "This server gives no cursors: each list is one page.")


async def _list_tools(context: Context, paging: Paging) -> types.ListToolsResult:
    _refuse_any_cursor(paging)
    return types.ListToolsResult(tools=list(catalogue.tools().values()))


async def _call_tool(context: Context, params: types.CallToolRequestParams) -> types.CallToolResult:
    if params.name not in catalogue.tools():
        known = ", ".join(name for name in catalogue.tools() if name != catalogue.PAGE_TOOL)
        raise MCPError(types.INVALID_PARAMS, f"There is no such tool. The tools are {known}.")
    is_page = params.name == catalogue.PAGE_TOOL
    if is_page:
        await context.lifespan_context.warm_up(_WORKERS_FOR_A_PAGE)
    reply = await _run(context, params.name, params.arguments or {})
    if isinstance(reply, Failure):
        news = {"expired": True} if is_page and reply.not_found else None
        texts = [reply.message]
        if news and (params.arguments or {}).get("inline"):
            texts.append(as_text({"page": news}))
        # No structured content: some clients would hold it against the output schema.
        return types.CallToolResult(
            content=[types.TextContent(text=text) for text in texts],
            is_error=True,
            _meta={_PAGE_KEY: news} if news else None,
        )
    return types.CallToolResult(
        content=[types.TextContent(text=as_text(reply.answer)), *_attachments(context, reply)],
        structured_content=reply.answer,
        _meta={_PAGE_KEY: reply.for_page} if reply.for_page else None,
    )


def _attachments(context: Context, reply: Reply) -> list[types.ContentBlock]:
    file = reply.file
    blocks: list[types.ContentBlock] = []
    if file and file.media_type == "image/png" and isinstance(file.content, bytes):
        data = base64.b64encode(file.content).decode()
        blocks.append(types.ImageContent(data=data, mime_type=file.media_type))
    if file and context.protocol_version >= _FIRST_PROTOCOL_WITH_LINKS:
        uri = reply.answer["resource"]
        blocks.append(types.ResourceLink(uri=uri, name=file.name, mime_type=file.media_type))
    return blocks


async def _run(context: Context, name: str, arguments: dict[str, Any]) -> Reply | Failure:
    wants_status = (context.meta or {}).get("progress_token") is not None
    request = Errand(name, arguments, wants_status, client_supports_apps(context))
    if wants_status:
        reply = await _run_with_progress(context, request)
    else:
        reply = await context.lifespan_context.run(request)
    if isinstance(reply, Failure) and reply.fault:
        log.error("%s failed: %s", name, reply.fault)
    return reply


async def _run_with_progress(context: Context, request: Errand) -> Reply | Failure:
    """Progress counts seconds. It is repeated, so that clients which wait for it keep waiting."""
    started, latest, turn = time.perf_counter(), "working", anyio.Lock()

    async def report(status: str) -> None:
        nonlocal latest
        latest = status
        async with turn:  # progress must arrive in rising order
            await context.session.report_progress(time.perf_counter() - started, None, status)

    async def heartbeat() -> None:
        while True:
            await anyio.sleep(_HEARTBEAT_SECONDS)
            await report(latest)

    async with anyio.create_task_group() as tasks:
        tasks.start_soon(heartbeat)
        reply = await context.lifespan_context.run(request, report)
        tasks.cancel_scope.cancel()
    return reply


async def _list_resources(context: Context, paging: Paging) -> types.ListResourcesResult:
    _refuse_any_cursor(paging)
    return types.ListResourcesResult(resources=resources.listed())


async def _list_templates(context: Context, paging: Paging) -> types.ListResourceTemplatesResult:
    _refuse_any_cursor(paging)
    return types.ListResourceTemplatesResult(resource_templates=resources.TEMPLATES)


async def _read_resource(
    context: Context, params: types.ReadResourceRequestParams
) -> types.ReadResourceResult:
    uri = params.uri
    file = resources.fixed(uri)
    if file is None:
        reply = await _run(context, READ_RESOURCE, {"uri": uri})
        if isinstance(reply, Failure):
            raise MCPError(_resource_error(context, reply), reply.message, {"uri": uri})
        assert reply.file
        file = reply.file
    contents: types.TextResourceContents | types.BlobResourceContents
    if isinstance(file.content, str):
        contents = types.TextResourceContents(
            uri=uri,
            mime_type=file.media_type,
            text=file.content,
            _meta={"ui": {"prefersBorder": False}} if uri == uris.PAGE else None,
        )
    else:
        blob = base64.b64encode(file.content).decode()
        contents = types.BlobResourceContents(uri=uri, mime_type=file.media_type, blob=blob)
    return types.ReadResourceResult(contents=[contents])


def _resource_error(context: Context, failure: Failure) -> int:
    if not failure.not_found:
        return types.INTERNAL_ERROR
    has_handshake = context.protocol_version < _FIRST_PROTOCOL_WITHOUT_HANDSHAKE
    return _RESOURCE_NOT_FOUND if has_handshake else types.INVALID_PARAMS


async def _list_prompts(context: Context, paging: Paging) -> types.ListPromptsResult:
    _refuse_any_cursor(paging)
    return types.ListPromptsResult(prompts=list(prompts.PROMPTS.values()))


async def _get_prompt(
    context: Context, params: types.GetPromptRequestParams
) -> types.GetPromptResult:
    return prompts.filled(params.name, params.arguments or {})
