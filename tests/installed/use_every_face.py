"""Run by `.ci/check-install` in an empty folder, on regraft installed without extras."""

import asyncio
import json
import subprocess
import sys
from pathlib import Path

import mcp

import regraft
import regraft_widgets

BIN = Path(sys.executable).parent
FIRST, SECOND = "(((SMAD4)TP53)KRAS,ATM)APC;", "(((SMAD4,ATM)KRAS)TP53)APC;"


def run(arguments, status=0):
    done = subprocess.run([BIN / "regraft", *arguments.split()], capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return done.stdout + done.stderr


def command_line():
    assert "no fewer will do" in run("demo")
    assert json.loads(run("compare a.nwk b.nwk --json"))["rearrangement"]["distance"] == 3


def reports():
    run("report a.nwk b.nwk -o report.html")
    assert "<svg" in Path("report.html").read_text("utf-8")
    assert "No false claim" in run("verify report.html")
    others = {"matrix": "b.nwk", "score": "b.nwk", "consensus": "b.nwk", "study": "a.nwk"}
    for command, other in others.items():
        run(f"{command} a.nwk {other} -o {command}.html")
        assert "<svg" in Path(f"{command}.html").read_text("utf-8")


def missing_extras():
    assert "pip install" in run("report a.nwk b.nwk -o report.pdf", status=2)
    assert "pip install" in run("matrix a.nwk b.nwk --scheduler tcp://127.0.0.1:0", status=2)


def server():
    async def call():
        launch = mcp.StdioServerParameters(command=str(BIN / "regraft-mcp"))
        async with mcp.Client(launch) as client:
            answer = await client.call_tool("compare_trees", {"tree_a": "a.nwk", "tree_b": SECOND})
            return answer, await client.read_resource("ui://regraft/editor.html")

    answer, page = asyncio.run(call())
    assert answer.structured_content["rearrangement"]["distance"] == 3
    assert "<script" in page.contents[0].text


def editor():
    widget = regraft_widgets.TreeEditor(FIRST, SECOND)
    state = widget.get_state()
    assert "export default" in state["_esm"]
    assert "{" in state["_css"]
    widget.move("a", "ATM", "TP53")
    assert widget.comparison.rearrangement.distance == 2
    widget.close()


if __name__ == "__main__":
    assert Path(regraft.__file__).is_relative_to(sys.prefix), "this is not an installed regraft"
    Path("a.nwk").write_text(FIRST)
    Path("b.nwk").write_text(SECOND)
    for face in command_line, reports, missing_extras, server, editor:
        face()
        print(f"Installed: {face.__name__.replace('_', ' ')} ok")
