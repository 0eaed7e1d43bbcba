"""Each toy shows the point that its story makes."""

import math

import numpy as np
import pytest

import rash_explorer as rx
from rash_explorer.scenarios import DEFAULT_TOY, TOY_SCENARIOS, as_scenario
from rash_explorer.selection.optimum import optimum

toy = rx.Scenario.from_dataset


@pytest.mark.parametrize("name", TOY_SCENARIOS)
def test_a_toy_is_complete_and_loads_by_name(name):
    scenario = TOY_SCENARIOS[name]()
    assert scenario.network == rx.load_dataset(name)
    assert set(scenario.layout) == set(scenario.network.nodes)
    assert scenario.positions().tolist() == [
        list(scenario.layout[node]) for node in scenario.network.nodes
    ]
    assert scenario.title
    assert 80 < len(scenario.story) <= 170
    assert scenario.run().explain(scenario.focus).neighbours
    assert as_scenario(rx.load_dataset(name)) == scenario


def test_the_default_reverses_early_under_the_published_equation():
    mill = as_scenario()
    assert (mill.dataset, mill.hostile) == (DEFAULT_TOY, "relay")
    assert mill.run().reversed_nodes["Dee"] == 4
    assert mill.run().trajectory("Dee").max() > 0.4 > -0.4 > mill.run().trajectory("Dee")[-1]
    assert mill.run().explain("Dee", 3).neighbours[0][:2] == ("Gus", True)
    assert not mill.replace(negative_seeds=[]).run().reversed_nodes


@pytest.mark.parametrize("name", ["susceptibility", "threshold", "adaptation"])
def test_each_model_slider_visibly_changes_the_default(name):
    low, high = (as_scenario().replace(**{name: value}).run().states for value in (0.2, 0.6))
    assert abs(low[:3] - high[:3]).max() > 0.25


def test_each_objective_slider_visibly_changes_the_default():
    mill = as_scenario()
    assert (np.diff(mill.select().reductions) > 20).all()
    assert mill.replace(p=4).select().seeds != mill.select().seeds
    assert mill.replace(beta=1).harm() > 1.1 * mill.replace(beta=0).harm()


def test_susceptibility_decides_between_a_friend_and_a_foe():
    scenario = toy("friend-and-foe")
    assert scenario.run().trajectory("Cy")[1] == pytest.approx(math.tanh(0.75 - 0.25) / 2)
    assert scenario.replace(susceptibility=0.8).run().trajectory("Cy")[-1] < -0.5


def test_relapse_is_followed_by_recovery():
    scenario = toy("relapse")
    mia = scenario.run().trajectory("Mia")
    assert mia[2] > 0.3
    assert mia[9] < -0.6
    assert mia[-1] > 0.4
    assert scenario.with_value("adaptation", "Zed", 0).run().trajectory("Mia")[-1] < -0.6


def test_a_campaign_backfires_only_under_oppose():
    campaign = toy("backfire")
    nothing = campaign.replace(seeds=[]).harm()
    assert campaign.harm() > 3 * nothing
    assert campaign.run().reversed_nodes == {"Max": 2}
    assert campaign.replace(hostile="relay").harm() < nothing
    assert campaign.select().seeds == ["Nan"]


def test_the_tipping_point_is_the_papers_first_example():
    both = toy("tipping-point")
    assert both.run().trajectory("Cy")[1] == pytest.approx(math.tanh(0.8))
    assert (both.run().states[-1] > 0.5).all()
    for one in ("Ana", "Bo"):
        assert both.replace(seeds=[one]).run().activated == 1


def test_influence_and_harm_choose_differently():
    scenario = toy("reach-or-harm")
    assert scenario.select("influence").seeds == ["Star"]
    assert scenario.select("harm").seeds == ["Nan"]
    assert scenario.harm() == scenario.replace(seeds=[]).harm() > 0
    assert scenario.replace(seeds=["Nan"]).harm() == 0


@pytest.mark.parametrize(("p", "seed"), [(1, "Ana"), (2, "Bo"), (math.inf, "Bo")])
def test_p_changes_the_choice(p, seed):
    assert toy("worst-off").replace(p=p).select().seeds == [seed]


@pytest.mark.parametrize(("beta", "seed"), [(0.8, "Ana"), (0.2, "Bo")])
def test_beta_changes_the_choice(beta, seed):
    assert toy("exposed-or-alone").replace(beta=beta).select().seeds == [seed]


def test_greedy_falls_into_the_trap():
    trap = toy("greedy-trap")
    greedy, best = trap.select(), optimum(trap.model(), 2)
    assert (greedy.seeds, best.seeds) == (["Cy", "Dee"], ["Ana", "Bo"])
    assert best.reduction == pytest.approx(2 * greedy.reduction)
