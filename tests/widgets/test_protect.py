import base64
import dataclasses
import math
import re
import subprocess
import sys

import ipywidgets as widgets
import numpy as np
import pytest

import rash_explorer as rx
from rash_explorer.plots.web.standalone import html_page
from rash_explorer.selection.methods import METHODS
from rash_explorer.selection.progress import Progress
from rash_explorer.widgets.components.network_map import NetworkMap
from rash_explorer.widgets.state import searches
from rash_explorer.widgets.tabs.protect import request as protect
from tests.widgets.held_greedy import HeldGreedy
from tests.widgets.test_searches import MEDIUM


@pytest.fixture
def greedy(monkeypatch):
    yield (held := HeldGreedy(monkeypatch))
    held.released.set()


def the_map(user):
    return user.find(NetworkMap, "protect")[0]


def press(user, *texts):
    for text in texts:
        user.click(text)
    user.settle()


def test_a_small_network_follows_the_sliders(visit):
    user = visit("worst-off", "Protect")
    assert user.explorer.selection.seeds == ["Ana"]
    user.slide(p=2.0)
    user.settle()
    picks = user.explorer.selection
    assert picks.seeds == ["Bo"] == list(the_map(user).picture.picks)
    assert f"{picks.reduction:.1f}% less harm with 1 seed" in user.text("headline")
    assert f"{picks.reduction:.1f}% less harm with 1 seed" in user.state.announcement
    assert f"Ceiling for any seeds {math.ceil(10 * picks.ceiling) / 10}%" in user.text("curves")


def test_no_toy_waits_for_the_compiler():
    program = """if True:
        import sys
        import rash_explorer as rx
        from rash_explorer.networks.datasets.toys import TOYS
        from rash_explorer.widgets.state.observable import State
        from rash_explorer.widgets.state.searches import start_search, unanswered

        for name in TOYS:
            start_search(state := State(rx.Scenario.from_dataset(name)))
            state.search.wait(120)
            assert not unanswered(state), name
        assert "numba" not in sys.modules
    """
    subprocess.run([sys.executable, "-c", program], check=True)


def test_a_larger_network_opens_on_who_is_at_risk_and_then_follows_the_sliders(visit):
    user = visit(MEDIUM)
    at_risk = np.count_nonzero(MEDIUM.model().susceptibility)
    assert f"{at_risk} of 151 nodes can be harmed" in user.text("headline")
    assert (the_map(user).color, the_map(user).position) == ("harm", "risk")
    buttons = user.find(widgets.Button, "protect")
    assert [b.description for b in buttons if "rx-primary" in b._dom_classes] == ["Pick 4 seeds"]
    assert not user.state.search.busy
    moves = {"susceptibility": 0.7, "threshold": 0.1, "adaptation": 0.5, "beta": 1, "p": 2, "k": 2}
    for name, value in moves.items():
        user.slide(**{name: value})
        user.settle()
        assert list(the_map(user).picture.picks) == user.explorer.scenario.select().seeds, name


def test_on_a_large_network_a_result_stays_stale_until_asked_but_k_extends_it(visit, monkeypatch):
    monkeypatch.setattr(searches, "_LIVE_NODES", 100)
    user = visit(MEDIUM)
    press(user, "Pick 4 seeds")
    user.slide(beta=0.9)
    assert "stale" in user.text("headline")
    assert user.explorer.selection is None
    assert "select_seeds" not in user.explorer.code()
    user.slide(beta=0.5)
    assert "stale" not in user.text("headline")
    user.slide(k=5)
    user.settle()
    assert len(user.explorer.selection.seeds) == 5


def test_in_mid_search_the_page_claims_only_what_it_has(visit, greedy):
    user = visit(MEDIUM)
    greedy.hold_after(0)
    user.click("Pick 4 seeds")
    greedy.wait()
    assert not re.search("%|exact", user.text("headline"))
    press_cancel(user, greedy)
    greedy.hold_after(3)
    user.click("Pick 4 seeds")
    greedy.wait()
    assert "Greedy: 3 of 4 seeds" in user.text("run")
    assert "with 3 seeds so far" in user.text("headline")
    assert (len(the_map(user).picture.picks), user.state.announcement) == (3, "")
    press_cancel(user, greedy)
    assert "stopped after 3 of 4" in user.text("headline")
    press(user, "Continue")
    assert user.explorer.selection.seeds == MEDIUM.select().seeds
    assert "greedy's true picks. Other sets may do better" in user.text("headline")
    assert "exact" not in user.text("protect")


def press_cancel(user, greedy):
    user.click("Cancel")
    greedy.released.set()
    user.settle()


def test_provisional_picks_say_so_and_stay_out_of_the_code(visit, greedy):
    user = visit(MEDIUM)
    greedy.hold_after(1)
    user.click("Foes oppose")
    greedy.wait()
    assert "with 4 seeds provisional" in user.text("headline")
    assert "select_seeds" not in user.explorer.code()
    greedy.released.set()
    user.settle()
    assert "provisional" not in user.text("protect")
    assert user.explorer.selection.exact


