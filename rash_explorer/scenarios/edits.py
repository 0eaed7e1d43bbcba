"""Small changes to a scenario: one node, one edge or one value at a time."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from .._checks import choice
from ..diffusion.rash import Rash
from ..errors import InputError
from ..networks.labels import Label, plain
from ..networks.network import SignedNetwork
from .layout import DRAWABLE, HEIGHT, WIDTH, Point
from .settings import PARAMETERS, point, signed_strength

if TYPE_CHECKING:
    from .scenario import Scenario

Row = tuple[Any, ...]


def edge_rows(network: SignedNetwork) -> list[Row]:
    """Return ``(source, target, signed strength)`` rows, each with its time if there are times."""
    if network.times is None:
        return list(network.edges())
    return [(*row, at) for row, at in zip(network.edges(), network.times.tolist(), strict=True)]


class Edits:
    """The editing methods of `Scenario`. Each returns a new one, with no other node moved."""

    @property
    def _scenario(self) -> "Scenario":
        return cast("Scenario", self)

    def with_role(self, node: Label, role: str | None) -> "Scenario":
        """Make a node a ``"seed"``, a ``"rumour"`` source, or with None neither."""
        old = self._scenario
        old.network.index(node)
        roles = {"seed": _others(old.seeds, node), "rumour": _others(old.negative_seeds, node)}
        if role is not None:
            roles[choice("role", role, roles)].append(node)
        return old.replace(seeds=roles["seed"], negative_seeds=roles["rumour"])

    def with_value(self, parameter: str, node: Label, value: float | None) -> "Scenario":
        """Give one node its own λ, θ or α, by the parameter's name. None takes it back."""
        old = self._scenario
        old.network.index(node)
        own = _without(old.overrides.get(choice("parameter", parameter, PARAMETERS), {}), node)
        if value is not None:
            own[node] = value
        return old.replace(overrides={**old.overrides, parameter: own})

    def with_new_thresholds(self) -> "Scenario":
        """Draw every node's θ afresh, in place of any value that was set."""
        old = self._scenario
        if "threshold" in old.network.attributes:
            attributes = _without(old.network.attributes, "threshold")
            old = old.replace(network=_rebuilt(old.network, attributes=attributes))
        overrides = _without(old.overrides, "threshold")
        return old.replace(threshold=None, overrides=overrides, rng=old.rng + 1)

    def with_position(self, node: Label, position: Point) -> "Scenario":
        """Move a node, to a point with 0 ≤ x ≤ 1.6 and 0 ≤ y ≤ 1 or the nearest such point."""
        self._scenario.network.index(node)
        x, y = point(node, position)
        inside = (min(max(x, 0.0), WIDTH), min(max(y, 0.0), HEIGHT))
        return self._scenario.replace(layout=self._pinned_layout() | {node: inside})

    def with_edge(self, source: Label, target: Label, weight: float = 1.0) -> "Scenario":
        """Add the edge source → target, or change its weight. A negative weight is hostile."""
        network = self._scenario.network
        pair = network.nodes[network.index(source)], network.nodes[network.index(target)]
        weight = signed_strength(*pair, weight)
        rows = {row[:2]: row for row in edge_rows(network)}
        # In a timed network a new edge is the latest.
        now = () if network.times is None else (float(np.nanmax(network.times)),)
        rows[pair] = (*pair, weight, *(rows[pair][3:] if pair in rows else now))
        return self._with_rows(rows.values())

    def with_flipped_edge(self, source: Label, target: Label) -> "Scenario":
        """Turn a supportive edge hostile, or a hostile one supportive."""
        return self.with_edge(source, target, -self._weight(source, target))

    def without_edge(self, source: Label, target: Label) -> "Scenario":
        """Remove the edge source → target."""
        self._weight(source, target)
        rows = edge_rows(self._scenario.network)
        return self._with_rows(row for row in rows if row[:2] != (source, target))

    def with_node(self, node: Label, position: Point | None = None) -> "Scenario":
        """Add a node with no edges, at a free spot unless ``position`` is given."""
        old, node = self._scenario, plain(node)
        if node is None or (isinstance(node, str) and not node.strip()):
            raise InputError("A new node needs a name.")
        if node in old.network:
            raise InputError(f"There is already a node called {node!r}. Choose another name.")
        nodes = [*old.network.nodes, node]
        network = _rebuilt(old.network, nodes=nodes, attributes=self._pinned_attributes())
        new = old.replace(network=network, layout=self._pinned_layout())
        return new if position is None else new.with_position(node, position)

    def without_node(self, node: Label) -> "Scenario":
        """Remove a node and its edges."""
        old = self._scenario.with_role(node, None)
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
        network = self._scenario.network
        found = (network.sources == network.index(source)) & (
            network.targets == network.index(target)
        )
        if not found.any():
            raise InputError(f"There is no edge from {source!r} to {target!r}. Add it first.")
        return float(network.weights[found][0])

    def _with_rows(self, rows: Iterable[Row]) -> "Scenario":
        network = _rebuilt(self._scenario.network, rows=rows)
        return self._scenario.replace(network=network, layout=self._pinned_layout())

    def _pinned_layout(self) -> dict[Label, Point]:
        """Return the positions as drawn now, which an automatic layout would not keep."""
        old = self._scenario
        if old.layout is None and old.network.n_nodes > DRAWABLE:
            return {}
        return dict(zip(old.network.nodes, old.positions().tolist(), strict=True))

    def _pinned_attributes(self) -> dict[str, Mapping[Label, Any]]:
        """Return the attributes with θ as drawn now: one node more or less would shift the draw."""
        old = self._scenario
        drawn = Rash(old.network, rng=old.rng).threshold.tolist()
        return {
            **old.network.attributes,
            "threshold": dict(zip(old.network.nodes, drawn, strict=True)),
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
