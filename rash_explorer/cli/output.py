"""Print results as aligned text or as strict JSON."""

import json
import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ..selection.evaluate import HarmChange


def print_json(result: Mapping[str, Any]) -> None:
    """Print one object. JSON has no infinity, so that becomes the string "inf"."""
    print(json.dumps(_plain(result), allow_nan=False))


def print_text(text: str = "") -> None:
    """Print a line, whatever the terminal can encode, with labels' control codes spelled out."""
    shown = "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
    encoding = sys.stdout.encoding or "utf-8"
    print(shown.encode(encoding, "backslashreplace").decode(encoding))


def print_facts(facts: Sequence[tuple[str, object]]) -> None:
    """Print names and values in two columns."""
    width = max(len(name) for name, _ in facts)
    for name, value in facts:
        print_text(f"{name:{width}}  {value}")


def print_table(columns: Mapping[str, Iterable[str]]) -> None:
    """Print right-aligned columns under their names."""
    cells = [[name, *values] for name, values in columns.items()]
    widths = [max(map(len, column)) for column in cells]
    for row in zip(*cells, strict=True):
        print_text("  ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True)))


def change_facts(change: HarmChange) -> list[tuple[str, object]]:
    """Say for how many nodes harm fell and rose, and how many end up negative."""
    return [
        ("Harm fell for", f"{change.fell:,} nodes, and rose for {change.rose:,}"),
        (
            "End up negative",
            f"{change.negative:,} nodes ({change.negative_before:,} without these seeds)",
        ),
    ]


def change_keys(change: HarmChange) -> dict[str, int]:
    """Return the same counts for ``--json``, under the names of `compare`'s columns."""
    return {"harm_fell": change.fell, "harm_rose": change.rose, "negative": change.negative}


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    return value if value is None or isinstance(value, int | float | str) else str(value)
