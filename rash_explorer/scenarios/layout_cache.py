"""Remember layouts: the latest few in memory, and those that took long on disk."""

import contextlib
import hashlib
import os
import tempfile
import threading
from collections.abc import Callable
from pathlib import Path

import numpy as np

from .._arrays import Floats, frozen
from ..networks.datasets.download import cache_folder
from ..networks.network import SignedNetwork

# Raise this whenever the method changes, so that layouts on disk are worked out again.
_METHOD_VERSION = 1
SMALLEST_ON_DISK = 10_000  # nodes
_MOST_KEPT = 16

_memory: dict[str, Floats] = {}
_in_progress: set[str] = set()
_changed = threading.Condition()


def recall(network: SignedNetwork) -> Floats | None:
    """Return the network's layout if it has been worked out before."""
    key = _key(network)
    known = _memory.get(key)
    if known is None and network.n_nodes >= SMALLEST_ON_DISK:
        known = _read(key, network.n_nodes)
    return known


def remembered(
    network: SignedNetwork, work_out: Callable[[], Floats], check: Callable[[], None]
) -> Floats:
    """Return the network's layout. Of several threads that want it, only one works it out."""
    key = _key(network)
    with _changed:
        while key in _in_progress:
            check()
            _changed.wait(0.05)
        _in_progress.add(key)
    try:
        points = recall(network)
        if points is None:
            points = frozen(work_out())
            if network.n_nodes >= SMALLEST_ON_DISK:
                _write(key, points)
        with _changed:
            _memory.pop(key, None)
            _memory[key] = points
            if len(_memory) > _MOST_KEPT:
                del _memory[next(iter(_memory))]
        return points
    finally:
        with _changed:
            _in_progress.remove(key)
            _changed.notify_all()


def _key(network: SignedNetwork) -> str:
    """Return a digest of all that a layout depends on."""
    digest = hashlib.sha256(f"{_METHOD_VERSION} {network.n_nodes}".encode())
    for part in (network.sources, network.targets, network.weights < 0):
        digest.update(part.data)
    return digest.hexdigest()[:32]


def _path(key: str) -> Path:
    return cache_folder() / "layouts" / f"{key}.npy"


def _read(key: str, n_nodes: int) -> Floats | None:
    try:
        points = np.load(_path(key))
    except (OSError, ValueError, EOFError):
        return None
    intact = points.shape == (n_nodes, 2) and points.dtype == float and np.isfinite(points).all()
    return frozen(points) if intact else None


def _write(key: str, points: Floats) -> None:
    """Save a layout, and drop the oldest. A full or read-only disk only costs time next session."""
    path = _path(key)
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as partial:
            np.save(partial, points)
        os.replace(partial.name, path)
        for old in sorted(path.parent.iterdir(), key=os.path.getmtime)[:-_MOST_KEPT]:
            old.unlink()
