"""Each verdict, on made-up results: as the paper describes them, then with one value changed.

A claim is tried with a value just inside its tolerance, and one just outside it.
"""

import math
from itertools import product

import numpy as np
import pandas as pd
import pytest

from rash_explorer.experiments import published
from rash_explorer.experiments.claims import (
    data_and_dynamics,
    guarantees,
    methods_compared,
    objectives_compared,
)
from rash_explorer.experiments.claims.verdict import judge
from rash_explorer.experiments.unstated import Variant

SIGNS = ["relay", "oppose"]
CONDITIONAL = "holds under a stated condition"


def grid(**columns):
    return pd.DataFrame(product(*columns.values()), columns=list(columns))


def phase1():
    networks, readings = ["ba-0.5", "epinions"], [*SIGNS, "relay with rumours"]
    models = ["RASH", "PID", "SLT", "SNIC", "PLID", "PLID, p alone", "PID, forgetters at 0"]
    counts = grid(network=networks, reading=readings, model=models, step=[20, 50, 60])
    rash = counts.model == "RASH"
    falls = np.where(counts.network == "epinions", counts.step, 100.0) * rash
    spread = grid(network=networks, reading=readings, k=[0, 5, 10, 15], step=range(61))
    wobble = (spread.network == "epinions") * (-1.0) ** spread.step
    return {
        "reversals": counts.assign(reversed=1 * rash, suppressions=falls, open_gate=0),
        "blocking": spread.assign(spread=spread.k.map({0: 0, 5: -60, 10: -90, 15: -100}) + wobble),
    }


def phase2():
    table = grid(
        network=["bitcoin-alpha", "wiki-rfa", "epinions", "slashdot"],
        hostile=SIGNS,
        objective=["IM", "Inf-Min", "HM"],
        k=[0, 1, 15, 20],
    )
    fewer = (table.objective == "HM") & table.network.isin(["epinions", "slashdot"])
    activated = table.objective.map({"IM": 1000, "Inf-Min": 0, "HM": 980}) - 400 * fewer
    reduction = table.objective.map({"IM": 60.0, "Inf-Min": 10.0, "HM": 99.0})
    seeded = table.k > 0
    return {"objectives": table.assign(activated=activated * seeded, reduction=reduction * seeded)}


def runtime():
    table = published.beside_published(
        grid(network=["epinions"], hostile=SIGNS, method=published.METHODS, k=published.BUDGETS)
    )
    ours = {"reduction": table.paper_reduction, "seconds": table.paper_seconds, "ceiling": 74.5}
    return {"runtimes": table.assign(**ours)}


def rumour():
    table = grid(network=["a"], hostile=SIGNS, k=[10, 20], method=[*published.METHODS, "thorough"])
    return {"against_rumour": table.assign(reduction=50.0)}


def unstated():
    bitcoin, values = ["bitcoin-alpha", "bitcoin-otc"], vars(Variant())
    changes = grid(network=["ba-0.5", *bitcoin], change=["our defaults", "p = 2", "foes oppose"])
    signs = np.where(changes.change == "foes oppose", "oppose", "relay")
    search = grid(hostile=SIGNS, error=[30.0, 2.0], direction=["as given", "reversed"])
    closest = grid(network=bitcoin, hostile=SIGNS, method=["random", "greedy"])
    return {
        "changes": changes.assign(hostile=signs, greedy=50.0, random=40.0),
        "search": search.assign(
            strengths="as given",
            rumours=False,
            **{"ceiling_bitcoin-otc": np.where(search.direction == "reversed", 99, 80)},
        ),
        "closest": closest.assign(
            **{name: value for name, value in values.items() if name != "hostile"},
            rank=np.where(closest.hostile == "relay", 1, 2),
            error=3.0,
            reduction=99.0,
            paper_reduction=np.where(closest.method == "greedy", 94, 93.9),
        ),
    }


def datasets():
    sizes = {"nodes": [3, 5], "edges": [4, 6], "paper_nodes": [3, 5], "paper_edges": [None, 6]}
    return {"datasets": pd.DataFrame({"network": ["ba-0.5", "slashdot"], "hostile": 9.5, **sizes})}


