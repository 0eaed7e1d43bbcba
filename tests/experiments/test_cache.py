"""Finished cells are kept by their inputs, survive interrupts and damage, and run on executors."""

import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

import rash_explorer as rx
from rash_explorer import experiments as ex
from rash_explorer.experiments import cells, phase2
from rash_explorer.experiments.cells import Cell
from rash_explorer.experiments.grid import run_grid
from rash_explorer.selection import methods
from tests.conftest import unavailable
from tests.small_networks import random_network

VERSION_1 = Path(__file__).with_name("cell-version-1.json")
OWN = replace(random_network(0, n=50, density=0.06), name="mine")


@pytest.fixture
def calls():
    return []


@pytest.fixture
def grid(calls):
    def square(network, number):
        calls.append(number)
        if number == "stop":
            raise KeyboardInterrupt
        return [{"square": number**2, "edges": network.n_edges}]

    def run(numbers, network=OWN, executor=None, **options):
        setting = ex.Setting(networks=[network], **options)
        grid = (Cell(square, "mine", {"number": n}, timed=n == 3) for n in numbers)
        return run_grid(setting, grid, executor)

    return run


def test_a_second_run_computes_only_what_is_new(grid, calls):
    first = grid([1, 2])
    assert first.columns.tolist() == ["network", "number", "square", "edges"]
    pd.testing.assert_frame_equal(grid([1, 2]), first)
    assert grid([2, 4, 2]).square.tolist() == [4, 16, 4]
    assert calls == [1, 2, 4]


def test_an_interrupted_run_resumes(grid, calls):
    with pytest.raises(KeyboardInterrupt):
        grid([1, "stop", 2])
    grid([1, 2])
    assert calls == [1, "stop", 2]


def test_an_interrupted_search_is_not_kept(monkeypatch, tmp_path):
    def stops_after_two_picks(problem):
        yield from (0, 1)
        raise KeyboardInterrupt

    monkeypatch.setitem(methods.METHODS, "greedy", stops_after_two_picks)
    with pytest.raises(KeyboardInterrupt):
        ex.objectives(ex.Setting(networks=[OWN], cache=tmp_path))
    assert not list(tmp_path.iterdir())


def test_another_version_or_other_data_is_computed_afresh(grid, calls, monkeypatch):
    grid([1])
    grid([1], replace(OWN, weights=-OWN.weights))
    grid([1], replace(OWN, attributes={"adaptation": {0: 0.5}}))
    monkeypatch.setattr(cells, "__version__", "99")
    grid([1])
    assert calls == [1] * 4


def test_retiming_repeats_only_timed_cells(grid, calls):
    grid([2, 3])
    grid([2, 3], retime=True)
    assert calls == [2, 3, 3]


@pytest.mark.parametrize(
    "damage", ["", '{"format": 1, "rows": [{"squ', "[]", '{"format": 2, "rows": [{"square": 0}]}']
)
def test_a_damaged_or_newer_file_is_replaced(grid, tmp_path, damage):
    grid([5], cache=tmp_path)
    (file,) = tmp_path.iterdir()
    file.write_text(damage)
    assert grid([5], cache=tmp_path).square.tolist() == [25]
    assert json.loads(file.read_text())["rows"][0]["square"] == 25


def test_a_failed_write_leaves_no_file_and_keeps_the_result(grid, tmp_path, monkeypatch):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(cells.os, "replace", full_disk)
    with pytest.warns(rx.InputWarning, match="No space left"):
        assert grid([5], cache=tmp_path).square.tolist() == [25]
    assert not list(tmp_path.iterdir())


def test_no_cache_writes_nothing(grid, calls, tmp_path):
    grid([1], cache=False)
    grid([1], cache=False)
    assert calls == [1, 1]
    assert not list(tmp_path.iterdir())


def test_a_file_of_version_1_opens(tmp_path, monkeypatch):
    def tally(number):
        pytest.fail("The saved cell should have been used.")

    monkeypatch.setattr(cells, "__version__", "0.1.0")
    cell = Cell(tally, None, {"number": 7})
    shutil.copy(VERSION_1, tmp_path / cells.file_name(cell.identity(None)))
    table = run_grid(ex.Setting(cache=tmp_path), [cell])
    assert table.to_dict("records") == [{"number": 7, "reduction": 12.5, "search": "exact"}]


def test_one_failed_cell_does_not_lose_the_others(grid, calls):
    with ThreadPoolExecutor(1) as executor, pytest.raises(TypeError):
        grid([1, None, 2], executor=executor)
    assert grid([1, 2]).square.tolist() == [1, 4]
    assert calls == [1, None, 2]


def test_a_dask_cluster_gives_the_serial_table(tmp_path):
    try:
        from distributed import Client, LocalCluster
    except ImportError:
        unavailable("needs Dask")
    options = {"networks": [OWN, "ba-0.2"], "trials": 2}
    serial = ex.reversals(ex.Setting(cache=False, **options))
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        local_directory=str(tmp_path / "dask"),
    )
    with cluster, Client(cluster, set_as_default=False) as client:
        shared = ex.reversals(ex.Setting(cache=tmp_path / "kept", **options), executor=client)
        assert len(ex.exponents(ex.Setting(cache=False), executor=client)) == 140
        ran = client.run(lambda dask_worker: dask_worker.state.executed_count)
    pd.testing.assert_frame_equal(shared, serial)
    assert sum(ran.values()) == len(list((tmp_path / "kept").iterdir())) + 2


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"name": "fast"}, "Unknown setting"),
        ({"networks": ["bitcoin"]}, "Did you mean"),
        ({"networks": []}, "empty"),
        ({"networks": [random_network(0)]}, "at least 50 nodes"),
        ({"networks": [OWN, OWN]}, "name of its own"),
        ({"trials": 0}, "trials"),
        ({"cache": 3}, "cache"),
    ],
)
def test_a_bad_setting_names_its_cause(options, cause):
    with pytest.raises(rx.InputError, match=cause):
        ex.Setting(**options)


def test_a_bad_executor_is_refused():
    with pytest.raises(rx.InputError, match="executor"):
        phase2.objectives(executor="four cores")
