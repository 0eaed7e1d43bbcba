"""Collect the nodes and edges of a format that lists both."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ....errors import InputError
from ...labels import Label
from ...wording import count, quote, quote_some
from .. import size_limits as limits
from ..cells.label_text import from_texts, tell_apart, without_decimals
from ..table import Report, Table, cells, distinct_names, numbered

# Ids that a program made up, and that give way to names: 3, 3.0, n3, node_3, n0::n3 and UUIDs.
_SERIAL = re.compile(
    r"((n|v|node|vertex|id)[ _-]?)?-?\d+(\.0*|(\.\d+)?e\+\d+|(::n\d+)+)?"
    r"|[0-9a-f]{8}(-?[0-9a-f]{4}){4}[0-9a-f]{8}",
    re.IGNORECASE,
)


class GraphBuilder:
    """Takes nodes and edges by id, in any order, and gives a `Table`.

    With a ``size``, the ids are the numbers from 1 to it, whether or not the file mentions them.
    """

    def __init__(self, name: str = "", size: int | None = None) -> None:
        self.name, self.size = name, size
        self.ignored: dict[str, int] = {}  # what was passed over, and the line where it first was
        self._positions: dict[str, int] = {}
        self._listed: dict[int, int] = {}  # the line that lists each node
        self._attributes: dict[str, dict[int, Any]] = defaultdict(dict)
        self._columns: dict[str, list[Any]] = {}
        self._edges: list[tuple[int, int, int, bool]] = []  # source, target, line, undirected

    def node(self, identity: Any, line: int, attributes: Mapping[str, Any]) -> None:
        """Add a node that the file lists."""
        position = self._position(identity, line)
        if position in self._listed:
            raise InputError(
                f"{'Node' if self.size is None else 'Vertex'} {identity} is listed twice, on lines "
                f"{self._listed[position]} and {line}. Give each its own id."
            )
        self._listed[position] = line
        for name, value in attributes.items():
            self._attributes[name][position] = value

    def edge(
        self, source: Any, target: Any, line: int, values: Mapping[str, Any], undirected: bool
    ) -> None:
        """Add an edge, and its ends if they are new."""
        row = len(self._edges)
        for name, value in values.items():
            column = self._columns.setdefault(name, [])
            column.extend([*[""] * (row - len(column)), value])
        limits.at_most(len(self._columns) * row, limits.MAX_CELLS, "cell")
        source, target = (self._position(self._as_listed(end), line) for end in (source, target))
        self._edges.append((source, target, line, undirected))

    def _as_listed(self, identity: Any) -> Any:
        """Match 7.0 with 7, where only the nodes or only the edges passed through floats."""
        if (text := str(identity)) in self._positions or not self._listed:
            return identity
        twin = text.removesuffix(".0") if text.endswith(".0") else f"{text}.0"
        return twin if self._positions.get(twin) in self._listed else identity

    def _position(self, identity: Any, line: int) -> int:
        if identity is None or identity == "":
            raise InputError(f"Line {line} has a node or an edge without an id. Give it one.")
        text = str(identity)
        if self.size is None:
            limits.at_most(len(self._positions), limits.MAX_NODES, "node")
            return self._positions.setdefault(text, len(self._positions))
        if re.fullmatch("[0-9]{1,18}", text) and 1 <= int(text) <= self.size:
            return self._positions.setdefault(str(int(text)), int(text) - 1)
        raise InputError(
            f"Line {line} refers to vertex {quote(text)}, but the file numbers them from 1 to "
            f"{self.size}. Correct one or the other."
        )

    def table(self, report: Report, *, names: tuple[str, ...] = ("label", "name")) -> Table:
        """Label nodes by the first attribute in ``names`` that is there, if ids are only serial."""
        for what, line in self.ignored.items():
            report.notices.append(f"Ignored {what} (first on line {line}).")
        if self.size is not None:
            limits.check_declared(self.size, len(self._positions), report)
        elif self._listed and (
            new := [i for i, at in self._positions.items() if at not in self._listed]
        ):
            report.notices.append(
                f"Edges refer to {count(len(new), 'node')} that the file does not list, and that "
                f"joined the network: {quote_some(new, 5)}. If that is a slip, correct the ids."
            )
        labels = self._labels(names, report)
        attributes = {
            name: {labels[position]: value for position, value in values.items()}
            for name, values in self._attributes.items()
        }
        sources, targets, lines, undirected = np.array(self._edges, dtype=np.int32).reshape(-1, 4).T
        columns = {
            name: cells([*column, *[""] * (len(lines) - len(column))])
            for name, column in zip(
                distinct_names(self._columns), self._columns.values(), strict=True
            )
        }
        return Table(
            columns, labels, (sources, targets), attributes, undirected > 0, locate=numbered(lines)
        )

    def _labels(self, names: tuple[str, ...], report: Report) -> Sequence[Label]:
        found = [key for name in names for key in self._attributes if key.lower() == name]
        if self.size is not None and not found:
            return range(1, self.size + 1)
        ids = list(self._positions if self.size is None else map(str, range(1, self.size + 1)))
        if found and (self.size or all(map(_SERIAL.fullmatch, ids))):
            given = self._attributes.pop(found[0])
            texts = [str(given.get(i, "")).strip() or identity for i, identity in enumerate(ids)]
            return from_texts(without_decimals(tell_apart(texts, ids, report)))
        if found and found[0].lower() == "label":
            for i, label in self._attributes[found[0]].items():
                if str(label) != ids[i]:
                    report.notices.append(
                        f"Nodes are called by their ids, such as {quote(ids[i])}. Their labels, "
                        f"such as {quote(label)}, are kept in the attribute {quote(found[0])}."
                    )
                    break
        return from_texts(without_decimals(ids))


def choose_graph(graphs: Sequence[GraphBuilder], report: Report) -> GraphBuilder:
    """Return the only network of a file, or the one that ``layer=`` names."""
    if not graphs:
        raise InputError("The file has no graph in it. Export the network again.")
    names = distinct_names(graph.name or f"network {i}" for i, graph in enumerate(graphs, 1))
    return graphs[report.layers.require(names, "networks in the file")]
