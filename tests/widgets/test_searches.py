"""The searches behind Protect, on a state that has no views."""

import dataclasses
import math
import threading
from itertools import pairwise

import networkx as nx
import pytest

import rash_explorer as rx
from rash_explorer.selection import progress
from rash_explorer.selection.methods import screened
from rash_explorer.selection.scoring.subnetwork import Answer
from rash_explorer.widgets.state import searches, worker
from rash_explorer.widgets.state.observable import State
from rash_explorer.widgets.state.searches import (
    cancel_search,
    choose_methods,
    is_live,
    request,
    shown_results,
    start_certifying,
    start_search,
    unanswered,
)
from tests.selection.counting import counted_trials
from tests.widgets.held_greedy import HeldGreedy

MILL = rx.Scenario.from_dataset("rumour-mill")
# Just too large to count as small.
TIES = nx.barabasi_albert_graph(151, 2, seed=1).to_directed().edges
MEDIUM = rx.Scenario(
    rx.SignedNetwork.from_edges([(u, v, 1 if (u + 2 * v) % 3 else -1) for u, v in TIES]),
    horizon=5,
    k=4,
)


@pytest.fixture
def greedy(monkeypatch):
    yield (held := HeldGreedy(monkeypatch))
    held.released.set()


@pytest.fixture
def state(greedy, monkeypatch):
    monkeypatch.setattr(worker, "_SETTLE", 0)
    yield (state := State(MEDIUM))
    greedy.released.set()
    state.close()
    assert not state.message


def finish(state, greedy=None):
    if greedy:
        greedy.released.set()
    state.search.wait(120)
    assert state.searching is None
    return next(iter(shown_results(state)), None)


def search(state):
    start_search(state)
    return finish(state)


def search_until(state, greedy, picks):
    greedy.hold_after(picks)
    start_search(state)
    greedy.wait()
    return next(iter(shown_results(state)), None)


CHANGES = {
    "network": MILL.network.reverse(),
    "diffusion": "slt",
    **dict.fromkeys(("susceptibility", "threshold", "adaptation"), 0.33),
    **dict.fromkeys(("mean_susceptibility", "mean_threshold", "mean_adaptation"), 0.33),
    "overrides": {"threshold": {"Bo": 0.9}},
    "horizon": 7,
    "hostile": "oppose",
    "steepness": 5.0,
    "rng": 1,
    "beta": 0.9,
    "p": math.inf,
    "b_min": 0.2,
    "b_max": 0.9,
    "negative_seeds": ["Kit"],
}
# These leave greedy's order of picks as it is.
HARMLESS = {
    "layout": None,
    "k": 1,
    "seeds": ["Bo"],
    "focus": "Bo",
    **dict.fromkeys(("title", "story", "question"), "other"),
}


def test_a_result_is_stale_after_a_change_to_any_of_its_inputs_and_to_nothing_else(state):
    assert {*CHANGES, *HARMLESS} == {field.name for field in dataclasses.fields(MILL) if field.init}
    state.open(MILL)
    result, asked = search(state), request(state)
    for name, value in (CHANGES | HARMLESS).items():
        state.change(MILL.replace(**{name: value}))
        stale = name in CHANGES
        assert (not result.answers(state), unanswered(state)) == (stale, ["greedy"] * stale), name
        assert (request(state) != asked) == (stale or name == "k"), name
    state.change(MILL, objective="influence")
    assert not result.answers(state)


@pytest.mark.parametrize(
    ("goal", "method", "change"),
    [
        ("blocking", "greedy", {"seeds": ["Bo"]}),
        ("harm", "thorough", {"k": 1}),
        ("harm", "reactive", {"k": 1}),
    ],
)
def test_some_results_also_depend_on_the_seeds_or_on_k(state, goal, method, change):
    state.open(MILL.replace(negative_seeds=[], k=2))
    choose_methods(state, [method], objective=goal)
    result = search(state)
    assert result.answers(state)
    state.edit(**change)
    assert not result.answers(state)


def test_random_picks_go_stale_with_the_draw_under_a_model_that_draws_nothing(state):
    state.open(MILL.replace(diffusion="plid"))
    choose_methods(state, ["random"])
    result = search(state)
    state.edit(rng=1)
    assert not result.answers(state)


def test_lowering_k_recomputes_nothing_and_raising_it_continues(state, greedy):
    four = search(state).selection.seeds
    state.edit(k=2)
    assert (search(state).selection.seeds, greedy.count) == (four[:2], 4)
    state.edit(k=5)
    five = search(state).selection.seeds
    assert greedy.count == 5
    assert five == MEDIUM.select(k=5).seeds


