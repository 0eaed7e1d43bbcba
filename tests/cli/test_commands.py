"""The select, simulate and info commands."""

import json
import os
import socket
import subprocess
import sys

import pandas as pd
import pytest

import rash_explorer as rx
from rash_explorer.cli import main, scheduler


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
