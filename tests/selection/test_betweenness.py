"""Where rustworkx has no wheel, betweenness picks the same seeds without it."""

import sys

import pytest

import rash_explorer as rx
from tests.small_networks import random_network, supportive

RING_OF_TIES = {node: [(node + 1) % 12, (node + 5) % 12] for node in range(12)}


@pytest.mark.parametrize(
    "net",
    [supportive(RING_OF_TIES), *(random_network(rng, n=30, density=0.07) for rng in range(3))],
)
def test_the_same_picks_without_rustworkx(monkeypatch, net):
    expected = rx.select_seeds(rx.Rash(net), 10, method="betweenness").seeds
    monkeypatch.setitem(sys.modules, "rustworkx", None)
    assert rx.select_seeds(rx.Rash(net), 10, method="betweenness").seeds == expected
