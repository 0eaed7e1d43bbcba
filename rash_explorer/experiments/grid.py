"""Run a grid of cells, here or on an executor, and keep each one as it finishes."""

import queue
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing
from typing import Any

import pandas as pd

from ..errors import InputError
from ..selection.progress import new_bar, watched
from .cells import Cell, Rows, compute, file_name, read_rows, write_rows
from .setting import Setting

Results = Iterator[tuple[str, Rows]]


def run_grid(setting: Setting, cells: Iterable[Cell], executor: Any = None) -> pd.DataFrame:
    """Return the rows of all cells in order, each under its network and its cell's inputs."""
    if executor is not None and not callable(getattr(executor, "submit", None)):
        raise InputError(
            f"executor must be a Dask Client or a concurrent.futures executor; got {executor!r}."
        )
    grid = [(file_name(_identity(setting, cell)), cell) for cell in cells]
    waiting = {name: cell for name, cell in grid if not _recall(setting, name, cell)}
    if waiting:
        _finish(setting, waiting, executor)
    return pd.DataFrame(
        ({} if cell.network is None else {"network": cell.network}) | dict(cell.inputs) | row
        for name, cell in grid
        for row in setting._finished[name]
    )


def _identity(setting: Setting, cell: Cell) -> dict[str, Any]:
    return cell.identity(setting._fingerprint(cell.network))


def _recall(setting: Setting, name: str, cell: Cell) -> bool:
    """Bring a finished cell into memory, and tell whether there was one."""
    may_read = name not in setting._finished and not (cell.timed and setting._retime)
    if may_read and setting.cache and (rows := read_rows(setting.cache / name)):
        setting._finished[name] = rows
    return name in setting._finished


def _finish(setting: Setting, cells: Mapping[str, Cell], executor: Any) -> None:
    shown = watched() if setting._progress is None else setting._progress
    results: Any = _here(setting, cells) if executor is None else _spread(setting, cells, executor)
    title = next(iter(cells.values())).function.__name__.strip("_").replace("_", " ")
    bar = new_bar(desc=title, total=len(cells), unit="cell", leave=False, disable=not shown)
    with bar, closing(results):
        for name, rows in results:
            setting._finished[name] = rows
            if setting.cache:
                write_rows(setting.cache / name, _identity(setting, cells[name]), rows)
            bar.update()


def _here(setting: Setting, cells: Mapping[str, Cell]) -> Results:
    for name, cell in cells.items():
        yield name, compute(cell, None if cell.network is None else setting._network(cell.network))


def _spread(setting: Setting, cells: Mapping[str, Cell], executor: Any) -> Results:
    keys = list({cell.network for cell in cells.values() if cell.network is not None})
    networks = [setting._network(key) for key in keys]
    options = {}
    if hasattr(executor, "scatter"):
        # Dask: each network travels once, and equal cells are not answered from its memory.
        networks = executor.scatter(networks, broadcast=True, hash=False) if keys else []
        options = {"pure": False}
    sent: dict[str | None, Any] = dict(zip(keys, networks, strict=True))
    # Both kinds of future take a callback, but neither library can wait on the other's.
    done: queue.SimpleQueue[str] = queue.SimpleQueue()
    futures, failure = {}, None
    try:
        for name, cell in cells.items():
            futures[name] = executor.submit(compute, cell, sent.get(cell.network), **options)
            futures[name].add_done_callback(lambda _, name=name: done.put(name))
        while futures:
            name = done.get()
            try:
                rows = futures.pop(name).result()
            except Exception as error:
                failure = failure or error  # The other cells are still worth keeping.
            else:
                yield name, rows
    finally:
        for future in futures.values():
            future.cancel()
    if failure:
        raise failure
