"""Small files that are easy to misread, each with its right reading, and others of their kinds."""

import json
import random

import pytest

from tests.networks.samples import CASES

EXPECTED = json.loads((CASES / "expected.json").read_text("utf-8"))
NOTICES = {
    "arcslist-minus.net": ["minus", "No edge is hostile"],
    "count-line.txt": ["numbers of nodes and edges"],
    "decimal-times-ascending.gexf": ["latest"],
    "decimal-times-descending.gexf": ["latest"],
    "gbk-labels.csv": ["gb18030"],
    "gephi-dynamic-weight.csv": ["latest"],
    "time-marks.net": ["time marks"],
    "time-marks-conflict.net": ["time marks", "the latest was kept"],
}
PAJEK = '*Vertices 3\n1 "Ash"\n2 "Birch"\n3 "Cedar"\n'
TIES = [("Ash", "Birch", 1), ("Birch", "Cedar", -1)]


def case(name):
    return (CASES / name).read_bytes()


def edges(network):
    return list(network.edges())


@pytest.mark.parametrize("name", EXPECTED)
def test_the_right_reading(read, name):
    network = read(case(name), *NOTICES.get(name, []))
    assert list(network.nodes) == EXPECTED[name]["nodes"]
    assert [list(edge) for edge in network.edges()] == EXPECTED[name]["edges"]


@pytest.mark.parametrize(
    ("content", "part"),
    [
        (case("duplicate-vertex.net"), "Vertex 2 is listed twice, on lines 3 and 4"),
        ("<graphml><graph><node id='a'/>\n<node id='a'/></graph></graphml>", "lines 1 and 2"),
        ("<gexf><graph><node id='1'/>\n<node id='1'/></graph></gexf>", "lines 1 and 2"),
        ("graph [ node [ id 1 ]\nnode [ id 1 ] ]", "lines 1 and 2"),
        (case("scenario.json"), "Scenario.load"),
        ("DL NR=2, NC=3\nDATA:\n0 1 0\n1 0 -1\n", "two-mode"),
        (",x,y,z\na,1,-1,0\nb,0,1,-1\n", "rows and columns have different labels"),
        (",V1,V2,V3,V4\n1,0,1,-1,0\n2,1,0,0,-1\n3,-1,1,0,1\n", "not square"),
        (",Ash,Birch,Cedar\n0,0,1,0\n1,1,0,-1\n2,0,0,0\n3,-1,0,0\n", "not square"),
        ("A,B,despises\nB,C,likes\nC,D,dislikes\n", "'despises'"),
        (case("tuple-labels.edgelist"), "labels have spaces"),
        ("(0, 0, 0) (0, 0, 1) 1\n(0, 0, 1) (0, 1, 1) -1\n", "labels have spaces"),
        ("Ana Lee Bo Chen 1\nBo Chen Cy Diaz -1\n", "labels have spaces"),
        ("Team 1 Team 2 1\nTeam 2 Team 3 -1\n", "labels have spaces"),
        ("Lee, Ana Chen, Bo 1\nChen, Bo Diaz, Cy -1\n", "labels have spaces"),
        ("#script.py\n# GMT Mon Jan  1 00:00:00 2024\n# \n0 1 2\n1 2 3\n", "adjacency list"),
        (",a,b,c\na,0,inf,1\nb,-1,0,1\nc,1,1,0\n", "'a' → 'b'). Use a finite number"),
        ("*Vertices 9000000\n*Arcs\n1 2 -1\n", "limit is 2,000,000"),
        ("%%MatrixMarket matrix coordinate real general\n9000000 9000000 1\n1 2 -1\n", "never"),
        ("DL N=9000000 FORMAT=EDGELIST1\nDATA:\n1 2 -1\n", "never mentioned"),
    ],
    ids=lambda value: repr(value[:20]),
)
def test_the_cause_is_named(refuse, content, part):
    refuse(content, part)


def test_a_mistyped_number_of_vertices_is_reported(read):
    text = case("million-vertices.net").replace(b"1000000", b"1000")
    assert read(text, "997 of the 1,000 declared vertices are never mentioned").n_nodes == 1000