def properties():
    runs = grid(regime=["λ = 0", "relay with a rumour", "oppose"])
    return {
        "example": pd.DataFrame({"gain": [0, 0.664]}),
        "monotonicity": runs.assign(lowest=0.0, highest=1.0, additions=9, raised_harm=0),
    }


def bounds():
    gammas = {"ratio": 0.5, "exact_gamma": 0.5, "paper_gamma": 0.25, "repaired_gamma": 0.1}
    return {
        "lemma": pd.DataFrame([gammas]),
        "gamma": grid(gate=["κ = 5", "hard"]).assign(exact=0.5, log10_bound=-1.0, greedy_share=1.0),
        "bound": pd.DataFrame([{"log10_gamma": -9.0, "never_moving": 0}]),
    }


def negative():
    runs = grid(hostile=SIGNS, objective=["harm", "blocking"])
    return {"runs": runs.assign(picks_that_hurt=0, exact=0.5, log10_bound=-1.0, greedy_share=1.0)}


def hardness():
    spreads = {"rash_from_a": 5.0, "cascade_from_a": 5, "rash_best": "a", "cascade_best": "a"}
    return {
        "premise": pd.DataFrame([spreads]),
        "reduction": pd.DataFrame({"has_cover": [True, False], "least_harm": [0, 0.4]}),
    }


def searches():
    pairs = grid(hostile=SIGNS).assign(greedy=50.0, celf=50.0)
    return {
        "optimality": pairs.assign(celf=0.0),
        "lazy": pairs,
        "exponents": grid(hostile=SIGNS, instance=[0], p=[1024, math.inf]).assign(worst=0.5),
    }


JUDGES = {
    datasets: data_and_dynamics.model_claims,
    phase1: data_and_dynamics.phase1_claims,
    phase2: objectives_compared.phase2_claims,
    runtime: methods_compared.runtime_claims,
    rumour: methods_compared.rumour_claims,
    unstated: methods_compared.sensitivity_claims,
    properties: guarantees.property_claims,
    bounds: guarantees.bound_claims,
    negative: guarantees.negative_regime_claims,
    hardness: guarantees.hardness_claims,
    searches: guarantees.search_claims,
}


def claim_after(results, words, column=None, where="index == index", value=None):
    """Set a column in the rows that match, and return the one claim that has these words."""
    tables = results()
    if column:
        name, _, column = column.rpartition(".")
        table = tables[name] if name else next(t for t in tables.values() if column in t)
        table.loc[table.eval(where), column] = value
    (claim,) = (claim for claim in JUDGES[results](**tables) if words in claim.claim)
    return claim


@pytest.mark.parametrize("results", JUDGES)
def test_results_as_the_paper_describes_them_hold(results):
    claims = JUDGES[results](**results())
    assert {(c.relay, c.oppose, c.verdict) for c in claims} == {("holds",) * 3}


OPPOSE, RASH = "hostile == 'oppose'", "reading == 'oppose' and model == 'RASH'"
BA, EPINIONS = "network == 'ba-0.5'", "network == 'epinions'"
ALPHA, SLASHDOT = (f"{OPPOSE} and network == '{name}'" for name in ("bitcoin-alpha", "slashdot"))
HM, IM, INF_MIN = (f"objective == '{name}'" for name in ("HM", "IM", "Inf-Min"))
CURVE, ROW = f"reading == 'oppose' and {BA}", f"{OPPOSE} and k == 20"

