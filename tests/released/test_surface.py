"""A program written against any release still runs: nothing public is gone or has changed."""

import json
from pathlib import Path

import pytest

from . import surface

RELEASES = sorted(Path(__file__).parent.glob("*/surface.json"))


@pytest.fixture(params=RELEASES, ids=lambda path: path.parent.name)
def released(request):
    return json.loads(request.param.read_text("utf-8"))


def broken_calls(old, new):
    """Say how calls that suited the ``old`` arguments could fail or differ with the ``new``."""
    now = {name: (kind, default) for name, kind, default in new}
    for name, kind, default in old:
        if kind.startswith("VAR_"):
            if kind not in [kind for kind, _ in now.values()]:
                yield f"takes no *{name}"
        elif name not in now:
            yield f"lost {name}"
        elif default is not None and now[name][1] != default:
            yield f"{name} defaults to {now[name][1]}, not {default}"
    by_position = [
        [n for n, kind, _ in each if kind.startswith("POSITIONAL")] for each in (old, new)
    ]
    if by_position[1][: len(by_position[0])] != by_position[0]:
        yield f"positional arguments are {by_position[1]}, not {by_position[0]}"
    for name in now.keys() - {name for name, _, _ in old}:
        if now[name][1] is None and not now[name][0].startswith("VAR_"):
            yield f"requires {name}"


@pytest.mark.parametrize(
    ("changed", "complaint"),
    [
        (lambda net, *, horizon=60: None, "lost k"),
        (lambda k, net, *, horizon=60: None, "positional"),
        (lambda net, *, k, horizon=60: None, "positional"),
        (lambda net, k, *, horizon=50: None, "defaults to 50"),
        (lambda net, k, *, horizon: None, "defaults to None"),
        (lambda net, k, *, rng, horizon=60: None, "requires rng"),
    ],
)
def test_the_comparison_notices_a_break(changed, complaint):
    old = surface.arguments(lambda net, k, *, horizon=60: None)
    assert complaint in " ".join(broken_calls(old, surface.arguments(changed)))


def test_names_arguments_and_defaults(released):
    today = surface.python_names()
    assert [name for name in released["python"] if name not in today] == []
    breaks = [
        f"{name} {how}"
        for name, old in released["python"].items()
        if old is not None
        for how in broken_calls(old, today[name])
    ]
    assert breaks == []


def test_flags(released):
    today = surface.flags()
    for flag, old in released["flags"].items():
        new = today[flag]
        assert new | {"choices": None} == old | {"choices": None}, flag
        if new["choices"] is not None:
            assert set(old["choices"]) <= set(new["choices"]), flag
    commands = {flag.split()[0] for flag in released["flags"]}
    added = [flag for flag in today.keys() - released["flags"] if flag.split()[0] in commands]
    assert [flag for flag in added if today[flag]["required"]] == []


def test_json_keys(released):
    for command, keys in released["json"].items():
        assert set(keys) <= set(surface.json_keys(command)), command