def gexf(edge, ids=("0", "1", "2")):
    nodes = "".join(
        f'<node id="{i}" label="{x}"/>' for i, x in zip(ids, ["Ash", "Birch", "Cedar"], strict=True)
    )
    return (
        f'<gexf><graph defaultedgetype="directed">{nodes}<edge source="{ids[0]}" target="{ids[1]}">'
        f'{edge}</edge><edge source="{ids[1]}" target="{ids[2]}" weight="-1"/></graph></gexf>'
    )


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("earlier", "later"),
    [("-5", "-1"), ("999", "1e3"), ("2024-01-01T12:00:00+09:00", "2024-01-01T08:00:00Z")],
)
def test_values_are_ordered_by_time_and_not_as_text(read, earlier, later, order):
    values = [(earlier, -1), (later, 1)][::order]
    edge = "".join(f'<attvalue for="weight" value="{v}" start="{t}"/>' for t, v in values)
    assert edges(read(gexf(edge), "latest")) == TIES
    cell = "; ".join(f"[{time}, {time}, {value})" for time, value in values)
    assert (
        edges(read(f'Source,Target,Weight\nAsh,Birch,"<{cell}>"\nBirch,Cedar,-1\n', "latest"))
        == TIES
    )


def test_a_tie_is_timed_by_when_it_last_began(read):
    text = PAJEK + "*Arcs\n1 2 1 [1-2, 10-*]\n1 2 -1 [9]\n2 3 -1 c Red [4]\n"
    network = read(text, "time marks", "the latest was kept")
    assert (edges(network), network.times.tolist()) == (TIES, [10, 4])
    assert (
        read(gexf('<spell start="10"/><spell start="9" end="9.5"/>'), "end", "latest").times[0]
        == 10
    )
    assert read('*Vertices 2\n1 "a [1]"\n2 b\n*Arcs\n1 2 -1\n').nodes == ("a [1]", "b")


@pytest.mark.parametrize("style", ["{}.00", "-{}", "{}.0e+00", "node_{}", "n0::n{}"])
def test_serial_ids_give_way_to_names(read, style):
    assert edges(read(gexf("", [style.format(i) for i in (1, 2, 3)]))) == TIES


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        (gexf("", "abc"), "kept in the attribute 'label'"),
        (PAJEK + "*Arcs\n1 2 -1\n*Partition side\n*Vertices 3\n1\n2\n1\n", "*Partition"),
        (PAJEK + "*Arcs\n1 2 -1 2001\n", "a value after"),
        (
            "<graphml><graph><edge source='a' target='b'><data key='w'>1</data>"
            "<data key='w'>-1</data></edge></graph></graphml>",
            "several values of 'w'",
        ),
        (
            ",a,b,c\na,NA,1,NA\nb,-1,NA,0\nc,0,1,NA\n",
            "1 cell without a value, such as 'NA' on line 2",
        ),
        ("1,2,1\n2,3,-1\n3,4,1\nNaN,1,1\n", "'NaN' among the numbers"),
        (
            "*Vertices 2\n1 Ana Lee\n2 Bo 0.1 0.2 box ic Red\n*Arcs\n1 2 -1\n",
            "quotes (first on line 2",
        ),
        ("DL N=3 FORMAT=EDGELIST1\nLABELS EMBEDDED\nDATA:\na b -1\n", "promises 3 nodes"),
        ("graph [ node [ id 1 ] edge [ source 1 target 7 weight -1 ] ]", "does not list"),
        ("graph [ edge [ source 1 target 2 weight 1 weight -1 ] ]", "several values of 'weight'"),
        ("graph [ edge [ source 1 target 2 weight -1 data [ sign 1 ] ] ]", "nested values"),
    ],
)
def test_what_is_ignored_is_reported(read, text, notice):
    read(text, notice)


@pytest.mark.parametrize("counts", ["4 5", "4 4 5", "5 4", "6 5"])
@pytest.mark.parametrize("mark", [" ", ",", "\t"])
def test_a_first_line_of_counts_is_no_edge(read, counts, mark):
    text = case("count-line.txt").decode().replace("4 5", counts).replace(" ", mark)
    network = read(text, "Skipped line 1")
    assert (network.nodes, network.n_edges) == ((0, 1, 2, 3), 5)


@pytest.mark.parametrize("counts", ["3 2", "3 3 2"])
def test_a_line_of_counts_is_no_header_of_a_matrix(read, counts):
    assert edges(read(f"{counts}\n1 2 1\n2 3 -1\n", "Skipped line 1")) == [(1, 2, 1), (2, 3, -1)]


def test_counts_that_do_not_fit_are_reported(read):
    text = case("count-line.txt").decode()
    read(text.replace("4 5", "4 9"), "the file has 5 more rows", "Skipped 1 row")
    assert read(text, "Skipped 1 row", header=False).n_nodes == 6
    assert read("3 3\n0 1\n1 2\n2 0\n", "Skipped line 1", default_sign=1).n_edges == 3


