"""The thorough method, against greedy, the heuristics and brute force."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import combinations, pairwise
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rash_explorer as rx
from rash_explorer.selection.set_search import exhaustive
from tests import oracle

RIVALS = ["greedy", "high-degree", "degree-discount", "targeted-protection", "reactive"]
OBJECTIVES = [rx.Harm(), rx.Harm(p=3), rx.Harm(p=np.inf), rx.Influence(), rx.Blocking()]


def without_trying_every_set():
    """Make a small network take the route of a large one."""
    return mock.patch.object(exhaustive, "WORK_BUDGET", 0)


@contextmanager
def greedy_and_only(stage):
    """Leave out the other stages of the search, any of which might make up for a fault in this."""
    others = {name: lambda *_: [] for name in {"tipping_sets", "swaps"} - {stage}}
    module = "rash_explorer.selection.methods.thorough"
    with without_trying_every_set(), mock.patch.multiple(module, _HEURISTICS=(), **others):
        yield


def thorough(model, k, **options):
    return rx.select_seeds(model, k, method="thorough", **options)


def cost(pick):
    """Return the last value, turned so that lower is better."""
    return pick.values[-1] * (-1 if isinstance(pick.objective, rx.Influence) else 1)


def at_most(value):
    return value + 1e-9 * abs(value) + 1e-15


class Echo(rx.Model):
    def step(self, state, t):
        return np.tanh(state @ self.network.to_scipy())


class Leaky(rx.Rash):
    def step(self, state, t):
        return 0.9 * super().step(state, t)


def unrest(run):
    return float(abs(np.diff(run.states, axis=0)).sum() - 3 * run.states[-1].sum())


def crowd(*names):
    """Return a model and rumour in which it takes three seeds to turn each named crowd.

    A crowd of eight agree with each other, and 20 vulnerable followers listen to them. Two of the
    eight start the rumour. Each of the loners gains from its own seed, which distracts greedy.
    """
    edges = [("troll", f"loner {i}", -0.01) for i in range(8)]
    for name in names:
        members = [f"{name} {i}" for i in range(8)]
        edges += [(u, v, 0.6) for u in members for v in members if u != v]
        edges += [(members[i % 8], f"{name} follower {i}", -1.0) for i in range(20)]
    net = rx.SignedNetwork.from_edges(edges)
    adaptation = [0.0 if node.startswith(("loner", "troll")) else 0.5 for node in net.nodes]
    model = rx.Rash(net, adaptation=adaptation, threshold=0.1, horizon=20)
    return model, [f"{name} {i}" for name in names for i in range(2)]


@settings(max_examples=40)
@given(oracle.cases(8, 30), st.sampled_from(OBJECTIVES), st.integers(1, 5), st.booleans())
def test_it_is_never_worse_than_greedy_or_the_heuristics(case, objective, k, rumour):
    model = case.model()
    request = {"objective": objective, "seeds": [2], "negative_seeds": [0, 1][: 2 * rumour]}
    with without_trying_every_set():
        pick = thorough(model, k, **request)
    for method in RIVALS:
        rival = rx.select_seeds(model, k, method=method, **request).best_prefix
        assert cost(pick) <= at_most(cost(rival)), method
    request["fixed_seeds"] = request.pop("seeds")
    assert len(set(pick.seeds)) == len(pick.seeds) <= k
    np.testing.assert_allclose(pick.values, rx.evaluate(model, pick.seeds, **request).values)


@settings(max_examples=40)
@given(oracle.cases(5, 8), st.sampled_from([1, 3, np.inf]), st.integers(0, 3), st.booleans())
def test_it_is_optimal_on_small_networks_and_claims_so_only_when_it_is(case, p, k, rumour):
    sources = [0] if rumour else []

    def harm(seeds):
        return oracle.harm(case, oracle.rash(case, seeds, sources)[-1], p)

    best = oracle.optimum(case.nodes[len(sources) :], k, harm)
    request = {"objective": rx.Harm(p=p), "negative_seeds": sources}
    pick = thorough(case.model(), k, **request)
    assert pick.optimal
    assert harm(pick.seeds) == pytest.approx(best, abs=1e-12)
    with without_trying_every_set():
        others = [thorough(case.model(), k, **request), rx.select_seeds(case.model(), k, **request)]
    for other in others:
        assert not other.optimal or harm(other.seeds) == pytest.approx(best, abs=1e-12)


@pytest.mark.parametrize("objective", ["harm", "influence", "blocking", unrest])
@pytest.mark.parametrize(
    "build",
    [Echo, Leaky, rx.PID, rx.Rash, lambda net, horizon: rx.Rash(net, hostile="oppose", horizon=4)],
    ids=["own model", "changed rule", "baseline", "relay", "oppose"],
)
def test_every_kind_of_model_and_objective(build, objective):
    model = build(rx.load_dataset("ba", n=8, rng=2), horizon=3)
    request = {"objective": objective, "negative_seeds": [0]}
    sets = [seeds for size in range(3) for seeds in combinations(range(1, 8), size)]
    best = min(cost(rx.evaluate(model, list(seeds), **request)) for seeds in sets)
    pick = thorough(model, 2, **request)
    assert (pick.optimal, cost(pick)) == (True, pytest.approx(best))
    with without_trying_every_set():
        pick = thorough(model, 3, **request)
    for method in RIVALS:
        assert cost(pick) <= at_most(cost(rx.select_seeds(model, 3, method=method, **request)))


@pytest.mark.parametrize("names", [["red"], ["red", "blue"]])
def test_it_turns_each_cascade_that_greedy_cannot_dent(names):
    model, rumour = crowd(*names)
    k = 3 * len(names) + 1
    greedy = rx.select_seeds(model, k, negative_seeds=rumour)
    assert all(seed.startswith("loner") for seed in greedy.seeds)
    with greedy_and_only("tipping_sets"):
        pick = thorough(model, k, negative_seeds=rumour)
    kinds = sorted(seed.split()[0] for seed in pick.seeds)
    assert kinds == sorted(3 * names + ["loner"])  # the fewest that turn it, and one to spare
    assert greedy.reduction < 10 < 85 < pick.reduction


def test_blockers_turn_a_cascade_too():
    model, message = crowd("red")
    model = model.replace(
        network=rx.SignedNetwork.from_edges(
            [(f"red {i}", f"red {j}", -0.6) for i in range(8) for j in range(8) if i != j],
            nodes=model.network.nodes,
        )
    )
    request = {"objective": "blocking", "seeds": message}
    with greedy_and_only("tipping_sets"):
        pick = thorough(model, 3, **request)
    assert pick.values[-1] < -7 < 0 < pick.values[0]


def test_swaps_escape_the_trap_that_greedy_falls_into():
    model = rx.Rash(rx.load_dataset("greedy-trap"))
    with greedy_and_only("swaps"):
        assert sorted(thorough(model, 2).seeds) == ["Ana", "Bo"]
    assert sorted(rx.select_seeds(model, 2).seeds) != ["Ana", "Bo"]


@pytest.mark.parametrize("budget", [0, exhaustive.WORK_BUDGET])
def test_it_leaves_seeds_unspent_only_if_any_one_more_does_harm(budget, monkeypatch):
    monkeypatch.setattr(exhaustive, "WORK_BUDGET", budget)
    model = rx.Scenario.from_dataset("backfire").model()
    k = model.network.n_nodes
    pick = thorough(model, k)
    assert len(pick.seeds) < k
    assert not pick.interrupted
    assert f"It uses {len(pick.seeds)} of the {k} seeds allowed" in pick.notes[0]
    for node in set(model.network.nodes) - set(pick.seeds):
        assert rx.evaluate(model, [*pick.seeds, node]).reduction < pick.reduction


def test_the_best_among_candidates_is_not_called_optimal():
    model = rx.Rash(rx.load_dataset("greedy-trap"))
    others = [node for node in model.network.nodes if node != "Ana"]
    pick = thorough(model, 2, candidates=others)
    assert "Ana" not in pick.seeds
    assert not pick.optimal
    assert f"The best set among {len(others)} candidates. Other nodes may do better." in pick.notes


def test_a_large_search_keeps_to_its_candidates():
    model, rumour = crowd("red")
    allowed = [node for node in model.network.nodes if node not in ("red 2", "red 3", "loner 0")]
    with without_trying_every_set():
        pick = thorough(model, 4, negative_seeds=rumour, candidates=allowed)
    assert set(pick.seeds) <= set(allowed)
    assert pick.reduction > 85


def test_the_first_seeds_of_an_optimal_set_are_not_called_optimal():
    pick = thorough(rx.Rash(rx.load_dataset("greedy-trap")), 2)
    assert (pick.optimal, pick.head(1).optimal) == (True, False)


@pytest.mark.parametrize("hostile", ["relay", "oppose"])
def test_threads_back_ends_and_executors_give_the_same_seeds(hostile, monkeypatch):
    model = rx.Rash(rx.load_dataset("ba", n=60), hostile=hostile, horizon=10)
    monkeypatch.setattr(exhaustive, "WORK_BUDGET", 5e6)

    def seeds(threads, **options):
        monkeypatch.setenv("RASH_EXPLORER_THREADS", str(threads))
        return thorough(model, 5, negative_seeds=[0, 1, 2], **options).seeds

    expected = seeds(1, backend="numba")
    assert seeds(3, backend="numba", rng=7) == seeds(1, backend="numpy") == expected
    with ThreadPoolExecutor(2) as pool, mock.patch.object(pool, "submit", wraps=pool.submit) as spy:
        assert seeds(1, executor=pool) == expected
    assert spy.called


@pytest.fixture(params=[0, exhaustive.WORK_BUDGET], ids=["beyond greedy", "every set"])
def search(request, monkeypatch):
    """Return a search by either route, which reports its progress at every opportunity."""
    monkeypatch.setattr(exhaustive, "WORK_BUDGET", request.param)
    monkeypatch.setattr("rash_explorer.selection.progress._INTERVAL", 0)
    model = rx.Rash(rx.load_dataset("ba", n=16), horizon=8)
    return lambda progress: thorough(model, 3, negative_seeds=[0, 1], progress=progress)


def test_progress_and_the_best_set_only_move_forwards(search):
    seen = []
    pick = search(seen.append)
    for before, after in pairwise(seen):
        assert before.fraction <= after.fraction
        assert cost(after.selection) <= at_most(cost(before.selection))
    assert len({progress.fraction for progress in seen}) > 5
    assert (seen[-1].fraction, seen[-1].selection.seeds) == (1, pick.seeds)


def test_an_interrupt_returns_the_best_set_so_far(search):
    everything = []
    search(everything.append)
    for reports in np.linspace(1, len(everything) - 3, 8).astype(int):
        seen = []

        def stop(progress, seen=seen, reports=reports):
            seen.append(progress.selection)
            if len(seen) == reports:
                raise KeyboardInterrupt

        pick = search(stop)
        assert pick.interrupted
        assert pick.seeds == seen[-1].seeds
        assert pick.notes[0].startswith("Stopped early")
        again = rx.evaluate(pick.model, pick.seeds, negative_seeds=[0, 1])
        np.testing.assert_allclose(pick.values, again.values)
    assert pick.reduction > 0


# The last figure is what a plain search for tipping sets, written apart from ours, removes.
@pytest.mark.data
@pytest.mark.parametrize(
    ("hubs", "k", "plain"), [(10, 10, 62.5), (10, 20, 65.4), (15, 20, 64.1), (None, 10, 62.0)]
)
def test_it_turns_rumours_on_bitcoin_alpha(dataset, hubs, k, plain):
    net = dataset("bitcoin-alpha")
    sources = np.argsort(-net.out_degree, kind="stable")[:hubs]
    if hubs is None:
        sources = np.random.default_rng(0).choice(net.n_nodes, 100, replace=False)
    pick = thorough(rx.Rash(net), k, negative_seeds=[net.nodes[i] for i in sources])
    assert pick.reduction >= 0.995 * plain
    assert not pick.optimal
