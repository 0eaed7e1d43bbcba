"""A cell is one piece of an experiment: a function, its inputs, and the rows that it returns.

A finished cell is one JSON file, named by a digest of its inputs and of the package's version.
"""

import hashlib
import json
import os
import uuid
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from .._version import __version__
from ..errors import warn
from ..networks.network import SignedNetwork

FORMAT = 1
Rows = list[dict[str, Any]]


@dataclass(frozen=True)
class Cell:
    """``function(network, **inputs)``, or ``function(**inputs)`` if it names no network."""

    function: Callable[..., Rows]
    network: str | None = None
    inputs: Mapping[str, Any] = field(default_factory=dict)
    timed: bool = False  # its wall time is reported, so a retiming computes it again

    def identity(self, fingerprint: str | None) -> dict[str, Any]:
        """Return everything that the rows depend on."""
        return {
            "format": FORMAT,
            "version": __version__,
            "function": self.function.__name__,
            "network": fingerprint,
            "inputs": dict(self.inputs),
        }


def compute(cell: Cell, network: SignedNetwork | None) -> Rows:
    """Run a cell, here or on a worker. Its rows come back as they would from a file."""
    rows = cell.function(*([] if network is None else [network]), **cell.inputs)
    return json.loads(json.dumps(rows, default=lambda number: number.item()))


def fingerprint_of(network: SignedNetwork) -> str:
    """Return a digest of a network's content, so that another file under one name is noticed."""
    attributes = {name: list(values.items()) for name, values in network.attributes.items()}
    digest = hashlib.sha256(repr((network.nodes, attributes)).encode())
    for column in (network.sources, network.targets, network.weights, network.times):
        if column is not None:
            digest.update(np.asarray(column, dtype="<f8").tobytes())
    return digest.hexdigest()


def file_name(identity: Mapping[str, Any]) -> str:
    """Return the name of the file that holds a cell."""
    digest = hashlib.sha256(json.dumps(identity, sort_keys=True).encode()).hexdigest()
    return f"{identity['function'].strip('_')}-{digest[:24]}.json"


def read_rows(path: Path) -> Rows | None:
    """Return a file's rows, or None if it is missing, damaged or in another format."""
    try:
        saved = json.loads(path.read_text(encoding="utf-8"))
        rows = saved["rows"]
        usable = saved["format"] == FORMAT and rows and all(isinstance(r, dict) for r in rows)
    except (OSError, ValueError, KeyError, TypeError):
        return None
    return rows if usable else None


def write_rows(path: Path, identity: Mapping[str, Any], rows: Rows) -> None:
    """Save a cell whole or not at all. If the folder refuses, warn: the result is still good."""
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_text(json.dumps({**identity, "rows": rows}), encoding="utf-8")
            os.replace(draft, path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        warn(
            f"Results cannot be kept in {path.parent} ({error.strerror}), so a later run will "
            "compute them again. Choose another folder with cache= or --cache."
        )
