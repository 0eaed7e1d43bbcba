"""Scoring seeds of one's own, and comparing results."""

import numpy as np
import pytest

import rash_explorer as rx
from rash_explorer.selection.evaluate import harm_change, judged

NET = rx.load_dataset("ba", n=40)
MODEL = rx.Rash(NET, hostile="oppose", horizon=8, threshold="uniform")


@pytest.mark.parametrize(
    "objective", [rx.Harm(), rx.Harm(p=3), rx.Harm(p=np.inf), rx.Influence(), rx.Blocking()]
)
def test_evaluate_gives_what_the_search_gave_for_its_own_picks(objective):
    pick = rx.select_seeds(MODEL, 3, objective=objective, seeds=[4], negative_seeds=[1])
    mine = rx.evaluate(MODEL, pick.seeds, objective=objective, fixed_seeds=[4], negative_seeds=[1])
    np.testing.assert_allclose(mine.values, pick.values, rtol=1e-12)
    assert (mine.seeds, mine.ceiling, mine.exact) == (pick.seeds, pick.ceiling, False)
    assert np.array_equal(mine.simulate().states, pick.simulate().states)
    assert "3 seeds as given" in repr(mine)
    assert "Not exact" not in repr(mine)


def test_the_breakdown_of_harm_adds_up_to_it():
    run, harm = MODEL.simulate([4], negative_seeds=[1]), rx.Harm(p=2)
    table = harm.breakdown(run)
    assert np.array_equal(table["state"], run.states[-1])
    assert table["weight"] @ table["shortfall"] ** 2 == pytest.approx(harm(run))


def test_evaluate_keeps_the_order_and_counts_a_seed_that_reaches_nobody():
    net = rx.SignedNetwork.from_edges([("a", "b", -1.0), ("c", "d", -1.0), ("x", "y", 1.0)])
    mine = rx.evaluate(rx.Rash(net), ["x", "c", "y", "a"])
    assert mine.seeds == ["x", "c", "y", "a"]
    assert mine.reductions.tolist() == pytest.approx([0, 0, 50, 50, 100])
    assert rx.evaluate(rx.Rash(net), []).reduction == 0


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: rx.evaluate(NET, [1]), "needs a model"),
        (lambda: rx.evaluate(MODEL, ["1"]), "did you mean 1"),
        (lambda: rx.evaluate(MODEL, [1, 2], negative_seeds=[2]), "2 cannot be among the seeds"),
        (lambda: rx.compare({}), "by name"),
        (lambda: rx.compare({"mine": [1, 2]}), "'mine' is a list.*rx.evaluate"),
        (lambda: rx.compare({"a": rx.evaluate(MODEL, [1])}, objective="influence"), "rx.Harm"),
        (lambda: rx.compare({"a": rx.evaluate(MODEL, [1])}, draws=-1), "draws must be"),
    ],
)
def test_bad_requests(call, cause):
    with pytest.raises(rx.InputError, match=cause):
        call()


def test_blockers_are_judged_at_their_sign_on_the_full_model():
    block, harm = rx.select_seeds(MODEL, 2, objective="blocking", seeds=[0]), rx.Harm(p=2)
    expected = [harm(MODEL.simulate([0], negative_seeds=block.seeds[:n])) for n in range(3)]
    by_harm = judged(block, harm)
    assert by_harm.values.tolist() == pytest.approx(expected)
    assert (by_harm.method, by_harm.sign, by_harm.ceiling) == ("greedy", -1, None)


def test_the_counts_of_a_change():
    edges = [("seed", "helped", 1.0), ("seed", "hurt", -1.0), ("seed", "weightless", -1.0)]
    net = rx.SignedNetwork.from_edges([*edges, ("rumour", "lost", 1.0)])
    model = rx.Rash(net, hostile="oppose", susceptibility=0.5, threshold=0.1)
    harm = rx.Harm(weights={"weightless": 0, "seed": 0})
    runs = [model.simulate(seeds, negative_seeds=["rumour"]) for seeds in ([], ["seed"])]
    assert harm_change(*runs, harm)[1:] == (1, 1, 4, 2)
    assert harm_change(*runs, harm).reduction == pytest.approx(
        100 * (1 - harm(runs[1]) / harm(runs[0]))
    )


