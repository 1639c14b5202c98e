"""The MCP server: how soon it starts, what it adds to a call, and how it bears many clients."""

import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from functools import partial
from itertools import islice
from pathlib import Path

import anyio
import mcp
import psutil
import pytest

import regraft
from benchmarks.bench_editor import DROPS, drop_times
from benchmarks.measure import Row, timed
from tests.server.chat import Chat, chat_site
from tests.server.running import (
    COMMAND,
    PROTOCOLS,
    connected,
    eventually,
    newick,
    on_http,
    on_stdio,
)
from tests.support import random_trees
from tests.support.browser import chromium
from tests.support.clone_trees import related_clone_trees

CLIENTS, CALLS = 20, 1_000
_FLAT = 1.05
_DROP = "Drop to new picture and bounds in a chat's frame, 12 clones and 400 mutations"
_DROP_TARGET = "under 300 ms"


def run():
    rounds = [(_seconds_to_list_tools(), _seconds_to_import_the_sdk()) for _ in range(5)]
    seconds, least = map(statistics.median, zip(*rounds, strict=True))
    measured = f"{seconds:.2f} s; importing the SDK alone takes {least:.2f} s"
    yield Row("Launch to the first tools/list", "1.5 s", measured, seconds <= 1.5)
    pairs = _pairs(50)
    with connected(on_stdio()) as session:
        yield from _overhead(session, pairs, "stdio")
    with tempfile.TemporaryDirectory() as folder, on_http(Path(folder)) as served:
        with connected(served.url) as session:
            yield from _overhead(session, pairs, "HTTP")
            yield _cancel(session, served.process)
        yield from _load(served, pairs)
    try:
        yield _drop_in_a_chat()
    except (pytest.skip.Exception, pytest.fail.Exception) as missing:  # no clients, or no browser
        yield Row(_DROP, _DROP_TARGET, f"not measured: {missing.msg}", None)


def _drop_in_a_chat():
    """The host's own work, and its HTTP request to the server, count too."""
    trees = [regraft.write(tree, "json") for tree in related_clone_trees(random.Random(12))]
    with (
        chat_site() as origin,
        tempfile.TemporaryDirectory() as folder,
        on_http(Path(folder), "--allowed-origin", origin) as served,
        chromium() as browser,
    ):
        editor = Chat(browser, origin, served.url).compare(*trees)
        editor.settle()
        times = list(islice(drop_times(editor, random.Random(0)), DROPS))
    median = statistics.median(times)
    return Row(
        _DROP,
        _DROP_TARGET,
        f"median {median:.0f} ms, slowest {max(times):.0f} ms of {len(times)} drops",
        median < 300,
    )


def _pairs(count):
    rng = random.Random(7)
    firsts = [random_trees.any_tree(20, rng) for _ in range(count)]
    return [(newick(a), newick(random_trees.related(a, rng, 1, rng.randint(1, 4)))) for a in firsts]


def _seconds_to_import_the_sdk():
    script = "import os, mcp.server; os._exit(0)"
    return timed(subprocess.check_call, [sys.executable, "-c", script])[1]


