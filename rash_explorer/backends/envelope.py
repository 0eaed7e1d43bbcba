"""Upper bounds on monotone dynamics in float32, as excesses over the float64 base run.

A trial only adds seeds to the base run, so each of its states is the base state plus an excess
that is never negative. Working with excesses has three benefits. Rounding errors are relative to
the excess, not the state. Nodes that no trial has reached cost nothing. And neighbours can read
an excess in 16 bits, which halves the memory traffic that limits the kernel.

Every rounding here goes upwards: each factor is raised by the most that float32 can take away
from the operations it enters. By induction, no computed excess is below the true one.
"""

from typing import NamedTuple

import numpy as np

from .._arrays import Array, Floats
from .dynamics import Dynamics, gate
from .kernels import AHEAD, RECHECK, SATURATED, compiled, gated, is_large
from .lanes import (
    PACKED_FLOOR,
    PACKED_SCALE,
    all_less,
    filled,
    if_less,
    load,
    load_packed,
    magnitude,
    multiply_add,
    prefetch,
    store,
    store_packed,
)

UNIT = 2.0**-24  # the relative error of one float32 operation
TANH_ERROR = 8 * UNIT  # of the kernel's float32 tanh, relative; a test measures it
_WEIGHT_SCALE = 2.0**64  # keeps the products of weights and packed excesses from underflowing
_TOTAL_SCALE = 1 / (PACKED_SCALE * _WEIGHT_SCALE)
_FULL = 5.0  # from this input on, the pressure is taken to be 1 and the edges are skipped


class Constants(NamedTuple):
    """What the kernel needs of the dynamics, rounded upwards."""

    weights: Array
    per_node: Array  # the gate's limit, α and 1 − α
    steepness: float
    relative_error: float  # of a gated pressure
    absolute_error: float

    @classmethod
    def of(cls, dynamics: Dynamics) -> "Constants":
        """Round the constants of monotone dynamics that fit float32."""
        degree = np.diff(dynamics.influence.indptr)
        summing = np.repeat((1 - UNIT) ** -(degree + 8.0), degree)
        rates = [dynamics.adaptation * (1 + 4 * UNIT), (1 - dynamics.adaptation) * (1 + 2 * UNIT)]
        steepness = dynamics.steepness or 0.0
        return cls(
            upwards(dynamics.influence.data * summing * _WEIGHT_SCALE),
            upwards(np.column_stack([dynamics.limit, *rates])),
            steepness,
            TANH_ERROR + 4 * UNIT,
            (2 + steepness) * TANH_ERROR if steepness else PACKED_FLOOR,
        )


class Base(NamedTuple):
    """The run that every trial adds seeds to."""

    start: Floats
    steps: Array  # for each step and node: the input rounded up, and the push rounded down
    final: Array

    @classmethod
    def of(cls, dynamics: Dynamics, states: Floats) -> "Base":
        """Prepare a float64 trajectory for the kernel."""
        steps = np.empty((dynamics.horizon, dynamics.size, 2), dtype=np.float32)
        for step, state in zip(steps, states, strict=False):
            total = dynamics.influence @ state
            pressure = np.tanh(total)
            push = pressure * gate(pressure, dynamics.threshold, dynamics.steepness)
            # The input's margin also covers the rounding of the limit that it is compared with.
            step[:, 0], step[:, 1] = total + 8 * UNIT * abs(total), push - 4 * UNIT * abs(push)
        final = upwards(states[-1] + 2 * UNIT * abs(states[-1]))
        return cls(states[0].copy(), steps, final)


def upwards(values: Floats) -> Array:
    """Round to float32, never downwards."""
    rounded = values.astype(np.float32)
    return np.where(rounded < values, np.nextafter(rounded, np.float32(np.inf)), rounded)


@compiled
def advance_excess(
    starts: Array,
    sources: Array,
    weights: Array,
    per_node: Array,
    steepness: float,
    relative_error: float,
    absolute_error: float,
    steps: Array,
    final: Array,
    rows: Array,
    reached: Array,
    excess: Array,
    now: Array,
    then: Array,
) -> None:
    """Advance ``excess`` to the horizon, and add the base run's ``final`` states to it.

    ``now`` and ``then`` are zeroed room for the packed excesses that neighbours read. A node's
    entry in ``reached`` is 1 once it has an excess. Until then its edges read row 0, which
    stays empty and in the cache; node i has row i + 1.
    """
    one, large = np.uint32(1), is_large(excess)
    nothing = filled(load(excess, 0), 0)
    for i in rows:
        if reached[i]:
            store_packed(now, i + one, load(excess, i))
    skip_until = np.zeros(len(rows), dtype=np.int32)
    for t in range(len(steps)):
        for r in range(len(rows)):
            i = rows[r]
            limit, adaptation, memory = per_node[i, 0], per_node[i, 1], per_node[i, 2]
            base_input, base_push = steps[t, i, 0], steps[t, i, 1]
            total = filled(nothing, SATURATED)
            moved = True
            if base_input < _FULL and t >= skip_until[r]:
                total = nothing
                for edge in range(starts[i], starts[i + one]):
                    if large:
                        ahead = sources[edge + np.uint32(2 * AHEAD)]
                        prefetch(now, (ahead + one) * reached[ahead])
                    j = sources[edge]
                    heard = load_packed(now, (j + one) * reached[j])
                    total = multiply_add(heard, weights[edge], total)
                moved = not all_less(total, 1e-36)
                total = multiply_add(total, _TOTAL_SCALE, base_input)
                if all_less(_FULL, total):
                    skip_until[r] = t + RECHECK
                if steepness == 0 and base_push == 0 and all_less(magnitude(total), limit):
                    moved = False
            if not (moved or reached[i]):
                continue
            state = load(excess, i) * memory
            if moved:
                push = gated(total, limit, steepness, True)
                slack = multiply_add(magnitude(push), relative_error, absolute_error)
                state = multiply_add(push + slack - base_push, adaptation, state)
            state = if_less(state, PACKED_FLOOR, if_less(0, state, PACKED_FLOOR, 0), state)
            state = if_less(state, 2, state, 2)  # no state can gain more than from −1 to 1
            store(excess, i, state)
            store_packed(then, i + one, state)
            reached[i] = 1
        now, then = then, now
    for i in range(len(excess)):
        store(excess, i, multiply_add(load(excess, i), 1 + 4 * UNIT, final[i]))