# Words of the claim, the column and rows to change, a value that passes, one that fails, and the
# cases that then pass under oppose.
# fmt: off
EDGES = [
    (datasets, "sizes", "nodes", "edges == 6", 5, 4, "0 of 1"),
    (datasets, "sizes", "edges", "nodes == 5", 6, 7, "0 of 1"),
    (phase1, "nodes reverse", "reversed", f"{RASH} and {BA} and step == 60", 1, 0, "1 of 2"),
    (phase1, "states fall", "suppressions", f"{RASH} and {BA} and step == 60", 1, 0, "1 of 2"),
    (phase1, "older", "reversed", "model == 'SLT'", 0, 1, "12 of 16, PLID read as p alone"),
    (phase1, "older", "suppressions", "model == 'SNIC'", 0, 1, "12 of 16, PLID read as p alone"),
    (phase1, "are over", "suppressions", f"{RASH} and {BA} and step == 20", 95, 94.9, "0 of 1"),
    (phase1, "go on", "suppressions", f"{RASH} and {EPINIONS} and step == 50", 59, 60, "0 of 1"),
    (phase1, "achieve less", "spread", f"{CURVE} and k == 5", -46, -45, "0 of 1"),
    (phase1, "achieve less", "spread", f"{CURVE} and k == 15", -120, -121, "0 of 1"),
    (phase1, "achieve less", "spread", f"{CURVE} and k == 15", -90, -89, "0 of 1"),
    (phase1, "settles", "spread", f"{CURVE} and k == 15 and step == 20", -95, -94.9, "2 of 3"),
    (phase1, "oscillating", "spread", f"{EPINIONS} and k == 5 and step > 34", -61, 0, "2 of 3"),
    (phase2, "almost nobody", "activated", f"{ALPHA} and {INF_MIN} and k == 1", 50, 51, "11 of 12"),
    (phase2, "most nodes", "activated", f"{ALPHA} and {HM}", 1010, 1011, "9 of 12"),
    (phase2, "most nodes", "activated", f"{ALPHA} and {INF_MIN}", 1010, 1011, "9 of 12"),
    (phase2, "nearly as many", "activated", f"{ALPHA} and {HM}", 950, 949, "3 of 6"),
    (phase2, "nearly as many", "activated", f"{ALPHA} and {HM}", 1050, 1051, "3 of 6"),
    (phase2, "far fewer", "activated", f"{SLASHDOT} and {HM}", 949, 950, "3 of 6"),
    (phase2, "most harm", "reduction", f"{ALPHA} and {IM}", 99 + 1e-7, 99.001, "9 of 12"),
    (phase2, "most harm", "reduction", f"{ALPHA} and {INF_MIN}", 99, 99.001, "9 of 12"),
    (phase2, "nearly all", "reduction", f"{ALPHA} and {HM} and k == 15", 90, 89.9, "0 of 1"),
    (phase2, "far less", "reduction", f"{ALPHA} and {IM} and k == 20", 89, 89.1, "3 of 4"),
    (phase2, "least harm", "reduction", f"{ALPHA} and {IM}", 10 - 1e-7, 9.999, "9 of 12"),
    (phase2, "least harm", "reduction", f"{ALPHA} and {HM}", 10, 9.999, "9 of 12"),
    (runtime, "seven", "reduction", f"{ROW} and method == 'random'", 40, 40.1, "27 of 28"),
    (runtime, "seven", "reduction", f"{ROW} and method == 'random'", 30, 29.9, "27 of 28"),
    (runtime, "Greedy reaches", "reduction", f"{ROW} and method == 'greedy'", 76, 75.9, "3 of 4"),
    (runtime, "rank", "reduction", f"{ROW} and method == 'random'", 44 + 1e-7, 44.001, "3 of 4"),
    (runtime, "rank", "reduction", f"{ROW} and method == 'reactive'", 66, 65.999, "3 of 4"),
    (runtime, "slowest", "seconds", f"{ROW} and method == 'greedy'", 8.28, 8.27, "3 of 4"),
    (runtime, "than any", "reduction", f"{ROW} and method == 'random'", 81 + 1e-7, 81.01, "3 of 4"),
    (rumour, "does so", "reduction", f"{ROW} and method == 'reactive'", 50, 50.001, "1 of 2"),
    (rumour, "stays near", "reduction", f"{ROW} and method == 'thorough'", 55, 55.1, "1 of 2"),
    (unstated, "beats random", "random", f"{OPPOSE} and {BA}", 50 + 1e-7, 50.001, "2 of 3"),
    (unstated, "its table", "search.error", f"{OPPOSE} and error < 9", 5, 5.1, "0 of 1"),
    (unstated, "nearly all", "reduction", f"{ALPHA} and method == 'greedy'", 95, 94.9,
     "1 of 2, best setting found"),
    (properties, "Example 1", "gain", "gain > 0", 0.6649, 0.666, "1 of 2"),
    (properties, "Lemma 1a", "lowest", "regime == 'oppose'", -1, -1.01, "1 of 2"),
    (properties, "Lemma 1a", "lowest", "regime == 'λ = 0'", 0, -0.01, "1 of 2"),
    (properties, "Lemma 1a", "highest", "regime == 'oppose'", 1, 1.01, "1 of 2"),
    (properties, "Proposition 1", "raised_harm", "regime == 'λ = 0'", 0, 1, "0 of 1"),
    (properties, "Nor does", "raised_harm", "regime == 'oppose'", 0, 1, "0 of 1"),
    (bounds, "Lemma 1b", "ratio", "ratio > 0", 0.25, 0.24, "0 of 1"),
    (bounds, "Theorem 1", "exact_gamma", "ratio > 0", 0.25, 0.24, "0 of 1"),
    (bounds, "some γ", "exact", "gate != 'hard'", 1e-9, 0, "0 of 1"),
    (bounds, "Corollary 1", "greedy_share", "gate != 'hard'", 0.0952, 0.0951, "0 of 1"),
    (bounds, "Remark 1", "log10_gamma", "never_moving == 0", -1e6, -math.inf, "0 of 1"),
    (negative, "monotone", "picks_that_hurt", OPPOSE, 0, 1, "0 of 1, seeds"),
    (negative, "monotone", "exact", OPPOSE, 0.1, 0.099, "0 of 1, seeds"),
    (negative, "guarantee", "greedy_share", OPPOSE, 0.0952, 0.0951, "0 of 1, seeds"),
    (hardness, "NP-hard", "least_harm", "has_cover", 0, 0.1, "1 of 2"),
    (hardness, "NP-hard", "least_harm", "not has_cover", 0.1, 0, "1 of 2"),
    (hardness, "cascade", "rash_from_a", "rash_best == 'a'", 4.991, 4.989, "0 of 1"),
    (searches, "CELF", "lazy.celf", OPPOSE, 49, 48.9, "0 of 1"),
    (searches, "As p grows", "worst", f"{OPPOSE} and p == 1024", 0.509, 0.511, "0 of 1"),
    (searches, "As p grows", "worst", f"{OPPOSE} and p == 1024", 0.5 - 1e-13, 0.499, "0 of 1"),
]
# fmt: on


