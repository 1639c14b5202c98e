"""A real JupyterLab on loopback, and a notebook of it in a browser page."""

import json
import os
import re
import secrets
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import nbformat

PATIENCE_MS = 120_000
IMPORTS = "import pathlib, regraft; from regraft_widgets import *"

_SECONDS_TO_STOP = 15
_RELOADS = 4
_FOLDERS = (
    "JUPYTER_CONFIG_DIR",
    "JUPYTER_DATA_DIR",
    "JUPYTER_RUNTIME_DIR",
    "JUPYTERLAB_SETTINGS_DIR",
    "JUPYTERLAB_WORKSPACES_DIR",
    "IPYTHONDIR",
)
_SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "notebook-extension/tracker": {"windowingMode": "none"},
    "docmanager-extension/plugin": {"autosave": False},
}
_OPTIONS = [
    "--no-browser",
    "--allow-root",
    "--ip=127.0.0.1",
    "--port=0",
    "--LabApp.expose_app_in_browser=True",
    "--LabApp.news_url=None",
    "--LabApp.extension_manager=readonly",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--ServerApp.jpserver_extensions=jupyter_lsp=False",
]
_IS_LAID_OUT = """(root) =>
    Math.abs(parseInt(root.dataset.room) + 36 - root.querySelector(".rg-stage").clientWidth) < 2"""
_KERNEL = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"


@contextmanager
def jupyterlab():
    """Yields the address of an empty notebook, and the folder that holds it."""
    with tempfile.TemporaryDirectory() as name:
        home, token = Path(name), secrets.token_hex(16)
        folders = {variable: str(home / variable) for variable in _FOLDERS}
        for plugin, values in _SETTINGS.items():
            path = home / "JUPYTERLAB_SETTINGS_DIR/@jupyterlab" / f"{plugin}.jupyterlab-settings"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(json.dumps(values))
        work, log = home / "work", home / "log"
        work.mkdir()
        kernel = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(nbformat.v4.new_notebook(metadata={"kernelspec": kernel}), work / "n.ipynb")
        with log.open("w") as stream:
            server = subprocess.Popen(
                [sys.executable, "-m", "jupyterlab", *_OPTIONS, f"--ServerApp.root_dir={work}"],
                env=os.environ | folders | {"JUPYTER_TOKEN": token},
                stdout=stream,
                stderr=stream,
            )
        try:
            yield f"{_address(server, log)}/lab/tree/n.ipynb?token={token}", work
        finally:
            server.terminate()
            try:
                server.wait(_SECONDS_TO_STOP)
            except subprocess.TimeoutExpired:  # it can hang on a kernel that is just starting
                server.kill()
                server.wait()


def _address(server, log):
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while not (found := re.search(r"(http://127\.0\.0\.1:[1-9]\d*)/lab", log.read_text())):
        if server.poll() is not None or time.monotonic() > deadline:
            raise RuntimeError(f"JupyterLab did not start:\n{log.read_text()}")
        time.sleep(0.1)
    return found[1]


