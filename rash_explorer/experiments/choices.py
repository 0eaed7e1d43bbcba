"""What the paper leaves open and every experiment must settle: who starts, and how to search."""

from typing import Any

import numpy as np

from ..diffusion.model import Model
from ..diffusion.rash import Rash, dynamics_of
from ..networks.labels import Label
from ..networks.network import SignedNetwork
from ..networks.nodes import node_labels, node_positions
from ..selection.objectives import Objective, chosen_on
from ..selection.result import Selection
from ..selection.select import select_seeds

SIGNS = ("relay", "oppose")
_STARTERS = 10
# Nodes × acting edges up to which we try every node where no bound helps. Wiki-RfA is inside.
_EXACT_WORK = 3e9


def hubs(network: SignedNetwork) -> list[Label]:
    """Return the ten nodes of highest out-degree."""
    return node_labels(network, np.argsort(-network.out_degree, kind="stable")[:_STARTERS])


def rumour_sources(network: SignedNetwork) -> list[Label]:
    """Return the ten nodes with most hostile out-edges, hubs excepted."""
    hostile = np.bincount(network.sources[network.weights < 0], minlength=network.n_nodes)
    hostile[node_positions(network, hubs(network))] = -1
    return node_labels(network, np.argsort(-hostile, kind="stable")[:_STARTERS])


def is_small(network: SignedNetwork) -> bool:
    """Tell whether any exact search takes seconds at most, as on the Bitcoin networks."""
    return network.n_nodes * network.n_edges <= _EXACT_WORK / 10


def select(model: Model, k: int, **request: Any) -> Selection:
    """Call `select_seeds`, but pass an interrupt on, so that half a result is never cached."""
    # A callback gets the advice to use a quicker method, which would otherwise be a warning. The
    # experiment has chosen its method, so the reader could not act on it.
    selection = select_seeds(model, k, progress=lambda report: None, **request)
    if selection.interrupted:
        raise KeyboardInterrupt
    return selection


def greedy(model: Rash, k: int, objective: Objective, **request: Any) -> Selection:
    """Run exact greedy where that is practical, and the screened search elsewhere."""
    dynamics = dynamics_of(chosen_on(objective, model))
    exact = dynamics.monotone or dynamics.size * dynamics.influence.nnz <= _EXACT_WORK
    method = "greedy" if exact else "screened"
    return select(model, k, objective=objective, **{"method": method} | request)


def search_of(selection: Selection) -> str:
    """Name the search that made a selection."""
    if selection.method != "greedy":
        return selection.method
    return "exact" if selection.exact else f"pool of {len(selection.candidates)}"
