"""The immutable signed, directed network."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from .._arrays import Floats, Indices, frozen
from ..errors import InputError
from .labels import Label, hint, in_order, plain


@dataclass(frozen=True, eq=False, repr=False)
class SignedNetwork:
    """A directed network whose edges are supportive or hostile.

    The edge j → i means that j influences i. Edges are held sorted by source, then target.
    """

    nodes: tuple[Label, ...]
    sources: Indices
    targets: Indices
    weights: Floats
    times: Floats | None = None
    attributes: Mapping[str, Mapping[Label, Any]] = field(default_factory=dict)
    name: str = ""

    @classmethod
    def from_edges(
        cls,
        edges: Iterable[tuple[Any, ...]],
        *,
        nodes: Iterable[Label] = (),
        attributes: Mapping[str, Mapping[Label, Any]] | None = None,
        name: str = "",
    ) -> "SignedNetwork":
        """Build a network from ``(source, target, signed strength)`` rows."""
        rows = list(edges)
        labels = in_order([*nodes, *(end for row in rows for end in row[:2])])
        position = {label: i for i, label in enumerate(labels)}
        table = sorted((position[row[0]], position[row[1]], float(row[2])) for row in rows)
        sources, targets, weights = np.array(table, dtype=float).reshape(-1, 3).T
        ends = (frozen(sources.astype(np.int32)), frozen(targets.astype(np.int32)))
        return cls(labels, *ends, frozen(weights.copy()), None, attributes or {}, name)

    @property
    def n_nodes(self) -> int:
        """The number of nodes, isolated ones included."""
        return len(self.nodes)

    @property
    def n_edges(self) -> int:
        """The number of directed edges."""
        return len(self.weights)

    @property
    def n_hostile(self) -> int:
        """The number of hostile edges."""
        return int(np.count_nonzero(self.weights < 0))

    @cached_property
    def in_degree(self) -> Indices:
        """Incoming edges of either sign, in node order."""
        return frozen(np.bincount(self.targets, minlength=self.n_nodes))

    @cached_property
    def hostile_in_degree(self) -> Indices:
        """Incoming hostile edges, in node order."""
        return frozen(np.bincount(self.targets[self.weights < 0], minlength=self.n_nodes))

    @cached_property
    def out_degree(self) -> Indices:
        """Outgoing edges of either sign, in node order."""
        return frozen(np.bincount(self.sources, minlength=self.n_nodes))

    @cached_property
    def _positions(self) -> dict[Label, int]:
        return {label: i for i, label in enumerate(self.nodes)}

    def __contains__(self, label: object) -> bool:
        try:
            return label in self._positions
        except TypeError:
            return False

    def index(self, label: Label, *, role: str = "Node") -> int:
        """Return the position of a label in `nodes`. ``role`` names it in the error."""
        if label not in self:
            label = plain(label)
            raise InputError(
                f"{role} {label!r} is not in the network. {hint(label, self._positions)}"
            )
        return self._positions[label]

    def _indices(self, labels: Any, role: str = "Node") -> Indices:
        """Return the positions of distinct labels, in the order given.

        A lone label, such as a string, stands for itself.
        """
        if labels is None:
            labels = ()
        elif isinstance(labels, np.ndarray):
            labels = np.atleast_1d(labels).tolist()
        elif isinstance(labels, str | bytes) or not isinstance(labels, Iterable) or labels in self:
            labels = [labels]
        distinct = dict.fromkeys(self.index(label, role=role) for label in labels)
        return np.fromiter(distinct, dtype=np.intp, count=len(distinct))

    def _labels(self, positions: Iterable[Any]) -> list[Label]:
        """Return the labels at the given positions."""
        return [self.nodes[i] for i in positions]

    def edges(self) -> Iterator[tuple[Label, Label, float]]:
        """Yield ``(source, target, signed strength)`` for every edge."""
        ends = self._labels(self.sources), self._labels(self.targets)
        return zip(*ends, self.weights.tolist(), strict=True)
