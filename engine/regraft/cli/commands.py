"""The commands. Each loads only when it is run or listed."""

from importlib import import_module

import click

from regraft.base.version import VERSION
from regraft.cli.parameters import command_for
from regraft.render.kinds import KINDS

_MODULES = {
    "compare": "compare",
    "report": "report",
    **{kind.command: kind.command for kind in KINDS.values() if kind.command},
    "inspect": "files",
    "convert": "files",
    "verify": "verify",
    "demo": "compare",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context | None = None) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context | None, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        return command_for(getattr(import_module(f"regraft.cli.{_MODULES[cmd_name]}"), cmd_name))


app = _Commands(
    "regraft",
    help="How two tumour trees differ: the distance, the shortest list of edits, and why.",
    context_settings={"help_option_names": ["-h", "--help"]},
)
click.version_option(VERSION, message="regraft %(version)s", help="Print the version.")(app)
