"""A chat in Chromium: tests/clients/chat.js, which reaches a server of these tests over HTTP."""

import os
import shutil
import subprocess
import tempfile
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from tests.server.running import PATIENCE
from tests.support.corpus import PROJECT, unavailable
from tests.widgets.lab import View

CLIENTS = PROJECT / "tests" / "clients"
CAN = {"updateModelContext": {"text": {}}}
_INDEX = """<!doctype html><link rel="icon" href="data:,">
<style>body { margin: 8px } iframe { display: block; width: 100%; border: 0 }</style>
<body><script src="chat.js"></script>"""


class _Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@contextmanager
def chat_site():
    """Yields the origin of the host's own page, on a free port of 127.0.0.1."""
    modules = CLIENTS / "node_modules"
    if not all(
        (modules / name).exists() for name in ("rolldown", "@modelcontextprotocol/ext-apps")
    ):
        unavailable("The MCP Apps host (npm install --no-package-lock --prefix tests/clients)")
    programs = modules / ".bin"
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "index.html").write_text(_INDEX)
        shutil.copy(CLIENTS / "sandbox.html", folder)
        subprocess.run(
            [programs / "rolldown", "chat.js", "-f", "iife", "-o", Path(folder, "chat.js")],
            cwd=CLIENTS,
            env={"PATH": f"{programs}{os.pathsep}{os.environ['PATH']}"},
            stdout=subprocess.DEVNULL,
            check=True,
            timeout=PATIENCE,
        )
        with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Quiet, directory=folder)) as site:
            threading.Thread(target=site.serve_forever, daemon=True).start()
            try:
                yield f"http://127.0.0.1:{site.server_port}"
            finally:
                site.shutdown()


class Chat:
    """One browser page. `errors` collects what scripts throw, and what the frames may not do."""

    def __init__(self, browser, origin, url, mode="auto", **options):
        usual = {"viewport": {"width": 1000, "height": 900}, "reduced_motion": "reduce"}
        self.page = browser.new_page(**usual | options)
        self.page.set_default_timeout(1000 * PATIENCE)
        self.errors = []
        self.page.on("pageerror", lambda error: self.errors.append(error.stack))
        self.page.on("console", self._note_refusal)
        self.page.goto(origin)
        self.connect(url, mode)

    def _note_refusal(self, message):
        is_refusal = "Content Security Policy" in message.text or "sandbox" in message.text
        if is_refusal and message.type != "debug":  # the bridge logs each message that it relays
            self.errors.append(message.text)

    def connect(self, url, mode="auto"):
        self.page.evaluate("([url, mode]) => chat.connect(url, mode)", [url, mode])

    def result(self, tool, /, **arguments):
        return self.page.evaluate("([name, args]) => chat.call(name, args)", [tool, arguments])

    def call(self, tool, /, **arguments):
        result = self.result(tool, **arguments)
        assert not result.get("isError"), result["content"]
        return result["structuredContent"]

    def compare(self, a, b, *, can=CAN, context=None, quirks=None, **arguments):
        """The editor that a call of compare_trees opens."""
        result = self.result("compare_trees", tree_a=a, tree_b=b, **arguments)
        return self.show(result, can=can, context=context, quirks=quirks)

    def show(self, result, *, can=CAN, context=None, quirks=None):
        shown = {"name": "compare_trees", "args": {}, "result": result}
        shown |= {"can": can, "context": context or {"theme": "light"}, "quirks": quirks or {}}
        number = self.page.evaluate("(shown) => chat.show(shown)", shown)
        return Framed(self.page, number, result, nested=shown["quirks"].get("nested"))


class Framed(View):
    """An editor in its frame, and what the host has heard from it."""

    def __init__(self, page, number, result, nested):
        self.frame, self.result = page.locator(f"#page-{number}"), result
        self._record = f"chat.pages[{number}]"
        inside = self.frame.content_frame
        self.main = (inside.locator("iframe").content_frame if nested else inside).locator("main")
        super().__init__(self.main.locator(".rg"))
        self.notice = self.root.locator(".rg-notice")

    def settle(self):
        self.frame.scroll_into_view_if_needed()  # Chromium lays out no frame that is out of sight
        self.until("calls.some((call) => call.request === 'room' && call.done)")
        self.until("calls.every((call) => call.done)")

    def host(self, expression):
        return self.page.evaluate(f"{self._record}.{expression}")

    def until(self, condition):
        self.page.wait_for_function(f"{self._record}.{condition}")

    def told(self, words):
        """What the model is told, once that has these words."""
        self.page.wait_for_function(f"(words) => {self._record}.told.includes(words)", arg=words)
        return self.host("told")
