import threading

import pytest

import rash_explorer as rx
from rash_explorer.selection.methods import METHODS
from rash_explorer.widgets.state import worker
from rash_explorer.widgets.tabs.protect import request as protect


@pytest.fixture
def rounds(monkeypatch):
    """Count greedy's picks, and hold it before each pick from number ``hold_at`` on."""
    greedy = METHODS["greedy"]

    class Rounds:
        count, hold_at = 0, None
        held, released = threading.Event(), threading.Event()

    def watched(problem):
        for pick in greedy(problem):
            if Rounds.count == Rounds.hold_at:
                Rounds.hold_at = None
                Rounds.held.set()
                assert Rounds.released.wait(120)
            Rounds.count += 1
            yield pick

    monkeypatch.setitem(METHODS, "greedy", watched)
    monkeypatch.setattr(worker, "_INTERVAL", 0)
    yield Rounds
    Rounds.released.set()


def test_a_small_network_follows_the_sliders(visit):
    user = visit("worst-off", "Protect")
    assert user.explorer.selection.seeds == ["Ana"]
    user.slide(p=2.0)
    user.settle()
    picks = user.explorer.selection
    assert picks.seeds == ["Bo"]
    assert f"{picks.reduction:.1f}% less harm with 1 seed exact" in user.text("headline")
    assert f"Ceiling for any seeds {picks.ceiling:.1f}%" in user.text("curves")


def test_lowering_k_recomputes_nothing_and_raising_it_continues(visit, rounds):
    user = visit("ba")
    assert user.explorer.selection is None
    user.click("Run")
    user.settle()
    ten = user.explorer.selection.seeds
    user.slide(k=4)
    user.settle()
    assert (user.explorer.selection.seeds, rounds.count) == (ten[:4], 10)
    user.slide(k=12)
    user.settle()
    assert rounds.count == 12
    assert user.explorer.selection.seeds == rx.select_seeds(user.explorer.model, 12).seeds


def test_a_result_is_stale_while_the_sliders_differ(visit):
    user = visit("ba")
    user.slide(k=2)
    user.click("Run")
    user.settle()
    user.slide(beta=0.9)
    assert "stale" in user.text("headline")
    assert user.explorer.selection is None
    assert "select_seeds" not in user.explorer.code()
    user.slide(beta=0.5)
    assert "stale" not in user.text("headline")


def test_cancel_keeps_the_picks_so_far_and_continue_goes_on(visit, rounds):
    user = visit("ba")
    rounds.hold_at = 3
    user.click("Run")
    assert rounds.held.wait(120)
    assert "Greedy: 3 of 10 seeds, about" in user.text("run")
    assert "with 3 seeds" in user.text("headline")
    user.click("Cancel")
    rounds.released.set()
    user.settle()
    assert "stopped after 3 of 10" in user.text("headline")
    user.click("Continue")
    user.settle()
    assert user.explorer.selection.seeds == rx.select_seeds(user.explorer.model, 10).seeds


def test_a_late_result_never_replaces_a_newer_one(visit, rounds):
    user = visit("worst-off")
    rounds.hold_at = 0
    user.click("Protect")
    assert rounds.held.wait(120)
    user.slide(p=2.0)
    user.state.search._threads[-1].join(120)
    assert user.explorer.selection.seeds == ["Bo"]
    rounds.released.set()
    user.settle()
    assert user.explorer.selection.seeds == ["Bo"]


def test_a_pin_keeps_its_curve_and_says_how_it_differs(visit):
    user = visit("reach-or-harm", "Protect")
    by_harm = user.explorer.selection
    user.click("Pin")
    user.choose("Widest reach (IM)", "goal")
    user.settle()
    by_reach = user.explorer.selection
    assert (by_harm.seeds, by_reach.seeds) == (["Nan"], ["Star"])
    harm = by_harm.objective
    judged = 100 * (1 - harm(by_reach.simulate()) / by_harm.values[0])
    assert f"Greedy {judged:.1f}%" in user.text("curves")
    assert f"Pin 1: Greedy, for harm {by_harm.reduction:.1f}%" in user.text("curves")


