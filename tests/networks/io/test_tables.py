"""Edge lists: what is read, what is reported, and what is refused."""

import datetime
import io

import pytest

import rash_explorer as rx
from tests.networks.samples import CSV, NETWORK, ROWS, lines, workbook

HEAD = "source,target,sign\n"
TIMED = "source,target,sign,time\n"
# More rows than are sampled, so that what follows goes through pandas.
MANY = HEAD + "".join(f"{i},{i + 1},-1\n" for i in range(1000, 1500))


def edges(network):
    return list(network.edges())


@pytest.mark.parametrize("start", [HEAD, MANY], ids=["small", "large"])
@pytest.mark.parametrize("label", ["NA", "null", "007", "+7", "-0", "1e3", "1.50", "True", "N/A"])
def test_labels_survive(read, start, label):
    notices = ["All labels are text"] * (start == MANY and label != "007")
    assert (label, "7", -1) in edges(read(f"{start}{label},7,-1\n", *notices))


@pytest.mark.parametrize("start", [HEAD, MANY], ids=["small", "large"])
@pytest.mark.parametrize("label", [0, -3, 2**63, 10**25])
def test_plain_integers_are_integers(read, start, label):
    network = read(f"{start}{label},7,-1\n")
    assert (label, 7, -1) in edges(network)
    assert {type(node) for node in network.nodes} == {int}


def test_ids_that_pandas_made_floats_are_integers_again(read):
    assert read(HEAD + "1,2.0,1\n2,1.0,-1\n").nodes == (1, 2)
    assert read("1.000e+00 1.200e+01 -1.000e+00\n").nodes == (1, 12)


def test_spellings_that_look_the_same_are_one_label(read):
    text = HEAD + "Jos\xe9 Li,bo,1\nbo,Jose\u0301\xa0Li,-1\n"
    assert read(text).nodes == ("José Li", "bo")
    stray = f"{HEAD}Zoë,Søren,-1\nZoë,".encode() + b"Ren\xe9,1\n"
    assert read(stray, "but for 1 byte").nodes == ("René", "Søren", "Zoë")


@pytest.mark.parametrize("slip", ["Ana", "ana.", "ana;"])
def test_labels_that_differ_by_a_slip_are_reported(read, slip):
    assert read(f"{HEAD}{slip},bo,1\nbo,ana,-1\n", "read as two nodes").n_nodes == 3


@pytest.mark.parametrize("rows", [",ana,1\n,bo,-1\n", "ana,,1\nbo,,-1\n"])
def test_an_empty_column_of_ends_is_named_as_the_cause(read, rows):
    with pytest.raises(rx.InputError, match=r"2 rows without both .* \(lines 2 and 3\)"):
        read(HEAD + rows)


def test_hashtags_are_labels_and_rows_commented_out_are_reported(read):
    assert read(HEAD + "#yes,#no,-1\n#no,bo,1\n# a remark\n").nodes == ("#no", "#yes", "bo")
    text = HEAD + "#ana,bo,1\nbo,cy,-1\n"
    assert read(text, "line 2").nodes == ("bo", "cy")
    assert read(text, comment="").nodes == ("#ana", "bo", "cy")


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ("José", "Müller")),
        ("cp1251", ("Владимир Петров", "Наталья Иванова")),
        ("cp932", ("さくらさん", "たろうくん")),
    ],
)
def test_legacy_code_pages_are_guessed_aloud(read, encoding, names):
    data = f"{HEAD}{names[0]},{names[1]},-1\n".encode(encoding)
    assert read(data, "not UTF-8").nodes == read(data, encoding=encoding).nodes == names


@pytest.mark.parametrize(
    "text",
    [
        "% sym signed\na b -1\n",
        "# Undirected graph: ties\na b -1\n",
        "Source,Target,Type,Weight\na,b,Undirected,-1\n",
        "source,target,sign,directed\na,b,-1,False\n",
    ],
)
def test_a_file_that_says_undirected_gives_both_directions(read, text):
    assert edges(read(text)) == [("a", "b", -1), ("b", "a", -1)]
    assert edges(read(text, directed=True)) == [("a", "b", -1)]


def test_direction_can_differ_by_row_and_a_loop_is_one_edge(read):
    text = "Source,Target,Type,Weight\na,b,Undirected,-1\nb,c,Directed,1\nc,c,Undirected,1\n"
    assert edges(read(text)) == [("a", "b", -1), ("b", "a", -1), ("b", "c", 1), ("c", "c", 1)]