def test_the_counts_beside_the_percentage_are_those_of_compare(visit):
    user = visit(MEDIUM.replace(hostile="oppose", adaptation=0.5))
    press(user, "Pick 4 seeds")
    row = rx.compare({"": user.explorer.selection}).iloc[0]
    assert len({0, row.harm_fell, row.harm_rose, row.negative}) == 4
    assert user.text("counts") == (
        f"Harm fell for {row.harm_fell} nodes and rose for {row.harm_rose}. "
        f"{row.negative} nodes end up negative, against 0 without these seeds."
    )


def test_the_map_shows_the_change_against_another_method_and_can_be_downloaded(visit):
    user = visit("backfire", "Protect")
    press(user, "Methods and goal", "High degree")
    user.choose("High degree", "against")
    drawn, hubs = the_map(user), user.explorer.scenario.select(method="high-degree")
    assert (drawn.color, drawn.picture.reference.seeds) == ("change", hubs.seeds)
    press(user, "Download page")
    (link,) = user.find(widgets.HTML, "link")
    page = base64.b64decode(re.search('base64,([^"]*)', link.value)[1]).decode()
    assert page == html_page(drawn.picture, color="change")
    user.choose("no seeds", "against")
    assert drawn.picture.reference.seeds == []


def test_the_map_rings_a_node_only_once_it_is_chosen(visit):
    user = visit("backfire", "Protect")
    assert the_map(user).selected == -1
    user.explorer.node = "Kai"
    assert the_map(user).selected == user.explorer.scenario.network.index("Kai")


def test_curves_that_coincide_get_different_widths(visit):
    user = visit("worst-off", "Protect")
    press(user, "Methods and goal", "CELF")
    chart = "".join(block.value for block in user.find(widgets.HTML, "curves"))
    styles = dict(map(reversed, re.findall(r'<polyline[^>]*style="([^"]*)"><title>(\w+)', chart)))
    assert "--layers:2" in styles["Greedy"]
    assert "--layers" not in styles["CELF"]


def test_thorough_search_is_one_click_away_where_the_notes_name_it(visit):
    user = visit("greedy-trap", "Protect")
    by_greedy = user.explorer.selection
    assert by_greedy.thorough_advised
    press(user, "Try thorough search")
    assert user.explorer.selection.reduction > by_greedy.reduction
    assert "the best possible" in user.text("headline")
    before, after = user.explorer.selection.reductions[1:]
    assert f"Seed 2 tips the balance, from {before:.1f}% to {after:.1f}%." in user.text("headline")
    user.choose("Greedy", "shown-method")
    assert "tips" not in user.text("headline")
    assert "Try thorough search" not in [b.description for b in user.find(widgets.Button)]


def test_certify_gives_the_share_of_the_best_possible(visit):
    user = visit(MEDIUM.replace(k=10))  # too many sets to try them all
    press(user, "Pick 10 seeds")
    press(user, "Certify")
    picks = user.explorer.selection
    share = int(100 * picks.reduction / picks.certify())
    assert f"at least {share}% of the best possible" in user.text("headline")
    assert user.button("Certify").disabled
    assert f"Certified ceiling {math.ceil(10 * picks.certify()) / 10}%" in user.text("curves")


def test_picks_a_hair_below_the_ceiling_do_not_say_that_others_may_do_better(visit):
    user = visit("rumour-mill", "Protect")
    picks = user.explorer.selection
    assert 0 < picks.ceiling - picks.reduction < 1e-6
    assert "These seeds meet the ceiling" in user.text("headline")
    assert not re.search("may do better|can beat|best possible", user.text("headline"))
    assert f"Ceiling for any seeds {picks.reduction:.1f}%" in user.text("curves")


class Echo(rx.Model):
    def step(self, state, t):
        return np.tanh(state + state @ self.network.to_scipy())


def test_a_users_model_is_protected_and_the_page_says_what_does_not_apply(visit):
    model = Echo(rx.load_dataset("backfire"), horizon=3)
    user = visit(model, "Protect")
    assert user.explorer.selection.seeds == rx.select_seeds(model, user.explorer.scenario.k).seeds
    assert "There is no ceiling" in user.text("headline")
    press(user, "Methods and goal")
    for goal in ("Widest reach (IM)", "Blocking (Inf-Min)"):
        user.choose(goal, "goal")
        user.settle()
        assert user.explorer.selection.objective.name == protect._GOALS[goal]
    press(user, "Show code & download")
    assert "Echo" in user.text("code")
    assert user.button("JSON", "export-scenario").disabled
    assert not user.button("HTML", "export-run").disabled


def test_a_users_model_is_certified_by_trying_every_set(visit):
    scenario = rx.Scenario.from_model(Echo(rx.load_dataset("backfire"), horizon=1)).replace(k=2)
    user = visit(scenario.replace(b_min=0.9, b_max=1), "Protect")
    assert "Other sets may do better" in user.text("headline")
    press(user, "Certify")
    assert "Every set was tried" in user.text("headline")
    assert "seeds the best possible" in user.text("headline")
    assert "may do better" not in user.text("headline")


