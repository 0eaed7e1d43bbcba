"""Scenarios that stretch what can be saved and written as code."""

import datetime
import math
from itertools import pairwise

import numpy as np

import rash_explorer as rx

AWKWARD = [
    *(7, "7", 2.5, "007", "<b>x</b>", "$a$", "=1+1", 'say "hi"', "it's\\\n", "Zoë"),
    *((1, "a"), frozenset({1, 2}), b"\xff", datetime.date(2020, 1, 2)),
]


def awkward():
    """Return a scenario with every kind of label and no setting at its default."""
    pairs = enumerate(pairwise(AWKWARD))
    edges = [(u, v, (-1) ** i * (1 + i / 3), 100.0 + i) for i, (u, v) in pairs]
    network = rx.SignedNetwork.from_edges(
        [*edges, (7, 7, 2, math.nan)],
        nodes=["alone"],
        attributes={
            "adaptation": {"7": 0.9},
            "vulnerability": {"alone": 3},
            "notes": {7: "seven", "7": (1, 2.0), 2.5: {"a": True}, "007": math.inf},
        },
        name="Awkward",
    )
    return rx.Scenario(
        network,
        layout={7: (0.1, 0.2), (1, "a"): (1.5, 0.9)},
        susceptibility=0.4,
        overrides={"susceptibility": {"7": 0.9}, "threshold": {(1, "a"): 0.05}},
        horizon=12,
        hostile="oppose",
        steepness=9,
        rng=5,
        beta=0.3,
        p=math.inf,
        b_min=0.2,
        b_max=0.7,
        k=2,
        seeds=[(1, "a"), 7],
        negative_seeds=["$a$"],
        title="<i>Title</i>",
        story="One.\nTwo.",
        focus="7",
    )


class Echo(rx.Model):
    def step(self, state, t):
        return np.tanh(state @ self.network.to_scipy())


class Leaky(rx.Rash):
    def __init__(self, network, keep=0.9, **settings):
        super().__init__(network, **settings)
        self.keep = keep

    def step(self, state, t):
        return self.keep * super().step(state, t)