def test_two_mode_konect_ids_do_not_merge(read):
    assert read("% bip signed\n1 1 -1\n", "two sides").nodes == ("L1", "R1")


def test_fewer_rows_than_the_header_promises_are_reported(read):
    read("# Nodes: 3 Edges: 5\n1 2 -1\n", "promises 5 edges")


def test_identical_rows_count_once(read):
    assert edges(read(HEAD + "a,b,-1\na,b,-1\n", "1 repeated row")) == [("a", "b", -1)]


def test_conflicts_name_their_lines_and_the_way_out(read, refuse):
    text = "# ties\n" + HEAD + "a,b,1\n\nb,c,-1\na,b,-0.5\n"
    refuse(text, "'a' → 'b' on lines 3 and 6", 'duplicates="last"|"sum"|"mean"')
    for how, weight in {"last": -0.5, "sum": 0.5, "mean": 0.25}.items():
        assert edges(read(text, duplicates=how))[0] == ("a", "b", weight)
    refuse(MANY + "\n# later\n1000,1001,1\n", "lines 2 and 504")
    refuse("% sym\n1 2 1\n2 1 -1\n", "1 pair", "lines 2 and 3")


def test_rows_that_cancel_leave_their_nodes(read):
    network = read(HEAD + "a,b,0.1\na,b,0.2\na,b,-0.3\nc,d,-1\n", "cancel", duplicates="sum")
    assert (network.n_nodes, network.n_edges) == (4, 1)


@pytest.mark.parametrize(
    ("later", "earlier"),
    [
        ("1706745600", "999999999.5"),
        ("2024-02-01", "2023-12-31T10:00:00+02:00"),
        ("01/02/2024", "31/01/2024"),
        ("02/01/2024", "01/31/2024"),
        ("01.02.2024", "02.01.2024"),
        ('"Feb 1, 2024"', "2 Jan 2024"),
        ("<[1706745600.0]>", "<[5.0]>"),
    ],
)
def test_the_latest_wins(read, later, earlier):
    network = read(f"{TIMED}a,b,-1,{later}\na,b,1,{earlier}\n", "the latest was kept")
    assert edges(network) == [("a", "b", -1)]
    assert network.times.tolist() == [1706745600]


@pytest.mark.parametrize("head", ["", "from to sign date time\n"])
def test_a_date_and_a_time_of_day_may_be_two_columns(read, head):
    text = f"{head}a b -1 2024-02-01 00:10\na b 1 2024-02-01 00:05\n"
    assert read(text, "the latest was kept").times.tolist() == [1706745600 + 600]


def test_a_few_edges_are_not_taken_for_a_title_and_a_matrix(read):
    assert read("a\tb\t1\nb\tc\t\nc\td\t-1\n", "Skipped 1 row").n_nodes == 4


def test_times_settle_nothing_when_equal_missing_or_ambiguous(read, refuse):
    refuse(TIMED + "a,b,-1,5\na,b,1,5\n", "duplicates=")
    refuse(TIMED + "a,b,-1,\na,b,1,5\n", "duplicates=")
    text = TIMED + "a,b,-1,01/02/2024\na,b,1,02/01/2024\nb,c,-1,03/03/2024\n"
    refuse(text, "dayfirst=True")
    assert edges(read(text, "latest", dayfirst=True))[0][2] == -1
    assert edges(read(text, "latest", dayfirst=False))[0][2] == 1
    assert read(TIMED + "a,b,-1,01/02/2024\n", "dayfirst=True").times is None
    assert read(TIMED + "a,b,-1,spring\n", "'spring' on line 2").times is None


@pytest.mark.parametrize("when", [5, 0, -5])
@pytest.mark.parametrize("order", [1, -1], ids=["dated first", "dated last"])
def test_an_undated_row_never_overrules_a_dated_repeat(read, refuse, when, order):
    text = TIMED + "".join([f"a,b,-1,{when}\n", "a,b,1,\n"][::order])
    refuse(text, "lines 2 and 3", "duplicates=")
    network = read(text, duplicates="last")
    assert (edges(network), network.times.tolist()) == ([("a", "b", -1)], [when])
    assert read(text.replace("a,b,1", "a,b,-1"), "repeated row").times.tolist() == [when]


def test_zero_and_empty_signs_are_counted_and_their_nodes_stay(read):
    text = HEAD + "a,b,-1\nb,c,0\nc,d,\nd,e,NA\ne,f\n"
    network = read(text, "Skipped 4 rows with a zero or empty sign (lines 3, 4, 5 and 6)")
    assert (network.n_nodes, network.n_edges) == (6, 1)
    assert read(text, "Skipped 1 row", default_sign=1).n_edges == 4


