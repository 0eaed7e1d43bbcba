"""Greedy's pick where group bounds do not hold: run everyone in float32, decide in float64."""

import numpy as np

from ..._arrays import Floats, Indices
from ...backends.engine import Mode
from ..scoring.evaluator import Report, Round

_MARGIN = 0.02  # of the best gain
_SAFETY = 64  # times the largest float32 error that float64 has revealed
_ALWAYS = 24  # how many of the best are rescored whatever the margin, to reveal that error


class RescoringSearch:
    """Rescores every candidate within a margin of the best, and every doubtful one.

    A run is doubtful if rounding may have opened or shut a gate in it. The margin grows with the
    errors found, so dynamics that amplify rounding end up scored in float64 throughout.
    """

    def __init__(self) -> None:
        self._error = 0.0
        self._bounds = np.empty(0)  # for each node, a score that it will not beat next round

    def pick(self, now: Round, nodes: Indices, report: Report) -> int:
        """Return the node that plain greedy would pick."""
        if not self._bounds.size:
            self._bounds = np.full(len(now.direct_scores), -np.inf)
        exact = ~now.needs_run(nodes)
        scores = np.where(exact, now.direct_scores[nodes], self._bounds[nodes])
        run = np.flatnonzero(~exact & (scores <= self._cutoff(now, scores[exact])))
        if len(run) <= now.evaluator.trials_at_once(Mode.EXACT):  # float32 would only add a wait
            scores[run], exact[run] = now.scores(nodes[run], report), True
        else:
            twins = now.subnetwork.twins[now.evaluator.position[nodes[run]]]
            _, first, copy = np.unique(twins, return_index=True, return_inverse=True)
            rough = now.scores(nodes[run[first]], lambda share: report(0.9 * share), Mode.GUARDED)
            scores[run] = rough[copy]

        again = np.isnan(scores)
        again[run[np.argsort(scores[run], kind="stable")[:_ALWAYS]]] = True
        while (which := np.flatnonzero(again & ~exact)).size:
            true = now.scores(nodes[which], lambda share: report(0.9 + share / 10))
            with np.errstate(invalid="ignore"):  # scores of −∞ mean no harm at all
                errors = np.nan_to_num(abs(true - scores[which]))
            self._error = max(self._error, float(errors[np.isin(which, run)].max(initial=0)))
            scores[which], exact[which] = true, True
            again = scores <= self._cutoff(now, scores[exact])
        winner = int(nodes[now.subnetwork.loss.winner(np.where(exact, scores, np.inf))])
        self._bounds[nodes] = scores
        self._bounds -= now.most_change(winner)
        return winner

    def _cutoff(self, now: Round, true_scores: Floats) -> float:
        """Return the rough score above which a candidate cannot win."""
        if not true_scores.size:
            return np.inf
        best = float(true_scores.min())
        gain = 0.0 if best == now.score else abs(now.score - best)
        margin = max(_MARGIN * gain, _SAFETY * self._error, 1e-6 * abs(best))
        # Any finite rough score may hide a true score of −∞, which would tie.
        return best + margin if np.isfinite(best) else np.inf
