"""Following a message's advice gives the right network, and no message guesses a sign."""

import ast
import re
import warnings

import pandas as pd
import pytest

import rash_explorer as rx
from tests.networks.samples import CASES

# What a user who knows the file fills in for each "…".
MEANINGS = {
    "frend": 1,
    "fiend": -1,
    "admires": 1,
    "despises": -1,
    "not friends": -1,
    "works with": 1,
}
RIGHT = [("Ash", "Birch", 1), ("Birch", "Cedar", -1), ("Cedar", "Ash", 1)]
PAJEK = '*Vertices 3\n1 "Ash"\n2 "Birch"\n3 "Cedar"\n'
UCINET = (
    "DL N=3 NM=2\nLABELS:\nAsh,Birch,Cedar\nLEVEL LABELS:\n{}\nDATA:\n0 1 0 0 0 0 1 0 0\n0 0 0 "
    "0 0 1 0 0 0"
)


def rows(first, second, third, pattern="{0},{1},{2}", head=""):
    cells = zip(RIGHT, (first, second, third), strict=True)
    return head + "".join(pattern.format(u, v, cell) + "\n" for (u, v, _), cell in cells)


def advice(path, name):
    """Return the first value that an error or a warning suggests for an option."""
    with (
        warnings.catch_warnings(action="error"),
        pytest.raises((rx.InputError, rx.InputWarning)) as raised,
    ):
        rx.read_network(path)
    text = re.search(rf'{name}=(\{{.*?\}}|"[^"]*"|\w+)', str(raised.value))[1]
    value = ast.literal_eval(text.replace("…", "None"))
    if isinstance(value, dict):
        assert all((sign is None) == (key in MEANINGS) for key, sign in value.items()), value
        return {key: MEANINGS.get(key, sign) for key, sign in value.items()}
    return value


@pytest.mark.filterwarnings("ignore::rash_explorer.InputWarning")
@pytest.mark.parametrize(
    ("text", "name"),
    [
        (rows("frend", "foe", "friend", head="from,to,sign\n"), "signs"),
        (
            rows(
                "frend", "fiend", "admires", head="from,to,relation,sign\n", pattern="{0},{1},,{2}"
            ),
            "signs",
        ),
        (rows("likes", "despises", "admires"), "signs"),
        (rows("admires", "dislikes", "likes"), "signs"),
        (rows("admires", "dislikes", "likes", "{0},{2},{1}"), "signs"),
        (rows("admires", "despises", "admires", "{0} {2} {1}"), "signs"),
        (rows("frend", -1, 1), "signs"),
        (rows(1, 2, 1), "signs"),
        (UCINET.format("LIKE,DISLIKE"), "signs"),
        (UCINET.format("CLANPOS,CLANNEG"), "signs"),
        (UCINET.format('friends,"not friends"'), "signs"),
        (PAJEK + '*Arcs :1 "works with"\n1 2\n3 1\n*Arcs :2 "hates"\n2 3\n', "signs"),
        (rows("admires", "dislikes", "likes", "{0},{2},{1}", "subject,verb,object\n"), "signs"),
        (rows(10, -10, 10), "divide_by"),
        (rows("1,7", "-1,9", "1,8"), "time"),
        (rows("1,1", "1,-1", "1,1", head="from,to,weight,mood\n"), "sign"),
        (rows(1, 1, 1) + "Birch,Cedar,-1\n", "duplicates"),
        ("Ash,Cedar,Birch\n" + rows(1, -1, 1), "header"),
        (rows("met 1", "met -1", "met 1", "{0} {1} {2}"), "source"),
    ],
    ids=lambda value: repr(value[-28:]),
)
def test_the_advice_gives_the_right_network(save, text, name):
    path = save(text)
    assert list(rx.read_network(path, **{name: advice(path, name)}).edges()) == RIGHT


def test_the_format_settles_a_small_square(read, refuse):
    text = (CASES / "pandas-unnamed-edges-numbers-3.csv").read_text()
    refuse(text, 'format="matrix"|"edges"')
    assert list(read(text, format="edges").edges()) == [(10, 11, 1), (11, 12, -1), (12, 10, 1)]
    assert read(text, "Strengths", format="matrix").n_edges == 9
    square = (CASES / "r-unnamed-matrix-4.csv").read_text()
    assert read(square, format="matrix") == read(square)


def test_a_column_of_relations_is_advised_before_any_guess_about_the_weights(read):
    text = rows("1,admires", "2,despises", "1,admires", head="from,to,weight,relation\n")
    read(text, 'use sign="relation"')
    assert read(text, sign="relation", signs=MEANINGS).weights.tolist() == [1, -2, 1]


def test_a_pivot_table_is_read_on_request():
    frame = pd.DataFrame(RIGHT[:2]).pivot(index=0, columns=1, values=2)
    with pytest.raises(rx.InputError, match=r'different labels.*format="matrix"'):
        rx.SignedNetwork.from_frame(frame)
    assert list(rx.SignedNetwork.from_frame(frame, format="matrix").edges()) == RIGHT[:2]


def test_a_blank_that_is_left_blank_is_refused(read):
    with pytest.raises(rx.InputError, match="Fill in the sign for 'frend'"):
        read(rows("frend", -1, 1), signs={"frend": ...})


def test_a_repeated_header_is_not_offered_a_sign(refuse):
    refuse(rows(1, -1, 1, head="from,to,sign\n") * 2, "line 5", "header is repeated")
