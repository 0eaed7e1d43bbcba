"""How time and memory grow with the network.

    python -m benchmarks.scaling                    one rollout, as the edges grow tenfold twice
    python -m benchmarks.scaling --selection [-k N] whole selections, up to ten times Epinions

The networks are random, with heavy-tailed degrees and Epinions' ratio of edges to nodes. For a
rollout, memory is the peak that tracemalloc sees, which covers NumPy's arrays, while building a
model and running one batch. A selection runs in a fresh process of at most 12 GB, and its memory
is the peak resident size beyond that before the network was made. They take half an hour.
"""

import argparse
import multiprocessing
import resource
import time
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from unittest import mock

import numpy as np
from scipy import sparse

import rash_explorer as rx
from rash_explorer.backends import open_engine
from rash_explorer.backends.engine import Mode, trial_count
from rash_explorer.backends.numba_engine.warm_up import compile_kernels
from rash_explorer.selection.scoring.subnetwork import Scorer

from .timing import SciPyLoop, header, median_seconds, peak_megabytes, row

SELECTIONS = {"screened": "oppose", "greedy": "relay"}
MOST_BYTES = 12 * 10**9


def synthetic(edges):
    rng, n = np.random.default_rng(0), int(edges / 6.4)
    popularity = rng.permutation(np.arange(10, n + 10) ** -0.75)
    pairs = rng.choice(n, (2, int(1.1 * edges)), p=popularity / popularity.sum())
    kept = rng.permutation(np.unique(pairs[0] * n + pairs[1]))[:edges]
    signs = rng.choice([1.0, -1.0], len(kept), p=[0.85, 0.15])
    return rx.SignedNetwork.from_scipy(sparse.coo_array((signs, np.divmod(kept, n)), (n, n)))


def measure_rollout(network):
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


def rollouts():
    measure_rollout(synthetic(10_000))  # compiles
    header("Edges", "Memory", "Rollout in a batch", "Rollout alone", "SciPy loop")
    before = None
    for edges in (80_000, 800_000, 8_000_000):
        network = synthetic(edges)
        now = measure_rollout(network)
        row(f"{network.n_edges:,}", *with_growth(now, before, ("MB", "ms", "ms", "ms")))
        before = now


def measure_selection(edges, method, k):
    resource.setrlimit(resource.RLIMIT_DATA, (MOST_BYTES, MOST_BYTES))
    compile_kernels()
    idle, batches, score = peak_megabytes(), [], Scorer.__call__
    model = rx.Rash(synthetic(edges), hostile=SELECTIONS[method])

    def counted(scorer, batch):
        began, scores = time.thread_time(), score(scorer, batch)
        batches.append((trial_count(batch.trials), time.thread_time() - began))
        return scores

    began = time.process_time()
    with mock.patch.object(Scorer, "__call__", counted):
        pick = rx.select_seeds(model, k, method=method, backend="numba")
    cpu, (runs, in_runs) = time.process_time() - began, np.sum(batches, axis=0)
    times = pick.seconds, cpu, runs, 1e3 * in_runs / runs, cpu - in_runs
    return np.array([peak_megabytes() - idle, *times]), pick.reduction


def selections(methods, k):
    columns = "Memory", "Time", "CPU time", "Runs", "CPU a run", "CPU outside batches"
    header(f"Method, k = {k}", "Edges", *columns, "Reduction")
    for method in methods:
        before = None
        for edges in (840_000, 8_400_000):
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
                now, reduction = fresh.submit(measure_selection, edges, method, k).result()
            cells = with_growth(now, before, ("MB", "s", "s", "runs", "ms", "s"))
            row(f"{method}, {SELECTIONS[method]}", f"{edges:,}", *cells, f"{reduction:.2f}%")
            before = now


def with_growth(now, before, units):
    """Write each figure with its unit, and with its growth over the row above."""
    growth = [""] * len(now) if before is None else [f" ({ratio:.1f}×)" for ratio in now / before]
    cells = zip(now, units, growth, strict=True)
    return [f"{n:,.{int(n < 100) + int(n < 1)}f} {unit}{grown}" for n, unit, grown in cells]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--selection", nargs="*", choices=list(SELECTIONS), metavar="METHOD")
    parser.add_argument("-k", type=int, default=20)
    args = parser.parse_args()
    if args.selection is None:
        rollouts()
    else:
        selections(args.selection or SELECTIONS, args.k)


if __name__ == "__main__":
    main()