def test_a_late_result_never_replaces_a_newer_one(visit, greedy):
    user = visit("worst-off")
    greedy.hold_after(0)
    user.click("Protect")
    greedy.wait()
    user.slide(p=2.0)
    user.state.search._threads[-1].join(120)
    assert user.explorer.selection.seeds == ["Bo"]
    greedy.released.set()
    user.settle()
    assert user.explorer.selection.seeds == ["Bo"]


def test_a_pin_keeps_its_curve_and_says_how_it_differs(visit):
    user = visit("reach-or-harm", "Protect")
    by_harm = user.explorer.selection
    user.click("Pin")
    user.click("Methods and goal")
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
    user.click("Methods and goal")
    user.choose("Widest reach (IM)", "goal")
    user.settle()
    picks = user.explorer.selection
    assert (picks.method, picks.seeds) == ("greedy", ["Star"])
    table = rx.Harm().breakdown(picks.simulate())
    worse = table.index[table.state < 0]
    short = table.index[(table.shortfall > 0) & (table.weight > 0)]
    user.click("Short of safety")
    assert user.text("lists").startswith(f"{len(short)} of ")
    user.click("Worse off")
    assert user.text("lists").startswith(f"{len(worse)} of any weight")
    assert {"Kai", "Lev"} <= set(worse) <= set(user.text("lists").split())
    assert "more harm" in user.text("headline")


@pytest.mark.parametrize("goal", ["Least harm (HM)", "Widest reach (IM)", "Blocking (Inf-Min)"])
def test_the_code_repeats_every_method_after_k_has_moved(visit, goal):
    user = visit(rx.Scenario.from_dataset("rumour-mill").replace(negative_seeds=[]), "Protect")
    user.click("Methods and goal")
    user.choose(goal, "goal")
    for method in METHODS.keys() - {"greedy"}:
        user.click(protect.method_title(method))
    for k in (2, 5, 4):
        user.slide(k=k)
        user.settle()
    exec(user.explorer.code(), names := {})
    repeated = {v.method: v for v in names.values() if isinstance(v, rx.Selection)}
    assert set(repeated) == set(METHODS)
    for method, again in repeated.items():
        user.choose(protect.method_title(method), "shown-method")
        shown = user.explorer.selection
        assert (shown.method, shown.k) == (method, 4)
        assert (shown.seeds, shown.values.tolist()) == (again.seeds, again.values.tolist())
        true_picks = method == "greedy" and not shown.optimal
        assert ("These are greedy's" in user.text("headline")) == true_picks


def test_rumour_sources_are_typed_or_taken_from_the_hubs(visit):
    user = visit(MEDIUM)
    network = user.explorer.scenario.network
    user.type("7, 12,", "rumours")
    user.click("+ Hub")
    assert user.explorer.run.negative_seeds == [7, 12, int(network.out_degree.argmax())]
    user.type("7, nobody", "rumours")
    assert "'nobody' is not in the network" in user.text("notice")
    assert len(user.explorer.run.negative_seeds) == 3
    user.click("Dismiss")


def test_screened_search_is_offered_where_exact_search_is_slow(visit, monkeypatch):
    monkeypatch.setattr(protect, "_SLOW_NODES", 100)
    monkeypatch.setattr(searches, "_LIVE_NODES", 100)
    user = visit(MEDIUM)
    user.slide(k=2)
    assert "slow" not in user.text("question")
    user.click("Foes oppose")
    user.click("Use screened")
    user.settle()
    assert user.explorer.selection.method == "screened"
    assert "Approximate: greedy's true picks may differ" in user.text("headline")


def test_screened_search_is_offered_once_greedy_says_it_is_slow(visit, greedy, monkeypatch):
    def with_notice(*fields):
        return dataclasses.replace(Progress(*fields), notice="This will be slow.")

    monkeypatch.setattr("rash_explorer.selection.progress.Progress", with_notice)
    user = visit(MEDIUM)
    greedy.hold_after(1)
    user.click("Pick 4 seeds")
    greedy.wait()
    assert "Greedy is slow here" in user.text("question")
    greedy.released.set()
    user.settle()
    assert "slow" not in user.text("question")


def test_with_no_method_the_page_asks_for_one(visit):
    user = visit(None, "Protect")
    press(user, "Methods and goal", "Greedy")
    assert "Choose at least one method" in user.text("question")
    assert user.explorer.selection is None


def test_the_picks_can_be_watched(visit):
    user = visit(None, "Protect")
    picks = user.explorer.selection
    user.click("Watch these seeds")
    assert (user.explorer.run.states == picks.simulate().states).all()
    assert (user.state.tab, user.state.color) == ("watch", "awareness")


def test_an_error_in_the_background_appears_in_the_page(visit, monkeypatch):
    def broken(problem):
        raise MemoryError("no room")

    monkeypatch.setitem(METHODS, "greedy", broken)
    user = visit(MEDIUM)
    user.click("Pick 4 seeds")
    user.settle()
    assert "MemoryError: no room" in user.text("notice")
    assert not user.button("Pick 4 seeds").disabled
    user.click("Dismiss")
