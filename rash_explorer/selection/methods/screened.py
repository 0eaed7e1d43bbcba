"""Approximate greedy: run only a shortlist of promising candidates, and keep the best of those."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np

from ..._arrays import Floats, Indices
from ...backends.engine import Mode
from ..problem import Problem
from ..pruning.estimates import Estimates, first_pushes
from ..scoring.evaluator import Evaluator, Round
from ..scoring.subnetwork import Answer
from .greedy import greedy

# Lengths depend on the network alone, so that picks do not depend on the machine. Work is counted
# in visits of nodes and edges.
_SHORTLIST = 128  # candidates at least, which is one batch for each of two threads
_SHORTLIST_WORK = 1.5e8  # a small network's list is as long as this much work allows
_WIDE_LIST = 512  # candidates at least, on the list of nodes that might start the first cascade
_WIDE_LIST_WORK = 3e10  # that list too is as long as this much work allows
_EXTRA_WORK = 1e10  # the most that a round adds to its shortlist when estimates prove unreliable
_NEGLIGIBLE = 0.003  # the share of the gain so far for which no list is made longer
_MOST_WHOLE_RUNS = 4096  # in a round, under a rule or an objective that has no fast route
_OUT_OF_DATE = 1e-3  # the share of all final states that must move before a list is run again
_MOST_PICKS_A_LIST = 3  # each new list also tries nodes that no list has tried
_MOST_CHECKS = 3  # of a shortlist's leaders in float64, before the list counts as out of date

# Where foes oppose, one seed can turn a whole cascade round, and no gradient foresees which. So the
# search is *careful* there, on networks where a round that runs everyone takes at most this work.
_FULL_ROUND_WORK = 2e10
_UPHEAVAL = 0.02  # once this share of all final states has moved, a careful search's list is long
_LONG_LIST = 768
_FRAGILE = 8  # everyone is run if one seed can lose this many times what all the picks gain
_FORGOTTEN = 0.01  # and always, if no seed keeps this much of its starting state

_in_haste = ContextVar("in_haste", default=False)


def screened(problem: Problem) -> Iterator[int]:
    """Yield picks that are close to greedy's, in a small part of its time."""
    evaluator = problem.evaluator
    if evaluator is None:
        yield from _by_earlier_gains(problem)
    elif (careful := _takes_care(problem, evaluator)) and _forgets_seeds(evaluator):
        problem.notify = lambda notice: None  # greedy would advise the method already in use
        yield from greedy(problem)
    else:
        search = _ScreenedSearch(problem, evaluator, careful)
        while True:
            yield search.pick()


@contextmanager
def in_haste() -> Iterator[None]:
    """Have searches within take no extra care, because exact picks will soon replace theirs."""
    token = _in_haste.set(True)
    try:
        yield
    finally:
        _in_haste.reset(token)


def _takes_care(problem: Problem, evaluator: Evaluator) -> bool:
    dynamics = evaluator.subnetwork.dynamics
    runs = int(np.count_nonzero(evaluator.influential[problem.candidates]))
    affordable = runs * dynamics.work <= _FULL_ROUND_WORK
    return not dynamics.monotone and affordable and not _in_haste.get()


def _forgets_seeds(evaluator: Evaluator) -> bool:
    """Tell whether a pick can gain only by tipping other nodes into a lasting change."""
    subnetwork = evaluator.subnetwork
    return bool((subnetwork.dynamics.keep[: subnetwork.n_weighted] < _FORGOTTEN).all())


