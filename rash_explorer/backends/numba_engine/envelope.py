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

from ..._arrays import Array, Floats
from ..dynamics import Dynamics
from .kernels import AHEAD, SATURATED, Lanes, compiled, gated, inlined, sum_inputs, tanh_fraction
from .lanes import (
    LANES,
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
_FLOOR = 1e-15  # of an excess, so that no product underflows
FULL = 4.5  # from this input on, the pressure is taken to be 1 and the edges are skipped
_RECHECK = 12  # steps after which a skipped input is added up again
_BLOCK = 64  # rows whose inputs are gathered before any of them is updated
UNUSED = -1.0  # in place of a price, for a row that need not be advanced


class Bill(NamedTuple):
    """What a batch needs to charge extra pushes at their `prices`, and the charges it runs up.

    A member pays for the difference that the batch's seeds make to its own neighbours. The rest
    is shared: it may be due to any member of the trial.
    """

    prices: Array  # by step and node
    starts: Array  # of each node's edges from members
    members: Array  # the source of each such edge, as a position among the members
    weights: Floats
    lanes: Array  # each member's trial
    fading: Floats  # each member's 1 − α
    kept: Floats  # what each member still holds of its start
    own: Floats  # charges, by member
    shared: Floats  # and by lane


def rounded_constants(dynamics: Dynamics) -> tuple[Array, Array]:
    """Return the edge weights, and per node the gate's limit, α and 1 − α, all rounded up."""
    degree = np.diff(dynamics.influence.indptr)
    summing = np.repeat((1 - UNIT) ** -(degree + 8.0), degree)
    rates = [dynamics.adaptation * (1 + 4 * UNIT), (1 - dynamics.adaptation) * (1 + 2 * UNIT)]
    weights = dynamics.influence.data * summing
    return _upwards(weights), _upwards(np.column_stack([dynamics.limit, *rates]))


def _upwards(values: Floats) -> Array:
    """Round to float32, never downwards."""
    rounded = values.astype(np.float32)
    return np.where(rounded < values, np.nextafter(rounded, np.float32(np.inf)), rounded)


@compiled
def record_base(
    starts: Array,
    sources: Array,
    weights: Array,
    rows: Array,
    limit: Array,
    adaptation: Array,
    now: Array,
    steepness: float,
    steps: Array,
    final: Array,
) -> None:
    """Run the base as `kernels.trace` does, and keep what `advance_excess` needs of it.

    ``steps[t, i]`` gets node i's input rounded up, its push rounded down, and its pressure.
    """
    totals, pushes, pressures = np.zeros(now.shape), np.zeros(now.shape), np.zeros(now.shape)
    state, total, push, pressure = now.ravel(), totals.ravel(), pushes.ravel(), pressures.ravel()
    for t in range(len(steps)):
        sum_inputs(starts, sources, weights, rows, state, total)
        for block in range(len(now)):
            rate, inputs = load(adaptation, block), load(totals, block)
            pushed = gated(inputs, load(limit, block), steepness, False)
            store(pushes, block, pushed)
            store(pressures, block, gated(inputs, 0.0, 0.0, False))
            store(now, block, (1 - rate) * load(now, block) + rate * pushed)
        for i in range(len(final)):
            # The input's margin also covers the rounding of the limit that it is compared with.
            steps[t, i, 0] = total[i] + 8 * UNIT * abs(total[i])
            steps[t, i, 1] = push[i] - 4 * UNIT * abs(push[i])
            steps[t, i, 2] = pressure[i]
    for i in range(len(final)):
        final[i] = state[i] + 4 * UNIT * abs(state[i]) + 1e-37 * (state[i] != 0)


@inlined
def _extra_push(extra: Lanes, base: Array, limit: float, steepness: float) -> Lanes:
    """Return at least how much more a node is pushed when its input is ``extra`` higher."""
    base_input, base_push, pressure = base
    if steepness > 0 or base_input < 0:
        push = gated(extra + base_input, limit, steepness, True)
        absolute = (2 + steepness) * TANH_ERROR if steepness > 0 else 0.0
        return push + multiply_add(magnitude(push), TANH_ERROR + 4 * UNIT, absolute) - base_push
    # The usual case is cheaper by tanh's addition formula, whose errors are relative to ``extra``.
    p, q = tanh_fraction(if_less(extra, SATURATED, extra, SATURATED))
    p = if_less(p, q, p, q)
    low = pressure * (1 - 4 * UNIT)
    rise = p * ((1 - low * low) * (1 + 32 * UNIT)) / multiply_add(p, low, q)
    opening = 0.0 if base_push > 0 else pressure * (1 + 4 * UNIT)
    return if_less(extra, limit - base_input, 0, rise + opening)


@inlined
def _without_seeds(bill: Bill, i: int, extras: Array, slot: int) -> Lanes:
    """Take out of node i's extra input what the members kept of their start."""
    for edge in range(bill.starts[i], bill.starts[i + 1]):
        member = bill.members[edge]
        rest = extras[slot, bill.lanes[member]] - bill.weights[edge] * bill.kept[member]
        extras[slot, bill.lanes[member]] = rest * (1 + 2 * UNIT)
    return load(extras, slot)


@inlined
def _charge_members(bill: Bill, i: int, price: float, pushes: Array, slot: int) -> None:
    for edge in range(bill.starts[i], bill.starts[i + 1]):
        member = bill.members[edge]
        bill.own[member] += price * max(pushes[slot, bill.lanes[member]], 0)


@compiled
def advance_excess(
    starts: Array,
    sources: Array,
    weights: Array,
    per_node: Array,
    steepness: float,
    steps: Array,
    final: Array,
    rows: Array,
    reached: Array,
    excess: Array,
    now: Array,
    then: Array,
    bill: Bill | None,
) -> None:
    """Advance ``excess`` to the horizon, and add the base run's ``final`` states to it.

    ``now`` and ``then`` are zeroed room for the packed excesses that neighbours read. A node's
    entry in ``reached`` is 1 once it has an excess. Until then its edges read row 0, which
    stays empty and in the cache; node i has row i + 1.

    With a ``bill``, only its charges are worked out, and ``excess`` is left unfinished.
    """
    one = np.uint32(1)
    large = len(excess) > 2**13  # a smaller batch stays in the fast caches without prefetching
    nothing = filled(load(excess, 0), 0)
    for i in rows:
        if reached[i]:
            store_packed(now, i + one, load(excess, i) + _FLOOR)
    skip_until = np.zeros(len(excess), dtype=np.int32)
    extras = np.empty((_BLOCK, LANES), dtype=np.float32)
    moving = np.empty(_BLOCK, dtype=np.uint32)
    for t in range(len(steps)):
        for first in range(0, len(rows), _BLOCK):
            # No branch here waits for a sum, so the reads of many rows overlap.
            count = 0
            for i in rows[first : first + _BLOCK]:
                if bill is not None and bill.prices[t, i] == UNUSED:
                    continue
                base_input = steps[t, i, 0]
                extra = filled(nothing, np.inf)
                if base_input < FULL and t >= skip_until[i]:
                    extra = nothing
                    for edge in range(starts[i], starts[i + one]):
                        if large:
                            ahead = sources[edge + np.uint32(2 * AHEAD)]
                            prefetch(now, (ahead + one) * reached[ahead])
                        j = sources[edge]
                        heard = load_packed(now, (j + one) * reached[j])
                        extra = multiply_add(heard, weights[edge], extra)
                    skip_until[i] = (t + _RECHECK) * all_less(FULL - base_input, extra)
                shut = (steepness == 0) & (steps[t, i, 1] == 0)
                needed = max((per_node[i, 0] - base_input) * shut, np.float32(1e-30))
                moves = (reached[i] != 0) | (not all_less(extra, needed))
                if large:
                    prefetch(excess, i * moves)
                    prefetch(then, (i + one) * moves)
                store(extras, count, extra)
                moving[count] = i
                count += moves
            shared = nothing
            for slot in range(count):
                i = moving[slot]
                base = steps[t, i, 0], steps[t, i, 1], steps[t, i, 2]
                push = _extra_push(load(extras, slot), base, per_node[i, 0], steepness)
                state = multiply_add(push, per_node[i, 1], load(excess, i) * per_node[i, 2])
                # An excess is at most 2, from −1 to 1.
                state = if_less(state, 2, state, 2)
                state = if_less(_FLOOR, state, state, _FLOOR)
                store(excess, i, state)
                store_packed(then, i + one, state)
                reached[i] = 1
                if bill is not None and bill.prices[t, i] > 0:
                    price = bill.prices[t, i]
                    if bill.starts[i] < bill.starts[i + 1]:
                        rest = _without_seeds(bill, i, extras, slot)
                        whole, push = push, _extra_push(rest, base, per_node[i, 0], steepness)
                        store(extras, slot, whole - push)
                        _charge_members(bill, i, price, extras, slot)
                    shared = multiply_add(push, price, shared)
            if bill is not None:
                store(extras, 0, shared)
                for lane in range(LANES):
                    bill.shared[lane] += extras[0, lane]
        now, then = then, now
        if bill is not None:
            bill.kept[:] *= bill.fading
    if bill is None:
        for i in range(len(excess)):
            store(excess, i, multiply_add(load(excess, i), 1 + 4 * UNIT, final[i]))
