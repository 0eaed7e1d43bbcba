"""The most that an extra push on each node at each step can gain, found by one backward pass.

Call a node *open* at a step if, in the base run, its hard gate is open and its input positive.
There tanh is concave, so extra input raises the push by no more than tanh's slope times that
input. What passes through open nodes can therefore be followed backwards from the final states,
as in back-propagation. Extra pushes on the other nodes cannot: `upper_bounds` finds those by
running a batch, and multiplies each by the sensitivity found here.
"""

from typing import NamedTuple

import numpy as np

from ..._arrays import Array, Floats, Mask
from ..interrupts import checkpoint
from .compiling import kernel
from .kernel_dynamics import UNIT, KernelDynamics
from .rollouts import BaseRun
from .upper_bounds import FULL_INPUT, NOT_NEEDED

_LARGEST = 1e30  # slopes can compound without limit, and float32 sums must not overflow


class Sensitivities(NamedTuple):
    """The result of the backward pass."""

    # By step and node, the gain from a unit of extra push. It is 0 for an open node, whose push
    # is already counted elsewhere, and `NOT_NEEDED` where no gain depends on the node any more.
    to_pushes: Array
    seed_gains: Floats  # for each node as a seed, the most that its pushes on open nodes gain


class _Backwards(NamedTuple):
    """What the pass carries from each step to the one before, for every node."""

    to_state: Floats  # the gain from raising its state by one unit
    by_source: Floats  # three columns, side by side because every edge needs them all
    heard: Mask  # whether a node that is needed at this step or later listens to it
    needed: Mask  # whether one that is needed at a later step does
    listed: Mask  # whether its own sources have been marked as heard


_KEPT, _PASSED_BACK, _SEED_GAIN = range(3)  # the columns of `by_source`


def find_sensitivities(dynamics: KernelDynamics, base: BaseRun, slopes: Floats) -> Sensitivities:
    """Run the pass. ``slopes`` is the gain from raising each final state by one unit."""
    horizon, n = len(base.inputs), len(slopes)
    # To save memory, each row starts out as the share of its start that a seed has kept by then.
    table = np.ones((horizon, n), dtype=np.float32)
    for t in range(1, horizon):
        np.multiply(table[t - 1], dynamics.memory, out=table[t])
    carried = _Backwards(slopes.copy(), np.zeros((n, 3)), *np.zeros((3, n), dtype=bool))
    for_any_seed = 1e-37 * table.size  # starts with what float32 may flush to 0
    for t in reversed(range(horizon)):
        checkpoint()
        if carried.to_state.max() > _LARGEST:
            return Sensitivities(np.full_like(table, NOT_NEEDED), np.full(n, np.inf))
        for_any_seed += step_back(dynamics, base, carried, t, table[t])
    return Sensitivities(table, carried.by_source[:, _SEED_GAIN] + for_any_seed)


@kernel
def step_back(
    dynamics: KernelDynamics, base: BaseRun, carried: _Backwards, t: int, row: Array
) -> float:
    """Write step t's sensitivities over ``row``, and return a gain that any seed might make."""
    starts, sources, weights, _, adaptation, memory, _ = dynamics
    to_state, by_source, heard, needed, listed = carried
    for i in range(len(row)):
        by_source[i, _KEPT], needed[i] = row[i], heard[i]
    for_any_seed = 0.0
    for i in range(len(row)):
        to_push, is_open = to_state[i] * adaptation[i], base.pushes[t, i] > 0
        is_needed = needed[i] or (to_push > 0 and not is_open)
        row[i] = NOT_NEEDED if not is_needed else 0 if is_open else to_push
        pressure = base.pressures[t, i] * (1 - 4 * UNIT)
        if is_open and base.inputs[t, i] >= FULL_INPUT:
            for_any_seed += to_push * (1 - pressure)  # all that the push has left to rise
            continue
        if is_needed and not listed[i]:
            listed[i] = True
            for edge in range(starts[i], starts[i + 1]):
                heard[sources[edge]] = True
        if is_open and to_push > 0:
            to_input = to_push * (1 - pressure * pressure)
            for edge in range(starts[i], starts[i + 1]):
                j = sources[edge]
                by_source[j, _PASSED_BACK] += to_input * weights[edge]
                # A seed's own push is far from small, so it goes by tanh's addition formula.
                # Three terms of Lambert's continued fraction give p / q, not below tanh y.
                y = weights[edge] * by_source[j, _KEPT]
                q = 15 + 6 * y * y
                p = min(y * (15 + y * y), q)
                by_source[j, _SEED_GAIN] += to_input * p / (q + pressure * p)
    for i in range(len(row)):
        to_state[i] = to_state[i] * memory[i] + by_source[i, _PASSED_BACK]
        by_source[i, _PASSED_BACK] = 0
    return for_any_seed
