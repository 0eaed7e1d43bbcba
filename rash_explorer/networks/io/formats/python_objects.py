"""Tables from the objects that Python users already have. The objects are never changed."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ....errors import InputError, warn
from ...labels import Label
from ...wording import count, quote
from .. import size_limits as limits
from ..cells.column_names import is_counting, is_placeholder, names_both_ends
from ..cells.rows import Row
from ..cells.squares import different_labels, square_is_matrix
from ..cells.values import MISSING, tidy
from ..read_options import Options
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
        entries = sparse.coo_array(matrix, copy=True)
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
    if size > limits.MAX_NODES + 2 * entries.nnz:
        raise InputError(
            f"The matrix has {size:,} rows, and the limit is {limits.MAX_NODES:,} that are empty. "
            "Number the nodes from 0, and give their ids as nodes=."
        )
    labels = range(size) if nodes is None else [nodes] if isinstance(nodes, str) else list(nodes)
    if len(labels) != size:
        raise InputError(f"The matrix has {size:,} rows, but nodes has {len(labels):,} labels.")
    if isinstance(matrix, pd.DataFrame) and nodes is None and list(matrix.columns) != list(labels):
        warn("The data frame's labels were ignored. To keep them, use SignedNetwork.from_frame.")
    entries.data = entries.data.astype(np.float64, copy=False)
    _warn_of_repeats(entries, labels, getattr(matrix, "format", None) in ("coo", "csr", "csc"))
    entries = entries.tocsr()  # which adds up the entries at one position
    entries.eliminate_zeros()
    entries = entries.tocoo()
    if (wrong := np.flatnonzero(~np.isfinite(entries.data))).size:
        raise InputError(
            f"The matrix has {entries.data[wrong[0]]} at [{entries.row[wrong[0]]}, "
            f"{entries.col[wrong[0]]}]. Use a finite number, or 0 where there is no edge."
        )
    columns = {"weight": entries.data}
    return Table(columns, labels, (entries.row, entries.col), textual=False, unit="entry")


def _warn_of_repeats(entries: Any, labels: Sequence[Label], zeros_count: bool) -> None:
    """SciPy adds up entries at one position, so a pair that was rated twice may vanish."""
    pairs = np.sort(entries.row.astype(np.int64) * len(labels) + entries.col)
    way_out = (
        "To keep the last or the mean of a pair's ratings, give the rows to from_edges with "
        "duplicates=."
    )
    if (repeats := np.unique(pairs[1:][pairs[1:] == pairs[:-1]])).size:
        source, target = (quote(labels[end]) for end in divmod(repeats[0], len(labels)))
        warn(
            f"The matrix has repeated entries for {count(repeats.size, 'pair')} of nodes, such as "
            f"{source} → {target}. They were added up, so those that conflict cancelled. {way_out}"
        )
    elif (
        zeros_count
        and (zeros := np.flatnonzero((entries.data == 0) & (entries.row != entries.col))).size
    ):
        source, target = (quote(labels[end[zeros[0]]]) for end in (entries.row, entries.col))
        warn(
            f"The matrix stores a 0, which gives no edge, for {count(zeros.size, 'pair')} of "
            f"nodes, such as {source} → {target}. Repeated entries may have cancelled when it was "
            f"built. {way_out}"
        )


def frame_table(frame: Any, options: Options) -> Table:
    """Tabulate a data frame: one row per edge, or an adjacency matrix."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"from_frame takes a pandas DataFrame, not a {type(frame).__name__}.")
    if list(frame.columns[:1]) == ["Unnamed: 0"]:  # an index that read_csv took for a column
        rest = frame.set_index("Unnamed: 0").rename_axis(None)
        if _row_labels(rest, options) is not None or is_placeholder([*map(str, rest.columns)]):
            frame = rest
    if (labels := _row_labels(frame, options)) is not None:
        if not (frame.index.is_unique and frame.columns.is_unique):
            raise InputError("The matrix has a label twice. Give each node one row and column.")
        sources, targets = np.nonzero(
            (frame.notna() & frame.ne(0)).to_numpy(dtype=bool, na_value=False)
        )
        by_text = {str(label): i for i, label in enumerate(labels)}
        position = {label: i for i, label in enumerate(labels)}
        places = np.array([position.get(name, by_text.get(str(name))) for name in frame.columns])
        return Table(
            {"weight": frame.to_numpy()[sources, targets]},
            labels,
            (sources, places[targets]),
            textual=False,
            unit="row",
            locate=lambda rows: (sources[list(rows)] + 1).tolist(),
        )
    by_position = isinstance(frame.columns, pd.RangeIndex)
    named = not is_placeholder([*map(str, frame.columns)])
    if any(name is not None for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    names = distinct_names("" if by_position else name for name in frame.columns)
    columns = {name: _column(frame.iloc[:, i]) for i, name in enumerate(names)}
    return Table(columns, named=named and not by_position, textual=False, unit="row")


def _row_labels(frame: pd.DataFrame, options: Options) -> list[Label] | None:
    """Return the nodes, those of the rows first, if the frame is a matrix, or else None."""
    top = [*map(str, frame.columns)]
    has_roles = options.names_columns or names_both_ends(top)
    is_pivot = None not in (frame.index.name, frame.columns.name) and not has_roles
    is_square, insist = len(frame) == frame.shape[1] > 0, options.format == "matrix"
    if options.format == "edges" or not (is_square or is_pivot or insist):
        return None
    side = [*map(str, frame.index)]
    is_labelled = set(frame.index) == set(frame.columns) or set(top) == set(side)
    if not is_labelled and (is_pivot or (insist and not is_counting(side))):
        if not insist:
            raise different_labels(frame.index.tolist(), frame.columns.tolist())
        known = {*frame.index, *side}
        return [
            *frame.index.tolist(),
            *(x for x in frame.columns.tolist() if not {x, str(x)} & known),
        ]
    if not is_square:
        raise InputError(
            "An adjacency matrix is square, or has labels on both axes. This frame has neither."
        )
    labels: list[Label] = (frame.index if is_labelled else frame.columns).tolist()
    if is_labelled and not (is_placeholder(top) and top == side):
        return labels
    if not (is_labelled or is_counting(side)):
        return None
    rows = [
        Row(0, ["" if pd.isna(cell) else cell for cell in row])
        for row in frame.to_numpy(dtype=object)[:50, :50]
    ]
    return labels if square_is_matrix(top, rows, options) else None


def _column(series: pd.Series) -> Cells:
    if isinstance(series.dtype, np.dtype) and series.dtype.kind in "iuf":
        return series.to_numpy()
    return series.astype(object).where(series.notna(), None).to_numpy()
