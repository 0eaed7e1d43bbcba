"""The kernels that run RASH: on one trial, and on a batch of trials side by side.

Each advances from step ``first`` to step ``last``, so that a long run can be cut into slices.
"""

from typing import NamedTuple

import numpy as np

from ..._arrays import Array
from .compiling import kernel
from .kernel_dynamics import AHEAD, FAR_AHEAD, UNIT, KernelDynamics
from .lanes import (
    LANES,
    align_stack,
    all_less,
    filled,
    if_less,
    load,
    magnitude,
    multiply_add,
    prefetch,
    prefetch_element,
    store,
)
from .pressure import hard_push, hard_push_of_input, smooth_push, tanh

_ONE = np.uint32(1)  # adding a plain 1 would make an index signed
# A lone run on more nodes than this waits for memory unless it fetches ahead. On fewer, the states
# are in the CPU's caches already, and fetching takes up to half as long again.
MOST_CACHED_STATES = 2**18


class BaseRun(NamedTuple):
    """The run that bounds are measured from, in float32, by step and node."""

    inputs: Array  # rounded up
    pushes: Array  # rounded down
    pressures: Array


class OneRun(NamedTuple):
    """A float64 trial, and what is recorded of it. An empty array records nothing."""

    nodes: Array  # the node of each row of the dynamics
    state: Array
    inputs: Array  # room for one step's
    trajectory: Array  # gets the state after step t in row t + 1
    base: BaseRun


@kernel
def advance_one(dynamics: KernelDynamics, run: OneRun, first: int, last: int) -> None:
    """Advance one trial. Here the lanes are neighbouring nodes, so arrays by node are padded."""
    align_stack()
    starts, sources, weights, limits, adaptation, memory, steepness = dynamics
    nodes, state, inputs, trajectory, base = run
    blocks, fetch_ahead = len(state) // (LANES // 2), len(state) > MOST_CACHED_STATES
    for t in range(first, last):
        for row in range(len(nodes)):
            added = 0.0
            for edge in range(starts[row], starts[row + 1]):
                if fetch_ahead:
                    prefetch_element(state, sources[edge + np.uint32(FAR_AHEAD)])
                added += weights[edge] * state[sources[edge]]
            inputs[nodes[row]] = added
        for block in range(blocks):
            total, limit = load(inputs, block), load(limits, block)
            pressure = tanh(total)
            if steepness > 0:
                push = smooth_push(pressure, limit, steepness)
            else:
                push = hard_push(total, pressure, limit)
            kept = load(state, block) * load(memory, block)
            store(state, block, kept + push * load(adaptation, block))
            if len(base.inputs):
                # The input's margin also covers the rounding of the limit that it is compared with.
                store(base.inputs, t * blocks + block, total + magnitude(total) * (8 * UNIT))
                store(base.pushes, t * blocks + block, push - magnitude(push) * (4 * UNIT))
                store(base.pressures, t * blocks + block, pressure)
        for i in range(trajectory.shape[1]):
            trajectory[t + 1, i] = state[i]


class Trials(NamedTuple):
    """A batch in float32 or float64, with a row for each node and a lane for each trial."""

    nodes: Array  # those whose state can change
    states: Array  # two tables, of which step t reads number t mod 2 and writes the other
    # Unless this is empty, a lane is set to 1 when rounding may have decided one of its gates.
    doubtful: Array


@kernel
def advance_batch(dynamics: KernelDynamics, trials: Trials, first: int, last: int) -> None:
    """Advance every trial of a batch."""
    align_stack()
    starts, sources, weights, limits, adaptation, memory, steepness = dynamics
    nodes, states, doubtful = trials
    single = states.itemsize == 4
    tiny = 1e-24 if single else 1e-280  # smaller states become 0, as denormal numbers are slow
    for t in range(first, last):
        now, then = states[t & 1], states[~t & 1]
        for i in nodes:
            total = filled(load(now, i), 0)
            for edge in range(starts[i], starts[i + _ONE]):
                prefetch(now, sources[edge + np.uint32(AHEAD)])
                heard = load(now, sources[edge])
                if single:
                    total = multiply_add(heard, weights[edge], total)
                else:  # unfused, so that equal and opposite inputs cancel exactly
                    total = total + heard * weights[edge]
            limit, push = limits[i], filled(total, 0)
            close = limit * 2.0**-22 + 2.0**-23  # a few of float32's rounding steps
            if steepness > 0:
                push = smooth_push(tanh(total), limit, steepness)
            elif not all_less(magnitude(total), limit - close):
                distance = magnitude(magnitude(total) - limit)
                if len(doubtful) and not all_less(close, distance):
                    store(doubtful, 0, if_less(close, distance, load(doubtful, 0), 1))
                push = hard_push_of_input(total, limit)
            state = load(now, i) * memory[i] + push * adaptation[i]
            store(then, i, if_less(magnitude(state), tiny, 0, state))