def test_a_footer_is_no_node_and_leaves_integers_alone(read):
    assert read(CSV + "Total,,-0.5\n", "line 8") == NETWORK
    assert read(HEAD + "1,2,-1\nExported on Monday\n", "line 3").nodes == (1, 2)
    assert read(CSV + "Dee,,\nAsked in May\n", "Kept as isolated: 'Dee'.").n_nodes == 5


def test_codes_for_signs_get_a_warning_whose_advice_works(read):
    text = "a b 1\nb c 2\nc d 1\n"
    read(text, "signs={1: 1, 2: -1}")
    assert [weight for *_, weight in read(text, signs={1: 1, 2: -1}).edges()] == [1, -1, 1]
    read(HEAD + "a,b,1\nb,c,0\n", "Skipped 1 row", "signs={0: -1, 1: 1}")


def test_large_strengths_get_a_warning_whose_advice_works(read):
    text = HEAD + "a,b,10\nb,c,-5\n"
    read(text, "divide_by=10")
    assert read(text, divide_by=10).weights.tolist() == [1, -0.5]


def test_unknown_words_are_never_guessed(read, refuse):
    text = "from,to,relation,weight\na,b,friend,1\nb,c,Hina,0.5\n"
    refuse(text, "'Hina'", "line 3", "signs=")
    assert read(text, signs={"hina": -1}).weights.tolist() == [1, -0.5]


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("source,target\na,b\n", ["default_sign=1"]),
        ("1 2\n2 3\n3 4\n", ["default_sign=1"]),
        (HEAD + "a,b,1\nb,c,-\n", ["'-'", "line 3"]),
        (HEAD + "a,b,yes\n", ["'yes'", "signs="]),
        (HEAD + "a,b,inf\n", ["'inf'", "line 2"]),
        (HEAD + "a,b,1\nb,c,-0,5\n", ["Line 3 has 4 cells"]),
        (MANY + "1,2,-0,5\n", ["Line 502 has 4 cells"]),
        ("1 2 1\n2 3 -1\n3 4 1\nvan Dam 4 -1\n5 6 1\n", ["Line 4 has 4 cells"]),
        (HEAD + '"a,b,1\nb,c,-1\n"c,d,1\n', ["Line 2", "quotation mark"]),
        (MANY + '"a,b,1\nb,c,-1\n"c,d,1\n', ["Line 502", "quotation mark"]),
        ("source;target;weight\na;b;-1.250\n", ["decimal="]),
        ("source\ttarget\tweight\na\tb\t-1,250\n", ["decimal="]),
        ("source,target,sign,weight\na,b,+,-1\n", ["line 2", "sign=False"]),
        ("source,target,sign,sign\na,b,1,-1\n", ["could each be the sign"]),
        ("source,target,rating,score\na,b,-1,-2\n", ["weight="]),
        ("who,whom,where,sign\na,b,c,-1\n", ["source=", "'where'"]),
        (HEAD + "a,b,1\n" + HEAD + "b,c,-1\n", ["'sign'", "line 3"]),
        ("from,to,weight,relation\na,b,-1,friend\nb,c,1,friend\n", ["disagree", "line 2"]),
        ("source,target,positive,negative\na,b,0,1\n", ["'positive' and 'negative'"]),
        ("a b -1 3\nb c 1 2\n", ["weight=4", "time=4"]),
        ("0,1,2\n5,6,1\n6,7,-1\n7,8,1\n8,9,1\n", ["header=True"]),
        ("", ["no rows"]),
        (HEAD, ["no edges"]),
        ("<!DOCTYPE html><html></html>", ["web page"]),
        ('{"nodes": []}', ["JSON"]),
        (b"\xd0\xcf\x11\xe0 old", [".xlsx"]),
        (b"\x80\x04\x95 pickled", ["pickle"]),
    ],
    ids=lambda value: repr(value[-24:]),
)
def test_doubt_is_an_error_that_names_the_way_out(refuse, text, parts):
    refuse(text, *parts)


