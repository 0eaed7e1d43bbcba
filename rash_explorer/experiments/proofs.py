"""Steps of the paper's arguments, each run on networks built for the purpose. All are instant."""

import math
from itertools import combinations, product

import numpy as np
import pandas as pd

from ..diffusion.baselines import SNIC
from ..diffusion.rash import Rash
from ..networks.network import SignedNetwork
from ..selection.objectives import Harm
from ..selection.optimum import optimum
from .subsets import all_trajectories, exact_gamma, gate_slopes, harms, log_paper_gamma


def tipping_example() -> pd.DataFrame:
    """Run the paper's Example 1: what seeding v1 adds to node i, without and with v2.

    Examples
    --------
    >>> tipping_example().gain.round(2).tolist()
    [0.0, 0.66]
    """
    network = SignedNetwork.from_edges([("v1", "i", 0.4), ("v2", "i", 0.4)])
    model = Rash(network, threshold=0.5, adaptation=1, horizon=1)
    rows = []
    for others in ([], ["v2"]):
        without, added = model.simulate(others), model.simulate([*others, "v1"])
        rows.append(
            {
                "already_seeded": ", ".join(others) or "nobody",
                "pressure": added.explain("i").pressure,
                "threshold": 0.5,
                "gain": added.trajectory("i")[1] - without.trajectory("i")[1],
            }
        )
    return pd.DataFrame(rows)


def coupling_lemma() -> pd.DataFrame:
    """Test Lemma 1(b) and Theorem 1 on three nodes, as the smooth gate gets steeper.

    Node i (θ = 0.5) hears v faintly (0.01) and u at about its threshold (0.55). α = 0.9, T = 1.

    Returns
    -------
    A row per ``steepness``. ``ratio`` is v's effect on i alone over its effect beside u, and
    ``exact_gamma`` the γ of i's harm. The paper claims that both are at least ``paper_gamma``.
    ``repaired_gamma`` divides that by the gate's ``greatest_slope`` where the slope exceeds 1.
    """
    network = SignedNetwork.from_edges([("v", "i", 0.01), ("u", "i", 0.55)])
    harm = Harm(weights=[node == "i" for node in network.nodes], safety=1)
    rows = []
    for steepness in (1, 2, 5, 10, 15, 20, 30):
        model = Rash(network, threshold=0.5, adaptation=0.9, horizon=1, steepness=steepness)
        v, u, both = (model.simulate(s).trajectory("i")[1] for s in (["v"], ["u"], ["u", "v"]))
        left = harms(model, harm, all_trajectories(model, 3))
        claimed, greatest = 10 ** log_paper_gamma(model), gate_slopes(model)[1]
        rows.append(
            {
                "steepness": steepness,
                "greatest_slope": greatest,
                "ratio": v / (both - u),
                "exact_gamma": exact_gamma(left[0] - left)[0],
                "paper_gamma": claimed,
                "repaired_gamma": claimed / max(1, greatest),
            }
        )
    return pd.DataFrame(rows)


def cascade_premise() -> pd.DataFrame:
    """Test whether RASH at λ = 0 is the independent cascade, as the proof of hardness assumes.

    Seed a has one sure edge to a node with three sure edges. Seed b has three sure edges. So the
    cascade is certain, and seed a activates five nodes. RASH runs on a grid of θ, α and T.

    Returns
    -------
    A row per ``threshold``, ``adaptation`` and ``horizon``, with the spread from a and from b in
    each model, and the best single seed of each.
    """
    edges = [("a", "m"), *(("m", f"m{i}") for i in range(3)), *(("b", f"b{i}") for i in range(3))]
    network = SignedNetwork.from_edges([(*ends, 1.0) for ends in edges])
    rows = []
    for threshold, adaptation, horizon in product((0.1, 0.25, 0.4), (0.2, 0.5, 0.8), (2, 5, 60)):
        values = {"threshold": threshold, "adaptation": adaptation, "horizon": horizon}
        rash = Rash(network, threshold=threshold, adaptation=adaptation, horizon=horizon)
        row: dict[str, object] = dict(values)
        for name, model in (("cascade", SNIC(network, horizon=horizon)), ("rash", rash)):
            spreads = {node: model.simulate([node]).states[-1].sum() for node in network.nodes}
            row |= {f"{name}_from_{seed}": spreads[seed] for seed in "ab"}
            row[f"{name}_best"] = max(spreads, key=spreads.__getitem__)
        rows.append(row)
    return pd.DataFrame(rows)


def set_cover_reduction() -> pd.DataFrame:
    """Check a direct reduction from Set Cover to Harm Minimization, on 30 random instances.

    Each set is a node with an edge of strength 1 to each of its elements. With λ = 0, θ = 0.5,
    α = 0.9, T = 1, b = 0.5 and w = 1 on elements alone, a covered element ends above b and any
    other below it, even if it is seeded itself. So harm is 0 exactly when the seeds hold a cover.

    Returns
    -------
    A row per ``instance`` and ``p``: whether two sets cover all (``has_cover``), and the
    ``least_harm`` of any two seeds.
    """
    rows = []
    for instance in range(30):
        members = np.random.default_rng(instance).random((5, 6)) < 0.45
        edges = [(s, 5 + e, 1.0) for s, e in np.argwhere(members).tolist()]
        network = SignedNetwork.from_edges(edges, nodes=range(11))
        model = Rash(network, threshold=0.5, adaptation=0.9, horizon=1)
        covered = any((one | other).all() for one, other in combinations(members, 2))
        for p in (1, 2, math.inf):
            harm = Harm(p, weights=[0] * 5 + [1] * 6, safety=0.5)
            least = optimum(model, 2, objective=harm).value
            rows.append({"instance": instance, "p": p, "has_cover": covered, "least_harm": least})
    return pd.DataFrame(rows)
