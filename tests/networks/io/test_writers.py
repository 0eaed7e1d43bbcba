"""What is written reads back unchanged, here and elsewhere."""

import csv
import datetime
import io
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rash_explorer as rx
from rash_explorer.networks.io.spreadsheet import escape, unescape, write_csv
from tests.networks.samples import NETWORK

VERSION_1 = rx.SignedNetwork.from_edges(
    [("ana", 7, 0.5, 100), (7, "7", -1), ("=1+1", ("a", 1), -0.25, 200.5)],
    nodes=["alone"],
    attributes={"threshold": {"ana": 0.3}, "team": {7: "red", "7": 2}},
)
AWKWARD = ["=1", "'=1", "-5", "7", "007", "1.0", "NA", "#a", "%a", "//a", " a", "", "a,b", "a # b"]
labels = st.one_of(
    st.sampled_from([*AWKWARD, "source", "target", 'say "hi"', "a\r\nb", "a;b;c", "a\tb\tc", "{}"]),
    st.text(max_size=4),
    st.integers(-3, 9),
    st.floats(allow_nan=False),
    st.tuples(st.integers(0, 2), st.text(max_size=1)),
)
finite = st.floats(allow_nan=False, allow_infinity=False)


@st.composite
def networks(draw):
    nodes = draw(st.lists(labels, min_size=1, max_size=6, unique=True))
    node = st.sampled_from(nodes)
    edges = draw(
        st.dictionaries(st.tuples(node, node), st.tuples(finite.filter(bool), st.none() | finite))
    )
    values = st.dictionaries(node, finite) | st.dictionaries(node, labels | st.booleans())
    attributes = draw(st.dictionaries(st.sampled_from(["threshold", "name", "label"]), values))
    rows = [(*ends, *data) for ends, data in edges.items()]
    return rx.SignedNetwork.from_edges(rows, nodes=nodes, attributes=attributes)


@pytest.mark.filterwarnings("ignore:.*(No edge is hostile|Strengths go up|as two nodes|are text)")
@pytest.mark.filterwarnings("error::rash_explorer.InputWarning")
@pytest.mark.parametrize("name", ["a.CSV.gz", "a.graphml"])
@settings(max_examples=50)
@given(network=networks())
def test_any_network_reads_back_unchanged(tmp_path, name, network):
    rx.write_network(network, tmp_path / name)
    back = rx.read_network(tmp_path / name)
    assert back == network
    assert list(map(type, back.nodes)) == list(map(type, network.nodes))


@pytest.mark.parametrize("name", ["version-1.csv", "version-1.graphml"])
def test_files_of_version_1_open_and_later_ones_are_refused(name, refuse):
    path = Path(__file__).parent / "fixtures" / name
    assert rx.read_network(path) == VERSION_1
    refuse(path.read_text(encoding="utf-8").replace("_v1", "_v2"), "version 2", "Upgrade")


def test_other_programs_see_an_ordinary_file(tmp_path):
    rx.write_network(NETWORK, tmp_path / "a.csv")
    frame = pd.read_csv(tmp_path / "a.csv")
    assert list(frame) == ["Source", "Target", "Type", "Weight"]
    assert list(zip(frame.Source, frame.Target, frame.Weight, strict=True)) == list(NETWORK.edges())
    rx.write_network(NETWORK, tmp_path / "a.graphml")
    assert rx.SignedNetwork.from_networkx(nx.read_graphml(tmp_path / "a.graphml")) == NETWORK


def test_no_cell_starts_like_a_formula(tmp_path):
    texts = ["=1+1", "+x", "-x", "@x", " =x", "\t=x"]
    rx.write_network(rx.SignedNetwork.from_edges([(t, t, 1) for t in texts]), tmp_path / "a.csv")
    frame = pd.DataFrame({"=head": texts, "kind": pd.Categorical(texts)})
    for text in ((tmp_path / "a.csv").read_text(encoding="utf-8"), write_csv(frame)):
        cells = [cell for row in csv.reader(io.StringIO(text)) for cell in row]
        assert "'=1+1" in cells
        assert not [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))]
    assert frame["=head"].tolist() == texts


@given(st.text("'=-a \t", max_size=5))
def test_escaping_has_an_exact_inverse(text):
    assert unescape(escape(text)) == text


def test_a_label_that_cannot_be_kept_is_reported(tmp_path):
    network = rx.SignedNetwork.from_edges([(datetime.date(2024, 1, 31), "a", -1)])
    with pytest.warns(rx.InputWarning, match="saved as text"):
        rx.write_network(network, tmp_path / "a.csv")
    assert rx.read_network(tmp_path / "a.csv").nodes == ("2024-01-31", "a")


def test_a_failed_write_leaves_nothing_behind(tmp_path):
    (tmp_path / "taken.csv").mkdir()
    for name in ("a.xlsx", "absent/a.csv", "taken.csv"):
        with pytest.raises(rx.InputError):
            rx.write_network(NETWORK, tmp_path / name)
    assert [path.name for path in tmp_path.iterdir()] == ["taken.csv"]