@pytest.mark.parametrize(
    "footer", ["Total,6", "TOTAL:,6", "Average,2", "Sum (n=3),6", "Total weight,6", ",6"]
)
def test_the_footer_of_a_node_table_is_no_node(read, footer):
    table = case("nodes-total.csv").replace(b"Total,6", footer.encode())
    network = read(case("ties.csv"), "Skipped", node_table=table)
    assert network.attributes == {"vulnerability": {"Ash": 1, "Birch": 2, "Cedar": 3}}
    assert network.n_nodes == 3


def test_the_sums_of_a_matrix_are_no_node(read):
    rows = ["Ash,0,1,0", "Birch,0,0,-1", "Cedar,-1,0,0"]
    plain = read("\n".join([",Ash,Birch,Cedar", *rows]))
    assert read("\n".join([",Ash,Birch,Cedar", *rows, "Total,-1,1,-1"]), "sums") == plain
    both = [f"{row},{total}" for row, total in zip(rows, (1, -1, -1), strict=True)]
    assert read("\n".join([",Ash,Birch,Cedar,All", *both, "All,-1,1,-1,-1"]), "sums") == plain
    assert read(",Esso,Total\nEsso,0,-1\nTotal,1,0\n").nodes == ("Esso", "Total")


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("gbk", "冬天 北方 春天 河流 王伟 李娜 张敏 刘洋 陈静 杨军 黄磊 赵丽 高山 大海"),
        ("big5", "冬天 北方 春天 河流 王偉 李娜 張敏 劉洋 陳靜 楊軍 黃磊 趙麗 高山 大海"),
        ("cp949", "겨울 북쪽 바다 하늘 김민준 이서연 박지훈 최수빈 정예은 강도윤 조현우 윤지아"),
        ("cp932", "佐藤 鈴木 高橋 田中 伊藤 渡辺 山本 中村 小林 加藤 さくら たろう"),
    ],
)
def test_east_asian_code_pages_are_told_apart(read, encoding, words):
    chance = random.Random(0)
    for _ in range(10):
        a, b, c, d = names = chance.sample(words.split(), 4)
        data = f"source,target,sign\n{a},{b},1\n{b},{c},-1\n{c},{d},1\n".encode(encoding)
        assert set(read(data, "not UTF-8").nodes) == set(names)


@pytest.mark.parametrize(
    "text",
    [
        "dl n=3 format=edgelist1\nlabels embedded:\ndata:\nAsh Birch\nBirch Cedar -1\n",
        "dl n 3\nlabels:\nAsh,Birch,Cedar\ndata:\n0 1 0\n0 0 -1\n0 0 0\n",
        PAJEK + '*Arcs "likes"\n1 2\n*Arcs "is an enemy of"\n2 3\n',
        ",weight,weight,weight\ntarget,Ash,Birch,Cedar\nsource,,,\nAsh,,1,\nBirch,,,-1\nCedar,,,\n",
        "subject,verb,object\nAsh,likes,Birch\nBirch,hates,Cedar\n",
        gexf("").replace('source="1"', 'source="1.0"').replace('id="2"', 'id="2.0"'),
    ],
    ids=lambda text: repr(text[:20]),
)
def test_other_dialects(read, text):
    assert edges(read(text, directed=True)) == TIES


@pytest.mark.parametrize("ids", [("1e+05", "2", "3"), ("1.000e+05", "2.000e+00", "3.000e+00")])
def test_ids_as_r_and_numpy_write_them_are_integers(read, ids):
    network = read("{0} {1} 1\n{1} {2} -1\n{2} {0} 1\n".format(*ids))
    assert edges(network) == [(2, 3, -1), (3, 100_000, 1), (100_000, 2, 1)]


def test_a_first_row_that_may_be_an_edge_is_quoted(read):
    read("Fir,Yew,despises\nBirch,Cedar,likes\nCedar,Elm,dislikes\n", "'despises') is an edge")


def test_signs_that_match_nothing_are_reported(read):
    read(case("ties.csv"), "no effect: no edge has 'frend'", signs={"frend": 1})


@pytest.mark.parametrize("order", [1, -1])
def test_an_undated_row_is_neither_older_nor_newer_than_a_dated_repeat(read, refuse, order):
    def text(*rows):
        return "\n".join(["source,target,sign,time", *rows[::order]])

    refuse(text("a,b,-1,10", "a,b,1,"), "no time says which is latest", "lines 2 and 3")
    refuse(text("a,b,-1,10", "a,b,1,5", "a,b,1,"), "no time says which is latest")
    for time in (10, -10):
        last = read(text(f"a,b,-1,{time}", "a,b,1,"), duplicates="last")
        assert (edges(last), last.times.tolist()) == ([("a", "b", -1)], [time])
    assert read(text("a,b,-1,10", "a,b,-1,"), "counted once").times.tolist() == [10]
