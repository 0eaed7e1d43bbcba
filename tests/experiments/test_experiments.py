"""The experiments' tables against direct use of the library, and the verdicts drawn from them."""

import json
import math
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pytest

import rash_explorer as rx
from rash_explorer import experiments as ex
from rash_explorer.cli import main
from rash_explorer.experiments import choices, report, subsets, unstated
from rash_explorer.experiments.claims import data_and_dynamics
from rash_explorer.experiments.overview import toy_selections
from rash_explorer.networks.datasets import Dataset
from rash_explorer.selection.methods import greedy
from tests.small_networks import random_network

NAME = "<b>$a$|x</b>"
NET = replace(random_network(1, n=60, density=0.05), name=NAME)


@pytest.fixture(scope="module")
def setting():
    return ex.Setting(networks=[NET], trials=3, cache=False)


def test_reversals_are_those_of_the_runs(setting):
    table = ex.reversals(setting).set_index(["reading", "model"]).sort_index()
    seeds, rumours = choices.hubs(NET), choices.rumour_sources(NET)
    assert not set(seeds) & set(rumours)
    for reading, model, negative in [
        ("relay", rx.Rash(NET), []),
        ("relay with rumours", rx.Rash(NET), rumours),
        ("oppose", rx.Rash(NET, hostile="oppose"), []),
        ("relay with rumours", rx.PLID(NET), rumours),
    ]:
        rows, run = table.loc[reading, model.name], model.simulate(seeds, negative_seeds=negative)
        assert rows.reversed.tolist() == run.reversals.tolist()
        assert rows.suppressions.tolist() == run.suppressions.tolist()


def test_blocking_ends_at_the_objectives_values(setting):
    final = ex.blocking(setting).query("reading == 'oppose' and step == 60")
    model = rx.Rash(NET, hostile="oppose")
    pick = rx.select_seeds(model, 15, objective="blocking", seeds=choices.hubs(NET))
    assert final.spread.tolist() == pytest.approx(pick.values[::5])


@pytest.mark.parametrize("hostile", ["relay", "oppose"])
def test_each_objective_is_judged_on_the_full_model(setting, hostile):
    model, table = rx.Rash(NET, hostile=hostile), ex.objectives(setting)
    for name, objective in {"IM": "influence", "Inf-Min": "blocking", "HM": "harm"}.items():
        run = rx.select_seeds(model, 7, objective=objective).simulate()
        (row,) = (
            table[(table.objective == name) & (table.hostile == hostile)].iloc[[7]].itertuples()
        )
        assert (row.k, row.activated) == (7, run.activated)
        left = rx.Harm()(run) / rx.Harm()(model.simulate())
        assert row.reduction == pytest.approx(100 * (1 - left))


def test_every_cell_of_the_runtime_table_is_what_select_seeds_gives(setting):
    table = ex.runtimes(setting)
    assert len(table) == 2 * 7 * 4
    for row in table.itertuples():
        model = rx.Rash(NET, hostile=row.hostile)
        picks = [rx.select_seeds(model, row.k, method=row.method, rng=t) for t in range(row.trials)]
        reductions = pd.Series([pick.reduction for pick in picks])
        assert row.trials == (3 if row.method == "random" else 1)
        assert row.reduction == pytest.approx(reductions.mean())
        assert row.spread == pytest.approx(reductions.std(), nan_ok=True)
        assert row.ceiling == pytest.approx(picks[0].ceiling)
        assert row.seconds > 0


def test_the_fight_against_a_rumour_is_what_select_seeds_gives(setting):
    table = ex.against_rumour(setting)
    assert len(table) == 2 * (7 * 4 + 1)
    for row in table.query("k == 10").itertuples():
        model = rx.Rash(NET, hostile=row.hostile)
        pick = rx.select_seeds(model, 10, method=row.method, negative_seeds=choices.hubs(NET))
        assert row.reduction == pytest.approx(pick.reduction)


def test_the_grid_of_settings_scores_what_select_seeds_gives():
    rows = unstated._heuristic_grid(NET, "reversed", [(0.2, 0.3)], [1.0], [2.0])
    assert len(rows) == 16
    row = rows[-1]
    assert (row["strengths"], row["rumours"], row["hostile"]) == ("all 1", True, "oppose")
    net = replace(NET, weights=np.sign(NET.weights)).reverse()
    model = rx.Rash(net, hostile="oppose", adaptation=row["adaptation"])
    harm = rx.Harm(2, beta=1, b_min=0.2, b_max=0.3)
    request = {"objective": harm, "negative_seeds": choices.rumour_sources(net)}
    methods = ["high-degree", "degree-discount", "betweenness", "targeted-protection", "reactive"]
    picks = [
        rx.select_seeds(model, k, method=method, **request)
        for method, k in product(methods, (5, 10, 15, 20))
    ]
    assert row["reductions"][4:24] == pytest.approx([pick.reduction for pick in picks])
    assert row["ceiling"] == pytest.approx(picks[-1].ceiling)


def test_an_inexact_search_is_labelled(monkeypatch):
    monkeypatch.setattr(choices, "_EXACT_WORK", 0)
    table = ex.runtimes(ex.Setting(networks=[NET], trials=1)).query("method == 'greedy'")
    assert dict(zip(table.hostile, table.search, strict=True)) == {
        "relay": "exact",
        "oppose": "screened",
    }
    assert ex.beside_paper(table.query("hostile == 'oppose'")).greedy.str.endswith("screened").all()


