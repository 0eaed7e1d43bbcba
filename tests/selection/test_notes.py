"""No empty or poor answer comes without its reason."""

import math

import pytest

import rash_explorer as rx

from_edges = rx.SignedNetwork.from_edges
TRAP = rx.Rash(rx.load_dataset("greedy-trap"))
BA = rx.load_dataset("ba", n=40)


def said(pick):
    return " ".join(pick.notes)


def test_a_good_answer_has_no_notes():
    pick = rx.select_seeds(rx.Rash(from_edges([("a", "b", -1), ("c", "d", -1)])), 2)
    assert (pick.reduction, pick.notes, pick.thorough_advised) == (100, [], False)


def test_ties_at_infinite_p_name_those_who_share_the_largest_shortfall():
    model = rx.Rash(from_edges([("a", "b", -1), ("c", "d", -1), ("e", "f", -1)]))
    pick = rx.select_seeds(model, 2, objective=rx.Harm(p=math.inf))
    assert pick.reduction == 0
    assert "All 2 picks are mere ties" in said(pick)
    assert "only the largest shortfall counts. It is 0.3, and 2 nodes share it (d, f)" in said(pick)


def test_picks_after_the_last_harm_is_gone_are_ties():
    pick = rx.select_seeds(rx.Rash(from_edges([("a", "b", -1), ("c", "d", 1)])), 3)
    assert pick.notes == [
        "The last 2 picks are mere ties, and change nothing: no harm is left to remove."
    ]
    assert pick.head(1).notes == []


def test_seeds_of_ones_own_that_change_nothing_are_not_called_ties():
    notes = said(rx.evaluate(TRAP, ["Ana"]))
    assert "changes nothing" in notes
    assert "tie" not in notes


def test_a_pick_that_a_later_one_needs_is_no_tie():
    pick = rx.select_seeds(TRAP, 2, candidates=["Ana", "Bo"])
    assert pick.gains[0] == 0 < pick.gains[1]
    assert "tie" not in said(pick)


def test_ties_under_any_objective_point_to_the_thorough_method():
    pick = rx.select_seeds(TRAP, 2, objective=lambda run: 1.0)
    assert "mere ties, and change nothing: no single seed was found to help" in said(pick)
    assert pick.thorough_advised


def test_seeds_that_cannot_spread_say_so():
    pick = rx.select_seeds(rx.Rash(BA, threshold=1.0), 3)
    assert 0 < pick.reduction < 0.05
    assert "Almost no harm is removed, and the ceiling shows" in said(pick)
    assert "lower thresholds" in said(pick)
    assert "Almost no harm" not in said(rx.select_seeds(rx.Rash(BA), 3))


@pytest.mark.parametrize("method", ["greedy", "screened", "celf"])
def test_an_answer_far_below_the_ceiling_names_the_thorough_method(method):
    pick = rx.select_seeds(TRAP, 2, method=method)
    assert pick.thorough_advised
    assert 'try method="thorough"' in pick.notes[-1]
    assert not pick.head(1).thorough_advised  # greedy's first pick is the best single seed
    assert not rx.select_seeds(TRAP, 2, method="thorough").thorough_advised


@pytest.mark.parametrize(("foes", "advised"), [(1, True), (6, False)])
def test_under_oppose_a_rumour_is_worth_turning_only_if_it_hurts(foes, advised):
    """Six listeners hear a misled crowd. Those who are its foes are pushed towards safety."""
    crowd = [(u, v, 1) for u in range(9) for v in range(9) if u != v]
    heard = [(u, v, -1 if v < 10 + foes else 1) for u in range(9) for v in range(10, 16)]
    model = rx.Rash(from_edges([*crowd, *heard]), hostile="oppose", susceptibility=0.5, horizon=10)
    harm = rx.Harm(weights=dict.fromkeys(range(9), 0.01))
    request = {"objective": harm, "negative_seeds": range(4), "candidates": [10, 11]}
    assert ("rumour still prevails" in said(rx.select_seeds(model, 2, **request))) == advised


@pytest.mark.data
def test_the_notes_on_bitcoin_alpha(dataset):
    net = dataset("bitcoin-alpha")
    model = rx.Rash(net)
    hubs = [net.nodes[i] for i in (-net.out_degree).argsort(kind="stable")[:10]]
    ties = rx.select_seeds(model, 5, objective=rx.Harm(p=math.inf))
    assert "All 5 picks are mere ties" in said(ties)
    assert "44 nodes share it" in said(ties)
    assert "No 5 seeds can lower it" in said(ties)
    assert "The rumour still prevails" in said(rx.select_seeds(model, 3, negative_seeds=hubs))
    too_few = rx.select_seeds(model, 3, negative_seeds=hubs, method="thorough")
    assert "A larger k may turn it" in said(too_few)
    assert rx.select_seeds(model, 3).notes == []
