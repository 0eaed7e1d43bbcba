"""The immutable signed, directed network."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from .._arrays import Floats, Indices
from .._html import card
from ..errors import InputError
from .canonical import canonical_attributes, canonical_edges, canonical_nodes
from .immutable import sealed
from .io.layers import Layers
from .io.read_options import Options
from .io.table import Report, Table
from .labels import Label, hint, listing, plain
from .wording import count

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd
    from scipy import sparse


@dataclass(frozen=True, eq=False, repr=False)
class SignedNetwork:
    """An immutable directed network whose edges are supportive or hostile.

    The edge j → i means that j influences i. Make a network with `from_edges`, `from_networkx`,
    `from_frame`, `from_scipy`, `read_network` or `load_dataset`. Two networks are equal when
    everything but their names is.

    Attributes
    ----------
    nodes
        The labels, in node order: numbers by value, then strings, then any others.
    sources, targets
        Each edge's ends, as positions in ``nodes``, sorted by source and then by target.
    weights
        Each edge's strength, negative where it is hostile.
    times
        Each edge's time (NaN where unknown), or None. Dates are seconds since 1970, UTC.
    attributes
        ``{attribute: {label: value}}``. Models and objectives take their defaults from
        ``susceptibility``, ``threshold``, ``adaptation``, ``vulnerability`` and ``safety``.
    name
        A title for figures.

    Examples
    --------
    >>> net = SignedNetwork.from_edges([("bo", "cy", -0.5), ("ana", "bo", 1)], nodes=["dee"])
    >>> net
    <SignedNetwork: 4 nodes, 2 edges, 1 hostile>
    >>> net.nodes
    ('ana', 'bo', 'cy', 'dee')
    """

    nodes: tuple[Label, ...]
    sources: Indices
    targets: Indices
    weights: Floats
    times: Floats | None = None
    attributes: Mapping[str, Mapping[Any, Any]] = field(default_factory=dict)
    name: str = ""

    def __post_init__(self) -> None:
        nodes, moved = canonical_nodes(self.nodes)
        edges = canonical_edges(nodes, moved, self.sources, self.targets, self.weights, self.times)
        vars(self).update(edges, nodes=nodes, name=str(self.name))
        vars(self).update(attributes=canonical_attributes(self.attributes, nodes, self.index))

    @classmethod
    def from_edges(
        cls,
        edges: Iterable[Iterable[Any]],
        *,
        nodes: Iterable[Label] = (),
        attributes: Mapping[str, Mapping[Any, Any]] | None = None,
        directed: bool = True,
        duplicates: str | None = None,
        name: str = "",
    ) -> "SignedNetwork":
        """Build a network from ``(source, target, signed strength)`` rows.

        Parameters
        ----------
        edges
            The rows. A fourth item is the edge's time.
        nodes
            Further labels, for nodes that have no edge.
        attributes
            ``{attribute: {label: value}}``.
        directed
            If False, each row gives both directions.
        duplicates
            ``"last"``, ``"sum"`` or ``"mean"``: what to do with rows for the same pair.
        name
            A title for figures.
        """
        from .io.formats.python_objects import edges_table

        options = Options(weight="weight", time="time", directed=directed, duplicates=duplicates)
        network = _build(edges_table(edges), options, nodes, name, advise=False)
        return network if attributes is None else replace(network, attributes=attributes)

    @classmethod
    def from_networkx(
        cls, graph: "nx.Graph", *, name: str | None = None, **options: Any
    ) -> "SignedNetwork":
        """Build a network from a NetworkX graph, with its node attributes.

        Signs come from an edge attribute such as ``sign`` or ``weight``, and an undirected graph
        gives both directions. The rules are those of `read_network`.

        Parameters
        ----------
        graph
            A graph of any of NetworkX's four classes. It is not changed.
        name
            A title for figures. By default the graph's name.
        **options
            ``sign``, ``weight``, ``time``, ``signs``, ``default_sign``, ``divide_by``,
            ``directed`` and ``duplicates``, as for `read_network`.

        Examples
        --------
        >>> import networkx as nx
        >>> SignedNetwork.from_networkx(nx.Graph([(1, 2, {"sign": "-"})]))
        <SignedNetwork: 2 nodes, 2 edges, 2 hostile>
        """
        from .io.formats.python_objects import graph_table

        table = graph_table(graph)
        return _build(table, Options.of(options), (), graph.name if name is None else name)

    @classmethod
    def from_frame(
        cls, frame: "pd.DataFrame", *, nodes: Iterable[Label] = (), name: str = "", **options: Any
    ) -> "SignedNetwork":
        """Build a network from a data frame of edges, or from a labelled adjacency matrix.

        Parameters
        ----------
        frame
            A row for each edge, or a square matrix. It is read by the rules of `read_network`.
        nodes
            Further labels, for nodes that have no edge.
        name
            A title for figures.
        **options
            ``format``, ``source``, ``target``, ``sign``, ``weight``, ``time``, ``signs``,
            ``default_sign``, ``divide_by``, ``directed``, ``duplicates`` and ``dayfirst``, as for
            `read_network`.
        """
        from .io.formats.python_objects import frame_table

        chosen = Options.of(options)
        return _build(frame_table(frame, chosen), chosen, nodes, name)

    @classmethod
    def from_scipy(
        cls, matrix: Any, *, nodes: Iterable[Label] | None = None, name: str = ""
    ) -> "SignedNetwork":
        """Build a network from a sparse or dense matrix: ``matrix[j, i]`` is the edge j → i.

        Parameters
        ----------
        matrix
            A square matrix of signed strengths, with 0 where there is no edge.
        nodes
            The labels of the rows, which are otherwise 0, 1, 2 and so on.
        name
            A title for figures.
        """
        from .io.formats.python_objects import matrix_table

        table = matrix_table(matrix, nodes)
        assert table.ends
        return cls(tuple(table.nodes), *table.ends, table.columns["weight"], name=name)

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
        return sealed(np.bincount(self.targets, minlength=self.n_nodes), np.intp)

    @cached_property
    def hostile_in_degree(self) -> Indices:
        """Incoming hostile edges, in node order."""
        return sealed(np.bincount(self.targets[self.weights < 0], minlength=self.n_nodes), np.intp)

    @cached_property
    def out_degree(self) -> Indices:
        """Outgoing edges of either sign, in node order."""
        return sealed(np.bincount(self.sources, minlength=self.n_nodes), np.intp)

    @cached_property
    def _positions(self) -> dict[Label, int]:
        return {label: i for i, label in enumerate(self.nodes)}

    def __contains__(self, label: object) -> bool:
        try:
            return label in self._positions
        except TypeError:
            return False

    def index(self, label: Label, *, role: str = "Node") -> int:
        """Return the position of a label in `nodes`.

        Parameters
        ----------
        label
            A node's label.
        role
            What to call the node in an error, such as ``"Seed"``.
        """
        # Python takes True for 1 and False for 0, so a mask would pass for those two labels.
        if isinstance(label, bool | np.bool_) and not (
            label in self and isinstance(self.nodes[self._positions[label]], bool)
        ):
            raise InputError(
                f"{role} {label} is not in the network. Nodes are given by their labels, not by a "
                "True/False mask. For a mask in node order, pass "
                "[node for node, chosen in zip(network.nodes, mask) if chosen]."
            )
        if label not in self:
            label = plain(label)
            raise InputError(
                f"{role} {label!r} is not in the network. {hint(label, self._positions)}"
            )
        return self._positions[label]

    def edges(self) -> Iterator[tuple[Label, Label, float]]:
        """Yield ``(source, target, signed strength)`` for every edge."""
        ends = ([self.nodes[i] for i in end.tolist()] for end in (self.sources, self.targets))
        return zip(*ends, self.weights.tolist(), strict=True)

    def to_networkx(self) -> "nx.DiGraph":
        """Return a new graph whose edges have a signed ``weight``, a ``sign`` and any ``time``."""
        import networkx as nx

        graph = nx.DiGraph(name=self.name)
        graph.add_nodes_from(self.nodes)
        for name, values in self.attributes.items():
            nx.set_node_attributes(graph, dict(values), name)
        times = np.full(self.n_edges, np.nan) if self.times is None else self.times
        for (source, target, weight), time in zip(self.edges(), times.tolist(), strict=True):
            dated = {"time": time} if time == time else {}
            graph.add_edge(source, target, weight=weight, sign=1 if weight > 0 else -1, **dated)
        return graph

    def to_frame(self) -> "pd.DataFrame":
        """Return the edges, with columns ``source``, ``target``, ``weight`` and any ``time``."""
        import pandas as pd

        alike = len(set(map(type, self.nodes))) == 1
        labels = pd.Series(self.nodes, dtype=None if alike else object).array
        ends = {"source": labels.take(self.sources), "target": labels.take(self.targets)}
        times = {} if self.times is None else {"time": self.times}
        return pd.DataFrame({**ends, "weight": self.weights, **times}, copy=True)

    def to_scipy(self) -> "sparse.csr_array":
        """Return the signed adjacency matrix in node order: ``[j, i]`` is the edge j → i."""
        from scipy import sparse

        entries = self.weights, (self.sources, self.targets)
        return sparse.csr_array(entries, shape=(self.n_nodes, self.n_nodes), copy=True)

    def reverse(self) -> "SignedNetwork":
        """Return the network with every edge turned round."""
        name = self.name.removesuffix(", reversed")
        if name and name == self.name:
            name += ", reversed"
        return replace(self, sources=self.targets, targets=self.sources, name=name)

    def plot(self, **options: Any) -> Any:
        """Draw the network.

        Parameters
        ----------
        **options
            As for `rash_explorer.plots.plot_network`.
        """
        from ..plots import plot_network

        return plot_network(self, **options)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SignedNetwork):
            return NotImplemented
        return self is other or (
            self.nodes == other.nodes
            and self._edge_bytes() == other._edge_bytes()
            and self.attributes == other.attributes
        )

    def _edge_bytes(self) -> tuple[Any, ...]:
        """Return the bytes objects behind the sealed arrays, which compare and hash quickly."""
        arrays = self.sources, self.targets, self.weights, self.times
        return tuple(None if array is None else array.base for array in arrays)

    def __hash__(self) -> int:
        return hash((self.n_nodes, self._edge_bytes()))

    def __reduce__(self) -> tuple[Any, ...]:
        # Going through the constructor seals the arrays again, and leaves the caches behind.
        return type(self), tuple(getattr(self, part.name) for part in fields(self))

    def __repr__(self) -> str:
        title = f" {self.name!r}" if self.name else ""
        sizes = f"{count(self.n_nodes, 'node')}, {count(self.n_edges, 'edge')}"
        return f"<SignedNetwork{title}: {sizes}, {self.n_hostile:,} hostile>"

    def _repr_html_(self) -> str:
        facts = [
            ("Nodes", f"{self.n_nodes:,} ({listing(self.nodes, 5)})"),
            ("Directed edges", f"{self.n_edges:,}{'' if self.times is None else ', with times'}"),
            ("Hostile edges", f"{self.n_hostile:,} ({self.n_hostile / max(self.n_edges, 1):.1%})"),
        ]
        if self.attributes:
            facts.append(("Node attributes", listing(list(self.attributes))))
        return card(self.name or "Signed network", facts)


def _build(
    table: Table, options: Options, nodes: Iterable[Label], name: str, *, advise: bool = True
) -> SignedNetwork:
    from .io.edges.interpret import interpret

    report = Report(layers=Layers(options.layer))
    report.layers.check_used()
    parts = interpret(table, options, report, nodes=nodes, advise=advise)
    network = SignedNetwork(**parts, name=name)
    report.warn()
    return network
