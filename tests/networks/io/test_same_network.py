"""However the network was saved, it is the same network, with no options and no notices."""

import json

import pytest

from rash_explorer.cli import main
from rash_explorer.networks.io.cells import rows
from rash_explorer.networks.io.formats import delimited
from tests.networks.samples import NETWORK, SAME, TEXTS, UNLABELLED


@pytest.mark.parametrize("way", SAME)
def test_every_way_gives_the_same_network(read, way):
    assert read(SAME[way]) == NETWORK


@pytest.mark.parametrize("way", UNLABELLED)
def test_ways_without_labels_give_the_same_edges(read, way):
    assert (read(UNLABELLED[way]).to_scipy() != NETWORK.to_scipy()).nnz == 0


@pytest.mark.parametrize("chunk", [1, 1000])
@pytest.mark.parametrize("way", [way for way in TEXTS if "matrix" not in way])
def test_the_path_for_large_files_agrees(read, monkeypatch, way, chunk):
    monkeypatch.setattr(delimited, "_sample", lambda found: (list(found), False))
    monkeypatch.setattr(rows, "_CHUNK", chunk)
    assert read(SAME[way]) == NETWORK


def test_select_gives_the_same_result_for_every_way(save, capsys):
    def select(content):
        settings = ["-k", "2", "--adaptation", "0.02", "--backend", "numpy", "--json"]
        assert main(["select", str(save(content)), *settings]) == 0
        result = json.loads(capsys.readouterr().out)
        return result["seeds"], result["values"]

    seeds, values = select(SAME["csv"])
    assert values[-1] < values[0]
    for way, content in SAME.items():
        assert select(content) == (seeds, values), way
    for way, content in UNLABELLED.items():
        assert select(content)[1] == values, way
