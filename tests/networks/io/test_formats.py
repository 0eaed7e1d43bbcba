"""Matrices and graph formats."""

import networkx as nx
import pytest

import rash_explorer as rx
from tests.networks.samples import VOTES, written

MIXED = [("a", "b", -1), ("b", "a", -1), ("b", "c", 1)]


def edges(network):
    return list(network.edges())


def test_a_small_square_is_a_matrix_or_edges_by_its_content(read, refuse):
    assert edges(read("0 1 -1\n1 0 0\n0 0 0\n")) == [(0, 1, 1), (0, 2, -1), (1, 0, 1)]
    assert edges(read("1 2 1\n2 3 -1\n1 3 1\n")) == [(1, 2, 1), (1, 3, 1), (2, 3, -1)]
    assert read("1 -1 0\n-1 1 0\n0 0 1\n").n_edges == 5
    doubtful = "1 0 -1\n0 1 1\n1 1 1\n"
    refuse(doubtful, 'format="matrix"|"edges"')
    assert (read(doubtful, format="matrix").n_edges, read(doubtful, format="edges").n_edges) == (
        7,
        3,
    )


def test_a_matrix_may_have_signs_and_a_crossed_out_diagonal(read):
    assert edges(read(",a,b,c\na,-,-,\nb,-,-,+\nc,,,x\n")) == MIXED


def test_a_triangle_is_reported(read):
    text = ",a,b,c\na,0,0,0\nb,-1,0,0\nc,0,1,0\n"
    assert read(text, "directed=False").n_edges == 2
    assert read(text, directed=False).n_edges == 4


def test_an_incomplete_matrix_is_not_taken_for_edges(read, refuse):
    refuse("0,1,-1,1\n1,0,1,1\n-1,1,0,1\n", "3 rows of up to 4 cells")
    text = ",a,b,c\na,0,-1,0\nb,1,0,1\nd,1,0,0\n"
    refuse(text, "'c' and 'd'", 'format="matrix"')
    assert read(text, format="matrix").nodes == ("a", "b", "c", "d")


def test_a_matrix_larger_than_the_sample_is_read_whole(read):
    size = 400
    rows = (
        ",".join("-1" if j == (i + 1) % size else "0" for j in range(size)) for i in range(size)
    )
    assert edges(read("\n".join(rows))) == [(i, (i + 1) % size, -1) for i in range(size)]


def test_graphml_with_defaults_mixed_edges_and_igraph_names(read):
    network = read("""<?xml version="1.0"?>
        <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
        <key id="s" for="edge" attr.name="sign" attr.type="int"><default>-1</default></key>
        <key id="n" for="node" attr.name="name" attr.type="string"/>
        <key id="t" for="node" attr.name="threshold" attr.type="double"/>
        <graph edgedefault="undirected">
        <edge source="n0" target="n1"/>
        <edge source="n1" target="n2" directed="true"><data key="s">1</data></edge>
        <node id="n0"><data key="n">a</data><data key="t">0.3</data></node>
        <node id="n1"><data key="n">b</data></node><node id="n2"><data key="n">c</data></node>
        <node id="n3"><data key="n">alone</data></node></graph></graphml>""")
    assert edges(network) == MIXED
    assert "alone" in network
    assert network.attributes == {"threshold": {"a": 0.3}}


def test_gexf_as_gephi_writes_it(read):
    network = read("""<gexf xmlns="http://gexf.net/1.3"><graph defaultedgetype="directed">
        <nodes><node id="0" label="a"/><node id="1" label="b"/><node id="2" label="c"/></nodes>
        <edges><edge source="0" target="1" type="mutual" weight="-1.0"/>
        <edge source="1" target="2"/></edges></graph></gexf>""")
    assert edges(network) == MIXED


