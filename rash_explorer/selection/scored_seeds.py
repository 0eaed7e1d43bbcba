"""Seeds in order with the score after each, and the figures that follow from those scores."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from .._arrays import Floats, frozen
from .._checks import whole_number
from ..diffusion.model import Model
from ..diffusion.run import Run
from ..networks.labels import Label
from ..networks.nodes import node_labels
from .ceiling import Ceiling
from .objectives import Harm, Objective, chosen_on
from .problem import is_no_harm
from .scoring.losses import Loss, WorstShortfall


class Search(NamedTuple):
    """How the search for a result ended. Seeds that were chosen for another aim have none."""

    unbeatable: bool = False  # no other set of at most k of its candidates is better
    stopped: bool = False  # it was interrupted, however many seeds it had by then


@dataclass(frozen=True, eq=False, repr=False)
class ScoredSeeds:
    """The numbers of a `Selection`, which documents the fields and adds words, plots and proofs."""

    model: Model
    objective: Objective
    method: str
    k: int
    seeds: list[Label]
    fixed_seeds: list[Label]
    negative_seeds: list[Label]
    exact: bool
    backend: str
    _loss: Loss
    _scores: tuple[float, ...]
    _seconds: tuple[float, ...]
    _pool: Any  # the candidates' positions, so that a search can resume
    _ceiling: Ceiling | None = field(default=None)
    sign: int = 1
    _search: Search | None = None

    @cached_property
    def candidates(self) -> list[Label]:
        """The nodes that could be picked."""
        return node_labels(self.model.network, self._pool)

    @cached_property
    def values(self) -> Floats:
        """The objective after 0, 1, ... picks."""
        return frozen(np.array([self.objective._value(self._loss, s) for s in self._scores]))

    @property
    def gains(self) -> Floats:
        """How much each pick improved the objective. A negative gain made it worse."""
        return np.diff(-self.objective._direction * self.values)

    @property
    def reductions(self) -> Floats | None:
        """The percentage of harm removed after 0, 1, ... picks. None for other objectives."""
        if not isinstance(self.objective, Harm):
            return None
        return np.array([self._loss.reduction(self._scores[0], s) for s in self._scores])

    @property
    def reduction(self) -> float | None:
        """The percentage of harm that all picks remove: 0 if there was none to remove."""
        return None if self.reductions is None else float(self.reductions[-1])

    @property
    def ceilings(self) -> Floats | None:
        """Reductions that no 0, 1, ... seeds can beat. None unless this is RASH and finite p."""
        return None if isinstance(self._loss, WorstShortfall) else self._limits

    @property
    def _limits(self) -> Floats | None:
        if self._ceiling is None:
            return None
        floors = self._ceiling.floors(len(self.seeds))
        limits = [0.0, *(self._loss.reduction(self._scores[0], floor) for floor in floors[1:])]
        return np.maximum(limits, 0.0)

    @property
    def ceiling(self) -> float | None:
        """The reduction, in percent, that no set of this many seeds can beat."""
        ceilings = self.ceilings
        return None if ceilings is None else float(ceilings[-1])

    @property
    def seconds(self) -> float:
        """The time that these picks took."""
        return self._seconds[-1]

    @property
    def interrupted(self) -> bool:
        """Whether the search was stopped before it had finished."""
        if self.method == "thorough":  # it can finish with fewer than k seeds, or stop with all k
            return self._search is not None and self._search.stopped
        return len(self.seeds) < self.k

    @cached_property
    def optimal(self) -> bool:
        """Whether these seeds are proved to be the best of all sets of at most ``k``.

        That takes trying every set, reaching the ceiling, or leaving no harm. False does not
        mean that a better set exists.
        """
        free = self.model.network.n_nodes - len(self.fixed_seeds) - len(self.negative_seeds)
        if self._search is not None and self._search.unbeatable and len(self._pool) == free:
            return True
        rivals = None
        if self._search is not None and self.exact and len(self.seeds) == self.k == 1:
            rivals = self._scores[0]  # greedy tried every single seed, which leaves only none
        elif self._ceiling is not None:
            rivals = self._ceiling.floors(self.k)[-1]
        if rivals is not None and self._loss.winner(np.array([self._scores[-1], rivals])) == 0:
            return True
        return self._leaves_no_harm

    @property
    def best_prefix(self) -> Self:
        """The fewest first picks that reach the best value. Later ones add nothing, or hurt."""
        return self.head(self._loss.winner(np.array(self._scores)))

    def head(self, k: int) -> Self:
        """Return the first ``k`` picks, without any new search.

        Parameters
        ----------
        k
            How many to keep. The thorough method's first k need not be its answer for k.
        """
        k = whole_number("k", k, 0, len(self.seeds))
        scores, seconds = self._scores[: k + 1], self._seconds[: k + 1]
        first = replace(self, k=k, seeds=self.seeds[:k], _scores=scores, _seconds=seconds)
        if self._search is not None and self._loss.winner(np.array([scores[-1], self._scores[-1]])):
            return replace(first, _search=self._search._replace(unbeatable=False))
        return first

    def simulate(self, *, backend: str = "auto") -> Run:
        """Run the picks, at the sign they were placed, and the fixed seeds on the full model.

        Parameters
        ----------
        backend
            ``"auto"``, ``"numpy"``, ``"numba"`` or ``"cupy"``.
        """
        positive, negative = list(self.fixed_seeds), list(self.negative_seeds)
        (positive if self.sign > 0 else negative).extend(self.seeds)
        options = {} if backend == "auto" else {"backend": backend}  # a user's may not take one
        return self.model.simulate(positive, negative_seeds=negative, **options)

    @cached_property
    def _final_states(self) -> Floats:
        """The states at the horizon, on the model that the picks were chosen on."""
        regime = chosen_on(self.objective, self.model)
        return replace(self, model=regime).simulate().states[-1].copy()

    @property
    def _leaves_no_harm(self) -> bool:
        return is_no_harm(self.objective, self._loss, self._scores[-1])