def test_raising_k_continues_after_a_slider_went_away_and_came_back(state, greedy):
    search(state)
    state.edit(threshold=0.9)
    state.edit(threshold=None, k=5)
    assert (len(search(state).selection.seeds), greedy.count) == (5, 5)


def test_against_a_rumour_reactive_picks_do_not_depend_on_k(state):
    state.open(MILL)
    choose_methods(state, ["reactive"])
    result = search(state)
    state.edit(k=1)
    assert result.answers(state)


@pytest.mark.parametrize("method", ["greedy", "thorough"])
def test_unfinished_picks_are_drawn_once_each(state, monkeypatch, method):
    monkeypatch.setattr(progress, "_INTERVAL", 0)
    drawn = []
    state.listeners.append(lambda changed: "results" in changed and drawn.append(state.results))
    choose_methods(state, [method])
    search(state)
    early = [results[method].selection.seeds for results in drawn if not results[method].finished]
    assert len(early) > 1
    assert all(before != after for before, after in pairwise(early))


def test_unfinished_thorough_picks_replace_greedys_only_once_they_are_better(state, monkeypatch):
    monkeypatch.setattr(progress, "_INTERVAL", 0)
    by_greedy, drawn = search(state).selection.reduction, []
    state.listeners.append(lambda _: drawn.append(shown_results(state)[0]))
    choose_methods(state, ["greedy", "thorough"], detailed="thorough")
    assert search(state).method == "thorough"
    assert all(result.selection.reduction > by_greedy for result in drawn if not result.finished)


def test_picks_show_as_they_arrive_but_a_result_without_any_does_not(state, greedy):
    assert search_until(state, greedy, 0) is None
    cancel_search(state)
    assert finish(state, greedy) is None
    assert len(search_until(state, greedy, 2).selection.seeds) == 2
    assert state.searching.text == "Greedy: 2 of 4 seeds"
    cancel_search(state)
    assert len(finish(state, greedy).selection.seeds) == 2
    assert state.search.request == request(state)


@pytest.mark.parametrize(("patience", "on_show"), [(60, 4), (0, 1)])
def test_a_rerun_starts_from_the_old_picks_and_shows_them_for_a_moment(
    state, greedy, monkeypatch, patience, on_show
):
    monkeypatch.setattr(searches, "_KEEP_OLD_PICKS", patience)
    monkeypatch.setattr(searches, "_SLOW_PICK", math.inf)
    old = search(state).selection.seeds
    state.edit(beta=1)
    assert len(search_until(state, greedy, 1).selection.seeds) == on_show
    assert greedy.hints == [[], old]
    assert finish(state, greedy).selection.seeds == state.scenario.select().seeds


def test_picks_are_drawn_less_often_where_drawing_is_dear(state, greedy, monkeypatch):
    monkeypatch.setattr(searches, "_WORK_PER_DRAWING", 1e9)
    assert len(search_until(state, greedy, 3).selection.seeds) == 2
    assert state.searching.text == "Greedy: 3 of 4 seeds"
    assert len(finish(state, greedy).selection.seeds) == 4


def test_provisional_picks_stand_until_all_the_exact_ones_have_come(state, greedy):
    state.edit(hostile="oppose")
    choose_methods(state, ["greedy", "high-degree"])
    early = search_until(state, greedy, 3)
    assert (early.provisional, early.selection.method) == (True, "screened")
    assert greedy.hints == [early.selection.seeds]
    assert (len(early.selection.seeds), unanswered(state)) == (4, ["greedy"])
    cancel_search(state)
    assert finish(state, greedy).provisional
    picks_before = greedy.count
    exact = search(state)
    assert (exact.provisional, exact.selection.exact, unanswered(state)) == (False, True, [])
    assert greedy.count == picks_before + 1
    assert exact.selection.seeds == state.scenario.select().seeds


def test_provisional_picks_skip_the_care_that_screened_search_takes(state, greedy, monkeypatch):
    monkeypatch.setattr(screened, "_SHORTLIST_WORK", 0)
    monkeypatch.setattr(screened, "_SHORTLIST", 16)
    monkeypatch.setattr(searches, "_TIME_TO_DRAW", 600)
    monkeypatch.setattr(worker, "_INTERVAL", math.inf)
    state.edit(hostile="oppose", adaptation=0.9)  # seeds are forgotten, so care means every run
    shown = threading.Event()
    state.listeners.append(lambda changed: "results" in changed and shown.set())
    with counted_trials() as hasty:
        start_search(state)
        assert shown.wait(60)
    with counted_trials() as careful:
        state.scenario.select(method="screened")
    assert 0 < hasty[Answer.SCORES] < careful[Answer.SCORES]


