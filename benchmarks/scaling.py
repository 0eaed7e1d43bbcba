"""Time and memory per rollout as the number of edges grows tenfold, twice.

    python -m benchmarks.scaling

The networks are random, with heavy-tailed degrees and Epinions' ratio of edges to nodes. Memory
is the peak that tracemalloc sees, which covers NumPy's arrays, while building a model and running
one batch.
"""

import tracemalloc

import numpy as np
from scipy import sparse

import rash_explorer as rx
from rash_explorer.backends import open_engine
from rash_explorer.backends.engine import Mode

from .timing import SciPyLoop, header, median_seconds, row


def synthetic(edges):
    rng, n = np.random.default_rng(0), int(edges / 6.4)
    popularity = rng.permutation(np.arange(10, n + 10) ** -0.75)
    pairs = rng.choice(n, (2, int(1.1 * edges)), p=popularity / popularity.sum())
    kept = rng.permutation(np.unique(pairs[0] * n + pairs[1]))[:edges]
    signs = rng.choice([1.0, -1.0], len(kept), p=[0.85, 0.15])
    return rx.SignedNetwork.from_scipy(sparse.coo_array((signs, np.divmod(kept, n)), (n, n)))


def measure(network):
    hubs, lanes = np.argsort(-network.out_degree)[:10], np.arange(64)
    start = np.zeros(network.n_nodes)
    start[hubs] = 1
    tracemalloc.start()
    model = rx.Rash(network)
    engine = open_engine("numba", model._dynamics)
    engine.advance(start, lanes, lanes, Mode.ROUGH)
    megabytes = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    loop = SciPyLoop(model)
    batch, single, theirs = median_seconds(
        lambda: engine.advance(start, lanes, lanes, Mode.ROUGH),
        lambda: engine.advance(start, lanes[:1], lanes[:1]),
        lambda: loop.harm(hubs),
        repeats=3,
    )
    return np.array([megabytes, 1e3 * batch / len(lanes), 1e3 * single, 1e3 * theirs])


def main():
    measure(synthetic(10_000))  # compiles
    header("Edges", "Memory", "Rollout in a batch", "Rollout alone", "SciPy loop")
    before = None
    for edges in (80_000, 800_000, 8_000_000):
        network = synthetic(edges)
        now = measure(network)
        growth = [""] * 4 if before is None else [f" ({ratio:.1f}×)" for ratio in now / before]
        cells = zip(now, ("MB", "ms", "ms", "ms"), growth, strict=True)
        row(
            f"{network.n_edges:,}",
            *(f"{n:,.{int(n < 100) + int(n < 1)}f} {u}{g}" for n, u, g in cells),
        )
        before = now


if __name__ == "__main__":
    main()