def test_who_is_short_of_safety_and_who_is_worse_off(visit):
    user = visit("backfire", "Protect")
    user.choose("Widest reach (IM)", "goal")
    user.settle()
    picks = user.explorer.selection
    assert (picks.method, picks.seeds) == ("greedy", ["Star"])
    table = rx.Harm().breakdown(picks.simulate())
    worse = table.index[table.state < 0]
    short = table.index[(table.shortfall > 0) & (table.weight > 0)]
    assert user.text("worse").startswith(f"{len(worse)} made worse off")
    assert user.text("short").startswith(f"{len(short)} still short")
    assert {"Kai", "Lev"} <= set(worse) <= set(user.text("worse").split())
    assert "more harm" in user.text("headline")


@pytest.mark.parametrize("goal", ["Least harm (HM)", "Widest reach (IM)", "Blocking (Inf-Min)"])
def test_the_code_repeats_every_method_after_k_has_moved(visit, goal):
    user = visit(rx.Scenario.from_dataset("rumour-mill").replace(negative_seeds=[]), "Protect")
    user.choose(goal, "goal")
    for method in list(METHODS)[1:]:
        user.click(protect.method_title(method))
    for k in (2, 5, 4):
        user.slide(k=k)
        user.settle()
    exec(user.explorer.code(), names := {})
    repeated = {v.method: v for v in names.values() if isinstance(v, rx.Selection)}
    assert set(repeated) == set(METHODS)
    for method, again in repeated.items():
        user.choose(protect.method_title(method), "picks")
        shown = user.explorer.selection
        assert (shown.method, len(shown.seeds)) == (method, 4)
        assert (shown.seeds, shown.values.tolist()) == (again.seeds, again.values.tolist())
        assert ("not exact" in user.text("headline")) == (method != "greedy")


def test_rumour_sources_are_typed_or_taken_from_the_hubs(visit):
    user = visit("ba")
    network = user.explorer.scenario.network
    user.type("7, 12,", "rumours")
    user.click("+ Hub")
    assert user.explorer.run.negative_seeds == [7, 12, int(network.out_degree.argmax())]
    user.type("7, nobody", "rumours")
    assert "'nobody' is not in the network" in user.text("notice")
    assert len(user.explorer.run.negative_seeds) == 3
    user.click("Dismiss")


def test_screened_search_is_offered_where_exact_search_is_slow(visit, monkeypatch):
    monkeypatch.setattr(protect, "_SLOW_NODES", 400)
    user = visit("ba")
    user.slide(k=2)
    assert "slow" not in user.text("question")
    user.click("Foes oppose")
    user.click("Use screened")
    user.settle()
    assert user.explorer.selection.method == "screened"
    assert "not exact Screened · RASH (foes oppose)" in user.text("headline")


def test_screened_search_sits_out_under_a_baseline(visit):
    user = visit(None, "Protect")
    user.click("Screened")
    user.click("Greedy")
    user.choose("SLT", "diffusion")
    user.settle()
    assert user.button("Screened").disabled
    assert "Screened needs RASH" in user.text("question")
    assert user.explorer.selection is None


def test_the_picks_can_be_watched(visit):
    user = visit(None, "Protect")
    picks = user.explorer.selection
    user.click("Watch these seeds")
    assert (user.explorer.run.states == picks.simulate().states).all()
    assert list(user.canvas._nodes[1].names) == sorted(picks.seeds)


def test_an_error_in_the_background_appears_in_the_page(visit, monkeypatch):
    def broken(problem):
        raise MemoryError("no room")

    monkeypatch.setitem(METHODS, "greedy", broken)
    user = visit("ba")
    user.click("Run")
    user.settle()
    assert "MemoryError: no room" in user.text("notice")
    assert not user.button("Run").disabled
    user.click("Dismiss")
