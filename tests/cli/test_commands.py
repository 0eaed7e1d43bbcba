"""The select, simulate and info commands."""

import json
import os
import signal
import socket
import subprocess
import sys
import threading
import warnings
from pathlib import Path

import pandas as pd
import pytest

import rash_explorer as rx
from rash_explorer.cli import main, scheduler
from rash_explorer.plots.web.standalone import html_page


@pytest.fixture
def ties(tmp_path):
    path = tmp_path / "ties.csv"
    path.write_text('source,target,sign\nana,bo,1\n"Lee, Cy",bo,-1\nbo,=1+1,-1\n007,ana,1\n')
    return str(path)


@pytest.fixture
def answer(capsys):
    def run(*words):
        assert main([*words, "--json"]) == 0
        return json.loads(capsys.readouterr().out, parse_constant=pytest.fail)

    return run


@pytest.mark.data
@pytest.mark.parametrize(("flags", "shown"), [([], "49.0%"), (["--hostile", "oppose"], "21.4%")])
def test_the_headline_figures(capsys, flags, shown):
    assert main(["select", "bitcoin-alpha", "-k", "20", *flags]) == 0
    assert f"Harm reduction: {shown}" in capsys.readouterr().out


def test_select_agrees_with_python_and_reports_its_settings(answer):
    flags = "-k 3 --hostile oppose -p inf --beta 0.2 --threshold 0.3 --horizon 9 --pool 50"
    result = answer("select", "ba", *flags.split(), "--negative-seeds", "1,2", "3")
    model = rx.Rash(rx.load_dataset("ba"), hostile="oppose", threshold=0.3, horizon=9)
    objective = rx.Harm(p=float("inf"), beta=0.2)
    pick = rx.select_seeds(model, 3, objective=objective, candidates=50, negative_seeds=[1, 2, 3])
    assert (result["seeds"], result["values"]) == (pick.seeds, list(pick.values))
    assert (result["reduction"], result["exact"]) == (pick.reduction, False)
    assert (result["p"], result["hostile"], result["negative_seeds"]) == (
        "inf",
        "oppose",
        [1, 2, 3],
    )


def test_simulate_takes_awkward_labels_and_writes_safe_csv(answer, ties, tmp_path):
    out = tmp_path / "states.csv"
    result = answer(
        "simulate", ties, "--seeds", "Lee, Cy", "007", "--explain", "bo", "--csv", str(out)
    )
    run = rx.Rash(rx.read_network(ties)).simulate(["Lee, Cy", "007"])
    assert (result["seeds"], result["harm"]) == (run.seeds, rx.Harm()(run))
    assert result["explanations"] == [run.explain("bo").summary]
    table = pd.read_csv(out, index_col="node", dtype={"node": str})
    assert table.loc["bo", "t60"] == pytest.approx(run.trajectory("bo")[-1])
    assert not table.index.str.startswith("=").any()


def test_simulate_prints_the_reduction_that_evaluate_gives(answer, capsys):
    words = ["simulate", "ba", "--seeds", "0", "7", "--negative-seeds", "3", "--hostile", "oppose"]
    model = rx.Rash(rx.load_dataset("ba"), hostile="oppose")
    row = rx.compare({"": rx.evaluate(model, [0, 7], negative_seeds=[3])}).iloc[0]
    result = answer(*words)
    for name in ("reduction", "harm_fell", "harm_rose", "negative"):
        assert result[name] == pytest.approx(row[name])
    main(words)
    assert f"{row.reduction:.1f}%, from" in capsys.readouterr().out


def test_certify_agrees_with_python(answer, capsys):
    pick = rx.select_seeds(rx.Rash(rx.load_dataset("ba"), horizon=10), 3)
    words = ["select", "ba", "--horizon", "10", "-k", "3", "--certify"]
    result = answer(*words)
    assert result["certified_ceiling"] == pick.certify() <= result["ceiling"] == pick.ceiling
    assert result["certified_share"] == pick.certificate().share
    main(words)
    assert pick.certificate().summary in capsys.readouterr().out


@pytest.fixture
def saved(tmp_path):
    scenario = rx.Scenario.from_dataset("greedy-trap").replace(
        hostile="oppose", horizon=7, k=2, p=2, threshold=0.2
    )
    first, *_, last = scenario.network.nodes
    scenario = scenario.replace(seeds=[first], negative_seeds=[last])
    scenario.save(tmp_path / "any name.txt")
    return scenario, str(tmp_path / "any name.txt")


