"""What the lessons tell a student is true. Lesson 5's claims are tested where it runs."""

import numpy as np
import pytest

import rash_explorer as rx

toy = rx.Scenario.from_dataset


def end(scenario, node):
    return round(scenario.run().trajectory(node)[-1], 2)


def test_lesson_1():
    start = toy("friend-and-foe")
    assert start.run().trajectory("Cy")[1].round(2) == 0.23
    alike = start.replace(susceptibility=0.25, threshold=0.3)  # what the sliders start from
    assert alike.run().trajectory("Cy")[4].round(2) == 0.43
    assert np.flatnonzero(alike.run().trajectory("Dee"))[0] == 5
    for stuck in (alike.replace(susceptibility=0.5), alike.replace(threshold=0.5)):
        assert not stuck.run().trajectory("Cy").any()
    assert abs(alike.replace(adaptation=0.5).run().states[-1]).max() < 0.01
    assert (end(alike, "Cy"), end(alike.replace(hostile="oppose"), "Cy")) == (0.46, 0.76)
    assert end(start.replace(susceptibility=0.654), "Cy") == 0
    assert end(start.replace(susceptibility=0.655), "Cy") < 0


def test_lesson_2():
    relapse, backfire, mill = toy("relapse"), toy("backfire"), toy("rumour-mill")
    assert relapse.run().reversed_nodes["Mia"] == 4
    rumour_only = relapse.replace(seeds=[]).run()
    assert rumour_only.trajectory("Mia").min() < 0 == rumour_only.reversals[-1]
    assert (backfire.replace(hostile="relay").run().states >= 0).all()
    fixed = backfire.replace(diffusion="slt")
    assert (fixed.run().trajectory("Max")[1:] == 1).all()
    assert end(fixed, "Kai") == end(fixed, "Lev") == -1
    assert "Max" in backfire.replace(diffusion="plid").run().reversed_nodes
    for diffusion in ("rash", "snic", "slt"):
        rolls = [mill.replace(hostile="oppose", diffusion=diffusion, rng=r) for r in range(100)]
        assert any(roll.run().reversed_nodes for roll in rolls) == (diffusion == "rash")
    reversals = mill.sweep("susceptibility", "threshold").reversals
    assert not reversals[:, [0, 1, 2, 3, 10]].any()
    assert reversals[:, 5].any()


def test_lesson_3():
    town, worst_off, two_risks = toy("reach-or-harm"), toy("worst-off"), toy("exposed-or-alone")
    assert round(town.harm(), 2) == 0.66
    assert (town.run().activated, town.replace(seeds=["Nan"]).run().activated) == (1 + 5, 1 + 2)
    table = worst_off.objective().breakdown(worst_off.replace(seeds=[]).run()).query("weight > 0")
    assert table.shortfall.round(2).tolist() == [0.2, 0.2, 0.2, 0.2, 0.66]
    assert set(table.weight) == {0.5}
    for beta in (0, 0.3, 1):
        safety = rx.Harm(beta=beta).breakdown(two_risks.run()).safety
        assert safety["Hana"] == pytest.approx(0.1 + 0.3 * beta)
        assert safety["Ivo"] == pytest.approx(0.1 + 0.3 * (1 - beta))


def test_the_map_of_lesson_3():
    crowd = toy("ba").replace(seeds=[])
    exposure, contacts = crowd.model().susceptibility, crowd.network.in_degree

    def harms(**changes):
        changed = crowd.replace(**changes)
        table = changed.objective().breakdown(changed.run())
        return (table.weight * table.shortfall**changed.p).to_numpy()

    darkest = harms().argmax()
    assert exposure[darkest] > 0.9
    assert contacts[darkest] <= 4
    lonely = (contacts <= 4) & (exposure > 0) & (exposure < 0.5)
    assert lonely.any()
    assert (harms(beta=0) > harms())[lonely].all()
    still_dark = harms(p=8) > harms(p=8).max() / 2
    assert exposure[still_dark].min() > 0.75


def test_lesson_4():
    mill = toy("rumour-mill")
    picks = mill.select(k=5)
    assert (np.diff(picks.gains) <= 1e-9).all()
    assert np.isclose(picks.reductions, picks.ceilings)[1:].tolist() == [0, 0, 1, 1, 1]
    blocked = mill.replace(seeds=["Jo", "Kit"])
    assert blocked.run().trajectory("Gus").min() >= 0
