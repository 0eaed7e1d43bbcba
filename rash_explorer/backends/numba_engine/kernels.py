"""The compiled CPU loops. They fuse the product, tanh, gate and update into one pass."""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np

from .lanes import (
    all_less,
    filled,
    if_less,
    load,
    magnitude,
    multiply_add,
    prefetch,
    store,
    with_sign,
)

Lanes = Any  # a `lanes.Lanes` value, which exists only in compiled code
Array = Any

SATURATED = 20.0  # tanh is 1 in float64 from here on
AHEAD = 12  # how many edges ahead states are prefetched


def compiled(function: Callable[..., Any]) -> Any:
    """Compile on first use, without the GIL, and keep the result on disk if possible."""
    try:
        return numba.njit(nogil=True, cache=True)(function)
    except RuntimeError:  # there is nowhere to keep the cache
        return numba.njit(nogil=True)(function)


inlined = numba.njit(forceinline=True)


@inlined
def tanh_fraction(y: Lanes) -> tuple[Lanes, Lanes]:
    """Return p and q from five terms of Lambert's continued fraction: p / q ≥ tanh y for y ≥ 0."""
    s = y * y
    return y * multiply_add(s + 105, s, 945), multiply_add(multiply_add(s, 15, 420), s, 945)


@inlined
def tanh(size: Lanes, single: bool) -> Lanes:
    """Return tanh of non-negative lanes, to a few units in the last place.

    Lambert's continued fraction, cut short, gives tanh(size / 4) as p / q. Doubling the angle
    twice then shrinks the error where it was largest. No term is negative, so nothing cancels.
    """
    y = if_less(size, SATURATED, size, SATURATED) * 0.25
    if single:
        p, q = tanh_fraction(y)
    else:
        s = y * y
        p = multiply_add(multiply_add(s, 55, 25740), s, 2837835)
        p = y * multiply_add(multiply_add(p, s, 91891800), s, 654729075)
        q = multiply_add(multiply_add(s + 1485, s, 315315), s, 18918900)
        q = multiply_add(multiply_add(q, s, 310134825), s, 654729075)
    p, q = (p + p) * q, multiply_add(p, p, q * q)
    result = (p + p) * q / multiply_add(p, p, q * q)
    return if_less(result, 1, result, 1)


@inlined
def gated(total: Lanes, limit: Any, steepness: float, single: bool) -> Lanes:
    """Return g · tanh(total). ``limit`` is the opening input, or θ for the smooth gate."""
    size = magnitude(total)
    pressure = tanh(size, single)
    if steepness == 0:
        return with_sign(if_less(size, limit, 0, pressure), total)
    excess = (pressure - limit) * (steepness / 2)
    opened = (with_sign(tanh(magnitude(excess), single), excess) + 1) * 0.5
    return with_sign(pressure * opened, total)


@compiled
def advance_batch(
    starts: Array,
    sources: Array,
    weights: Array,
    constants: Array,
    rows: Array,
    now: Array,
    then: Array,
    closest: Array,
    horizon: int,
    steepness: float,
) -> None:
    """Advance the given rows ``horizon`` steps, swapping between ``now`` and ``then``.

    A row of ``constants`` holds the gate's limit, α and 1 − α. Each lane of ``closest``
    falls to the smallest distance between an input and its limit that the lane meets, less a
    few units in the limit's last place.
    """
    single = now.itemsize == 4
    large = len(now) > 2**12  # a smaller batch stays in the fast caches without prefetching
    tiny = 1e-24 if single else 1e-280  # smaller states become 0, as denormals are slow
    nearest = load(closest, 0)
    for _ in range(horizon):
        for i in rows:
            state = load(now, i)
            limit, adaptation, memory = constants[i, 0], constants[i, 1], constants[i, 2]
            total = filled(state, 0)
            for edge in range(starts[i], starts[i + np.uint32(1)]):
                if large:
                    prefetch(now, sources[edge + np.uint32(AHEAD)])
                heard = load(now, sources[edge])
                if single:
                    total = multiply_add(heard, weights[edge], total)
                else:  # unfused, so that equal and opposite inputs cancel exactly
                    total = total + heard * weights[edge]
            distance = magnitude(magnitude(total) - limit) - limit * 2.0**-22
            nearest = if_less(distance, nearest, distance, nearest)
            state = state * memory
            if steepness > 0 or not all_less(magnitude(total), limit):
                state = state + gated(total, limit, steepness, single) * adaptation
            store(then, i, if_less(magnitude(state), tiny, 0, state))
        now, then = then, now
    store(closest, 0, nearest)


@inlined
def sum_inputs(
    starts: Array, sources: Array, weights: Array, rows: Array, states: Array, totals: Array
) -> None:
    """Set the input of each of ``rows``, whose edge lists come in that order."""
    for r in range(len(rows)):
        total = 0.0
        for edge in range(starts[r], starts[r + 1]):
            total += weights[edge] * states[sources[edge]]
        totals[rows[r]] = total


@compiled
def trace(
    starts: Array,
    sources: Array,
    weights: Array,
    rows: Array,
    limit: Array,
    adaptation: Array,
    now: Array,
    states: Array,
    horizon: int,
    steepness: float,
) -> None:
    """Advance one float64 trial in ``now``, recording step t in ``states[t]`` if that row exists.

    Here the lanes are neighbouring nodes, so ``now``,
    ``limit`` and ``adaptation`` are padded to a whole number of them.
    """
    totals = np.zeros(now.shape)
    flat_now, flat_totals = now.reshape(-1), totals.reshape(-1)
    for t in range(1, horizon + 1):
        sum_inputs(starts, sources, weights, rows, flat_now, flat_totals)
        for block in range(len(now)):
            rate = load(adaptation, block)
            push = gated(load(totals, block), load(limit, block), steepness, False)
            store(now, block, (1 - rate) * load(now, block) + rate * push)
        if t < len(states):
            for i in range(states.shape[1]):
                states[t, i] = flat_now[i]