class Notebook:
    """One page and one kernel. `errors` collects what the widgets' scripts throw."""

    def __init__(self, browser, address, folder, **options):
        self.folder = folder
        self.page = browser.new_page(**{"viewport": {"width": 1280, "height": 1100}} | options)
        self.page.set_default_timeout(PATIENCE_MS)
        self.errors, self.requests = [], []
        self.page.on("pageerror", self._note_error)
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.goto(address)
        self.wait_for_kernel()
        self.page.evaluate("jupyterapp.shell.collapseLeft()")

    def reload(self):
        self.command("docmanager:save")
        lost = self.page.get_by_text("model not found")
        # On a busy machine JupyterLab may give up restoring widgets, and a user would try again.
        for _ in range(_RELOADS):
            self.page.reload()
            self.wait_for_kernel()
            self.page.locator(".rg").or_(lost).first.wait_for()
            if not lost.count():
                break
        self.page.evaluate("jupyterapp.shell.collapseLeft()")

    def wait_for_kernel(self):
        self.page.wait_for_function(
            f"{_KERNEL}?.status === 'idle' && {_KERNEL}.connectionStatus === 'connected'"
        )
        self.page.locator("#jupyterlab-splash").wait_for(state="detached")

    def run(self, *sources):
        """Replace the notebook's cells by these, and run them."""
        self.page.evaluate(
            """async (sources) => {
                const cells = jupyterapp.shell.currentWidget.model.sharedModel;
                const old = cells.cells.length;
                cells.insertCells(old, sources.map((source) =>
                    ({cell_type: "code", source, metadata: {trusted: true}})));
                cells.deleteCellRange(0, old);
                await jupyterapp.commands.execute("notebook:run-all-cells");
            }""",
            list(sources),
        )
        failures = self.page.locator(".jp-OutputArea [data-mime-type$='.stderr']").all_inner_texts()
        assert not any("Traceback" in failure for failure in failures), failures

    def python(self, expression="None", *, first=""):
        """The value of an expression in the kernel, by way of JSON, after the code `first`."""
        reply = self.page.evaluate(
            f"""async ([code, value]) => {{
                const request = {{code, silent: true, user_expressions: {{value}}}};
                return (await {_KERNEL}.requestExecute(request).done).content;
            }}""",
            [first, f"__import__('json').dumps({expression}).encode().hex()"],
        )
        assert reply["status"] == "ok", reply
        value = reply["user_expressions"]["value"]
        assert value["status"] == "ok", value
        return json.loads(bytes.fromhex(value["data"]["text/plain"].strip("'")))

    def restart(self, *, first=""):
        self.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
        self.wait_for_kernel()
        self.python(first=first)

    def command(self, name, **arguments):
        script = "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }"
        self.page.evaluate(script, [name, arguments])

    def use_theme(self, name):
        self.command("apputils:change-theme", theme=f"JupyterLab {name}")
        self.page.locator(f"body[data-jp-theme-name='JupyterLab {name}']").wait_for(
            state="attached"
        )
        self.page.locator("#jupyterlab-splash").wait_for(state="detached")

    def view(self, position=0):
        view = View(self.page.locator(".rg").nth(position))
        view.root.locator(".rg-box").first.wait_for()
        view.settle()
        return view

    def _note_error(self, error):
        if "blob:" in (error.stack or ""):  # anywidget loads our module from a blob
            self.errors.append(error.stack)


class View:
    """One editor on the page."""

    def __init__(self, root):
        self.root, self.page = root, root.page
        self.distance = root.locator("[data-measure=rearrangement] b")
        self.proof = root.locator(".rg-proof")
        self.toast = root.locator(".rg-toast")
        self.why = root.locator(".rg-why")
        self.rows = root.locator(".rg-row-button")
        self.dialog = root.locator("dialog")

    def pane(self, side):
        """The sheet that holds this tree. In the aligned view, it holds both."""
        return self.root.locator(f".rg-sheet:has(.rg-heading[data-side={side}])")

    def node(self, side, name):
        name = json.dumps(name, ensure_ascii=False)
        return self.root.locator(f".rg-box[data-side={side}][data-name={name}]")

    def label(self, side, label):
        label = json.dumps(label, ensure_ascii=False)
        return self.root.locator(f".rg-box[data-side={side}] [data-label={label}]")

    def dot(self, side, name):
        """By which a node is taken with its branch."""
        return self.node(side, name).locator("circle").first

    def tab(self, name):
        return self.root.get_by_role("tab", name=name)

    def settle(self):
        """Wait until the trees are laid out for the room that the page has."""
        self.page.wait_for_function(_IS_LAID_OUT, arg=self.root.element_handle())

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    def names(self, selector):
        return sorted(self.root.locator(selector).evaluate_all("a => a.map(e => e.dataset.name)"))

    def hold(self, source, target, height=0.5):
        """Drag one element over another, and keep the button down."""
        self.root.locator(".is-searching").wait_for(state="detached")  # its answer shifts the boxes
        source.hover()
        self.page.mouse.down()
        box = target.bounding_box()
        self.page.mouse.move(
            box["x"] + box["width"] / 2, box["y"] + box["height"] * height, steps=3
        )

    def drag(self, source, target, height=0.5):
        self.hold(source, target, height)
        self.page.mouse.up()
