"""Executors give the picks of a serial run, even when workers die."""

import functools
import json
import multiprocessing
import os
import signal
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import dask
import pytest
from distributed import Client, LocalCluster

import rash_explorer as rx
from rash_explorer.cli import main
from rash_explorer.selection import progress
from rash_explorer.selection.parallel import cluster, executors
from tests import oracle

MODELS = {sign: oracle.random_case(4, 900, hostile=sign).model() for sign in ("relay", "oppose")}
KILL = getattr(signal, "SIGKILL", signal.SIGTERM)


@pytest.fixture(scope="module")
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": "127.0.0.1:0"}
    with (
        dask.config.set({"distributed.deploy.lost-worker-timeout": "10m"}),  # restarts may be slow
        LocalCluster(host="127.0.0.1", **options) as local,
        Client(local) as connection,
    ):
        yield connection


@pytest.fixture
def processes():
    with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("spawn")) as pool:
        yield pool


@pytest.fixture
def elastic(monkeypatch):
    """A client whose cluster has no workers yet. They are threads, which start at once."""
    monkeypatch.setattr(executors, "_ROLL_CALL", 0.05)
    monkeypatch.setattr(progress, "_INTERVAL", 0)
    options = {"n_workers": 0, "threads_per_worker": 1, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(host="127.0.0.1", protocol="tcp", processes=False, **options) as local,
        Client(local, set_as_default=False) as connection,
    ):
        yield connection


@functools.cache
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
def test_dask_gets_the_network_once_and_every_worker_helps(client, monkeypatch, hostile):
    submitted, submit = [], client.submit
    monkeypatch.setattr(client, "submit", lambda *a, **k: submitted.append(a) or submit(*a, **k))
    client.run(lambda: executors._set_up.clear())
    assert rx.select_seeds(MODELS[hostile], 4, executor=client).seeds == serial(hostile)
    assert sum(isinstance(argument, bytes) for call in submitted for argument in call) == 1
    assert list(client.run(lambda: len(executors._set_up)).values()) == [1, 1]


def test_the_command_line_takes_a_scheduler(client, capsys):
    request = ["select", "ba", "-k", "2", "--json"]
    assert main([*request, "--scheduler", client.scheduler.address]) == 0
    expected = rx.select_seeds(rx.Rash(rx.load_dataset("ba")), 2).seeds
    assert json.loads(capsys.readouterr().out)["seeds"] == expected


@pytest.mark.filterwarnings("ignore:The Dask cluster has no workers")
def test_every_dask_worker_killed_midway(client, monkeypatch):
    pids = list(client.run(os.getpid).values())
    expected, callback = serial("oppose"), kill_midway(monkeypatch, pids)
    pick = rx.select_seeds(MODELS["oppose"], 4, executor=client, progress=callback)
    assert (pick.seeds, pids) == (expected, [])


def test_a_thread_pool():
    with ThreadPoolExecutor(3) as pool:
        assert rx.select_seeds(MODELS["relay"], 4, executor=pool).seeds == serial("relay")
    assert not executors._set_up


def test_a_process_pool_with_and_without_a_shared_disk(processes, monkeypatch):
    assert rx.select_seeds(MODELS["relay"], 4, executor=processes).seeds == serial("relay")
    monkeypatch.setattr(executors.Path, "write_bytes", lambda *_: None)
    assert rx.select_seeds(MODELS["oppose"], 4, executor=processes).seeds == serial("oppose")


def test_a_broken_process_pool_loses_nothing(processes, monkeypatch):
    callback = kill_midway(monkeypatch, [processes.submit(os.getpid).result()])
    with pytest.warns(rx.InputWarning, match="workers were lost"):
        pick = rx.select_seeds(MODELS["oppose"], 4, executor=processes, progress=callback)
    assert pick.seeds == serial("oppose")


@pytest.mark.filterwarnings("ignore:The Dask cluster has no workers")
def test_an_adaptive_cluster_grows_from_nothing(elastic):
    elastic.cluster.adapt(minimum=0, maximum=2, interval="50ms", wait_count=1000)
    assert rx.select_seeds(MODELS["oppose"], 4, executor=elastic).seeds == serial("oppose")
    assert elastic.nthreads()


@pytest.mark.parametrize("workers_return", [True, False])
def test_when_all_workers_leave_the_search_says_so_and_waits(elastic, recwarn, workers_return):
    elastic.cluster.scale(1)
    stages = ["working"]

    def callback(now):
        if stages[-1] == "working" and len(now.selection.seeds) == 1:
            stages.append("left")
            elastic.cluster.scale(0)
        elif stages[-1] == "left" and any("waiting" in str(one.message) for one in recwarn):
            stages.append("told")
            if workers_return:
                elastic.cluster.scale(1)
            else:
                signal.raise_signal(signal.SIGINT)

    model = MODELS["oppose"]
    pick = rx.select_seeds(model, 4, executor=elastic, progress=callback)
    assert stages[-1] == "told"
    assert pick.seeds == serial("oppose")[: len(pick.seeds)]
    assert len(pick.seeds) == 4 if workers_return else 1 <= len(pick.seeds) < 4


def test_a_closed_client_loses_nothing(elastic):
    elastic.close()
    with pytest.warns(rx.InputWarning, match="workers were lost"):
        assert rx.select_seeds(MODELS["oppose"], 4, executor=elastic).seeds == serial("oppose")


@pytest.mark.filterwarnings("ignore:The Dask cluster has no workers")
def test_an_error_in_a_task_is_not_taken_for_lost_workers(elastic):
    elastic.cluster.scale(1)

    def work(items):
        raise TimeoutError("the model's own")

    with ThreadPoolExecutor(1) as pool:
        for executor in (elastic, pool):
            remote = executors.open_remote(executor, lambda: work)
            with pytest.raises(TimeoutError, match="the model's own"):
                list(remote.map([1, 2], 1, list))
            remote.close()


def test_items_are_shared_evenly_among_the_workers():
    def work(items):
        return [len(items)] * len(items)

    with ThreadPoolExecutor(16) as pool:
        remote = executors.open_remote(pool, lambda: work)
        sizes = list(remote.map(range(45), 10, list))
    assert sorted(set(sizes)) == [2, 3]
    assert sum(1 / size for size in sizes) == pytest.approx(16)
