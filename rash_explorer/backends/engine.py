"""The interface that every back end offers."""

from collections.abc import Callable
from enum import Enum
from typing import Any, Protocol, runtime_checkable

import numpy as np

from .._arrays import Array, Floats, Indices
from .dynamics import Dynamics

# From final states to the gain from raising each by one unit, which is never below 0.
Slopes = Callable[[Floats], Floats]


class Mode(Enum):
    """What a batch's final states must be. Exact float64 states satisfy every mode."""

    EXACT = "float64"
    ROUGH = "close to the true states; float32 will do"
    GUARDED = "as ROUGH, but NaN throughout a trial in which rounding may have decided a gate"
    BOUND = "no lower than the true states; float32 rounded upwards will do"


class Engine(Protocol):
    """Advances states under one `Dynamics`."""

    name: str
    xp: Any  # the array module of what `advance` returns
    threads: int  # how many batches are worth running at once
    dynamics: Dynamics

    def trajectory(self, start: Floats) -> Floats:
        """Return the float64 states at every step, on the host, with shape (T + 1, n)."""

    def width(self, mode: Mode) -> int:
        """Return the most trials that one call of `advance` takes."""

    def advance(
        self, start: Floats, nodes: Indices, trials: Indices, mode: Mode = Mode.EXACT
    ) -> Array:
        """Return the states at the horizon, with a row per node and a column per trial.

        Every trial begins at ``start``, except that ``nodes[j]`` is +1 in trial ``trials[j]``.
        ``trials`` is ascending. The result is only valid until this thread's next call.
        `Mode.BOUND` needs monotone dynamics.
        """


@runtime_checkable
class BoundsGains(Protocol):
    """An optional ability of an engine, which lets exact search rule out larger groups at once."""

    @property
    def can_bound_gains(self) -> bool:
        """Whether `gain_bounds` holds for the engine's dynamics."""

    def gain_bounds(
        self, start: Floats, nodes: Indices, trials: Indices, slopes: Slopes
    ) -> tuple[Floats, Floats]:
        """Return a *shared* part for each trial, and an *individual* part for each of ``nodes``.

        Seeding one node alone raises what nodes hear. That rise in the final states, weighted by
        ``slopes``, is at most the node's individual part plus its trial's shared part. The nodes
        must start at 0, and ``slopes`` must be the same function in every call.
        """


def trial_count(trials: Indices) -> int:
    """Return how many trials a batch has. One that seeds no node is the start alone."""
    return int(trials[-1]) + 1 if len(trials) else 1


def seeded(xp: Any, start: Floats, nodes: Indices, trials: Indices, dtype: Any) -> Array:
    """Build a batch's starting states in ``xp``, from the seeded nodes alone."""
    states = xp.zeros((len(start), trial_count(trials)), dtype=dtype)
    fixed = np.flatnonzero(start)
    states[xp.asarray(fixed)] = xp.asarray(start[fixed, None].astype(dtype))
    states[xp.asarray(nodes), xp.asarray(trials)] = 1
    return states
