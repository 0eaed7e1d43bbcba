"""The screened method comes close to greedy from few runs."""

import numpy as np
import pytest

import rash_explorer as rx
from rash_explorer.selection.methods import screened
from rash_explorer.selection.scoring.subnetwork import Answer
from tests.oracle import random_case
from tests.selection.counting import counted_trials


@pytest.fixture(autouse=True)
def short_lists(monkeypatch):
    """Screen these small networks as a large one would be."""
    monkeypatch.setattr(screened, "_SHORTLIST_WORK", 0)


@pytest.mark.parametrize("hostile", ["relay", "oppose"])
@pytest.mark.parametrize(("seed", "p"), [(1, 1), (2, 2)])
def test_it_keeps_nearly_all_of_greedys_reduction(hostile, seed, p):
    model = random_case(seed, 900, horizon=20, hostile=hostile).model()
    request = {"objective": rx.Harm(p=p), "backend": "numba"}
    pick = rx.select_seeds(model, 6, method="screened", **request)
    assert pick.reduction >= 0.99 * rx.select_seeds(model, 6, **request).reduction > 0
    assert pick.values[-1] == pytest.approx(request["objective"](pick.simulate()), rel=1e-12)


@pytest.mark.data
def test_one_wide_round_and_a_few_lists_are_enough(dataset):
    model = rx.Rash(dataset("bitcoin-alpha"), hostile="oppose")
    with counted_trials() as runs:
        pick = rx.select_seeds(model, 20, method="screened")
    assert pick.seeds[0] == rx.select_seeds(model, 1).seeds[0]
    assert sum(runs.values()) < model.network.n_nodes


@pytest.mark.data
@pytest.mark.parametrize(
    ("name", "settings", "harm", "k"),
    [
        pytest.param("alpha", {"rng": 555, "threshold": 0.37}, (1, 0.13), 1, id="a slow cascade"),
        pytest.param("otc", {"rng": 916}, (1, 0.15), 3, id="a harmful node turns helpful"),
        pytest.param("alpha", {"rng": 409, "threshold": 0.13}, (2, 0.74), 4, id="a tipping point"),
    ],
)
def test_it_finds_picks_that_no_estimate_foresees(dataset, name, settings, harm, k):
    model = rx.Rash(dataset(f"bitcoin-{name}"), hostile="oppose", **settings)
    objective = rx.Harm(p=harm[0], beta=harm[1])
    quick = rx.select_seeds(model, k, objective=objective, method="screened")
    assert quick.seeds == rx.select_seeds(model, k, objective=objective).seeds


@pytest.mark.parametrize(("adaptation", "runs_everyone"), [(0.02, False), (0.4, True)])
def test_it_runs_everyone_where_only_tipping_gains(adaptation, runs_everyone):
    model = random_case(1, 900, horizon=20, hostile="oppose").model().replace(adaptation=adaptation)
    counts = []
    for method in ("screened", "greedy"):
        with counted_trials() as runs:
            rx.select_seeds(model, 3, method=method, backend="numba")
        counts.append(runs)
    assert (counts[0] == counts[1]) == runs_everyone


def test_in_haste_it_takes_no_extra_care_and_afterwards_it_does_again():
    model = random_case(1, 900, horizon=20, hostile="oppose").model().replace(adaptation=0.4)

    def runs():
        with counted_trials() as counts:
            rx.select_seeds(model, 3, method="screened", backend="numba")
        return counts[Answer.SCORES]

    before = runs()
    with screened.in_haste():
        assert runs() < before
    assert runs() == before


def test_a_network_of_any_size_gets_a_wide_first_round(monkeypatch):
    monkeypatch.setattr(screened, "_WIDE_LIST_WORK", 0)
    with counted_trials() as runs:
        rx.select_seeds(rx.Rash(rx.load_dataset("ba", n=900)), 1, method="screened")
    assert runs[Answer.EARLY_SCORES] == 512


def test_the_picks_do_not_depend_on_the_number_of_threads(monkeypatch):
    model, picks = random_case(5, 900, horizon=20, hostile="oppose").model(), []
    for threads in "13":
        monkeypatch.setenv("RASH_EXPLORER_THREADS", threads)
        picks.append(rx.select_seeds(model, 6, method="screened", backend="numba").seeds)
    assert picks[0] == picks[1]


@pytest.mark.parametrize("objective", [None, lambda run: -run.states[-1, 7]])
def test_a_node_to_try_first_is_found_where_no_estimate_points(monkeypatch, objective):
    monkeypatch.setattr(screened, "_SHORTLIST", 4)
    monkeypatch.setattr(screened, "_MOST_WHOLE_RUNS", 1)
    monkeypatch.setattr(screened, "_WIDE_LIST", 0)
    monkeypatch.setattr(screened, "_WIDE_LIST_WORK", 0)
    monkeypatch.setattr(screened, "_EXTRA_WORK", 0)
    # Node 6 reaches node 7 only through gates that are shut until it is seeded.
    decoys = [(decoy, 7, 0.6) for decoy in range(20, 60)]
    net = rx.SignedNetwork.from_edges(
        [(6, 8, 9.0), (6, 9, 9.0), (8, 7, 0.5), (9, 7, 0.5), *decoys, (20, 5, 1.0), (20, 4, 1.0)],
        nodes=range(60),
    )
    model = rx.Rash(net, threshold=0.5, adaptation=dict.fromkeys((7, 8, 9), 1), horizon=4)
    request = {"objective": objective or rx.Harm(weights={7: 1}, safety=1), "method": "screened"}
    assert rx.select_seeds(model, 1, **request).seeds != [6]
    assert rx.select_seeds(model, 1, try_first=[6], **request).seeds == [6]


def test_a_rule_of_ones_own_is_run_for_few_candidates_after_two_rounds(monkeypatch):
    class Leaky(rx.Rash):
        def step(self, state, t):
            runs.append(t == 0)
            return 0.9 * super().step(state, t)

    monkeypatch.setattr(screened, "_SHORTLIST", 16)
    runs, model = [], Leaky(rx.load_dataset("ba", n=100), horizon=3)
    pick = rx.select_seeds(model, 5, method="screened")
    assert np.sum(runs) < 2 * 100 + 3 * 16 + 15
    assert pick.reduction >= 0.99 * rx.select_seeds(model, 5).reduction