def test_guesses_are_reported(read):
    assert read(lines("{u},{v},{w}", "who,whom,weight"), "from 'who' to 'whom'") == NETWORK
    assert read(lines("{u},{v},{w}", "from,to,warmth"), "'warmth'") == NETWORK
    assert read("Our class\n" + lines("{u},{v},{w}"), "'Our class'") == NETWORK
    assert read(lines("{u},{v},{w},book", "from,to,sign,source"), "from 'from'") == NETWORK
    assert read(lines("{i},{u},{v},{w}"), "from 'column 2' to 'column 3'") == NETWORK
    assert read('1,2,1\n2,1,1\n1024,2,1\n2,"1,024",-1\n', "'1,024' and '1024'").n_nodes == 4
    assert read(lines("{u},{v},{s},{a}"), "strengths from column 4") == NETWORK
    assert read(lines("{u},{v},{w},met at work"), "'column 4' went unused") == NETWORK


@pytest.mark.parametrize(
    "text", ["u,v,1\nv,w,-1\n", "P1,P2,1\nP2,P3,-1\n", "a friend b\nb foe c\n", "1 2 1\n2 3 -1\n"]
)
def test_a_first_edge_is_not_taken_for_a_header(read, text):
    assert read(text).weights.tolist() == [1, -1]


def test_columns_can_be_given_by_name_or_position(read, refuse):
    text = lines("{w},x,{v},{u}", "p,q,r,s")
    assert read(text, source="S", target=3, weight="p") == NETWORK
    refuse(text, "no column 'z'", "'p', 'q', 'r' and 's'", source="z")
    refuse(text, "no column 0", source=0)
    refuse(text, "two roles", source=1, target="p")


def test_workbooks_choose_their_sheet_or_ask(read, refuse):
    ties = [("source", "target", "weight"), *ROWS]
    assert read(workbook(about=[["A survey"]], ties=ties), "sheet 'ties'") == NETWORK
    waves = workbook(first=ties[:3], second=ties)
    refuse(waves, 'sheet="first"|"second"')
    assert read(waves, layer=2) == NETWORK
    assert read(waves, sheet="Second") == NETWORK


def test_workbook_cells_keep_their_meaning(read):
    rows = [("from", "to", "sign", "date"), (1, 2.0, "-", datetime.datetime(2024, 2, 1))]
    network = read(workbook(ties=rows))
    assert (edges(network), network.times.tolist()) == ([(1, 2, -1)], [1706745600])
    assert read(workbook(ties=[rows[0], ("007", 7, -1)])).nodes == ("007", "7")


def test_read_network_takes_paths_and_open_files_and_warns_at_the_caller(save):
    path = save(CSV + "bo,ana,0\n", "class.csv")
    for file in (path, str(path), io.BytesIO(path.read_bytes()), io.StringIO(CSV + "bo,ana,0\n")):
        with pytest.warns(rx.InputWarning, match="Skipped 1 row") as caught:
            assert rx.read_network(file) == NETWORK
        assert caught[0].filename == __file__
    assert rx.read_network(save(CSV, "class.csv")).name == "class"
    for wrong in (path.parent, path.parent / "absent.csv", 7):
        with pytest.raises(rx.InputError):
            rx.read_network(wrong)


@pytest.mark.parametrize(
    "options",
    [
        {"duplicates": "first"},
        {"format": "json"},
        {"divide_by": 0},
        {"directed": "no"},
        {"delimiter": "::"},
        {"signs": {"a": "b"}},
        {"encoding": "no such"},
    ],
)
def test_bad_options_are_refused(save, options):
    with pytest.raises(rx.InputError):
        rx.read_network(save(CSV), **options)


@pytest.mark.parametrize(
    ("text", "notices"),
    [
        (",a,b,c,Remarks\na,0,1,0,checked\nb,0,0,-0.5,\nc,1,0,0,checked\n", ["'Remarks'"]),
        ("name,class,a,b,c\na,5B,NA,1,0\nb,5B,0,NA,-0.5\nc,6A,1,0,NA\n", ["'class'"]),
        ("class,name,a,b,c\n5B,a,0,1,0\n5B,b,0,0,-0.5\n6A,c,1,0,0\n", ["'class'"]),
        ("c,b,a,\n0,1,0,a\n-0.5,0,0,b\n0,0,1,c\n", []),
    ],
)
def test_a_matrix_may_have_text_beside_it_and_its_labels_in_any_column(read, text, notices):
    assert list(read(text, *notices).edges()) == [("a", "b", 1), ("b", "c", -0.5), ("c", "a", 1)]


def test_a_mistyped_cell_does_not_cost_a_matrix_its_column(refuse):
    refuse(",a,b,c\na,0,1,0\nb,0,0,-o.5\nc,1,0,0\n", "'-o.5'")
