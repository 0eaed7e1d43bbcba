"""The kernel that gives upper bounds on the states of monotone dynamics, in float32.

Every trial of a round adds some seeds to one *base run*, that of the picks so far. Adding seeds
lowers no state, so a trial's state is the base run's plus an *excess* that is never negative.
The kernel advances these excesses, which has three benefits. Rounding errors are relative to the
excess, not the state. Nodes that no trial has reached cost nothing. And neighbours can read an
excess in 16 bits, which halves the memory traffic that limits the kernel.

Every rounding here goes upwards: each factor is raised by the most that float32 can take away
from the operations it enters. By induction, no computed excess is below the true one.
"""

from typing import NamedTuple

import numpy as np

from ..._arrays import Array, Floats
from .compiling import inlined, kernel
from .kernel_dynamics import AHEAD, UNIT, KernelDynamics
from .lanes import (
    LANES,
    Lanes,
    align_stack,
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
from .pressure import TANH_ERROR, hard_push, pressure_rise, smooth_push, tanh
from .rollouts import BaseRun

FULL_INPUT = 4.5  # from this input on, the pressure is taken to be 1 and the edges are not read
NOT_NEEDED = -1.0  # in place of a sensitivity, for a node that need not be advanced at that step
BLOCK = 64  # nodes whose inputs are all added up before any of them is updated
_STEPS_LEFT_FULL = 12  # after which an input that reached `FULL_INPUT` is added up again
_LEAST_EXCESS = 1e-15  # so that no product underflows
_ONE = np.uint32(1)  # adding a plain 1 would make an index signed


class Excesses(NamedTuple):
    """A batch's excesses, with a row for each node and a lane for each trial."""

    nodes: Array  # those whose state can change
    values: Array
    reached: Array  # 1 for each node that has an excess in some trial
    # Two tables of the values in 16 bits, of which step t reads number t mod 2 and writes the
    # other. Node i has row i + 1. Row 0 stays empty and in the cache, and is read in place of a
    # node that has not been reached.
    packed: Array
    full_until: Array  # for each node, the step up to which its pressure is taken to be 1
    base_final: Array  # the base run's final states, rounded up
    # Room for one block: the nodes that move, and how much more input and push they get.
    moving: Array
    extra_inputs: Array
    extra_pushes: Array


class Attribution(NamedTuple):
    """Adds up what a batch's extra pushes gain, and which of its *members* (seeds) may cause it.

    A member is credited with the difference that the seeds' starting states make to its own
    neighbours. The rest is shared: it may be due to any member of the trial.
    """

    sensitivities: Array  # by step and node: what one unit of extra push gains, at most
    needed: Array  # room for the nodes that one step must advance
    # The edges that come from members, by target: node i's are from starts[i] to starts[i + 1].
    starts: Array
    members: Array
    weights: Floats
    # For each member:
    lanes: Array
    memory: Floats  # 1 − α
    kept: Floats  # what it still holds of its starting state
    individual: Floats  # the gain credited to it so far
    # For each lane:
    shared: Floats


@inlined
def _extra_push(dynamics: KernelDynamics, base: BaseRun, t: int, i: int, extra: Lanes) -> Lanes:
    """Return at least how much harder node i is pushed when its input is ``extra`` higher."""
    limit, steepness = dynamics.limit[i], dynamics.steepness
    base_input, base_push, base_pressure = (
        base.inputs[t, i],
        base.pushes[t, i],
        base.pressures[t, i],
    )
    if steepness > 0 or base_input < 0:
        total, error = extra + base_input, 0.0
        push = tanh(total)
        if steepness > 0:
            push, error = smooth_push(push, limit, steepness), (2 + steepness) * TANH_ERROR
        else:
            push = hard_push(total, push, limit)
        return push + multiply_add(magnitude(push), TANH_ERROR + 4 * UNIT, error) - base_push
    low = base_pressure * (1 - 4 * UNIT)
    rise = pressure_rise(extra, low, (1 - low * low) * (1 + 32 * UNIT))
    # A gate that only the extra input opens lets the base run's pressure through as well.
    released = 0.0 if base_push > 0 else base_pressure * (1 + 4 * UNIT)
    return if_less(extra, limit - base_input, 0, rise + released)


@inlined
def _add_up_inputs(
    dynamics: KernelDynamics, base: BaseRun, batch: Excesses, t: int, block: Array
) -> int:
    """List the nodes of a block that move, with their extra inputs, and return their number.

    No branch here waits for a sum, so the CPU overlaps the reads of many nodes.
    """
    starts, sources, weights = dynamics.starts, dynamics.sources, dynamics.weights
    now, then, reached = batch.packed[t & 1], batch.packed[~t & 1], batch.reached
    large = len(reached) > 2**13  # a smaller batch stays in the fast caches without prefetching
    count = 0
    for i in block:
        base_input = base.inputs[t, i]
        extra = filled(load(batch.values, 0), np.inf)
        if base_input < FULL_INPUT and t >= batch.full_until[i]:
            extra = filled(extra, 0)
            for edge in range(starts[i], starts[i + _ONE]):
                if large:
                    ahead = sources[edge + np.uint32(2 * AHEAD)]
                    prefetch(now, (ahead + _ONE) * reached[ahead])
                j = sources[edge]
                heard = load_packed(now, (j + _ONE) * reached[j])
                extra = multiply_add(heard, weights[edge], extra)
            batch.full_until[i] = (t + _STEPS_LEFT_FULL) * all_less(FULL_INPUT - base_input, extra)
        shut = (dynamics.steepness == 0) & (base.pushes[t, i] == 0)
        least_to_move = max((dynamics.limit[i] - base_input) * shut, np.float32(1e-30))
        moves = (reached[i] != 0) | (not all_less(extra, least_to_move))
        if large:
            prefetch(batch.values, i * moves)
            prefetch(then, (i + _ONE) * moves)
        store(batch.extra_inputs, count, extra)
        batch.moving[count] = i
        count += moves
    return count


@inlined
def _update(dynamics: KernelDynamics, base: BaseRun, batch: Excesses, t: int, count: int) -> None:
    """Give the nodes that `_add_up_inputs` listed their next excesses."""
    then = batch.packed[~t & 1]
    for slot in range(count):
        i = batch.moving[slot]
        push = _extra_push(dynamics, base, t, i, load(batch.extra_inputs, slot))
        kept = load(batch.values, i) * dynamics.memory[i]
        excess = multiply_add(push, dynamics.adaptation[i], kept)
        excess = if_less(excess, 2, excess, 2)  # no state can rise further than from −1 to 1
        excess = if_less(_LEAST_EXCESS, excess, excess, _LEAST_EXCESS)
        store(batch.extra_pushes, slot, push)
        store(batch.values, i, excess)
        store_packed(then, i + _ONE, excess)
        batch.reached[i] = 1


@inlined
def _attribute(
    dynamics: KernelDynamics, base: BaseRun, batch: Excesses, t: int, count: int, to: Attribution
) -> None:
    """Credit the extra pushes that `_update` found to single members, or else to whole lanes."""
    inputs, pushes = batch.extra_inputs, batch.extra_pushes
    shared = filled(load(pushes, 0), 0)
    for slot in range(count):
        i = batch.moving[slot]
        sensitivity = to.sensitivities[t, i]
        if sensitivity == 0:
            continue
        push = load(pushes, slot)
        if to.starts[i] < to.starts[i + _ONE]:
            for edge in range(to.starts[i], to.starts[i + _ONE]):
                member = to.members[edge]
                rest = inputs[slot, to.lanes[member]] - to.weights[edge] * to.kept[member]
                inputs[slot, to.lanes[member]] = rest * (1 + 2 * UNIT)
            whole, push = push, _extra_push(dynamics, base, t, i, load(inputs, slot))
            store(pushes, slot, whole - push)
            for edge in range(to.starts[i], to.starts[i + _ONE]):
                member = to.members[edge]
                to.individual[member] += sensitivity * max(pushes[slot, to.lanes[member]], 0)
        shared = multiply_add(push, sensitivity, shared)
    store(pushes, 0, shared)
    for lane in range(LANES):
        to.shared[lane] += pushes[0, lane]


@inlined
def _list_needed(nodes: Array, t: int, attribution: Attribution) -> int:
    """List the nodes on whose step t some gain depends, and return their number."""
    count = 0
    for i in nodes:
        attribution.needed[count] = i
        count += attribution.sensitivities[t, i] != NOT_NEEDED
    return count


@kernel
def advance_excesses(
    dynamics: KernelDynamics,
    base: BaseRun,
    batch: Excesses,
    attribution: Attribution | None,
    first: int,
    last: int,
) -> None:
    """Advance a batch from step ``first`` to step ``last``.

    At the horizon the base run's states are added, which turns the excesses into bounds. With an
    ``attribution``, only that is worked out, and the excesses are left unfinished.
    """
    align_stack()
    if first == 0:
        for i in batch.nodes:
            if batch.reached[i]:
                store_packed(batch.packed, i + _ONE, load(batch.values, i) + _LEAST_EXCESS)
    for t in range(first, last):
        nodes = batch.nodes
        if attribution is not None:
            nodes = attribution.needed[: _list_needed(nodes, t, attribution)]
        for begin in range(0, len(nodes), BLOCK):
            count = _add_up_inputs(dynamics, base, batch, t, nodes[begin : begin + BLOCK])
            _update(dynamics, base, batch, t, count)
            if attribution is not None:
                _attribute(dynamics, base, batch, t, count, attribution)
        if attribution is not None:
            for member in range(len(attribution.kept)):
                attribution.kept[member] *= attribution.memory[member]
    if attribution is None and last == len(base.inputs):
        for node in range(len(batch.values)):
            bound = multiply_add(load(batch.values, node), 1 + 4 * UNIT, batch.base_final[node])
            store(batch.values, node, bound)
