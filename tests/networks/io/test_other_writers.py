"""Random networks, as pandas, NetworkX and R write them by default.

Each must read back as the same network, or be refused with a message that names the cause.
"""

import io
import random
import re
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import rash_explorer as rx
from tests.networks.samples import CASES, written

ROUNDS = 15
LABELS = [
    range(8),
    range(1, 9),
    range(10, 90, 7),
    ["Ash", "Birch", "Cedar", "Elm", "Fir", "Oak", "Pine", "Yew"],
    ["Ana Lee", "Bo Chen", "Cy", "Dee Ng", "Ed Roy", "Flo", "Gus Oh", "Zoë Li"],
    list("ABCDEFGH"),
    [f"P{i}" for i in range(1, 9)],
]
WEIGHTS = [[1, -1], [1.0, -1.0], [1, 2, 5, -3], [0.5, -0.25, 1e-5, -1.5], np.array([0.5, -1.0])]


def random_graph(chance):
    labels, weights = list(chance.choice(LABELS))[: chance.randint(2, 8)], chance.choice(WEIGHTS)
    has_loops = chance.random() < 0.2
    pairs = [(u, v) for u in labels for v in labels if has_loops or u != v]
    size = min(len(pairs), chance.choice([2, 3, 3, 4, 5, 9, 20]))
    edges = [(u, v, weights[chance.randrange(len(weights))]) for u, v in chance.sample(pairs, size)]
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(edges)
    return graph


def like_r(frame, mark=",", row_names=True):
    """Write as R's write.csv, write.csv2 (with ";") and write.table (with " ") do."""

    def cell(value):
        if isinstance(value, str):
            return f'"{value}"'
        return f"{value:.15g}".replace(".", "," if mark == ";" else ".")

    corner = [""] * (row_names and mark != " ")
    lines = [[*corner, *map(str, frame.columns)]]
    lines += [[str(name)] * row_names + row for name, *row in frame.itertuples()]
    return "".join(mark.join(map(cell, line)) + "\n" for line in lines)


def edge_list(graph):
    return nx.to_pandas_edgelist(graph)


def rows(graph):
    return pd.DataFrame(list(graph.edges(data="weight")))


def matrix(graph):
    frame = nx.to_pandas_adjacency(graph, nodelist=sorted(graph))
    return (
        frame.astype(int) if all(type(w) is int for *_, w in graph.edges(data="weight")) else frame
    )


def pivoted(graph):
    frame = edge_list(graph).pivot(index="source", columns="target", values="weight")
    return frame if min(frame.shape) > 2 else matrix(graph)


def r_rows(frame):
    return frame.set_axis(range(1, len(frame) + 1))


def r_unnamed(frame):
    return r_rows(frame).set_axis([f"V{i + 1}" for i in range(frame.shape[1])], axis=1)


def by_networkx(writer):
    return lambda graph: written(lambda file: writer(graph, file))


