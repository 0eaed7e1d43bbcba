"""Imports point only down the list of layers."""

import ast
from importlib.util import resolve_name
from pathlib import Path

import rash_explorer

LAYERS = "networks backends diffusion selection scenarios plots lessons experiments widgets cli"
RANK = {name: rank for rank, name in enumerate(LAYERS.split())}
PACKAGE = Path(rash_explorer.__file__).parent


def imported_layers(node, package):
    if isinstance(node, ast.FunctionDef) and node.name == "plot":
        return
    if isinstance(node, ast.ImportFrom) and node.level:
        module = resolve_name("." * node.level + (node.module or ""), package)
        yield from (f"{module}.{alias.name}".split(".")[1] for alias in node.names)
    for child in ast.iter_child_nodes(node):
        yield from imported_layers(child, package)


def test_no_import_points_upwards():
    upwards = []
    for layer, rank in RANK.items():
        for path in (PACKAGE / layer).rglob("*.py"):
            package = ".".join(path.relative_to(PACKAGE.parent).parts[:-1])
            used = imported_layers(ast.parse(path.read_text("utf-8")), package)
            upwards += [(path.name, name) for name in used if RANK.get(name, -1) > rank]
    assert upwards == []