class _ScreenedSearch:
    """Screens under RASH, where gradients tell which candidates are promising.

    A candidate's gain has two parts. The direct gain, from its own final state, is known for every
    node in every round. The indirect gain takes a run, but holds until a pick moves other nodes.
    """

    def __init__(self, problem: Problem, evaluator: Evaluator, careful: bool) -> None:
        self._problem, self._evaluator, self._careful = problem, evaluator, careful
        self._estimates = Estimates()
        self._work = max(evaluator.subnetwork.dynamics.work, 1)  # of one run
        self._fragile = False  # as the latest list found
        self._first_score = evaluator.round([]).score
        self._length = max(int(_SHORTLIST_WORK / self._work), _SHORTLIST)
        self._wide_length = max(int(_WIDE_LIST_WORK / self._work), _WIDE_LIST)
        self._untried = np.ones(len(problem.start), dtype=bool)  # since the estimates were made
        self._shortlist: Indices = np.empty(0, dtype=np.intp)  # the latest, with its best first
        self._run_in: Round | None = None  # the round in which that list was run

    def pick(self) -> int:
        """Return the next pick."""
        now, nodes = self._evaluator.round(self._problem.picks), self._problem.remaining()
        influential = now.needs_run(nodes)
        if np.count_nonzero(influential) <= self._length:
            return int(nodes[self._problem.loss.winner(self._problem.scores(nodes))])
        if self._list_holds(now):
            winner, confirmed = self._leader(now, nodes)
            if confirmed:
                return winner
        self._run_shortlist(now, nodes[influential])
        return self._leader(now, nodes)[0]

    def _list_holds(self, now: Round) -> bool:
        if self._run_in is None or len(now.picks) - len(self._run_in.picks) >= _MOST_PICKS_A_LIST:
            return False
        return not self._fragile and now.moved_since(self._run_in) <= _OUT_OF_DATE

    def _run_shortlist(self, now: Round, nodes: Indices) -> None:
        """Draw up a shortlist of ``nodes``, and measure its indirect gains in float32."""
        if self._estimates.refresh(now):
            self._untried[:] = True
        starters, indirect = self._cascade_starters(now, nodes), self._estimates.indirect
        expected = np.nan_to_num(now.direct_scores - indirect)
        length, untried = self._list_length(now), nodes[self._untried[nodes]]
        # A node that did great harm before the latest pick may do great good after it.
        harmful = _top(nodes, -indirect, int(0.4 * length)) if self._careful else nodes[:0]
        shortlist = _first_distinct(
            _among(self._problem.try_first, nodes)[: length // 4],
            _among(self._shortlist, nodes)[: length // 8],
            starters[: length // 2],
            _top(untried, self._problem.model.network.out_degree, length // 16),
            _top(untried, np.nan_to_num(-now.direct_scores), length // 16),
            harmful,
            _top(nodes, -expected, length // 4),
            _top(untried, -expected, length),
            _top(nodes, -expected, length),
        )[:length]
        if self._careful:
            shortlist = _first_distinct(shortlist, starters)
        scores = self._measure(now, shortlist)
        # These were not listed for their estimates, so they say nothing of how good those are.
        expected[starters] = expected[harmful] = expected[self._problem.try_first] = np.nan
        while (more := self._could_catch_up(now, nodes, expected, shortlist, scores)).size:
            shortlist, scores = (
                np.append(shortlist, more),
                np.append(scores, self._measure(now, more)),
            )
        self._shortlist, self._run_in = shortlist[np.argsort(scores, kind="stable")], now

    def _list_length(self, now: Round) -> int:
        upheaval = self._run_in is None or now.moved_since(self._run_in) > _UPHEAVAL
        long = self._careful and now.cascading and upheaval
        return max(self._length, _LONG_LIST) if long else self._length

    def _measure(self, now: Round, nodes: Indices) -> Floats:
        scores = now.scores(nodes, self._problem.report, Mode.ROUGH)
        self._learn(now, nodes, scores)
        self._untried[nodes] = False
        return scores

    def _could_catch_up(
        self, now: Round, nodes: Indices, expected: Floats, listed: Indices, scores: Floats
    ) -> Indices:
        """Return unlisted nodes that would win if they were as underrated as a listed one was.

        Near a tipping point, where the network is *fragile*, any node could.
        """
        best = scores.min()
        gain = abs(self._first_score - best)
        self._fragile = self._careful and scores.max() - now.score > _FRAGILE * gain
        if self._fragile:
            return nodes[~np.isin(nodes, listed)]
        extra = int((_FULL_ROUND_WORK if self._careful else _EXTRA_WORK) / self._work)
        room = min(len(listed), self._length + extra - len(listed))
        if room < _SHORTLIST or not np.isfinite(best):
            return nodes[:0]
        underrated = np.nanmax(expected[listed] - scores, initial=0)
        to_beat = best - _NEGLIGIBLE * gain
        hopeful = nodes[(expected[nodes] - underrated < to_beat) & ~np.isin(nodes, listed)]
        return _top(hopeful, -expected, room)

    def _cascade_starters(self, now: Round, nodes: Indices) -> Indices:
        """Return the nodes that would start the best cascade, best first, if none is under way.

        No gradient points to them, and they are seldom hubs. But the first part of a run shows
        which way a cascade goes, so many nodes are run that far. That misjudges slow cascades, so
        a careful search leaves them unranked, and runs them all in full.
        """
        if now.cascading or self._wide_length < self._length:
            return nodes[:0]
        speed, length = first_pushes(self._evaluator), self._wide_length
        nodes = nodes[~np.isnan(speed[nodes])]
        if not nodes.size:
            return nodes
        # Where foes oppose, a cascade of negative states can be the one that helps.
        merits = speed, -speed, self._problem.rng.random(len(speed))
        nodes = _in_turns(*(_top(nodes, merit, length) for merit in merits))[:length]
        self._wide_length = len(nodes) // 2  # in case no cascade ever starts
        if self._careful:
            return nodes
        trials, report = np.arange(len(nodes)), self._problem.report
        scores = now.trials(nodes, trials, Mode.ROUGH, report, Answer.EARLY_SCORES)[1]
        return nodes[np.argsort(scores, kind="stable")]

    def _leader(self, now: Round, nodes: Indices) -> tuple[int, bool]:
        """Return the best node that has a float64 score, and whether no other looks better."""
        known = ~now.needs_run(nodes)
        listed = known | np.isin(nodes, self._shortlist)
        nodes, known, winner = nodes[listed], known[listed], self._problem.loss.winner
        scores = now.direct_scores[nodes] - np.where(known, 0, self._estimates.indirect[nodes])
        for _ in range(_MOST_CHECKS):
            if not known[best := winner(scores)]:
                scores[best], known[best] = now.with_pick(nodes[best]).score, True
                self._learn(now, nodes[[best]], scores[[best]])
        best = winner(np.where(known, scores, np.inf))
        return int(nodes[best]), best == winner(scores)

    def _learn(self, now: Round, nodes: Indices, scores: Floats) -> None:
        self._estimates.learn(nodes, np.arange(len(nodes)), now.direct_scores[nodes], scores)


def _by_earlier_gains(problem: Problem) -> Iterator[int]:
    """Screen under any rule or objective, of which nothing is known but what runs have shown."""
    network = problem.model.network
    gain = np.full(network.n_nodes, np.inf)  # when last run
    merits = network.out_degree, problem.loss.weights, problem.rng.random(network.n_nodes)
    while True:
        nodes, before = problem.remaining(), problem.score(problem.picks)
        # The first pick often starts a cascade, after which other nodes matter than before it.
        if len(problem.picks) < 2:
            listed = _in_turns(*(_top(nodes, m, len(nodes)) for m in merits))[:_MOST_WHOLE_RUNS]
        else:
            untried = problem.rng.permutation(nodes[gain[nodes] == np.inf])
            best = _top(nodes[gain[nodes] < np.inf], gain, _SHORTLIST * 3 // 4)
            listed = _first_distinct(best, untried)[:_SHORTLIST]
        shortlist = np.union1d(listed, _among(problem.try_first, nodes))
        scores = problem.scores(shortlist)
        with np.errstate(invalid="ignore"):  # scores of −∞ mean no harm at all
            gain[shortlist] = np.nan_to_num(before - scores)
        yield int(shortlist[problem.loss.winner(scores)])


def _top(nodes: Indices, merit: Floats | Indices, count: int) -> Indices:
    """Return the ``count`` nodes of most merit, best first, with ties in their given order."""
    if 0 < count < len(nodes):  # sorting them all would take longer than the runs
        nodes = nodes[merit[nodes] >= np.partition(merit[nodes], -count)[-count]]
    return nodes[np.argsort(-merit[nodes], kind="stable")[:count]]


def _among(listed: Indices, nodes: Indices) -> Indices:
    return listed[np.isin(listed, nodes)]


def _first_distinct(*lists: Indices) -> Indices:
    """Join lists, keeping each node only where it first appears."""
    nodes = np.concatenate(lists)
    return nodes[np.sort(np.unique(nodes, return_index=True)[1])]


def _in_turns(*lists: Indices) -> Indices:
    """Merge lists of one length by taking from each in turn."""
    return _first_distinct(np.column_stack(lists).ravel())
