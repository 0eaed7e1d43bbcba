"""Executors give the picks of a serial run, even when workers die."""

import json
import multiprocessing
import os
import signal
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster

import rash_explorer as rx
from rash_explorer.cli import main
from rash_explorer.selection import progress
from rash_explorer.selection.parallel import cluster
from tests import oracle

MODELS = {sign: oracle.random_case(4, 900, hostile=sign).model() for sign in ("relay", "oppose")}
KILL = getattr(signal, "SIGKILL", signal.SIGTERM)


@pytest.fixture(scope="module")
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(host="127.0.0.1", **options) as local, Client(local) as connection:
        yield connection


@pytest.fixture
def processes():
    with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("spawn")) as pool:
        yield pool


def serial(hostile):
    return rx.select_seeds(MODELS[hostile], 4).seeds


def kill_midway(monkeypatch, pids):
    """Return a progress callback that kills the given workers, once, during the second round."""
    monkeypatch.setattr(progress, "_INTERVAL", 0)
    monkeypatch.setattr(cluster, "_TASK_WORK", 1)

    def callback(now):
        while now.fraction > 1 / 4 and pids:
            os.kill(pids.pop(), KILL)

    return callback


@pytest.mark.parametrize("hostile", MODELS)
def test_dask_gets_the_network_once_and_gives_the_same_picks(client, monkeypatch, hostile):
    sent, scatter = [], client.scatter
    monkeypatch.setattr(client, "scatter", lambda *a, **k: sent.append(a) or scatter(*a, **k))
    client.run(lambda: cluster._scorers.clear())
    assert rx.select_seeds(MODELS[hostile], 4, executor=client).seeds == serial(hostile)
    assert len(sent) == 1
    assert list(client.run(lambda: len(cluster._scorers)).values()) == [1, 1]


def test_the_command_line_takes_a_scheduler(client, capsys):
    request = ["select", "ba", "-k", "2", "--json"]
    assert main([*request, "--scheduler", client.scheduler.address]) == 0
    expected = rx.select_seeds(rx.Rash(rx.load_dataset("ba")), 2).seeds
    assert json.loads(capsys.readouterr().out)["seeds"] == expected


@pytest.mark.parametrize("victims", [1, 2])
def test_dask_workers_killed_midway(client, monkeypatch, victims):
    client.wait_for_workers(2, timeout=120)
    pids = list(client.run(os.getpid).values())[:victims]
    expected, callback = serial("oppose"), kill_midway(monkeypatch, pids)
    pick = rx.select_seeds(MODELS["oppose"], 4, executor=client, progress=callback)
    assert (pick.seeds, pids) == (expected, [])


def test_a_thread_pool():
    with ThreadPoolExecutor(3) as pool:
        assert rx.select_seeds(MODELS["relay"], 4, executor=pool).seeds == serial("relay")
    assert not cluster._scorers


def test_a_process_pool_with_and_without_a_shared_disk(processes, monkeypatch):
    assert rx.select_seeds(MODELS["relay"], 4, executor=processes).seeds == serial("relay")
    monkeypatch.setattr(cluster.Path, "write_bytes", lambda *_: None)
    assert rx.select_seeds(MODELS["oppose"], 4, executor=processes).seeds == serial("oppose")


def test_a_broken_process_pool_loses_nothing(processes, monkeypatch):
    callback = kill_midway(monkeypatch, [processes.submit(os.getpid).result()])
    with pytest.warns(rx.InputWarning, match="workers were lost"):
        pick = rx.select_seeds(MODELS["oppose"], 4, executor=processes, progress=callback)
    assert pick.seeds == serial("oppose")
