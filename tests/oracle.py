"""The paper's Algorithms 1 and 2, written literally: slow, and sharing no code with the package."""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from hypothesis import strategies as st

import rash_explorer as rx


@dataclass
class Case:
    """A model on nodes 0 to n − 1."""

    edges: list
    susceptibility: list
    threshold: list
    adaptation: list
    horizon: int
    hostile: str = "relay"
    steepness: float | None = None

    @property
    def nodes(self):
        return range(len(self.threshold))

    def model(self):
        parameters = {name: value for name, value in vars(self).items() if name != "edges"}
        return rx.Rash(rx.SignedNetwork.from_edges(self.edges, nodes=self.nodes), **parameters)


def rash(case, seeds, negative_seeds=()):
    """Algorithm 1: return the states at every step."""
    s = 1 if case.hostile == "relay" else -1
    states = [[1.0 if i in seeds else -1.0 if i in negative_seeds else 0.0 for i in case.nodes]]
    for _ in range(case.horizon):
        x, new = states[-1], []
        for i in case.nodes:
            lam, theta, alpha = case.susceptibility[i], case.threshold[i], case.adaptation[i]
            p = sum(a * x[j] for j, target, a in case.edges if target == i and a > 0)
            n = sum(-a * x[j] for j, target, a in case.edges if target == i and a < 0)
            z = math.tanh((1 - lam) * p + s * lam * n)
            if case.steepness is None:
                g = abs(z) >= theta
            else:
                g = 1 / (1 + math.exp(-case.steepness * (abs(z) - theta)))
            new.append((1 - alpha) * x[i] + alpha * g * z)
        states.append(new)
    return states


def harm(case, final, p=1, beta=0.5, b_min=0.1, b_max=0.5):
    degree = [sum(target == i for _, target, _ in case.edges) for i in case.nodes]
    weighted = []
    for i in case.nodes:
        isolation = 1 - degree[i] / max(*degree, 1)
        b = b_min + (b_max - b_min) * (beta * case.susceptibility[i] + (1 - beta) * isolation)
        weighted.append((case.susceptibility[i], max(0, b - final[i])))
    if p == math.inf:
        return max((shortfall for w, shortfall in weighted if w > 0), default=0)
    return sum(w * shortfall**p for w, shortfall in weighted)


def greedy(candidates, k, cost):
    """Algorithm 2: return the picks, and the cost after 0, 1, ... k of them."""
    picks, costs = [], [cost([])]
    for _ in range(k):
        trials = {v: cost([*picks, v]) for v in candidates if v not in picks}
        best = min(trials.values())
        picks.append(next(v for v, value in trials.items() if value <= best + 1e-12 * abs(best)))
        costs.append(trials[picks[-1]])
    return picks, costs


def optimum(candidates, k, cost):
    return min(cost(chosen) for size in range(k + 1) for chosen in combinations(candidates, size))


def random_case(seed, n, *, degree=2.5, horizon=8, **settings):
    """Draw a model with isolated nodes, self-loops, and parameters at both ends of their range."""
    rng = np.random.default_rng(seed)
    popularity = rng.pareto(1.5, n) + 0.2
    ends = rng.choice(n, (int(degree * n), 2), p=popularity / popularity.sum())
    edges = [
        (int(j), int(i), float(rng.uniform(0.2, 1.5) * (1, 1, -1)[rng.integers(3)]))
        for j, i in np.unique(ends, axis=0)
    ]
    susceptibility, adaptation = rng.uniform(-0.15, 1.15, (2, n)).clip(0, 1) ** [[1], [2]]
    threshold = rng.uniform(0.02, 0.45, n)
    lists = (values.tolist() for values in (susceptibility, threshold, adaptation))
    return Case(edges, *lists, horizon, **settings)


SEEDS = st.integers(0, 2**32 - 1)
GATES = st.sampled_from([None, None, 12.0])
SIGNS = st.sampled_from(["relay", "oppose"])


def cases(smallest=4, largest=9, hostile=SIGNS):
    return st.builds(
        random_case,
        SEEDS,
        st.integers(smallest, largest),
        horizon=st.integers(0, 10),
        hostile=hostile,
        steepness=GATES,
    )


def larger_cases(hostile, gates=GATES):
    return st.builds(
        random_case,
        SEEDS,
        st.integers(150, 500),
        degree=st.sampled_from([1, 2.5, 6]),
        horizon=st.sampled_from([1, 4, 15, 40]),
        hostile=st.just(hostile),
        steepness=gates,
    )


def on_thresholds(case):
    """Make strengths round and θ what one or two of them reach, so inputs sit on gates and tie."""
    rng = np.random.default_rng(len(case.edges))
    case.edges = [(j, i, math.copysign(0.1 * round(1 + 3 * abs(a)), a)) for j, i, a in case.edges]
    n = len(case.nodes)
    case.susceptibility = rng.choice([0, 0.5, 1], n).tolist()
    case.adaptation = rng.choice([0, 0.5, 1], n).tolist()
    reached = np.tanh(rng.choice([0.1, 0.2, 0.1 + 0.2, 0.3, 0.4], n))
    case.threshold = np.nextafter(reached, reached + rng.choice([-1, 0, 1], n)).tolist()
    return case
