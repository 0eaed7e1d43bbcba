"""A limit on the harm that any k seeds can remove.

A final state is ``keep · x(0) + heard``. Give every node the most that it could hear, then
credit the k largest gains that nodes draw from their own ``keep``. No real seed set does better.
"""

from functools import cached_property

import numpy as np

from .._arrays import Floats
from ..backends import open_engine
from ..diffusion.model import Model
from ..diffusion.rash import dynamics_of
from .scoring.losses import Loss, PowerShortfall, WorstShortfall

_HOW_TERMS_ADD: dict[type, np.ufunc] = {PowerShortfall: np.logaddexp, WorstShortfall: np.maximum}


class Ceiling:
    """The lowest score that each number of seeds could reach, for a model that follows RASH."""

    def __init__(self, model: Model, loss: Loss, start: Floats, backend: str) -> None:
        self._model, self._loss, self._start, self._backend = model, loss, start, backend

    @property
    def is_close(self) -> bool:
        """Whether real seeds tend to come near it. Where foes oppose, it is far too hopeful."""
        return dynamics_of(self._model).monotone

    def _unseeded_best(self) -> Floats:
        dynamics, start = dynamics_of(self._model), self._start
        if not dynamics.monotone:
            return dynamics.keep * start + (1 - dynamics.keep) * dynamics.strongest_pressure
        free = start == 0
        everyone = open_engine(self._backend, dynamics).trajectory(start + free)[-1]
        return everyone - dynamics.keep * free

    @cached_property
    def _ranked_terms(self) -> tuple[Floats, Floats]:
        """Each node's term when unseeded and when seeded, largest gain first."""
        best = self._unseeded_best()
        lift = dynamics_of(self._model).keep * (self._start == 0)
        unseeded, seeded = (self._loss.terms(state, np.s_[:]) for state in (best, best + lift))
        if isinstance(self._loss, PowerShortfall):
            with np.errstate(divide="ignore", invalid="ignore"):
                gains = np.nan_to_num(unseeded + np.log1p(-np.exp(seeded - unseeded)), nan=-np.inf)
        elif isinstance(self._loss, WorstShortfall):
            gains = unseeded  # nothing is gained until the worst off are seeded
        else:
            gains = unseeded - seeded
        order = np.argsort(-gains, kind="stable")
        return unseeded[order], seeded[order]

    def floors(self, k: int) -> Floats:
        """Return the score that 0, 1, ... k seeds cannot get below."""
        unseeded, seeded = self._ranked_terms
        add = _HOW_TERMS_ADD.get(type(self._loss), np.add)
        # Only sums, never differences: at a large p the first gain is nearly the whole harm.
        rest = self._loss.total(unseeded[k:, None])
        tails = add.accumulate(np.concatenate([rest, unseeded[:k][::-1]]))[::-1]
        heads = add.accumulate(np.concatenate([[self._loss.nothing], seeded[:k]]))
        return add(heads, tails)