def test_compare_judges_all_by_the_first_results_harm():
    harm = rx.Harm(p=2, beta=0.1)
    results = {
        "greedy": rx.select_seeds(MODEL, 2, objective=harm),
        "reach": rx.select_seeds(MODEL.replace(), 3, objective="influence"),
        "block": rx.select_seeds(MODEL, 1, objective="blocking"),
    }
    backwards = dict(reversed(results.items()))
    for table, judge in (
        (rx.compare(results), harm),
        (rx.compare(backwards), rx.Harm()),
        (rx.compare(results, objective=rx.Harm(p=5)), rx.Harm(p=5)),
    ):
        for name, result in results.items():
            run, row = result.simulate(), table.loc[name]
            assert row["harm"] == pytest.approx(judge(run))
            assert row["reduction"] == pytest.approx(
                100 - 100 * judge(run) / judge(MODEL.simulate())
            )
            assert (row["k"], row["negative"]) == (result.k, (run.states[-1] < -1e-9).sum())
    assert list(table.index) == list(results)
    assert list(table) == ["k", "harm", "reduction", "harm_fell", "harm_rose", "negative", "model"]
    assert set(table["model"]) == {"RASH (foes oppose)"}


class Leaky(rx.Rash):
    def __init__(self, network, leak):
        super().__init__(network)
        self._leak = leak


@pytest.mark.parametrize(
    ("one", "other", "options", "named"),
    [
        (MODEL, MODEL.replace(hostile="relay"), {}, r"hostile \('oppose' against 'relay'\)"),
        (MODEL, MODEL.replace(rng=1), {}, "differ in threshold"),
        (MODEL, MODEL.replace(horizon=9), {}, r"horizon \(8 against 9\)"),
        (MODEL, rx.Rash(NET.reverse()), {}, "the network"),
        (MODEL, rx.SLT(NET), {}, "RASH against SLT"),
        (rx.SNIC(NET), rx.SNIC(NET, rng=1), {}, "rng"),
        (Leaky(NET, 0.1), Leaky(NET, 0.2), {}, "leak"),
        (Leaky(NET, lambda t: 0.1), Leaky(NET, lambda t: 0.2), {}, "leak"),
        (MODEL, MODEL, {"negative_seeds": [7]}, r"rumour sources.*none against 7"),
        (MODEL, MODEL, {"fixed_seeds": [7]}, "fixed_seeds"),
    ],
)
def test_different_questions_are_refused_with_the_difference(one, other, options, named):
    with pytest.raises(rx.InputError, match=f"'a' and 'b' cannot be compared.*{named}"):
        rx.compare({"a": rx.evaluate(one, [1]), "b": rx.evaluate(other, [2], **options)})


@pytest.mark.parametrize("kind", [rx.Rash, rx.PID, rx.SLT, rx.SNIC, rx.PLID])
def test_models_that_were_built_alike_are_the_same(kind):
    results = {seed: rx.evaluate(kind(rx.load_dataset("ba", n=40)), [seed]) for seed in (1, 2)}
    assert len(rx.compare(results)) == 2


def test_draws_rerun_the_seeds_under_fresh_thresholds():
    table = rx.compare({"a": rx.evaluate(MODEL, [10], negative_seeds=[9])}, draws=9, rng=5)
    reductions = [
        rx.evaluate(
            MODEL.replace(rng=seed, threshold="uniform"), [10], negative_seeds=[9]
        ).reduction
        for seed in np.random.default_rng(5).integers(2**63, size=9).tolist()
    ]
    assert 0 < np.mean(np.less(reductions, 0)) < 1
    assert table.loc["a", ["median_reduction", "worst_reduction", "harmful_share"]].tolist() == (
        pytest.approx([np.median(reductions), min(reductions), np.mean(np.less(reductions, 0))])
    )


@pytest.mark.parametrize(
    ("model", "said", "empty"),
    [
        (rx.Rash(NET, threshold=0.2), "given and not drawn, so", True),
        (rx.Rash(rx.load_dataset("relapse")), "given and not drawn, so", True),
        (rx.Rash(NET, threshold={0: 0.2, 1: 0.3}), "given and not drawn for 2 of the nodes", False),
        (rx.SNIC(NET), "SNIC has no θ", True),
    ],
)
def test_draws_say_when_a_threshold_was_not_drawn(model, said, empty):
    with pytest.warns(rx.InputWarning, match=said):
        table = rx.compare({"a": rx.evaluate(model, model.network.nodes[:1])}, draws=2)
    assert table["median_reduction"].isna().all() == empty


@pytest.mark.data
def test_greedy_wins_under_oppose_by_turning_many_negative(dataset):
    model = rx.Rash(dataset("bitcoin-alpha"), hostile="oppose")
    results = {m: rx.select_seeds(model, 10, method=m) for m in ("greedy", "high-degree")}
    table = rx.compare(results)
    assert table["negative"].tolist() == [1526, 200]
    assert table["harm"].round().tolist() == [92, 143]