@pytest.mark.filterwarnings("error")
def test_an_experiment_does_not_advise_a_method_that_its_reader_cannot_choose(monkeypatch):
    monkeypatch.setattr(greedy, "_SLOW_SEARCH", 0)
    model = rx.Rash(NET, hostile="oppose")
    with pytest.warns(rx.InputWarning, match="will be slow"):
        rx.select_seeds(model, 1)
    assert choices.select(model, 1).exact


@pytest.mark.data
def test_bitcoin_alpha_stands_beside_the_papers_figures():
    table = ex.datasets(ex.Setting(networks=["bitcoin-alpha", "slashdot"]))
    assert table.nodes.tolist() == [3783, 82140]
    (claim,) = data_and_dynamics.model_claims(table)
    assert (claim.relay_cases, "Slashdot has 82,140" in claim.measured) == ("1 of 2", True)


def test_exact_gamma_follows_its_definition():
    random = np.random.default_rng(0)
    gain = np.array([random.random() + mask.bit_count() ** 2 for mask in range(16)])
    ratios = [
        sum(gain[a | 1 << v] - gain[a] for v in range(4) if u >> v & 1) / (gain[b | u] - gain[b])
        for a, b, u in product(range(16), range(16), range(1, 16))
        if a & b == a and not b & u
    ]
    assert subsets.exact_gamma(gain)[0] == pytest.approx(min(ratios))


def test_the_counterexample_to_the_lemma_by_hand():
    def gated(total):
        return math.tanh(total) / (1 + math.exp(-20 * (math.tanh(total) - 0.5)))

    row = ex.coupling_lemma().set_index("steepness").loc[20]
    slopes = np.diff([gated(total) for total in np.arange(0, 1.65, 1e-5)]) / 1e-5
    assert row.ratio == pytest.approx(gated(0.01) / (gated(0.56) - gated(0.55)))
    assert row.paper_gamma == pytest.approx(0.9 * slopes.min(), rel=1e-3)
    assert row.greatest_slope == pytest.approx(slopes.max(), rel=1e-3)
    assert row.repaired_gamma < row.ratio < row.paper_gamma


def test_the_reduction_from_set_cover_separates_both_kinds_of_instance():
    table = ex.set_cover_reduction()
    assert set(table.has_cover) == {True, False}
    assert ((table.least_harm == 0) == table.has_cover).all()


def test_each_objective_has_a_strict_winner_in_the_figure():
    toy, selections = toy_selections()
    assert [pick.seeds for pick in selections.values()] == [["Star"], ["Gus"], ["Nan"]]
    for pick in selections.values():
        request = {"objective": pick.objective, "negative_seeds": toy.negative_seeds}
        others = set(toy.network.nodes) - {*pick.seeds, *toy.negative_seeds}
        runner_up = max(rx.evaluate(pick.model, [node], **request).gains[0] for node in others)
        assert pick.gains[0] > runner_up + 0.1


def test_the_published_figures_are_the_papers():
    cell = pd.DataFrame([{"network": "epinions", "k": 20, "method": "greedy"}])
    (row,) = ex.published.beside_published(cell).itertuples()
    assert (row.paper_reduction, row.paper_seconds) == (81, 128.4)


def test_the_quick_setting_copes_without_data_and_says_so(monkeypatch):
    monkeypatch.setattr(Dataset, "is_available", lambda _: False)
    quick = ex.Setting()
    assert quick.networks == ("ba-0.2", "ba-0.5", "ba-0.8")
    assert "Left out: Bitcoin Alpha, Bitcoin OTC, Epinions" in quick._repr_html_()
    assert ex.ledger(quick, "model").verdict.tolist() == ["not tested"]
    assert ex.Setting("full").left_out == ()


def test_a_networks_name_stays_text(setting, tmp_path):
    assert r"&lt;b&gt;\$a\$\|x&lt;/b&gt;" in ex.show(ex.datasets(setting))
    assert "<b>" not in setting._repr_html_()
    assert ex.figure("activated-relay", setting).axes[0].get_title("left") == r"<b>\$a\$|x</b>"


def test_a_table_with_both_signs_cannot_be_laid_out_as_one(setting):
    with pytest.raises(rx.InputError, match="one sign"):
        ex.beside_paper(ex.runtimes(setting))


def test_the_command_writes_tables_figures_and_a_ledger(tmp_path, capsys, monkeypatch):
    words = ["reproduce", "model", "--networks", "ba-0.5", "--trials", "2", "-o", str(tmp_path)]
    assert main(words) == 0
    printed = capsys.readouterr().out
    assert "Left out: BA (p⁺ = 0.2)" in printed
    assert "not tested      not tested      The real networks have" in printed
    table = pd.read_csv(tmp_path / "tables" / "datasets.csv")
    assert table[["nodes", "paper_nodes"]].to_numpy().tolist() == [[500, 500]]
    for name in ("one-step", "five-stages", "three-objectives"):
        assert (tmp_path / "figures" / f"{name}.png").read_bytes().startswith(b"\x89PNG")
    monkeypatch.setattr(report, "FIGURES", {})
    assert main([*words, "--json"]) == 0
    (claim,) = json.loads(capsys.readouterr().out)["claims"]
    assert {"part", "claim", "test", "measured", "verdict", "condition", "relay"} < set(claim)
    assert claim["claim"] in (tmp_path / "ledger.md").read_text(encoding="utf-8")
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "tables" / "datasets.csv"), table)


def test_the_command_refuses_an_unknown_part_before_it_writes(tmp_path, capsys):
    assert main(["reproduce", "theroy", "-o", str(tmp_path / "out")]) == 1
    assert "Did you mean 'theory'?" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
