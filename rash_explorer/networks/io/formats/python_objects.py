"""Tables from the objects that Python users already have. The objects are never changed."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ....errors import InputError
from ...labels import Label
from ...wording import quote
from ..cells.values import MISSING, tidy
from ..table import Cells, Table, attribute_columns, cells, distinct_names


def edges_table(edges: Iterable[Any]) -> Table:
    """Tabulate ``(source, target, signed strength)`` rows, which may end in a time."""
    if not isinstance(edges, Iterable) or isinstance(edges, str | pd.DataFrame | Mapping):
        raise InputError(
            f"from_edges takes (source, target, signed strength) rows, not a "
            f"{type(edges).__name__}. See also from_frame, from_networkx and read_network."
        )
    positions: dict[Label, int] = {}
    ends, weights, times = [], [], []
    for number, edge in enumerate(edges, 1):
        row = tuple(edge) if isinstance(edge, Iterable) and not isinstance(edge, str) else ()
        if len(row) not in (3, 4) or isinstance(row[2], Mapping) or tidy(row[2]) in MISSING:
            raise InputError(
                f"Edge {number} is {quote(edge, 60)}. Give (source, target, signed strength), "
                "such as ('ana', 'bo', -1), with a time as a fourth item if you have one."
            )
        try:
            ends.append([positions.setdefault(end, len(positions)) for end in row[:2]])
        except TypeError:
            raise InputError(
                f"Edge {number} is {quote(edge, 60)}, but a label must be hashable, as text, "
                "numbers and tuples are."
            ) from None
        weights.append(row[2])
        times.append(row[3] if row[3:] else None)
    sources, targets = np.array(ends, dtype=np.int32).reshape(-1, 2).T
    columns = {"weight": cells(weights), "time": cells(times)}
    return Table(columns, [*positions], (sources, targets), textual=False, unit="edge")


def graph_table(graph: Any) -> Table:
    """Tabulate a NetworkX graph of any of the four kinds."""
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise InputError(f"from_networkx takes a NetworkX graph, not a {type(graph).__name__}.")
    position = {label: i for i, label in enumerate(graph)}
    edges = list(graph.edges(data=True))
    ends = np.array([(position[u], position[v]) for u, v, _ in edges], dtype=np.int32)
    sources, targets = ends.reshape(-1, 2).T
    # NetworkX's GraphML reader leaves a file's defaults here, and not on the edges.
    default = graph.graph.get("edge_default")
    records = [default | data if isinstance(default, dict) else data for _, _, data in edges]
    attributes: dict[str, dict[Label, Any]] = defaultdict(dict)
    for label, data in graph.nodes(data=True):
        for name, value in data.items():
            attributes[str(name)][label] = value
    return Table(
        attribute_columns(records),
        [*position],
        (sources, targets),
        attributes,
        undirected=not graph.is_directed(),
        textual=False,
        unit="edge",
    )


def matrix_table(matrix: Any, nodes: Iterable[Label] | None) -> Table:
    """Tabulate a sparse or dense square matrix, in which row j, column i is the edge j → i."""
    from scipy import sparse

    try:
        entries = sparse.csr_array(matrix, copy=True)
    except (TypeError, ValueError):
        raise InputError(
            f"from_scipy takes a square matrix of numbers; this {type(matrix).__name__} is not one."
        ) from None
    if entries.ndim != 2 or entries.shape[0] != entries.shape[1] or entries.dtype.kind == "c":
        raise InputError(
            f"An adjacency matrix is square and real, but this has shape {entries.shape} and type "
            f"{entries.dtype}. For rows of source, target and sign, use from_edges."
        )
    size = entries.shape[0]
    labels = range(size) if nodes is None else [nodes] if isinstance(nodes, str) else list(nodes)
    if len(labels) != size:
        raise InputError(f"The matrix has {size:,} rows, but nodes has {len(labels):,} labels.")
    # To SciPy, entries at one position add up, and a stored zero is the same as none.
    entries.sum_duplicates()
    entries.eliminate_zeros()
    entries = entries.tocoo()
    if (wrong := np.flatnonzero(~np.isfinite(entries.data))).size:
        raise InputError(
            f"The matrix has {entries.data[wrong[0]]} at [{entries.row[wrong[0]]}, "
            f"{entries.col[wrong[0]]}]. Use a finite number, or 0 where there is no edge."
        )
    columns = {"weight": entries.data.astype(np.float64, copy=False)}
    return Table(columns, labels, (entries.row, entries.col), textual=False, unit="entry")


def frame_table(frame: Any) -> Table:
    """Tabulate a data frame: one row per edge, or a matrix with the same labels on both axes."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"from_frame takes a pandas DataFrame, not a {type(frame).__name__}.")
    by_position = isinstance(frame.columns, pd.RangeIndex)
    square = len(frame) == frame.shape[1] > 0 and set(frame.index) == set(frame.columns)
    # Three rows of three unnamed columns also have the same labels on both axes.
    if square and not (by_position and len(frame) <= 4 and np.diag(frame.to_numpy()).any()):
        if not (frame.index.is_unique and frame.columns.is_unique):
            raise InputError("The matrix has a label twice. Give each node one row and column.")
        values = frame.loc[:, frame.index].to_numpy()
        sources, targets = np.nonzero(pd.notna(values) & frame.loc[:, frame.index].ne(0).to_numpy())
        columns = {"weight": values[sources, targets]}
        return Table(
            columns,
            frame.index.tolist(),
            (sources, targets),
            textual=False,
            unit="row",
            locate=lambda rows: (sources[list(rows)] + 1).tolist(),
        )
    if any(name is not None for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    names = distinct_names("" if by_position else name for name in frame.columns)
    columns = {name: _column(frame.iloc[:, i]) for i, name in enumerate(names)}
    return Table(columns, named=not by_position, textual=False, unit="row")


def _column(series: pd.Series) -> Cells:
    if isinstance(series.dtype, np.dtype) and series.dtype.kind in "iuf":
        return series.to_numpy()
    return series.astype(object).where(series.notna(), None).to_numpy()
