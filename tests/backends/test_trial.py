"""``auto`` takes a GPU only after a trial, and ``info --check`` shows it. The GPU is a stand-in."""

import json

import pytest

import rash_explorer as rx
from rash_explorer.backends import trial
from rash_explorer.backends.cupy_engine import gpu
from rash_explorer.backends.engine import Mode
from rash_explorer.cli import main
from tests import oracle

MODEL = oracle.random_case(2, 200, hostile="oppose").model()
CHECK = ["info", "--check", "ba", "--ba-nodes", "200"]


@pytest.fixture
def speeds(fake_cupy, monkeypatch):
    """Each back end's trials per second, in place of a clock. Every job is worth a trial."""
    speeds = {"numpy": 1, "numba": 10, "cupy": 100}
    monkeypatch.setattr(trial, "_WORTH_A_TRIAL", 0)
    monkeypatch.setattr(trial, "_seconds", lambda e, _, n: e.threads * len(n) / speeds[e.name])
    return speeds


@pytest.fixture(params=[Mode.EXACT, Mode.ROUGH])
def wrong_gpu(request, monkeypatch):
    advance = gpu.GpuEngine.advance
    slip = 1e-6 if request.param is Mode.EXACT else 1e-2

    def wrong(engine, start, nodes, trials, mode):
        return advance(engine, start, nodes, trials, mode) + slip * (mode is request.param)

    monkeypatch.setattr(gpu.GpuEngine, "advance", wrong)


def broken(*args, **kwargs):
    raise RuntimeError("no kernel image")


@pytest.mark.parametrize(("speed", "taken"), [(100, True), (12, False), (1, False)])
def test_auto_takes_a_gpu_that_is_clearly_quicker(speeds, speed, taken):
    speeds["cupy"] = speed
    assert (rx.select_seeds(MODEL, 2).backend == "cupy") == taken


def test_no_trial_is_made_where_a_gpu_has_no_wide_batches(speeds, fake_cupy, monkeypatch):
    rx.select_seeds(MODEL.replace(hostile="relay"), 2)
    rx.select_seeds(MODEL, 1, objective=lambda run: run.states[-1].sum(), candidates=3)
    monkeypatch.setattr(trial, "_WORTH_A_TRIAL", 1e11)
    rx.select_seeds(MODEL, 2)
    assert fake_cupy.traffic.up == []


@pytest.mark.filterwarnings("error")
def test_cupy_without_a_device_is_passed_over_quietly(speeds, fake_cupy):
    fake_cupy.ones = broken
    assert rx.select_seeds(MODEL, 2).backend != "cupy"


def test_a_gpu_that_disagrees_is_not_taken(speeds, wrong_gpu, capsys):
    with pytest.warns(rx.InputWarning, match="disagreed with the CPU.*info --check"):
        assert rx.select_seeds(MODEL, 2).backend != "cupy"
    assert main(CHECK) == 1
    lines = capsys.readouterr().out.splitlines()
    assert [line.split()[:2] for line in lines[3:6]] == [
        ["numpy", "yes"],
        ["numba", "yes"],
        ["cupy", "NO"],
    ]
    assert lines[-1].endswith("auto takes numba.")


def test_a_gpu_that_fails_its_trial_is_not_taken(speeds, fake_cupy, capsys):
    fake_cupy.empty_like = broken
    with pytest.warns(rx.InputWarning, match="failed in a trial .*no kernel image"):
        assert rx.select_seeds(MODEL, 2).backend != "cupy"
    assert main(CHECK) == 1
    assert "cupy failed: RuntimeError: no kernel image" in capsys.readouterr().out


def test_the_check_does_not_pass_the_cpus_picks_off_as_the_gpus(speeds, fake_cupy, capsys):
    fake_cupy.maximum = broken  # which scoring needs, and the trial does not
    assert main(CHECK) == 1
    assert "cupy failed: RuntimeError: no kernel image" in capsys.readouterr().out


def test_the_check_reports_agreement_and_speed(fake_cupy, capsys):
    assert main([*CHECK, "--json"]) == 0
    backends = json.loads(capsys.readouterr().out)["backends"]
    assert list(backends) == ["numpy", "numba", "cupy"]
    assert all(one["agrees"] and one["visits_per_second"] > 0 for one in backends.values())
    assert backends["cupy"]["float64_error"] < 1e-12 < backends["cupy"]["float32_error"] < 1e-5


def test_the_check_says_why_it_tried_no_gpu(fake_cupy, capsys):
    fake_cupy.ones = broken
    assert main(CHECK) == 0
    assert "cupy was not tried: CuPy found no working GPU" in capsys.readouterr().out