@pytest.mark.parametrize(("k", "provisional"), [(8, False), (9, True)])
def test_raising_k_shows_provisional_picks_only_if_most_are_still_to_come(
    state, greedy, k, provisional
):
    state.edit(hostile="oppose")
    search(state)
    state.edit(k=k)
    assert search_until(state, greedy, 1).provisional == provisional
    finish(state, greedy)
    assert greedy.count == k  # the first four exact picks were not made again


def test_while_foes_relay_provisional_picks_come_only_after_a_slow_search(
    state, greedy, monkeypatch
):
    monkeypatch.setattr(searches, "_SLOW_PICK", 0)
    assert not search_until(state, greedy, 1).provisional
    finish(state, greedy)
    state.edit(beta=1)
    assert search_until(state, greedy, 1).provisional
    finish(state, greedy)
    state.edit(hostile="oppose")
    search(state)
    state.edit(hostile="relay")
    assert not search_until(state, greedy, 1).provisional


def test_a_move_that_overtakes_provisional_picks_gets_provisional_picks_too(
    state, greedy, monkeypatch
):
    search(state)
    monkeypatch.setattr(searches, "_SLOW_PICK", 0)
    monkeypatch.setattr(searches, "_TIME_TO_DRAW", 600)  # which the next move must cut short
    exact_picks = greedy.count
    for beta in (1, 0.9):
        state.edit(beta=beta)
        shown = threading.Event()
        state.listeners = [lambda changed, shown=shown: "results" in changed and shown.set()]
        monkeypatch.setattr(worker, "_INTERVAL", math.inf)  # so only whole results are shown
        start_search(state)
        assert shown.wait(60)
        assert shown_results(state)[0].provisional
        assert shown_results(state)[0].answers(state)
        monkeypatch.setattr(searches, "_SLOW_PICK", math.inf)
    cancel_search(state)
    state.search.wait(60)
    assert greedy.count == exact_picks


def test_a_larger_network_shows_a_bar_at_once(state):
    with state.lock:
        start_search(state)
        assert state.searching.text == "Starting"


def test_a_small_network_gets_no_provisional_picks_and_no_bar_at_first(state, greedy):
    state.open(MILL.replace(hostile="oppose"))
    with state.lock:
        greedy.hold_after(1)
        start_search(state)
        assert state.searching is None
    greedy.wait()
    assert not shown_results(state)[0].provisional


@pytest.mark.parametrize(("live_nodes", "picks"), [(151, 1), (150, 4)])
def test_a_move_stops_a_live_search_though_no_view_is_awake_and_spares_a_long_one(
    state, greedy, monkeypatch, live_nodes, picks
):
    monkeypatch.setattr(searches, "_LIVE_NODES", live_nodes)
    search_until(state, greedy, 1)
    state.edit(beta=1)
    assert len(finish(state, greedy).selection.seeds) == picks


def test_searches_are_live_while_they_are_quick(state, monkeypatch):
    monkeypatch.setattr(searches, "_LIVE_EDGES", MEDIUM.network.n_edges)
    assert is_live(state)
    state.edit(diffusion="slt")
    assert not is_live(state)
    choose_methods(state, ["high-degree"])
    assert is_live(state)
    monkeypatch.setattr(searches, "_LIVE_EDGES", MEDIUM.network.n_edges - 1)
    assert not is_live(state)
    state.open(MILL.replace(diffusion="slt"))
    assert is_live(state)


def test_the_detailed_method_comes_first(state):
    choose_methods(state, ["random", "greedy"], detailed="random")
    assert state.methods == ("greedy", "random")
    search(state)
    assert [result.method for result in shown_results(state)] == ["random", "greedy"]


def test_picks_for_another_goal_are_judged_by_harm_at_their_own_sign(state):
    state.open(MILL)
    state.update(objective="blocking")
    result = search(state)
    assert result.placed().negative_seeds == (*MILL.negative_seeds, *result.selection.seeds)
    assert result.reductions[-1] == pytest.approx(100 * (1 - result.placed().harm() / MILL.harm()))


def test_a_proof_shows_its_progress(state, monkeypatch):
    monkeypatch.setattr(progress, "_INTERVAL", 0)
    state.edit(k=10)  # too many sets to try them all
    search(state)
    seen = []
    state.listeners.append(lambda _: seen.append(state.searching))
    start_certifying(state)
    finish(state)
    assert any(activity and activity.fraction > 0 for activity in seen)


def test_a_certificate_belongs_to_its_number_of_picks(state):
    state.open(MILL)
    picks = search(state).selection
    start_certifying(state)
    assert finish(state).certificate.ceiling == picks.certify()
    state.edit(k=1)
    assert shown_results(state)[0].certificate is None
    start_certifying(state)
    assert finish(state).certificate.size == 1
    state.edit(k=3)
    assert shown_results(state)[0].certificate.size == 3
