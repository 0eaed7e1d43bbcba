from itertools import combinations

import pytest

import rash_explorer as rx
from rash_explorer.selection.optimum import optimum


@pytest.mark.parametrize("hostile", ["relay", "oppose"])
@pytest.mark.parametrize("harm", [rx.Harm(), rx.Harm(p=3)])
def test_no_set_of_at_most_k_seeds_is_better(hostile, harm):
    model = rx.Rash(rx.load_dataset("ba", n=9, rng=1), hostile=hostile, horizon=8)
    sets = [list(s) for size in range(3) for s in combinations(range(2, 9), size)]
    values = [harm(model.simulate([0, *picks], negative_seeds=[1])) for picks in sets]
    best = optimum(model, 2, objective=harm, seeds=[0], negative_seeds=[1])
    assert best.value == pytest.approx(min(values))
    assert values[sets.index(best.seeds)] == pytest.approx(min(values))
    assert best.reduction == pytest.approx(100 * (1 - min(values) / values[0]))
    assert best.tried == len(sets)


def test_it_spends_no_seed_that_it_does_not_need():
    assert optimum(rx.Scenario.from_dataset("backfire").model(), 3).seeds == ["Nan"]


def test_other_objectives_are_judged_in_their_own_regime():
    model = rx.Scenario.from_dataset("reach-or-harm").model()
    best = optimum(model, 1, objective=rx.Influence())
    greedy = rx.select_seeds(model, 1, objective="influence")
    assert (best.seeds, best.reduction) == (["Star"], None)
    assert best.value == pytest.approx(greedy.values[-1])


def test_a_hopeless_search_is_refused():
    with pytest.raises(rx.InputError, match="too many to try"):
        optimum(rx.Rash(rx.load_dataset("ba")), 400)
