"""A command is a function, each parameter of which is annotated as an Argument, Option or Bundle.

Typer reads such annotations too, but loads Pydantic to do so, which takes longer than NumPy does.
"""

import inspect
from collections.abc import Callable, Mapping
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin

import click
from click.exceptions import Exit

__all__ = ["Argument", "Bundle", "Exit", "Option", "command_for"]


class Argument:
    def __init__(self, *, metavar: str, help: str) -> None:
        self.metavar, self.help = metavar, help


class Option:
    """Without `flags`, it is called after its parameter."""

    def __init__(self, *flags: str, metavar: str | None = None, help: str) -> None:
        self.flags, self.metavar, self.help = flags, metavar, help


class Bundle:
    """Several options that reach the command as one value: `build` is given each by its name."""

    def __init__(self, options: Mapping[str, Option], build: Callable[..., object]) -> None:
        self.options, self.build = options, build


class _Command(click.Command):
    """Click has no help for arguments."""

    arguments: list[tuple[str, str]]

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        if self.arguments:
            with formatter.section("Arguments"):
                formatter.write_dl(self.arguments)
        super().format_options(ctx, formatter)


def command_for(function: Callable[..., None]) -> click.Command:
    bundles: dict[str, Bundle] = {}

    def run(**values: Any) -> None:
        for name, bundle in bundles.items():
            values[name] = bundle.build(**{each: values.pop(each) for each in bundle.options})
        function(**{name: list(x) or None if type(x) is tuple else x for name, x in values.items()})

    command = _Command(function.__name__, callback=run, help=inspect.getdoc(function))
    command.arguments = []
    for parameter in inspect.signature(function).parameters.values():
        kind, declared = get_args(parameter.annotation)
        if isinstance(declared, Bundle):
            bundles[parameter.name] = declared
            for name, each in declared.options.items():
                command.params.append(_parameter(name, str, each, None))
            continue
        command.params.append(_parameter(parameter.name, kind, declared, parameter.default))
        if isinstance(declared, Argument):
            command.arguments.append((declared.metavar, declared.help))
    return command


def _parameter(name: str, kind: Any, declared: Argument | Option, default: Any) -> click.Parameter:
    if get_origin(kind) in (Union, UnionType):
        (kind,) = set(get_args(kind)) - {NoneType}
    is_list = get_origin(kind) is list
    kind = get_args(kind)[0] if is_list else kind
    settings: dict[str, Any] = {
        "metavar": declared.metavar,
        "required": default is inspect.Parameter.empty,
    }
    if kind is not bool:  # Click 8.2.0 never sets a flag that is given a type
        settings["type"] = click.Path(path_type=Path, readable=False) if kind is Path else kind
    if not settings["required"] and default is not None:
        settings["default"] = default
    if isinstance(declared, Argument):
        return click.Argument([name], nargs=-1 if is_list else 1, **settings)
    return click.Option(
        [name, *(declared.flags or ["--" + name.replace("_", "-")])],
        is_flag=True if kind is bool else None,  # False would make the value optional
        multiple=is_list,
        show_default=kind is not bool,
        help=declared.help,
        **settings,
    )
