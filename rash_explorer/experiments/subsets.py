"""Tiny random networks, on which a claim about all seed sets can be checked on all seed sets.

A seed set is a bit mask: node i is in it if bit i is set.
"""

import math

import numpy as np
from scipy.special import log_expit

from .._arrays import Floats, Indices
from ..diffusion.rash import Rash
from ..networks.network import SignedNetwork
from ..selection.objectives import Harm, loss_for

NOISE = 1e-12  # smaller differences are rounding


def tiny_network(size: int, rng: int, *, supportive: float = 0.6) -> SignedNetwork:
    """Draw about 2.5 edges a node, of strength U(0.3, 1), with λ ~ U(0, 1) and α ~ U(0.2, 0.8)."""
    random = np.random.default_rng([size, rng])
    pairs = np.argwhere(
        (random.random((size, size)) < 2.5 / (size - 1)) & ~np.eye(size, dtype=bool)
    )
    signs = np.where(random.random(len(pairs)) < supportive, 1, -1)
    weights = signs * random.uniform(0.3, 1, len(pairs))
    attributes = {
        "susceptibility": dict(enumerate(random.uniform(0, 1, size).tolist())),
        "adaptation": dict(enumerate(random.uniform(0.2, 0.8, size).tolist())),
    }
    edges = zip(*pairs.T.tolist(), weights.tolist(), strict=True)
    return SignedNetwork.from_edges(edges, nodes=range(size), attributes=attributes)


def all_trajectories(model: Rash, free: int, *, blockers: bool = False) -> Floats:
    """Return the run from each subset of the first ``free`` nodes. Any others start at −1.

    The subset starts at +1 or, with ``blockers``, at −1.
    """
    nodes, rumours = model.network.nodes, model.network.nodes[free:]
    subsets = ([nodes[i] for i in range(free) if mask >> i & 1] for mask in range(2**free))
    starts = (([], [*picks, *rumours]) if blockers else (picks, rumours) for picks in subsets)
    return np.array([model.simulate(up, negative_seeds=down).states for up, down in starts])


def additions(size: int) -> tuple[Indices, Indices]:
    """Return every set that lacks some node, and beside it the same set with that node added."""
    pairs = [(a, a | 1 << v) for a in range(2**size) for v in range(size) if not a >> v & 1]
    without, added = np.transpose(pairs)
    return without, added


def harms(model: Rash, harm: Harm, trajectories: Floats) -> Floats:
    """Return the harm, at p = 1, at the end of each trajectory."""
    return loss_for(harm, model).scores(trajectories[:, -1].T)


def exact_gamma(gain: Floats) -> tuple[float, float]:
    """Return the largest γ of the paper's definition, and Das and Kempe's ratio (its case B = A).

    Examples
    --------
    >>> [round(ratio, 3) for ratio in exact_gamma(np.array([0.0, 1, 1, 4]))]
    [0.333, 0.5]
    """
    size = len(gain).bit_length() - 1
    bits = 1 << np.arange(size)
    # Each node is in A, in B but not A, in U, or in none of them.
    role = np.arange(4**size)[:, None] // 4 ** np.arange(size) % 4
    small, large, added = (role == 0) @ bits, (role <= 1) @ bits, (role == 2) @ bits
    singly = ((gain[small[:, None] | bits] - gain[small, None]) * (role == 2)).sum(axis=1)
    jointly = gain[large | added] - gain[large]
    ratio = np.where(jointly > NOISE, np.maximum(singly, 0) / np.maximum(jointly, NOISE), 1)
    return float(ratio.min()), float(ratio[small == large].min())


def gate_slopes(model: Rash) -> tuple[float, float]:
    """Return log₁₀ of the smooth gate's least slope L⁻ and its greatest slope L⁺, on [0, M|V|].

    Both are taken on a fine grid, and in logarithms, because L⁻ underflows on any real network.
    """
    assert model.steepness is not None
    reach = abs(model.network.weights).max(initial=0) * model.network.n_nodes
    inputs = np.append(np.linspace(0, min(reach, 5), 2001), reach)[:, None]
    thresholds = np.quantile(model.threshold, np.linspace(0, 1, 33), method="nearest")
    lean = model.steepness * (np.tanh(inputs) - thresholds)
    log_sech2 = 2 * (math.log(2) - np.logaddexp(inputs, -inputs))
    rest = np.log1p(model.steepness * np.exp(log_expit(-lean)) * np.tanh(inputs))
    slopes = log_sech2 + log_expit(lean) + rest
    return float(slopes.min() / math.log(10)), float(np.exp(slopes.max()))


def log_paper_gamma(model: Rash) -> float:
    """Return log₁₀ of the paper's γ = (α_min L⁻)^T, which is −∞ if some α is 0."""
    slowest = model.adaptation.min()
    if slowest == 0:
        return -math.inf
    return model.horizon * (math.log10(slowest) + gate_slopes(model)[0])