@pytest.mark.parametrize(("results", "words", "column", "where", "good", "bad", "count"), EDGES)
def test_a_verdict_turns_at_its_tolerance(results, words, column, where, good, bad, count):
    assert claim_after(results, words, column, where, good).oppose == "holds"
    failed = claim_after(results, words, column, where, bad)
    assert failed.oppose != "holds"
    assert failed.oppose_cases == count
    if "oppose" in where:
        assert (failed.relay, failed.verdict) == ("holds", CONDITIONAL)


@pytest.mark.parametrize("results", JUDGES)
def test_every_claim_is_tried_at_its_tolerance(results):
    tried = [words for made_by, words, *_ in EDGES if made_by is results]
    for claim in JUDGES[results](**results()):
        assert any(words in claim.claim for words in tried), claim.claim


@pytest.mark.parametrize(
    ("results", "words", "evidence"),
    [
        (phase1, "are over", "relay, with rumours: 1 of 1 (100%)"),
        (phase1, "settles", "relay: 3 of 3 (0%)"),
        (phase2, "almost nobody", "relay: 12 of 12 (0%)"),
        (phase2, "nearly all", "relay: 1 of 1 (99.0%)"),
        (unstated, "its table", "relay: 1 of 1 (2.0 points away)"),
        (properties, "Example 1", "(0.000 to 0.664)"),
        (negative, "monotone", "relay, seeds: 1 of 1 (a pick hurts on 0)"),
        (hardness, "cascade", "the best seed differs in 0"),
        (phase1, "go on", "oppose: 1 of 1 (10 falls)"),
        (phase1, "oscillating", "relay: 3 of 3 (29 turns)"),
        (phase2, "most nodes", "HM activates 58.0 to 98.0% of what IM does"),
        (phase2, "most harm", "oppose: 12 of 12 (a lead of 39.0 points)"),
        (runtime, "Greedy reaches", "in 1 the paper's figure is above the ceiling"),
        (runtime, "slowest", "15.5 times the slowest heuristic"),
        (runtime, "than any", "a lead of 4.0 to 7.0 points"),
        (unstated, "beats random", "relay: 6 of 6 (a lead of 10.0 points)"),
        (unstated, "its table", "is 3.0 points away, and has 2 of 4 cells within 5"),
        (unstated, "nearly all", "no setting of the grid has a ceiling above 80.0%"),
        (unstated, "nearly all", "oppose, our defaults: 0 of 2 (50.0%)"),
        (bounds, "Lemma 1b", "with our smaller constant, not counted: 1 of 1 (5.00 times"),
        (bounds, "Corollary 1", "greedy reaches 100%; the guarantee is at most 10%"),
        (searches, "CELF", "12-node networks, not counted: 0 of 1 (it loses 50.0)"),
    ],
)
def test_the_evidence_gives_what_was_measured(results, words, evidence):
    claim = claim_after(results, words)
    assert evidence in f"{claim.test} {claim.measured}"


