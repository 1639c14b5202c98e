"""What both views share: answering the browser, and a still picture for where there is none."""

# IPython's display functions have no types.
# mypy: allow-untyped-calls

import html
import json
import secrets
import threading
from base64 import b64encode
from collections.abc import Callable, Mapping
from typing import Any

import anywidget
import traitlets
from IPython.core.getipython import get_ipython

from regraft.base.errors import RegraftError
from regraft.base.printable import printable
from regraft_widgets.stills import Still, in_terminal

_WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


class Canvas(anywidget.AnyWidget):
    """The browser draws `_scene` and sends requests. It changes no state itself.

    A notebook that has lost its kernel shows an error in a widget's place, whatever else that
    output holds. So the still picture is an output of its own, which the live view hides.
    """

    _scene = traitlets.Unicode().tag(sync=True)  # JSON: far quicker to sync than nested lists
    _still_id = traitlets.Unicode().tag(sync=True)
    _still_stamp = traitlets.Unicode().tag(sync=True)  # a class of the latest still, and no other
    _widget_id = traitlets.Unicode().tag(sync=True)
    # marimo runs the cells that depend on a widget only when the browser sets one of its traits.
    _changes_heard = traitlets.Int().tag(sync=True)
    _changes = _changes_in_still = 0
    _cell_events: Any = None  # IPython's, once it has been shown

    def __init__(self, ask: Callable[[str, Mapping[str, Any]], Any]) -> None:
        self._ask = ask
        # A view's own requests.
        self._handlers: dict[str, Callable[..., Any]] = {"still": lambda: self._bundle_on_show}
        self._bundle_on_show: dict[str, str] = {}
        self._still_lock = threading.Lock()
        self._still_on_show: object = None
        own = secrets.token_hex(16)
        super().__init__(model_id=own, _widget_id=own, _still_id=f"regraft-still-{own}")
        self.on_msg(self._answer)

    def _still(self) -> Still:
        raise NotImplementedError

    def _still_revision(self) -> object:
        """Changes whenever the still would differ."""
        raise NotImplementedError

    def _settle(self) -> None:
        """Give work in the background a moment to finish, before a still is first made."""

    def _show(self, scene: Mapping[str, Any]) -> None:
        self._scene = json.dumps(scene, separators=(",", ":"), check_circular=False)

    def _answer(self, _: object, request: dict[str, Any], buffers: object) -> None:
        name, arguments = request["name"], request["arguments"]
        before = self._changes
        try:
            own = self._handlers.get(name)
            reply = {"result": json.dumps(own(**arguments) if own else self._ask(name, arguments))}
        except RegraftError as error:
            reply = {"error": printable(str(error))}
        except BaseException as error:
            reply = {"error": printable(f"{error!r} was raised. The notebook's log says where.")}
            raise
        finally:
            changes = self._changes if self._changes != before else None
            self.send({"id": request["id"], "changes": changes, **reply})

    def _ipython_display_(self) -> None:
        from IPython.display import display

        live = {
            "text/plain": f"{type(self).__name__}: run this cell for the live view.",
            _WIDGET_VIEW: {"version_major": 2, "version_minor": 1, "model_id": self.model_id},
        }
        if self.comm is not None and not in_terminal():
            display(live, raw=True)
        self._settle()
        if in_terminal():  # there, each update would be printed over the prompt
            display(self._still_bundle(), raw=True)
            return
        with self._still_lock:
            if self._still_on_show is None and (shell := get_ipython()):
                self._cell_events = shell.events
                self._cell_events.register("post_run_cell", self._after_cell)
            self._send_still(display)

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]] | None:
        data, metadata = super()._repr_mimebundle_(**kwargs) or ({}, {})
        self._settle()
        still = self._still()
        return data | {"image/svg+xml": still.svg, "text/plain": still.text}, metadata

    def _refresh_still(self) -> None:
        """So that a notebook that is saved now holds the trees as they are now."""
        with self._still_lock:  # or a slow old picture could follow a quick new one
            if self._is_still_behind():
                from IPython.display import update_display

                self._send_still(update_display)

    def _is_still_behind(self) -> bool:
        return self._still_on_show not in (None, self._still_revision())

    def _after_cell(self, _result: object) -> None:
        """A notebook that is run without a browser may be saved before any pause has come."""
        if self._changes != self._changes_in_still:
            self._settle()
            self._refresh_still()

    def _send_still(self, send: Callable[..., object]) -> None:
        """A page that was reloaded no longer hears this. It sees the stamp, and asks: still.js."""
        self._still_on_show, self._changes_in_still = self._still_revision(), self._changes
        stamp = f"regraft-stamp-{secrets.token_hex(8)}"
        self._bundle_on_show = self._still_bundle(stamp)
        send(self._bundle_on_show, raw=True, display_id=self._still_id)
        self._still_stamp = stamp

    def close(self) -> None:
        if self._cell_events:
            self._cell_events.unregister("post_run_cell", self._after_cell)
            self._cell_events = None
        super().close()

    def _still_bundle(self, stamp: str = "") -> dict[str, str]:
        still = self._still()
        sentences, listed = (
            "".join(f"<p>{html.escape(line)}</p>" for line in lines)
            for lines in (still.sentences, still.listed)
        )
        # An <img>, unlike inline SVG, is also shown in a notebook that is not trusted.
        page = (
            f'<div class="{self._still_id} {stamp} tex2jax_ignore mathjax_ignore">{sentences}'
            '<img style="max-width:100%" alt="The picture that these sentences describe" '
            f'src="data:image/svg+xml;base64,{b64encode(still.svg.encode()).decode()}">'
            f"{listed}</div>"
        )
        return {"text/html": page, "image/svg+xml": still.svg, "text/plain": still.text}
