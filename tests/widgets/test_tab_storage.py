"""A reload under Voilà, with a dict in the place of the browser tab's storage."""

import ipywidgets as widgets
import pytest

import rash_explorer as rx
from rash_explorer.widgets.components import tab_storage
from rash_explorer.widgets.components.parts import descendants
from rash_explorer.widgets.state import keeping
from tests.scenarios.examples import Echo

PAIR = rx.SignedNetwork.from_edges([((0, 1), "b", -1.0)], name="Pair")


def storages(user):
    return [w for w in descendants(user.explorer) if isinstance(w, tab_storage.SessionStorage)]


@pytest.fixture
def tab():
    return {}


@pytest.fixture
def reload(visit, tab, monkeypatch):
    monkeypatch.setenv("VOILA_KERNEL_ID", "test")

    def opened(subject=None):
        tab_storage._explorers.clear()  # as in a new kernel
        user = visit(subject)
        [storage] = storages(user)
        pieces = tab.setdefault(storage.name, {})

        def store(message):
            pieces.pop(message["piece"], None)
            if message["text"] is not None:
                pieces[message["piece"]] = message["text"]

        storage.send = store
        storage._handle_custom_msg({"pieces": dict(pieces)}, [])
        user.settle()
        return user

    return opened


def test_edits_of_every_network_and_the_users_place_come_back(reload):
    user = reload()
    user.click("Remove")
    user.touch("Gus")
    mill = user.explorer.scenario
    user.choose("Relapse and recovery", "networks")
    user.slide(threshold=0.23)
    last = user.explorer.scenario.network.nodes[-1]
    user.explorer.step, user.explorer.node = 7, last
    user.click("Hide the guide")
    user.click("Open a file")
    relapse = user.explorer.scenario

    reload()  # edits that are not looked at must last through a second reload too
    user = reload()
    state = user.state
    assert (state.scenario, state.step, state.node, state.tab) == (relapse, 7, last, "open")
    assert (state.guide, state.slid, state.played) == (False, True, False)
    user.choose("The rumour mill (edited)", "networks")
    assert user.explorer.scenario == mill
    user.click("Undo")
    assert user.explorer.scenario == rx.Scenario.from_dataset("rumour-mill")
    assert reload().explorer.scenario == user.explorer.scenario


@pytest.mark.parametrize("subject", [PAIR, "ba"])
def test_an_uploaded_network_or_a_dataset_comes_back_with_its_edits(reload, subject):
    user = reload()
    user.explorer.scenario = subject
    user.click("Watch it spread")
    user.slide(adaptation=0.4)
    assert reload().explorer.scenario == user.explorer.scenario


def test_a_users_model_comes_back_with_its_edits(reload, tab):
    user = reload(Echo(PAIR))
    user.slide(horizon=3)
    model = reload(Echo(PAIR)).explorer.model
    assert (type(model), model.horizon) == (Echo, 3)


def test_what_was_kept_for_one_subject_is_not_applied_to_another(reload):
    reload("relapse").slide(threshold=0.23)
    other = rx.Scenario.from_dataset("relapse").replace(hostile="oppose")
    assert reload(other).explorer.scenario == other


def test_the_puzzle_keeps_its_level_and_stars(reload):
    user = reload()
    user.click("Puzzle")
    user.click("2", "puzzle-board")
    board = user.find(within="puzzle-board")[0]
    for node in board.level.best.seeds:
        user.touch(node)
    user.click("Run")
    board = reload().find(within="puzzle-board")[0]
    assert (board.number, board.earned) == (2, {2: 3})


def test_work_that_cannot_be_kept_is_named_once(reload, monkeypatch):
    monkeypatch.setattr(keeping, "_MOST_EDGES", 0)
    user = reload()
    user.explorer.scenario = PAIR
    assert "cannot keep all your work across a reload. The network is too" in user.text("notice")
    user.slide(adaptation=0.4)
    assert user.state.message == ""
    for expected in (True, False):
        storages(user)[0]._handle_custom_msg({"refused": "edits relapse"}, [])
        assert ("storage is full" in user.state.message) == expected
        user.state.update(message="")
    assert reload().find(widgets.Dropdown, "networks")[0].label == "The rumour mill"


def test_damaged_storage_is_reported_and_the_page_goes_on(reload, tab):
    reload().slide(threshold=0.23)
    [pieces] = tab.values()
    pieces["edits rumour-mill"] = "{"
    user = reload()
    assert "could not be restored" in user.text("notice")
    user.slide(threshold=0.3)
    assert reload().slider("threshold").value == 0.3


def test_a_notebook_keeps_nothing_in_the_tab(visit):
    assert storages(visit()) == []
