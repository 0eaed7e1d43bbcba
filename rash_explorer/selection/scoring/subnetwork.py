"""The part of a network that can affect a score, and the scoring of batches on it."""

from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property
from typing import NamedTuple, cast

import numpy as np
from scipy import sparse

from ..._arrays import Floats, Indices, Mask, to_host
from ...backends import open_engine
from ...backends.dynamics import Dynamics
from ...backends.engine import BoundsGains, Engine, Mode
from .losses import Loss

Scores = tuple[Floats, Floats]  # one for each trial of a batch, and one for each seeded node

_FEWEST_EARLY_STEPS = 15  # in fewer, a cascade has not yet shown which way it goes


@dataclass(frozen=True, eq=False)
class Subnetwork:
    """The nodes that carry weight, followed by those that can reach one.

    Seeding any other node changes no score. ``nodes`` holds their positions in the network;
    ``dynamics`` and ``loss`` number them from 0, and ``loss`` covers the weighted ones only.
    """

    nodes: Indices
    dynamics: Dynamics
    loss: Loss

    @classmethod
    def of(cls, dynamics: Dynamics, loss: Loss) -> "Subnetwork":
        """Cut a model down to what ``loss`` can notice."""
        weighted = loss.weights > 0
        acting = dynamics.restricted_to(np.arange(dynamics.size)).influence
        nodes = np.flatnonzero(_upstream(acting, weighted))
        # Rows of equal length in a run keep the kernel's branches predictable.
        nodes = nodes[np.lexsort((-np.diff(acting.indptr)[nodes], ~weighted[nodes]))]
        return cls(nodes, dynamics.restricted_to(nodes), loss.on(nodes[: weighted.sum()]))

    @property
    def n_weighted(self) -> int:
        """How many of the first nodes carry weight."""
        return len(self.loss.weights)

    @cached_property
    def influences_nobody(self) -> Mask:
        """Which nodes influence nobody here, so that seeding one changes only its own state."""
        return np.bincount(self.dynamics.influence.indices, minlength=len(self.nodes)) == 0

    @cached_property
    def twins(self) -> Indices:
        """A number for each node, shared by nodes that would do the same as seeds.

        These are weightless nodes that listen to nobody, with equal α and equal outgoing edges.
        """
        dynamics = self.dynamics
        columns = dynamics.influence.tocsc()
        numbers = np.arange(len(self.nodes))
        first_with: dict[tuple[object, ...], int] = {}
        for node in np.flatnonzero(~dynamics.listening & (numbers >= self.n_weighted)).tolist():
            edges = slice(*columns.indptr[node : node + 2])
            outgoing = columns.indices[edges].tobytes(), columns.data[edges].tobytes()
            numbers[node] = first_with.setdefault((dynamics.adaptation[node], *outgoing), node)
        return numbers


def _upstream(influence: sparse.csr_array, goals: Mask) -> Mask:
    """Mark the goals, and every node with a path to one."""
    from scipy.sparse.csgraph import breadth_first_order  # slow to import

    n = len(goals)
    # One extra node listens to every goal, so a single search from it finds them all.
    columns = np.concatenate([influence.indices, np.flatnonzero(goals)]).astype(np.int32)
    starts = np.append(influence.indptr, len(columns)).astype(np.int32)
    graph = sparse.csr_array((np.ones(len(columns)), columns, starts), shape=(n + 1, n + 1))
    found = np.zeros(n + 1, dtype=bool)
    found[breadth_first_order(graph, n, return_predecessors=False)] = True
    return found[:n]


class Answer(Enum):
    """What a batch is asked for. Each answer has a number for every trial, and for every node."""

    SCORES = "trials are single nodes, and both numbers are their scores"
    EARLY_SCORES = "as SCORES, but of the states after the first quarter of the run"
    BOUNDS = "a group's score without what its seeds keep, and a score that no member can beat"
    GAINS = "the shared and the individual parts of a bound on gains: see `BoundsGains`"


class Batch(NamedTuple):
    """Trials that run side by side. Trial ``trials[j]`` seeds the subnetwork's ``nodes[j]``."""

    fixed: Indices  # the nodes that every trial seeds
    fixed_states: Floats
    nodes: Indices
    trials: Indices
    mode: Mode
    answer: Answer = Answer.SCORES


class Scorer:
    """Scores batches on one back end. States stay on its device; only scores come back."""

    def __init__(self, subnetwork: Subnetwork, backend: str) -> None:
        self.engine = open_engine(backend, subnetwork.dynamics)
        self._subnetwork = subnetwork
        self._early_engine: Engine | None = None
        self._loss = subnetwork.loss.on(np.arange(subnetwork.n_weighted), self.engine.xp)

    def __call__(self, batch: Batch) -> Scores:
        """Return the batch's `Answer`."""
        xp, subnetwork = self.engine.xp, self._subnetwork
        start = np.zeros(len(subnetwork.nodes))
        start[batch.fixed] = batch.fixed_states
        if batch.answer is Answer.GAINS:
            engine = cast("BoundsGains", self.engine)
            return engine.gain_bounds(start, batch.nodes, batch.trials, self._slopes)
        final = self._engine_for(batch).advance(start, batch.nodes, batch.trials, batch.mode)
        states = final[: subnetwork.n_weighted]
        if batch.answer is not Answer.BOUNDS:
            scores = to_host(self._loss.scores(states))
            return scores, scores[batch.trials]
        own = np.flatnonzero(batch.nodes < subnetwork.n_weighted)
        rows, columns = xp.asarray(batch.nodes[own]), xp.asarray(batch.trials[own])
        keep = xp.asarray(subnetwork.dynamics.keep[batch.nodes[own]])
        heard = (states[rows, columns] - keep).astype(states.dtype)
        states[rows, columns] = xp.nextafter(heard, heard + 1)  # never round a bound downwards
        totals, lifted = map(to_host, self._loss.lifted(states, rows, columns, keep))
        scores = totals[batch.trials]
        scores[own] = lifted
        return totals, scores

    def _engine_for(self, batch: Batch) -> Engine:
        if batch.answer is not Answer.EARLY_SCORES:
            self._early_engine = None  # frees its memory
            return self.engine
        if (engine := self._early_engine) is None:
            dynamics = self._subnetwork.dynamics
            steps = max(dynamics.horizon // 4, min(dynamics.horizon, _FEWEST_EARLY_STEPS))
            engine = open_engine(self.engine.name, replace(dynamics, horizon=steps))
            self._early_engine = engine
        return engine

    def _slopes(self, final: Floats) -> Floats:
        weighted = self._subnetwork.n_weighted
        return np.pad(self._subnetwork.loss.slopes(final[:weighted]), (0, len(final) - weighted))