def test_the_evidence_sums_up_cases_that_differ():
    def evidence(results, words, name, **other):
        tables = results()
        tables[name] = pd.concat([tables[name], tables[name].assign(**other)], ignore_index=True)
        (claim,) = (claim for claim in JUDGES[results](**tables) if words in claim.claim)
        return f"{claim.test} {claim.measured}"

    assert "least 0.1, median 0.3" in evidence(bounds, "some γ", "gamma", exact=0.1)
    assert "at most 32%" in evidence(bounds, "Corollary 1", "gamma", log10_bound=-0.5)
    harmful = evidence(bounds, "Corollary 1", "gamma", greedy_share=-700.0)
    assert "greedy does harm in 1, and elsewhere greedy reaches 100%;" in harmful
    assert "2 of 18 additions" in evidence(properties, "Nor does", "monotonicity", raised_harm=2)
    higher = {"ceiling_bitcoin-otc": 85}
    assert "above 85.0%" in evidence(unstated, "nearly all", "search", **higher)


def test_the_evidence_names_the_worst_case():
    lost = claim_after(rumour, "stays near", "reduction", "k == 20 and method == 'thorough'", 70)
    assert "greedy removes 50.0% where thorough removes 70.0%" in lost.measured
    assert "Slashdot has 4 and 6" in claim_after(datasets, "", "nodes", "edges == 6", 4).measured


@pytest.mark.parametrize(
    ("relay", "oppose", "verdicts"),
    [
        ("111", "11", ("holds", "holds", "holds", "")),
        ("111", "10", ("holds", "not reproduced", CONDITIONAL, "relay")),
        ("110", "1", ("in part", "holds", CONDITIONAL, "relay, in part; oppose")),
        ("110", "110", ("in part", "in part", CONDITIONAL, "relay, in part; oppose, in part")),
        ("100", "0", ("not reproduced", "not reproduced", "not reproduced", "")),
        ("0", "", ("not reproduced", "not tested", "not reproduced", "")),
        ("", "", ("not tested", "not tested", "not tested", "")),
    ],
)
def test_one_rule_gives_every_verdict(relay, oppose, verdicts):
    cases = pd.DataFrame({"hostile": ["relay"] * len(relay) + ["oppose"] * len(oppose)})
    claim = judge("", "", cases, [case == "1" for case in relay + oppose])
    assert (claim.relay, claim.oppose, claim.verdict, claim.condition) == verdicts


def test_the_best_reading_decides_and_is_named():
    cases = pd.DataFrame({"reading": ["", "", "kind", "kind", "kind", "beyond"]})
    passed = [True, False, True, True, False, True]
    claim = judge("", "", cases, passed, counted=cases.reading != "beyond")
    assert (claim.relay, claim.relay_cases) == (claim.oppose, claim.oppose_cases)
    assert (claim.relay, claim.relay_cases) == ("in part", "2 of 3, kind")
    assert claim.measured.splitlines() == [
        "either sign: 1 of 2",
        "either sign, kind: 2 of 3",
        "either sign, beyond, not counted: 1 of 1",
    ]
