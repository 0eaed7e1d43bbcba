"""Score RASH candidates: by closed form where there is one, and otherwise in batches."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from ..._arrays import Floats, Indices, Mask, to_host
from ...backends.dynamics import Dynamics
from ...backends.engine import Mode
from ..parallel.placement import open_workers
from .losses import Loss, Shortfall
from .subnetwork import Answer, Batch, Scores, Subnetwork

Report = Callable[[float], None]
_CASCADE = 0.02  # the share of all nodes that must have been moved, for a cascade to be under way
_NO_NODES = np.empty(0, dtype=np.intp)


class Evaluator:
    """What stays the same from round to round: the subnetwork, its engine and its workers."""

    def __init__(
        self, dynamics: Dynamics, loss: Loss, start: Floats, backend: str, executor: Any = None
    ) -> None:
        self.subnetwork = Subnetwork.of(dynamics, loss)
        self.scorer, self.workers = open_workers(self.subnetwork, backend, executor)
        self.start = start[self.subnetwork.nodes]
        self.position = np.full(dynamics.size, -1)  # in the subnetwork, or −1 outside it
        self.position[self.subnetwork.nodes] = np.arange(len(self.subnetwork.nodes))
        self.influential = np.append(~self.subnetwork.influences_nobody, False)[self.position]
        self._recent: dict[tuple[int, ...], Round] = {}

    def trials_at_once(self, mode: Mode) -> int:
        """Return how many trials keep every lane of every worker busy."""
        return self.scorer.engine.width(mode) * self.workers.count

    def round(self, picks: Any) -> "Round":
        """Return the round that follows the given picks."""
        key = tuple(int(pick) for pick in picks)
        found = self._recent.pop(key, None) or Round(self, key)
        self._recent = dict(list(self._recent.items())[-3:]) | {key: found}
        return found


class Round:
    """The run from one set of picks, and the scores of one more. Nodes are network positions."""

    def __init__(self, evaluator: Evaluator, picks: tuple[int, ...]) -> None:
        self.evaluator, self.picks = evaluator, picks
        self.subnetwork = subnetwork = evaluator.subnetwork
        self.start = evaluator.start.copy()
        inside = evaluator.position[list(picks)]
        self.start[inside[inside >= 0]] = 1
        final = evaluator.scorer.engine.advance(self.start, _NO_NODES, _NO_NODES)
        self.final: Floats = to_host(final)[:, 0].copy()
        self.score = subnetwork.loss.score(self.final[: subnetwork.n_weighted])

    def with_pick(self, node: int) -> "Round":
        """Return the round that would follow if ``node`` were picked."""
        return self.evaluator.round((*self.picks, node))

    @property
    def cascading(self) -> bool:
        """Whether the seeds so far move more than a few other nodes."""
        return bool(np.count_nonzero(self.final[self.start == 0]) >= _CASCADE * len(self.final))

    def moved_since(self, earlier: "Round") -> float:
        """Return how far the picks since then moved other nodes, as a share of all final states."""
        moved = abs(self.final - earlier.final)[self.start == earlier.start].sum()
        return float(moved / max(abs(earlier.final).sum(), 1e-300))

    @cached_property
    def direct_scores(self) -> Floats:
        """For every free node, the score if seeding it changed its own state and no other."""
        subnetwork = self.subnetwork
        scores = np.full(len(self.evaluator.position), self.score)
        if rows := subnetwork.n_weighted:
            every, column = np.arange(rows), np.zeros(rows, dtype=np.intp)
            scores[subnetwork.nodes[:rows]] = subnetwork.loss.lifted(
                self.final[:rows, None], every, column, subnetwork.dynamics.keep[:rows]
            )[1]
        return scores

    def needs_run(self, nodes: Indices) -> Mask:
        """Tell which nodes have an influence, so that their direct score is not the true one."""
        return self.evaluator.influential[nodes]

    def most_change(self, pick: int) -> float:
        """Return how far any candidate's score can fall when ``pick`` is seeded too.

        A pick that influences nobody leaves every other state as it was, so only its own term
        changes. That term is convex, so it changes most where the pick hears the worst.
        """
        dynamics, loss, row = (
            self.subnetwork.dynamics,
            self.subnetwork.loss,
            self.evaluator.position[[pick]],
        )
        if self.evaluator.influential[pick] or not isinstance(loss, Shortfall):
            return np.inf
        if not 0 <= row[0] < self.subnetwork.n_weighted:
            return 0.0
        keep = dynamics.keep[row]
        worst = (
            self.final[row] if dynamics.monotone else -(1 - keep) * dynamics.strongest_pressure[row]
        )
        return float((loss.terms(worst, row) - loss.terms(worst + keep, row))[0])

    def scores(self, nodes: Indices, report: Report, mode: Mode = Mode.EXACT) -> Floats:
        """Return the score of adding each one of ``nodes``."""
        scores = self.direct_scores[nodes]
        if (run := np.flatnonzero(self.needs_run(nodes))).size:
            scores[run] = self.trials(nodes[run], np.arange(len(run)), mode, report)[1]
        return scores

    def trials(
        self,
        nodes: Indices,
        trials: Indices,
        mode: Mode,
        report: Report,
        answer: Answer = Answer.SCORES,
    ) -> Scores:
        """Score trials, numbered in ascending order from 0, as `Scorer` does for one batch."""
        evaluator = self.evaluator
        count, width = int(trials[-1]) + 1, evaluator.scorer.engine.width(mode)
        if mode is Mode.EXACT:  # a few exact trials are quicker when shared out
            width = min(width, -(-count // evaluator.workers.count))
        fixed, inside = np.flatnonzero(self.start), evaluator.position[nodes]
        firsts = np.arange(0, count, width)
        cuts = np.searchsorted(trials, [*firsts, count])
        batches = [
            Batch(
                fixed, self.start[fixed], inside[low:high], trials[low:high] - first, mode, answer
            )
            for first, low, high in zip(firsts, cuts[:-1], cuts[1:], strict=True)
        ]
        results = []
        for result in evaluator.workers.map(batches):
            results.append(result)
            report(len(results) / len(batches))
        totals, members = zip(*results, strict=True)
        return np.concatenate(totals), np.concatenate(members)
