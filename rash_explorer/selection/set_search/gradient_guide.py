"""Shortlist nodes by a gradient that ignores the gates.

A shut gate hides what a seed would do with a partner's help, so no run of one more seed shows it.
The gradient does. It only proposes nodes: real runs of the real objective then choose among them.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Self

import numpy as np

from ..._arrays import Floats, Indices, Mask
from ...backends.dynamics import Dynamics, gate
from ...backends.interrupts import checkpoint
from ...diffusion.model import Model
from ...diffusion.rash import Rash, dynamics_of
from ..problem import Problem

_SHORTLIST = 8


class Guide(NamedTuple):
    """A problem as RASH sees it, with picks at +1. Its methods number ``nodes`` from 0."""

    nodes: Indices  # positions in the network
    dynamics: Dynamics
    start: Floats
    allowed: Mask

    @classmethod
    def of(cls, problem: Problem) -> Self:
        """Return a problem's guide. For a model with another rule, RASH stands in."""
        if (evaluator := problem.evaluator) is not None:
            nodes, dynamics = evaluator.subnetwork.nodes, evaluator.subnetwork.dynamics
        else:
            nodes, dynamics = np.arange(len(problem.start)), dynamics_of(_as_rash(problem.regime))
        start = problem.sign * problem.start[nodes]
        return cls(nodes, dynamics, start, np.isin(nodes, problem.candidates))

    def shortlist(
        self, seeds: Sequence[int], steps: int, worth: Callable[[Floats], Floats]
    ) -> list[int]:
        """Return the few free nodes that promise most on top of ``seeds``, were all gates open.

        ``worth`` takes the states after so many ``steps``, and gives the worth of raising each.
        """
        dynamics, rate = self.dynamics, self.dynamics.adaptation
        states, free, slopes = self.start.copy(), self.allowed.copy(), []
        states[list(seeds)], free[list(seeds)] = 1, False
        for _ in range(steps):
            checkpoint()
            pressure = np.tanh(dynamics.influence @ states)
            slopes.append(rate * (1 - pressure**2))
            opened = gate(pressure, dynamics.threshold, dynamics.steepness)
            states += rate * (opened * pressure - states)
        gradient, backwards = scaled(worth(states)), dynamics.influence.T
        for slope in reversed(slopes):
            checkpoint()
            gradient = scaled((1 - rate) * gradient + backwards @ (slope * gradient))
        nodes = np.flatnonzero(free)
        best: list[int] = nodes[ranked(gradient[nodes])[:_SHORTLIST]].tolist()
        return best


def _as_rash(model: Model) -> Rash:
    """Return the plain RASH model with all the parameters that another model shares with it."""
    names = ["susceptibility", "horizon"]
    if isinstance(model, Rash):
        names += ["threshold", "adaptation", "hostile", "steepness"]
    return Rash(model.network, **{name: getattr(model, name) for name in names})


def scaled(values: Floats) -> Floats:
    """Return the values with a largest size of 1, so that repeated growth cannot overflow."""
    return values / (abs(values).max(initial=0) or 1)


def ranked(values: Floats) -> Indices:
    """Return positions from the largest value down. Rounding does not choose between equals."""
    return np.argsort(-np.round(scaled(values), 9), kind="stable")
