"""What a search says of its progress, and how soon it stops."""

import signal
import threading
import time
import warnings

import pytest

import rash_explorer as rx
from rash_explorer.cli.main import main
from rash_explorer.selection.methods import greedy
from rash_explorer.selection.progress import time_left
from rash_explorer.selection.scoring.subnetwork import Scorer
from tests.selection.counting import counted_trials

SATURATING = rx.Rash(rx.load_dataset("ba", n=1500), horizon=30)


@pytest.mark.parametrize(
    ("rounds", "running", "expected"),
    [
        ([60, 2, 2, 2, 2], 0.5, 19.5),  # the long first round does not count
        ([60, 2, 2, 2, 2], 3, 18),
        ([], 5, None),
        ([2, 2, 2, 2], 0, None),  # too few to tell
        ([60, 9, 9, 2, 2], 0, None),  # speeding up
        ([60, 2, 2, 9, 9], 0, None),  # slowing down
        ([60, 2, 2, 2, 2], 5, None),  # this round is overdue
    ],
)
def test_time_left_is_given_only_at_a_steady_pace(rounds, running, expected):
    assert time_left(rounds, running, 10) == expected


def test_the_first_picks_come_with_no_time_left_and_the_last_with_zero():
    reports = []
    rx.select_seeds(rx.Rash(rx.load_dataset("ba", n=30)), 8, progress=reports.append)
    assert {r.seconds_left for r in reports if len(r.selection.seeds) < 5} == {None}
    assert (reports[-1].seconds_left, reports[-1].fraction, reports[-1].notice) == (0, 1, None)


@pytest.fixture
def all_is_slow(monkeypatch):
    monkeypatch.setenv("RASH_EXPLORER_THREADS", "1")
    monkeypatch.setattr(greedy, "_SLOW_ROUND_OF_NEAR_TIES", 0)
    monkeypatch.setattr(greedy, "_SLOW_SEARCH", 1)
    monkeypatch.setattr(greedy, "_RUNS_DESPITE_BOUNDS", 0)


def test_a_saturating_network_is_called_out_after_few_runs(all_is_slow):
    with counted_trials() as runs, warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(rx.InputWarning, match=r'saturates.*method="screened"'):
            rx.select_seeds(SATURATING, 2, backend="numba", progress=False)
    assert runs.total() < 1500 / 10


def test_long_runs_are_called_out_before_any_candidate_is_run(all_is_slow, monkeypatch):
    monkeypatch.setattr(greedy, "_RUNS_DESPITE_BOUNDS", 1)
    with counted_trials() as runs, warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(rx.InputWarning, match=r'each run is long.*method="screened"'):
            rx.select_seeds(SATURATING, 2, progress=False)
    assert not runs


def test_a_callback_gets_the_notice_in_place_of_a_warning(all_is_slow, recwarn):
    def stop_if_slow(progress):
        if progress.notice:
            notices.append(progress.notice)
            raise KeyboardInterrupt

    notices = []
    pick = rx.select_seeds(SATURATING.replace(hostile="oppose"), 2, progress=stop_if_slow)
    assert (pick.seeds, pick.interrupted, len(recwarn)) == ([], True, 0)
    assert "foes oppose" in notices[0]


def test_the_command_line_names_the_quick_method(all_is_slow, capsys):
    assert main(["select", "rumour-mill", "-k", "1", "--hostile", "oppose"]) == 0
    assert capsys.readouterr().err.count("--method screened") == 1


@pytest.mark.data
def test_nothing_is_said_where_bounds_work(all_is_slow, dataset, recwarn):
    rx.select_seeds(rx.Rash(dataset("bitcoin-alpha")), 3)
    assert not recwarn


@pytest.mark.parametrize("threads", ["1", "2"])
@pytest.mark.parametrize(
    ("method", "hostile", "backend"),
    [
        ("greedy", "relay", "numba"),
        ("greedy", "oppose", "numba"),
        ("greedy", "oppose", "numpy"),
        ("screened", "oppose", "numba"),
    ],
)
def test_ctrl_c_stops_a_search_within_a_batch(monkeypatch, threads, method, hostile, backend):
    monkeypatch.setenv("RASH_EXPLORER_THREADS", threads)
    model = rx.Rash(rx.load_dataset("ba", n=200), hostile=hostile, horizon=5000)
    first, finished, score = threading.Lock(), [], Scorer.__call__

    def interrupted(scorer, batch):
        if first.acquire(blocking=False):
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        if threading.current_thread() is not threading.main_thread():
            time.sleep(0.3)  # for the main thread to notice
        finished.append(score(scorer, batch))
        return finished[-1]

    monkeypatch.setattr(Scorer, "__call__", interrupted)
    pick = rx.select_seeds(model, 2, method=method, backend=backend, progress=lambda _: None)
    assert (pick.interrupted, pick.seeds, finished) == (True, [], [])
