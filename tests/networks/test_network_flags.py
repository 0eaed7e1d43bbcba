"""The NETWORK argument."""

import argparse
import re
import shlex

import pytest

import rash_explorer as rx
from rash_explorer.cli.network_flags import add_network_arguments, open_network
from rash_explorer.networks.datasets.toys import TOYS
from tests.networks.samples import CASES


def opened(*words):
    parser = argparse.ArgumentParser()
    add_network_arguments(parser)
    return open_network(parser.parse_args(map(str, words)))


def test_names_give_datasets():
    toy = next(iter(TOYS))
    assert opened(toy) == TOYS[toy]()
    shaped = opened("ba", "--ba-nodes", 20, "--p-supportive", 0.2, "--ba-rng", 3)
    assert shaped == rx.load_dataset("ba", n=20, p_supportive=0.2, rng=3)


@pytest.mark.filterwarnings("error::rash_explorer.InputWarning")
@pytest.mark.parametrize(
    ("text", "flag", "weights"),
    [
        ("a,b,1\na,b,-1\n", r"--duplicates last", [-1]),
        ("a b 1\nb c 2\n", r"--signs \S+\d", [1, -1]),
        ("a,b,10\nb,c,-5\n", r"--divide-by \d+", [1, -0.5]),
        ("source,target\na,b\n", r"--default-sign 1", [1]),
        ("a b -1 3\nb c 1 2\n", r"--weight none", [-1, 1]),
        (",a,b,c\na,0,0,0\nb,-1,0,0\nc,0,1,0\n", r"--undirected", [-1, -1, 1, 1]),
    ],
)
def test_a_message_names_a_flag_that_works(save, text, flag, weights):
    path = save(text)
    with pytest.raises((rx.InputError, rx.InputWarning), match=flag) as problem:
        opened(path)
    advice = shlex.split(re.search(flag, str(problem.value))[0])
    assert opened(path, *advice).weights.tolist() == weights


def test_a_sign_that_cannot_be_told_is_left_to_fill_in(save):
    path = save("a,b,1\nb,c,-\n")
    with pytest.raises(rx.InputError, match="--signs='-=…'"):
        opened(path)
    with pytest.raises(rx.InputError, match="Fill in the sign for '-'"):
        opened(path, "--signs=-=…")
    assert opened(path, "--signs=-=-1").weights.tolist() == [1, -1]


def test_a_layer_is_chosen_by_name_or_number(save):
    path = save((CASES / "two-networks.paj").read_text())
    with pytest.raises(rx.InputError, match=r"'Spring' and 'Autumn'.* with --layer"):
        opened(path)
    assert [opened(path, "--layer", one).n_edges for one in ("Spring", 2)] == [2, 3]


def test_flags_reach_the_reader(save):
    ties, nodes = save("x\ty\tz\n-1\t1\t2\n"), save("id,name\n1,Ana\n2,Bo\n", "nodes")
    flags = ["--source", 3, "--target", "y", "--sign", "x", "--delimiter", "tab"]
    assert list(opened(ties, *flags, "--node-table", nodes).edges()) == [("Bo", "Ana", -1)]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["epinion"], "Did you mean epinions"),
        (["ba", "--undirected"], "--undirected applies to files"),
        (["absent.csv", "--ba-nodes", 9], "'ba' network only"),
    ],
)
def test_mistakes_are_named(words, message):
    with pytest.raises(rx.InputError, match=message):
        opened(*words)
