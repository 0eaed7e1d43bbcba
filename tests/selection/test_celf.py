"""CELF against its worked example and against the textbook version with a heap."""

import heapq
import math
from types import SimpleNamespace

import numpy as np
import pytest

import rash_explorer as rx
from rash_explorer.selection.methods import celf as lazy
from rash_explorer.selection.scoring.losses import Shortfall
from tests.small_networks import from_edges, random_network


def test_celf_misses_a_gain_that_grows():
    def value(chosen):
        return sum((3, 2, 1)[node] for node in chosen) + 5 * ({0, 2} <= set(chosen))

    picks = []
    problem = SimpleNamespace(
        picks=picks,
        start=np.zeros(3),
        candidates=np.arange(3),
        loss=Shortfall(np.ones(3), np.ones(3)),
        remaining=lambda: np.setdiff1d(np.arange(3), picks),
        score=lambda chosen: -float(value(chosen)),
        scores=lambda nodes: -np.array([value([*picks, node]) for node in nodes], dtype=float),
    )
    search = lazy.celf(problem)
    picks.append(next(search))
    assert -problem.scores(problem.remaining()).min() == 9  # greedy's second round
    picks.append(next(search))
    assert value(picks) == 5


def textbook_celf(model, harm, k):
    def gain(chosen, node):
        return round(harm(model.simulate(chosen)) - harm(model.simulate([*chosen, node])), 11)

    chosen = []
    heap = sorted((-gain([], node), node, 0) for node in model.network.nodes)
    while len(chosen) < k:
        _, node, scored_in = heapq.heappop(heap)
        if scored_in == len(chosen):
            chosen.append(node)
        else:
            heapq.heappush(heap, (-gain(chosen, node), node, len(chosen)))
    return chosen


@pytest.mark.parametrize("hostile", ["relay", "oppose"])
@pytest.mark.parametrize("p", [1, 2, math.inf])
@pytest.mark.parametrize("rng", range(4))
def test_batches_keep_the_textbook_picks(hostile, p, rng):
    model = rx.Rash(random_network(rng, n=40, density=0.04), hostile=hostile, horizon=4)
    pick = rx.select_seeds(model, 6, objective=rx.Harm(p), method="celf")
    assert pick.seeds == textbook_celf(model, rx.Harm(p), 6)


@pytest.mark.parametrize("p", [1, 2, 5000])
def test_celf_is_greedy_where_gains_never_grow(p):
    model = rx.Rash(from_edges([], nodes=range(6)))
    harm = rx.Harm(p, weights=1, safety=[0.2, 0.9, 0.5, 0.5, 0, 0.7])
    assert rx.select_seeds(model, 6, objective=harm, method="celf").seeds == [1, 5, 2, 3, 0, 4]
