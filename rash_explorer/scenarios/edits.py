"""Small changes to a scenario: one node, one edge or one value at a time."""

from collections.abc import Iterable, Mapping
from typing import Any, Self

import numpy as np

from .._checks import choice
from ..diffusion.rash import Rash
from ..errors import InputError
from ..networks.labels import Label, plain
from ..networks.network import SignedNetwork
from .core import ScenarioCore
from .layout import DRAWABLE, HEIGHT, WIDTH, Point
from .settings import PARAMETERS, point, signed_strength

Row = tuple[Any, ...]


def edge_rows(network: SignedNetwork) -> list[Row]:
    """Return ``(source, target, signed strength)`` rows, each with its time if there are times."""
    if network.times is None:
        return list(network.edges())
    return [(*row, at) for row, at in zip(network.edges(), network.times.tolist(), strict=True)]


class Edits(ScenarioCore):
    """The editing methods of `Scenario`. Each returns a new one, with no other node moved."""

    def with_role(self, node: Label, role: str | None) -> Self:
        """Make a node a seed, a rumour source, or neither.

        Parameters
        ----------
        node
            Its label.
        role
            ``"seed"``, ``"rumour"`` or None.
        """
        self.network.index(node)
        roles = {"seed": _others(self.seeds, node), "rumour": _others(self.negative_seeds, node)}
        if role is not None:
            roles[choice("role", role, roles)].append(node)
        return self.replace(seeds=roles["seed"], negative_seeds=roles["rumour"])

    def with_value(self, parameter: str, node: Label, value: float | None) -> Self:
        """Give one node its own λ, θ or α.

        Parameters
        ----------
        parameter
            ``"susceptibility"``, ``"threshold"`` or ``"adaptation"``.
        node
            Its label.
        value
            A number in [0, 1], or None to take an earlier one back.
        """
        self.network.index(node)
        own = _without(self.overrides.get(choice("parameter", parameter, PARAMETERS), {}), node)
        if value is not None:
            own[node] = value
        return self.replace(overrides={**self.overrides, parameter: own})

    def with_new_thresholds(self) -> Self:
        """Draw every node's θ afresh, in place of any value that was set."""
        old = self
        if "threshold" in old.network.attributes:
            attributes = _without(old.network.attributes, "threshold")
            old = old.replace(network=_rebuilt(old.network, attributes=attributes))
        overrides = _without(old.overrides, "threshold")
        return old.replace(threshold=None, overrides=overrides, rng=old.rng + 1)

    def with_position(self, node: Label, position: Point) -> Self:
        """Move a node.

        Parameters
        ----------
        node
            Its label.
        position
            A point (x, y). One outside 0 ≤ x ≤ 1.6 and 0 ≤ y ≤ 1 becomes the nearest inside.
        """
        self.network.index(node)
        x, y = point(node, position)
        inside = (min(max(x, 0.0), WIDTH), min(max(y, 0.0), HEIGHT))
        return self.replace(layout=self._pinned_layout() | {node: inside})

    def with_edge(self, source: Label, target: Label, weight: float = 1.0) -> Self:
        """Add an edge, or change its weight.

        Parameters
        ----------
        source, target
            The node that influences, and the node that is influenced.
        weight
            The strength, which is negative for a hostile edge.
        """
        network = self.network
        pair = network.nodes[network.index(source)], network.nodes[network.index(target)]
        weight = signed_strength(*pair, weight)
        rows = {row[:2]: row for row in edge_rows(network)}
        # In a timed network a new edge is the latest.
        now = () if network.times is None else (float(np.nanmax(network.times)),)
        rows[pair] = (*pair, weight, *(rows[pair][3:] if pair in rows else now))
        return self._with_rows(rows.values())

    def with_flipped_edge(self, source: Label, target: Label) -> Self:
        """Turn a supportive edge hostile, or a hostile one supportive.

        Parameters
        ----------
        source, target
            The ends of the edge.
        """
        return self.with_edge(source, target, -self._weight(source, target))

    def without_edge(self, source: Label, target: Label) -> Self:
        """Remove an edge.

        Parameters
        ----------
        source, target
            The ends of the edge.
        """
        self._weight(source, target)
        rows = edge_rows(self.network)
        return self._with_rows(row for row in rows if row[:2] != (source, target))

    def with_node(self, node: Label, position: Point | None = None) -> Self:
        """Add a node with no edges.

        Parameters
        ----------
        node
            A label that is not in use.
        position
            A point (x, y). By default, a free spot.
        """
        node = plain(node)
        if node is None or (isinstance(node, str) and not node.strip()):
            raise InputError("A new node needs a name.")
        if node in self.network:
            raise InputError(f"There is already a node called {node!r}. Choose another name.")
        nodes = [*self.network.nodes, node]
        network = _rebuilt(self.network, nodes=nodes, attributes=self._pinned_attributes())
        new = self.replace(network=network, layout=self._pinned_layout())
        return new if position is None else new.with_position(node, position)

    def without_node(self, node: Label) -> Self:
        """Remove a node and its edges.

        Parameters
        ----------
        node
            Its label.
        """
        old = self.with_role(node, None)
        if old.network.n_nodes == 1:
            raise InputError(f"{node!r} is the last node. Add another before you remove it.")
        network = _rebuilt(
            old.network,
            rows=[row for row in edge_rows(old.network) if node not in row[:2]],
            nodes=_others(old.network.nodes, node),
            attributes={n: _without(own, node) for n, own in self._pinned_attributes().items()},
        )
        return old.replace(
            network=network,
            layout=_without(self._pinned_layout(), node),
            overrides={name: _without(own, node) for name, own in old.overrides.items()},
            focus=None if old.focus == node else old.focus,
        )

    def _weight(self, source: Label, target: Label) -> float:
        network = self.network
        found = (network.sources == network.index(source)) & (
            network.targets == network.index(target)
        )
        if not found.any():
            raise InputError(f"There is no edge from {source!r} to {target!r}. Add it first.")
        return float(network.weights[found][0])

    def _with_rows(self, rows: Iterable[Row]) -> Self:
        network = _rebuilt(self.network, rows=rows)
        return self.replace(network=network, layout=self._pinned_layout())

    def _pinned_layout(self) -> dict[Label, Point]:
        """Return the positions as drawn now, which an automatic layout would not keep."""
        if self.layout is None and self.network.n_nodes > DRAWABLE:
            return {}
        return dict(zip(self.network.nodes, self.positions().tolist(), strict=True))

    def _pinned_attributes(self) -> dict[str, Mapping[Label, Any]]:
        """Return the attributes with θ as drawn now: one node more or less would shift the draw."""
        drawn = Rash(self.network, rng=self.rng).threshold.tolist()
        return {
            **self.network.attributes,
            "threshold": dict(zip(self.network.nodes, drawn, strict=True)),
        }


def _rebuilt(
    network: SignedNetwork, rows: Iterable[Row] | None = None, **changes: Any
) -> SignedNetwork:
    kept: dict[str, Any] = {
        "nodes": network.nodes,
        "attributes": network.attributes,
        "name": network.name,
    }
    return SignedNetwork.from_edges(edge_rows(network) if rows is None else rows, **kept | changes)


def _others(nodes: Iterable[Label], node: Label) -> list[Label]:
    return [other for other in nodes if other != node]


def _without(mapping: Mapping[Any, Any], key: Any) -> dict[Any, Any]:
    return {other: value for other, value in mapping.items() if other != key}