def _seconds_to_list_tools():
    hello = {
        "protocolVersion": PROTOCOLS["legacy"],
        "capabilities": {},
        "clientInfo": {"name": "benchmark", "version": "1"},
    }
    started = time.perf_counter()
    with subprocess.Popen([COMMAND], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        for message in (
            {"id": 1, "method": "initialize", "params": hello},
            {"method": "notifications/initialized"},
            {"id": 2, "method": "tools/list"},
        ):
            process.stdin.write(json.dumps({"jsonrpc": "2.0", **message}).encode() + b"\n")
            process.stdin.flush()
            if "id" in message:
                reply = json.loads(process.stdout.readline())
        assert reply["result"]["tools"]
        return time.perf_counter() - started


def _engine_work(a, b):
    """The engine is lazy, so it is asked for what an answer holds."""
    found = regraft.compare(a, b)
    sentences = [each.sentence for each in (*found.caveats, *found.rearrangement.edits)]
    least = found.permutation.least, found.link_and_cut.least
    return found.summary, found.permutation.reason, least, found.approximation.size, sentences


def _overhead(session, pairs, transport):
    """The client's own work, which includes checking the output schema, counts as overhead."""

    async def seconds_served(a, b):
        started = time.perf_counter()
        result = await session.client.call_tool("compare_trees", {"tree_a": a, "tree_b": b})
        assert not result.is_error
        return time.perf_counter() - started

    engine, above = [], []
    for pair in pairs:
        own = min(timed(_engine_work, *pair)[1] for _ in range(4))
        served = min(session.portal.call(seconds_served, *pair) for _ in range(4))
        engine.append(1000 * own)
        above.append(1000 * (served - own))
    extra = statistics.median(above)
    yield Row(
        f"A warm 20-node compare_trees over {transport}",
        "10 ms above the engine",
        f"{extra:.1f} ms above its {statistics.median(engine):.1f} ms",
        extra <= 10,
    )


def _cancel(session, process):
    rng, heard = random.Random(1), []
    a, b = (newick(random_trees.bushy(50_000, rng)) for _ in "ab")

    async def hear(*progress):
        heard.append(progress)

    arguments = {"tree_a": a, "tree_b": b, "time_limit": 120}
    call = partial(session.client.call_tool, "compare_trees", arguments, progress_callback=hear)
    search = session.portal.start_task_soon(call)
    eventually(lambda: len(heard) > 2)
    workers = process.children()
    search.cancel()
    _, seconds = timed(eventually, lambda: not all(map(psutil.Process.is_running, workers)))
    return Row("From a cancel to a free CPU, 50,000 nodes", "1 s", f"{seconds:.2f} s", seconds <= 1)


def _load(served, pairs):
    cases = [(a, b, regraft.compare(a, b)) for a, b in pairs]

    def megabytes():
        processes = [served.process, *served.process.children()]
        return sum(process.memory_info().rss for process in processes) / 2**20

    # A first round starts every worker, and fills the handles up to their cap.
    warming = anyio.run(_round, served.url, cases, 1)
    before = megabytes()
    outcomes, seconds = timed(anyio.run, _round, served.url, cases, 2)
    after = megabytes()
    yield Row(
        f"{CALLS:,} mixed calls from {CLIENTS} clients, a tenth of them bad",
        "none wrong or lost",
        f"{outcomes['wrong']} wrong, {outcomes['lost']} lost; {CALLS / seconds:.0f} calls a second",
        outcomes["right"] == warming["right"] == CALLS,
    )
    yield Row(
        f"Memory of the server and its workers over those calls, after {CALLS:,} others",
        "flat: under 5% more",
        f"{before:.0f} MB, then {after:.0f} MB",
        after <= _FLAT * before,
    )


async def _round(url, cases, seed):
    outcomes = Counter()

    async def client(number):
        rng, mode = random.Random(f"{seed} {number}"), list(PROTOCOLS)[number % 2]
        async with mcp.Client(url, mode=mode, read_timeout_seconds=60) as connection:
            for _ in range(CALLS // CLIENTS // 10):
                handle = None
                for tool, arguments, check in _ten_calls(*rng.choice(cases), rng):
                    if tool in ("explain_comparison", "render_comparison"):
                        arguments = {"handle": handle} | arguments
                    try:
                        result = await connection.call_tool(tool, arguments)
                    except mcp.MCPError:
                        outcomes["lost"] += 1
                        continue
                    outcomes["right" if _is_right(result, check) else "wrong"] += 1
                    if tool == "compare_trees" and not result.is_error:
                        handle = result.structured_content["handle"]

    async with anyio.create_task_group() as tasks:
        for number in range(CLIENTS):
            tasks.start_soon(client, number)
    return outcomes


def _is_right(result, check):
    if isinstance(check, str):
        return result.is_error and check in result.content[0].text
    return not result.is_error and check(result.structured_content)


def _ten_calls(a, b, expected, rng):
    """Each with a check against the engine; or, for the bad one, words that its error must have."""
    label, step, leaf = f"g{rng.randrange(20)}", rng.randint(1, 4), f"new{rng.random()}"
    distance, pair = expected.rearrangement.distance, {"tree_a": a, "tree_b": b}

    def summary_is(sentence):
        return lambda answer: answer["summary"] == str(sentence)

    def has_the_script(answer):
        moves = [move.to_dict() for move in expected.rearrangement.moves]
        return answer["summary"] == expected.summary and answer["rearrangement"]["moves"] == moves

    bad = rng.choice(
        [
            ("compare_trees", pair | {"tree_a": "(" + a}, "tree_a: The text"),
            ("compare_trees", pair | {"tree_b": f"{leaf}.nwk"}, leaf),
            ("compare_trees", {"tree_a": a}, "lacks tree_b"),
            ("explain_comparison", {"handle": f"regraft://comparison/{leaf}", "step": 1}, leaf),
        ]
    )
    added = {"tree": a, "edits": [{"op": "add", "node": leaf, "to": label}]}
    return [
        ("compare_trees", pair, has_the_script),
        ("explain_comparison", {"label": label}, summary_is(expected.why(label)[0])),
        bad,
        (
            "explain_comparison",
            {"step": step},
            summary_is(expected.approximation.steps[step - 1].summary),
        ),
        ("render_comparison", {"format": "svg"}, summary_is(expected.summary)),
        ("inspect_trees", {"source": b}, lambda x: regraft.parse(x["text"])[0] == expected.b),
        ("edit_tree", added, lambda answer: leaf in answer["text"] and answer["nodes"] == 21),
        ("compare_many", {"trees": [a, b]}, lambda x: x["matrix"]["values"][0][1] == distance),
        (
            "compare_trees",
            {"tree_a": b, "tree_b": a},
            lambda answer: answer["rearrangement"]["distance"] == distance,
        ),
        ("compare_trees", {"tree_a": a, "tree_b": a}, lambda x: x["verdict"] == "identical"),
    ]
