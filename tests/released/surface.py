"""Describe the public surface: names, arguments, defaults, flags and JSON keys.

To record a release, run ``python -m tests.released.surface > tests/released/COMMIT/surface.json``
in a checkout of it.
"""

import argparse
import contextlib
import dataclasses
import inspect
import io
import json

import rash_explorer as rx
from rash_explorer import experiments, lessons, plots, widgets
from rash_explorer.cli.main import build_parser, main

JSON_COMMANDS = (
    "select greedy-trap -k 1",
    "select greedy-trap -k 1 --objective influence",
    "simulate greedy-trap --seeds Ana",
    "info greedy-trap",
    "info",
)


def arguments(function):
    """List each argument as [name, kind, default], where a required one has the default None."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # exceptions take whatever their built-in parents take
        return []
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in parameters
        if not p.name.startswith("_")
    ]


def members(cls):
    """Name the public members that this package, and no library, gives a class."""
    ours = [base for base in cls.__mro__ if base.__module__.startswith("rash_explorer")]
    names = {name for base in ours for name in vars(base)}
    if dataclasses.is_dataclass(cls):
        names |= {field.name for field in dataclasses.fields(cls)}
    inherited = {name for base in cls.__mro__ if base not in ours for name in vars(base)}
    return sorted(name for name in names - (inherited - {"close"}) if not name.startswith("_"))


def python_names():
    """Map every public name to its arguments, or to None if it is not called."""
    found = {}
    for module in (rx, plots, experiments, lessons, widgets):
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = arguments(value) if callable(value) else None
            for member in members(value) if inspect.isclass(value) else ():
                held = getattr(value, member, None)
                called = inspect.isfunction(held) or inspect.ismethod(held)
                found[f"{path}.{member}"] = arguments(held) if called else None
    return found


def flags():
    """Map every command's flags and positional arguments to how they are parsed."""
    (commands,) = (a for a in build_parser()._actions if isinstance(a, argparse._SubParsersAction))
    return {
        f"{command} {flag}": {
            "default": repr(action.default),
            "values": action.nargs,
            "required": action.required,
            "choices": action.choices and list(action.choices),
        }
        for command, parser in commands.choices.items()
        for action in parser._actions
        for flag in action.option_strings or [action.dest]
    }


def json_keys(command):
    """Return the keys of the object that a command prints with ``--json``."""
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        assert main([*command.split(), "--json"]) == 0
    return sorted(json.loads(printed.getvalue()))


if __name__ == "__main__":
    parts = {
        "python": python_names(),
        "flags": flags(),
        "json": {command: json_keys(command) for command in JSON_COMMANDS},
    }
    sections = (
        f'"{title}": {{\n'
        + ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in part.items())
        + "\n}"
        for title, part in parts.items()
    )
    print("{\n" + ",\n".join(sections) + "\n}")
