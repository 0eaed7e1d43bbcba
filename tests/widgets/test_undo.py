"""Edits survive a change of network, and can be taken back."""

import ipywidgets as widgets

import rash_explorer as rx
from rash_explorer.widgets.state.drafts import Draft

MILL = rx.Scenario.from_dataset("rumour-mill")


def menu(user):
    return user.find(widgets.Dropdown, "networks")[0]


def test_undo_and_redo_walk_through_every_kind_of_change(visit):
    user = visit()
    assert user.button("Undo").disabled
    seen = [user.explorer.scenario]
    for change in (
        lambda: user.slide(threshold=0.9),
        lambda: user.slide(threshold=0.8),
        lambda: user.click("Foes oppose"),
        lambda: (user.click("Remove"), user.touch("Dee")),
        lambda: user.click("Reset"),
    ):
        change()
        seen.append(user.explorer.scenario)
    assert seen[-1] == MILL
    for button, expected in (("Undo", seen[-2::-1]), ("Redo", seen[1:])):
        for scenario in expected:
            user.click(button)
            assert user.explorer.scenario == scenario
            assert set(user.colours()) == set(scenario.network.nodes)
        assert user.button(button).disabled
    user.click("Undo")
    user.slide(adaptation=0.3)
    assert user.button("Redo").disabled


def test_a_drag_is_one_step_and_one_that_comes_back_is_none(visit):
    user = visit()
    slider = user.slider("threshold")
    for gesture, values in ((1, (0.3, 0.4, 0.5)), (2, (0.6, 0.7)), (3, (0.8, 0.7))):
        for value in values:
            slider.set_state({"gesture": gesture, "value": value})
    user.click("Undo")
    assert slider.value == 0.5
    user.click("Undo")
    assert user.explorer.scenario == MILL


def test_a_drag_goes_on_as_a_new_step_after_an_undo_or_a_return():
    draft, [one, two, three] = Draft("", MILL), [MILL.replace(k=k) for k in (4, 5, 6)]
    draft.move_to(one)
    for scenario in (two, one, three):
        draft.move_to(scenario, "drag")
    assert list(draft.earlier) == [MILL, one]
    draft.undo()
    draft.move_to(two, "drag")
    assert list(draft.earlier) == [MILL, one]


def test_the_history_holds_no_runs(visit):
    user = visit()
    user.slide(threshold=0.5, adaptation=0.5)
    user.click("Undo")
    draft = user.state.draft
    assert not any("_run" in vars(one) for one in (draft.scenario, *draft.earlier, *draft.later))


def test_each_network_keeps_its_edits_and_its_history(visit):
    user = visit()
    user.slide(threshold=0.9)
    edited = user.explorer.scenario
    user.choose("Relapse and recovery", "networks")
    assert user.explorer.scenario == rx.Scenario.from_dataset("relapse")
    assert user.button("Undo").disabled
    user.choose("The rumour mill (edited)", "networks")
    assert user.explorer.scenario == edited
    user.click("Undo")
    assert (user.explorer.scenario, menu(user).label) == (MILL, "The rumour mill")


def test_opening_a_toy_from_python_gives_it_unedited_and_undo_leads_back(visit):
    user = visit()
    user.slide(threshold=0.9)
    user.explorer.scenario = "relapse"
    user.explorer.scenario = "rumour-mill"
    assert user.explorer.scenario == MILL
    user.click("Undo")
    assert user.slider("threshold").value == 0.9


def test_the_menu_keeps_the_first_the_edited_and_the_latest_of_your_own(visit):
    networks = [rx.SignedNetwork.from_edges([("a", "b", 1.0)], name=f"n{n}") for n in range(10)]
    user = visit(networks[0])
    for network in networks[1:]:
        user.explorer.scenario = network
        if network.name == "n2":
            user.slide(threshold=0.9)
    yours = [title for title, _ in menu(user).options if title.startswith("Yours")]
    kept = ["n0", "n2 (edited)", "n5", "n6", "n7", "n8", "n9"]
    assert yours == [f"Yours: {name}" for name in kept]
