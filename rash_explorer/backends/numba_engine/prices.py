"""What an extra push on each node at each step is worth, at most, by one backward pass.

Where a hard gate is open and the input positive, tanh is concave, so an extra input does no more
than its slope says. Those rows are *linear*: what passes through them is part of the prices.
Every other row is *charged*: `envelope.advance_excess` bounds its extra push, and pays its price.
"""

import numpy as np

from ..._arrays import Array, Floats
from .envelope import FULL, UNIT, UNUSED
from .kernels import compiled

_DEAREST = 1e30  # slopes can compound without limit, and float32 sums must not overflow


@compiled
def record_prices(
    starts: Array,
    sources: Array,
    weights: Array,
    per_node: Array,
    steps: Array,
    slopes: Floats,
    prices: Array,
) -> Floats:
    """Fill ``prices``, and return what each node as a seed gains by its pushes on linear rows.

    ``slopes`` is the worth of each final state, and ``steps`` the base run, under hard gates. A
    linear row's price is 0. A row that no charge depends on any more is marked `UNUSED`.
    """
    n, one = len(slopes), np.uint32(1)
    rows: Array = np.arange(n).astype(np.uint32)  # unsigned, to spare Numba its checks
    prices[:1] = 1  # until a step is priced, it holds what each seed has kept of its start
    for t in range(1, len(steps)):
        for i in range(n):
            prices[t, i] = prices[t - 1, i] * per_node[i, 2]
    worth = slopes.copy()
    anyone = 1e-37 * prices.size  # added to every gain; it starts with what float32 may flush to 0
    by_source = np.zeros((n, 3))  # side by side, because an edge needs all three
    kept, passed_on, gain = by_source[:, 0], by_source[:, 1], by_source[:, 2]
    heard = np.zeros(n, dtype=np.bool_)  # by a row that is in use at a later step
    listed = np.zeros(n, dtype=np.bool_)  # rows whose sources have been marked as heard
    for t in range(len(steps) - 1, -1, -1):
        if worth.max() > _DEAREST:
            prices[:] = UNUSED
            return np.full(n, np.inf)
        kept[:], needed = prices[t], heard.copy()
        for i in rows:
            price, linear = worth[i] * per_node[i, 1], steps[t, i, 1] > 0
            used = needed[i] or (price > 0 and not linear)
            prices[t, i] = UNUSED if not used else 0 if linear else price
            pressure = steps[t, i, 2] * (1 - 4 * UNIT)
            if linear and steps[t, i, 0] >= FULL:
                anyone += price * (1 - pressure)  # all that the row has left to rise
                continue
            if used and not listed[i]:
                listed[i] = True
                for edge in range(starts[i], starts[i + one]):
                    heard[sources[edge]] = True
            if linear and price > 0:
                price *= 1 - pressure * pressure
                for edge in range(starts[i], starts[i + one]):
                    j = sources[edge]
                    passed_on[j] += price * weights[edge]
                    # A seed's own push is far from small, so it goes by tanh's addition formula.
                    # Three terms of Lambert's continued fraction give p / q, not below tanh y.
                    y = weights[edge] * kept[j]
                    q = 15 + 6 * y * y
                    p = min(y * (15 + y * y), q)
                    gain[j] += price * p / (q + pressure * p)
        for i in range(n):
            worth[i], passed_on[i] = worth[i] * per_node[i, 2] + passed_on[i], 0
    return gain + anyone
