import numpy as np
import pytest
from scipy.spatial.distance import pdist

import rash_explorer as rx
from rash_explorer.scenarios.risk_layout import by_risk

NETWORKS = {
    "lone": rx.SignedNetwork.from_edges([], nodes=["ana"]),
    "pair": rx.SignedNetwork.from_edges([("ana", "bo", -1)]),
    "star": rx.SignedNetwork.from_edges([(i, "hub", (-1) ** i) for i in range(1200)]),
    "ba": rx.load_dataset("ba"),
}


def bounds(label):
    if label.endswith("+"):
        return float(label[:-1]), np.inf
    ends = label.split("–")
    return float(ends[0]), float(ends[-1])


@pytest.mark.parametrize("name", NETWORKS)
def test_every_node_lies_in_the_cell_that_the_axes_name_and_on_no_other_node(name):
    network = NETWORKS[name]
    susceptibility = rx.Rash(network).susceptibility
    risk = by_risk(network, susceptibility)
    axes = (risk.x, risk.y), risk.positions.T, (network.in_degree, susceptibility)
    for axis, places, values in zip(*axes, strict=True):
        assert len(axis.edges) - 1 == len(axis.labels) <= 9
        bands = np.searchsorted(axis.edges, places) - 1
        low, high = np.array([bounds(label) for label in axis.labels])[bands].T
        assert ((low <= values) & (values <= high)).all()
    first, second = np.triu_indices(network.n_nodes, 1)
    assert (pdist(risk.positions) >= (risk.room[first] + risk.room[second]) / 2 - 1e-9).all()


def test_nodes_that_heed_no_foe_lie_below_those_that_heed_them_a_little():
    risk = by_risk(NETWORKS["pair"], np.array([0, 1e-6]))
    assert risk.positions[0, 1] < risk.y.edges[1] < risk.positions[1, 1]