@pytest.mark.parametrize("writer", [nx.write_graphml, nx.write_gexf, nx.write_gml, nx.write_pajek])
def test_sign_attributes_and_parallel_edges(read, refuse, writer):
    graph = nx.MultiGraph([(1, 2, {"sign": "-"}), (2, 3, {"sign": "+"})])
    graph.add_node(9)
    network = read(written(lambda file: writer(graph, file)))
    assert network.nodes == (1, 2, 3, 9)
    assert edges(network) == [(1, 2, -1), (2, 1, -1), (2, 3, 1), (3, 2, 1)]
    graph.add_edge(1, 2, sign="+")
    refuse(written(lambda file: writer(graph, file)), "1 → 2 on lines", "duplicates=")


def test_gml_exponents_and_shared_labels(read):
    text = """Creator "igraph" graph [ directed 1
        node [ id 0 label "Jo" ] node [ id 1 label "Jo" graphics [ x 1 ] ]
        edge [ source 0 target 1 value -1e-05 ] ]"""
    assert edges(read(text, "named 'Jo'")) == [("Jo (0)", "Jo (1)", -1e-05)]


@pytest.mark.parametrize(
    "ties",
    [
        "*Edges\n1 2 -1 c Red w 3\n*Arcs\n2 3\n",
        '*Edgeslist :1 "foes"\n1 2\n*Arcslist :2 "friends"\n2 3\n',
        "*Matrix\n0 -1 0\n-1 0 1\n0 0 0\n",
        '*Edges :1 "dislikes"\n1 2 1\n*Arcs :2 "likes"\n2 3 1\n',
    ],
)
def test_pajek_sections(read, ties):
    assert edges(read(f'% ours\n*Vertices 3\n1 "a" 0.1 0.2\n2 b\n3 "c"\n{ties}')) == MIXED


def test_matrix_market_symmetries(read):
    head = "%%MatrixMarket matrix coordinate real {}\n% note\n3 3 1\n2 1 -0.5\n"
    assert edges(read(head.format("symmetric"))) == [(1, 2, -0.5), (2, 1, -0.5)]
    assert edges(read(head.format("skew-symmetric"))) == [(1, 2, 0.5), (2, 1, -0.5)]
    assert read(head.format("general")).nodes == (1, 2, 3)
    array = "%%MatrixMarket matrix array real symmetric\n3 3\n0\n0\n-1\n1\n0\n0\n"
    assert edges(read(array)) == [(1, 3, -1), (2, 2, 1), (3, 1, -1)]


def test_ucinet_layers_must_be_named(read, refuse):
    text = "DL N=2 NM=2\nLABELS:\na\nb\nLEVEL LABELS:\nLIKE\nNEG\nDATA:\n0 1\n0 0\n0 0\n2 0\n"
    refuse(text, "UCINET DL", "signs={'LIKE': 1, 'NEG': -1}")
    assert edges(read(text, signs={"like": 1, "NEG": -1})) == [("a", "b", 1), ("b", "a", -2)]


def test_wiki_votes_keep_the_latest_of_each_pair(read):
    network = read(VOTES, "without both a source", "zero or empty")
    assert network.nodes == ("Ana", "Bo", "Cy", "Dee")
    assert edges(network) == [("Ana", "Bo", -1), ("Cy", "Bo", 1)]
    assert network.times[0] == 1141290900


@pytest.mark.parametrize(
    ("text", "part"),
    [
        ("<graphml><graph><edge source='a' target='b'/></graph></graphml>", "default_sign=1"),
        ("<graphml><graph><node id='a'/>", "cut short"),
        ("<graphml><graph/>\n<graph/></graphml>", "2 networks"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedge"),
        ("graph [ node [ id 1 ]", "cut short"),
        ("*Vertices 2\n*Arcs\n1 3 -1\n", "Line 3"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 -1\n", "promises 2"),
        ("%%MatrixMarket matrix coordinate real general\n2 3 1\n1 2 -1\n", "square"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n0 2 -1\n", "Line 3"),
        ("DL n=2 format=nodelist1\ndata:\n1 2 -1\n", "UCINET"),
    ],
)
def test_faults_are_named(refuse, text, part):
    refuse(text, part)


def test_text_that_looks_like_code_stays_text(save, tmp_path):
    marker = tmp_path / "ran"
    with pytest.raises(rx.InputError):
        rx.read_network(save(f"a b {{'weight': open('{marker}', 'w')}}\n"))
    assert not marker.exists()