def test_a_saved_scenario_supplies_what_the_flags_leave_out(answer, saved):
    scenario, path = saved
    assert answer("simulate", path)["harm"] == scenario.objective()(scenario.run())
    changed = scenario.replace(horizon=60, hostile="relay", p=1)
    result = answer("simulate", path, "--horizon", "60", "--hostile", "relay", "-p", "1")
    assert result["harm"] == changed.objective()(changed.run())
    assert (result["horizon"], result["threshold"], result["p"]) == (60, 0.2, 1)


def test_select_says_that_it_sets_a_scenarios_seeds_aside(capsys, saved):
    scenario, path = saved
    with warnings.catch_warnings():
        warnings.simplefilter("always")
        assert main(["select", path, "--json"]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["values"] == list(scenario.select().values)
    assert "are set aside" in printed.err
    assert main(["select", path, "--undirected"]) == 1
    assert "is a saved scenario" in capsys.readouterr().err


@pytest.mark.parametrize("words", ["select -k 1", "simulate --seeds ana"])
def test_html_writes_a_page_and_never_over_the_network(capsys, ties, tmp_path, words):
    command, *flags = words.split()
    page, before = tmp_path / "run.html", Path(ties).read_text()
    assert main([command, ties, *flags, "--html", str(page)]) == 0
    model = rx.Rash(rx.read_network(ties))
    subject = rx.select_seeds(model, 1) if command == "select" else model.simulate(["ana"])
    assert page.read_text("utf-8") == html_page(subject)
    assert main([command, ties, *flags, "--html", ties]) == 1
    assert "would overwrite the network" in capsys.readouterr().err
    assert Path(ties).read_text() == before


def test_ctrl_c_stops_a_long_run(monkeypatch, ties):
    timer, simulate = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]), rx.Rash.simulate

    def interrupted_soon(*args, **options):
        timer.start()
        simulate(*args, **options)
        timer.cancel()
        pytest.fail("The run went on to its end.")

    monkeypatch.setattr(rx.Rash, "simulate", interrupted_soon)
    assert main(["simulate", ties, "--horizon", "5000000", "--backend", "numpy"]) == 130


def test_info(answer, ties):
    described = answer("info", ties)
    assert [described[name] for name in ("nodes", "edges", "hostile_edges")] == [5, 4, 2]
    assert answer("info")["version"] == rx.__version__


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("select ba -k 501", "Lower k to 500"),
        ("select ba --seeds nobody", "Seed 'nobody' is not in the network"),
        ("select ba --threshold 2", "between 0 and 1"),
        ("select ba --objective influence -p 2", "applies to --objective harm only"),
        ("select ba --model snic --hostile oppose", "no meaning for --model snic"),
        ("select bitcoin-alpa", "Did you mean bitcoin-alpha"),
        ("select ba -k many", "invalid int value"),
        ("simulate ba --step 3", "Add --explain"),
        ("simulate ba --horizon 1000000000", "Use a shorter horizon"),
        ("select ba --horizon 1000000000", "Use a shorter horizon"),
        ("select ba --objective influence --certify", "applies to --objective harm only"),
        ("simulate ba --csv no/such/folder.csv", "a folder that exists"),
        ("simulate ba --csv same --html same", "would overwrite the file of --csv"),
        ("selct ba", "invalid choice"),
    ],
)
def test_errors_are_one_line(capsys, words, cause):
    try:
        status = main(words.split())
    except SystemExit as stop:
        status = stop.code
    printed = capsys.readouterr()
    assert status in (1, 2)
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert cause in printed.err


def test_a_scheduler_that_does_not_answer(capsys, monkeypatch):
    monkeypatch.setattr(scheduler, "_TIMEOUT", 0.3)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        assert main(["select", "ba", "--scheduler", address]) == 1
    assert "Could not reach a Dask scheduler" in capsys.readouterr().err


def test_text_reaches_a_terminal_that_knows_only_ascii():
    command = [sys.executable, "-m", "rash_explorer", "simulate", "ba", "--seeds", "0"]
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    assert b"5. Update" in subprocess.check_output([*command, "--explain", "1"], env=environment)
