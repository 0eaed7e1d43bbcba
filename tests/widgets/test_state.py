"""The state by itself, with no view."""

import pytest

import rash_explorer as rx
from rash_explorer.widgets.state.observable import State, is_small

MILL, RELAPSE = (rx.Scenario.from_dataset(name) for name in ("rumour-mill", "relapse"))


def chain(nodes):
    return rx.Scenario(rx.SignedNetwork.from_edges([(n, n + 1, 1.0) for n in range(nodes - 1)]))


def test_small_means_few_nodes_and_few_edges():
    assert is_small(chain(150))
    assert not is_small(chain(151))
    pairs = [(u, v, 1.0) for u in range(40) for v in range(40)]
    for edges, small in ((1000, True), (1001, False)):
        assert is_small(rx.Scenario(rx.SignedNetwork.from_edges(pairs[:edges]))) == small


def test_another_scenario_starts_afresh_but_for_the_pins():
    state, fresh = State(MILL), State(RELAPSE)
    names = "step node color position message loading objective methods detailed results searching"
    names += " axes measure grid sweeping"
    state.update(**dict.fromkeys(names.split(), "used"), pinned=("pin",))
    state.search.start(lambda task: task.over.wait(60), lambda: None, "request")
    state.open(RELAPSE)
    assert all(getattr(state, name) == getattr(fresh, name) != "used" for name in names.split())
    assert (state.node, state.step, state.pinned) == ("Mia", 1, ("pin",))
    assert (state.search.busy, state.search.request) == (False, None)


@pytest.mark.parametrize(
    ("before", "scenario", "after"),
    [
        ("sweep", RELAPSE, "sweep"),
        ("open", RELAPSE, "watch"),
        ("watch", chain(151), "protect"),
        ("watch", chain(151).replace(seeds=[0]), "watch"),
        ("watch", chain(151).replace(negative_seeds=[0]), "watch"),
    ],
)
def test_the_tab_that_a_scenario_opens_on(before, scenario, after):
    state = State(MILL)
    state.update(tab=before)
    state.open(scenario)
    assert state.tab == after
    state.update(tab="open", pinned=("pin",))
    state.reset()
    assert (state.tab, state.pinned) == ("open", ())


def test_a_change_keeps_the_step_and_the_node_within_the_scenario():
    state = State(MILL)
    state.update(step=15, message="An old error.")
    state.change(MILL.without_node("Dee").replace(horizon=5))
    assert (state.step, state.node, state.message) == (5, "Ana", "")


class Brittle(rx.Model):
    def step(self, state, t):
        return state if t < 3 else state * float("nan")


def test_a_scenario_that_cannot_run_changes_nothing():
    scenario = rx.Scenario.from_model(Brittle(MILL.network, horizon=3))
    state = State(scenario)
    for move in (state.change, state.open):
        with pytest.raises(rx.InputError, match="NaN"):
            move(scenario.replace(horizon=9))
        assert (state.scenario, len(state.drafts)) == (scenario, 1)
        assert not state.draft.earlier


def test_what_a_listener_sets_is_told_in_the_next_round_and_none_after_closing():
    state, rounds = State(MILL), []

    def listen(changed):
        if "step" in changed:
            state.announce("Moved.")
        rounds.append(changed)

    state.listeners.append(listen)
    state.update(step=2)
    state.update(step=3)
    state.close()
    state.update(step=4)
    assert rounds == [{"step"}, {"announcement"}, {"step"}]


def test_an_unexpected_error_is_shown_with_its_kind():
    state = State(MILL)
    with state.reporting():
        raise KeyError("x")
    assert state.message == "Something went wrong. KeyError: 'x'"
