"""Reading runs forward: no step knows another, or the network type that it leads to."""

import ast
from importlib.util import resolve_name
from pathlib import Path

import pytest

from rash_explorer.networks import io

STEPS = ["files", "formats", "tables", "edges"]


@pytest.mark.parametrize("step", [*STEPS, "cells"])
def test_a_step_imports_no_other(step):
    imported = {
        resolve_name("." * node.level + (node.module or ""), f"{io.__name__}.{step}")
        for path in (Path(io.__file__).parent / step).glob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.ImportFrom) and node.level
    }
    names = {part for module in imported for part in module.split(".")}
    assert "errors" in names
    assert not names & {*STEPS, "network", "reading", "node_table"} - {step}