WAYS = {
    "pandas": lambda g: edge_list(g).to_csv(),
    "pandas, no index": lambda g: edge_list(g).to_csv(index=False),
    "pandas, unnamed": lambda g: rows(g).to_csv(),
    "pandas, unnamed, sorted": lambda g: rows(g).sort_values(2).to_csv(),
    "pandas, unnamed, no index": lambda g: rows(g).to_csv(index=False),
    "pandas, no header or index": lambda g: rows(g).to_csv(header=False, index=False),
    "pandas matrix": lambda g: matrix(g).to_csv(),
    "pandas matrix, row numbers": lambda g: matrix(g).reset_index(drop=True).to_csv(),
    "pandas matrix, column numbers": lambda g: matrix(g).set_axis(range(len(g)), axis=1).to_csv(),
    "pandas matrix, unnamed": lambda g: pd.DataFrame(matrix(g).to_numpy()).to_csv(),
    "pandas matrix, pivoted": lambda g: pivoted(g).to_csv(),
    "pandas matrix, labels in a column": lambda g: matrix(g).reset_index().to_csv(),
    "pandas, saved twice": lambda g: pd.read_csv(io.StringIO(edge_list(g).to_csv())).to_csv(),
    "r": lambda g: like_r(r_rows(edge_list(g))),
    "r, semicolons": lambda g: like_r(r_rows(edge_list(g)), ";"),
    "r, table": lambda g: like_r(r_rows(edge_list(g)), " "),
    "r, unnamed": lambda g: like_r(r_unnamed(rows(g))),
    "r, unnamed table": lambda g: like_r(r_unnamed(rows(g)), " "),
    "r, unnamed, no row names": lambda g: like_r(r_unnamed(rows(g)), row_names=False),
    "r matrix": lambda g: like_r(matrix(g)),
    "r matrix, table": lambda g: like_r(matrix(g), " "),
    "r matrix, row numbers": lambda g: like_r(r_rows(matrix(g))),
    "r matrix, unnamed": lambda g: like_r(r_unnamed(matrix(g))),
    "r matrix, unnamed table": lambda g: like_r(r_unnamed(matrix(g)), " "),
    "r matrix, unnamed, no row names": lambda g: like_r(r_unnamed(matrix(g)), row_names=False),
    "nx edge list": by_networkx(nx.write_edgelist),
    "nx weighted edge list": by_networkx(nx.write_weighted_edgelist),
    "nx gml": by_networkx(nx.write_gml),
    "nx graphml": by_networkx(nx.write_graphml),
    "nx gexf": by_networkx(nx.write_gexf),
    "nx pajek": by_networkx(nx.write_pajek),
}


def outcome(content, **options):
    data = content.encode() if isinstance(content, str) else content
    try:
        with warnings.catch_warnings(action="ignore", category=rx.InputWarning):
            return rx.read_network(io.BytesIO(data), **options)
    except rx.InputError as error:
        return str(error)


def is_right(network, graph, way):
    right = rx.SignedNetwork.from_edges(graph.edges(data="weight"))
    # Rows numbered from 1 beside columns numbered from 0 leave open which are the labels.
    is_open = way == "r matrix, row numbers" and right.nodes == tuple(range(right.n_nodes))
    if isinstance(network, str) or not (is_open or "matrix, unnamed" in way):
        return network == right
    return np.array_equal(network.to_scipy().toarray(), right.to_scipy().toarray())


def trial(way, graph):
    """Read the graph back, answering each question. Return any fault, and the answers given."""
    content, options = WAYS[way](graph), {}
    while isinstance(found := outcome(content, **options), str):
        if re.search("(?i)labels (that )?have spaces", found) and any(" " in str(v) for v in graph):
            return None, "labels"
        if re.search("Say which, with format=|different labels", found) and "format" not in options:
            options["format"] = "matrix" if "matrix" in way else "edges"
        elif "a header that numbers the columns" in found and "header" not in options:
            options["header"] = "unnamed" in way
        else:
            break
    return None if is_right(found, graph, way) else (content, found), options


@pytest.mark.parametrize("way", WAYS)
def test_the_same_network_or_a_refusal_that_names_the_cause(way):
    chance = random.Random(way)
    faults, answers = zip(*(trial(way, random_graph(chance)) for _ in range(ROUNDS)), strict=True)
    assert not any(faults), [*filter(None, faults)]
    assert sum(map(bool, answers)) < ROUNDS / 2, "most files must need no option"


@pytest.mark.filterwarnings("ignore::rash_explorer.InputWarning")
@pytest.mark.parametrize("index_col", [None, 0])
@pytest.mark.parametrize(
    "name",
    [
        "r-unnamed-matrix-4",
        "pandas-matrix-row-numbers",
        "pandas-unnamed-edges-names-3",
        "pandas-unnamed-edges-numbers-4",
    ],
)
def test_a_frame_from_such_a_file_gives_the_same_network(name, index_col):
    path = CASES / f"{name}.csv"
    assert rx.SignedNetwork.from_frame(pd.read_csv(path, index_col=index_col)) == rx.read_network(
        path
    )
