"""Checks for lesson 5: real networks, and your own."""

from typing import Any

import numpy as np

from ..diffusion.rash import Rash
from ..networks.datasets import load_dataset
from ..networks.network import SignedNetwork
from ..selection.select import select_seeds
from .feedback import Hint, as_number, compare

# Who influences whom in the lesson's survey.
_SURVEY = {("Bo", "Ana"): 1.0, ("Cy", "Ana"): -1.0, ("Bo", "Cy"): 1.0, ("Ana", "Dee"): -1.0}


def vulnerable_nodes(answer: Any) -> str:
    """How many nodes of Bitcoin Alpha have λ > 0."""
    count, network = as_number(answer), load_dataset("bitcoin-alpha")
    right = int(np.count_nonzero(network.hostile_in_degree))
    slips: dict[float, str] = {
        network.n_hostile: "That counts hostile edges. One node can receive many.",
        network.n_nodes: "That is every node. Count only those whose λ is above 0.",
        network.n_nodes - right: "Those are the nodes with λ = 0. Count the others.",
        Rash(network).susceptibility.sum(): "That adds the λs up. Count those above 0.",
    }
    compare(count, right, slips, "model.susceptibility > 0 gives True or False for each node.", 0.5)
    return f"Only {right / network.n_nodes:.0%} of the traders count towards harm at all."


def certified_share(answer: Any) -> str:
    """Greedy's reduction on Bitcoin Alpha at k = 5, in percent of the ceiling."""
    share = as_number(answer)
    picks = select_seeds(Rash(load_dataset("bitcoin-alpha")), 5, progress=False)
    reduction, ceiling = picks.reduction or 0.0, picks.ceiling or 100.0
    right = 100 * reduction / ceiling
    slips = {
        right / 100: "Right, as a fraction. Now give it in percent.",
        reduction: "That is the share of all harm. Even the best seeds cannot remove all of it.",
        ceiling: "That is the ceiling. What share of it does greedy reach?",
        1e4 / right: "Divide the other way round: greedy cannot exceed the ceiling.",
    }
    compare(share, right, slips, "Use picks.reduction and picks.ceiling, for k = 5.", 0.6)
    return (
        f"Greedy reaches at least {right:.1f}% of the best possible, without our knowing the best. "
        "Now try picks.certify(), which works harder to prove a lower ceiling."
    )


def right_way_round(answer: Any) -> str:
    """The survey as a network, with each edge running from the speaker to the listener."""
    if not isinstance(answer, SignedNetwork):
        raise Hint("Pass the network that rx.read_network returns.")
    edges = {(u, v): weight for u, v, weight in answer.edges()}
    if {(v, u) for u, v in edges} == set(_SURVEY):
        raise Hint("Every arrow points backwards. Ana listens to Bo, so Bo is the source.")
    if set(edges) != set(_SURVEY):
        raise Hint("These are not the survey's four edges. Change the columns, and not the table.")
    if edges != _SURVEY:
        raise Hint("The arrows are right, but the signs are not: rely is +1 and doubt is −1.")
    return (
        "Influence flows from the speaker to the listener, against the direction of the question."
    )
