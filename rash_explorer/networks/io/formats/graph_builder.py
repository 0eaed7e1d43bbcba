"""Collect the nodes and edges of a format that lists both."""

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np

from ....errors import InputError
from .. import size_limits as limits
from ..cells.label_text import from_texts, tell_apart
from ..table import Report, Table, cells, distinct_names, numbered


class GraphBuilder:
    """Takes nodes and edges by id, in any order, and gives a `Table`."""

    def __init__(self) -> None:
        self.positions: dict[str, int] = {}
        self.attributes: dict[str, dict[int, Any]] = defaultdict(dict)
        self.columns: dict[str, list[Any]] = {}
        self._sources: list[int] = []
        self._targets: list[int] = []
        self._lines: list[int] = []
        self._undirected: list[bool] = []

    def node(self, identity: Any, line: int, attributes: Mapping[str, Any] | None = None) -> int:
        """Add a node if it is new, and return its position."""
        if identity is None or identity == "":
            raise InputError(f"Line {line} has a node or an edge without an id. Give it one.")
        position = self.positions.setdefault(str(identity), len(self.positions))
        limits.at_most(position, limits.MAX_NODES, "node")
        for name, value in (attributes or {}).items():
            self.attributes[name][position] = value
        return position

    def edge(
        self, source: Any, target: Any, line: int, values: Mapping[str, Any], undirected: bool
    ) -> None:
        """Add an edge, and its ends if they are new."""
        row = len(self._lines)
        for name, value in values.items():
            column = self.columns.setdefault(name, [])
            column.extend([*[""] * (row - len(column)), value])
        limits.at_most(len(self.columns) * row, limits.MAX_CELLS, "cell")
        self._sources.append(self.node(source, line))
        self._targets.append(self.node(target, line))
        self._lines.append(line)
        self._undirected.append(undirected)

    def table(self, report: Report, *, names: tuple[str, ...] = ("label", "name")) -> Table:
        """Label nodes by the first of ``names`` that is there, where ids are only numbers."""
        labels = from_texts(self._label_texts(names, report))
        attributes = {
            name: {labels[position]: value for position, value in values.items()}
            for name, values in self.attributes.items()
        }
        sources, targets = (np.array(end, dtype=np.int32) for end in (self._sources, self._targets))
        columns = {
            name: cells([*column, *[""] * (len(sources) - len(column))])
            for name, column in zip(
                distinct_names(self.columns), self.columns.values(), strict=True
            )
        }
        undirected = np.array(self._undirected, dtype=bool)
        locate = numbered(self._lines)
        return Table(columns, labels, (sources, targets), attributes, undirected, locate=locate)

    def _label_texts(self, names: tuple[str, ...], report: Report) -> list[str]:
        ids = list(self.positions)
        found = [key for name in names for key in self.attributes if key.lower() == name]
        if not found or not all(re.fullmatch(r"n?\d+", identity) for identity in ids):
            return ids
        given = self.attributes.pop(found[0])
        texts = [str(given.get(i, "")).strip() or identity for i, identity in enumerate(ids)]
        return tell_apart(texts, ids, report)
