"""The CPU kernel alone: threads, instruction sets, repeated small jobs, and one whole trajectory.

    python -m benchmarks.kernel

Batches here run the whole network with no shortcut, so the ratios are the kernel's own. Each
setting runs in a fresh process with an empty kernel cache.
"""

import multiprocessing
import os
import platform
import tempfile
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from unittest import mock

import numpy as np

import rash_explorer as rx
from rash_explorer.backends import open_engine
from rash_explorer.backends.engine import Mode
from rash_explorer.backends.numba_engine.warm_up import compile_kernels

from .timing import SciPyLoop, header, median_seconds, row, timed

NETWORKS = ("bitcoin-alpha", "epinions")
SETTINGS = {"This CPU": {}}
if platform.machine() in ("x86_64", "AMD64"):
    SETTINGS["AVX2 only"] = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": ""}


def first_and_thirtieth_call():
    model = rx.Rash(rx.load_dataset("ba"))
    first, *_, last = (timed(lambda: rx.select_seeds(model, 1))[0] for _ in range(30))
    return first, last


def batch_ratio(name, threads):
    model = rx.Rash(rx.load_dataset(name), hostile="oppose")
    engine, loop = open_engine("numba", model._dynamics), SciPyLoop(model)
    hub, lanes = model.network.out_degree.argmax(), np.arange(engine.width(Mode.ROUGH))
    start = np.zeros(model.network.n_nodes)
    start[hub] = 1
    batches = threads * max(10**6 // model.network.n_edges, 1)
    with ThreadPoolExecutor(threads) as pool:
        ours, theirs = median_seconds(
            lambda: list(
                pool.map(lambda _: engine.advance(start, lanes, lanes, Mode.ROUGH), range(batches))
            ),
            lambda: [loop.harm([hub, node]) for node in range(batches)],
        )
    return theirs * len(lanes) / ours


def in_fresh_process(environment, function, *args):
    spawn = multiprocessing.get_context("spawn")
    with mock.patch.dict(os.environ, environment), ProcessPoolExecutor(1, spawn) as fresh:
        return fresh.submit(function, *args).result()


def main():
    columns = [(name, threads) for name in NETWORKS for threads in (1, 2)]
    titles = [f"{name}, {threads} thread{'s' * (threads > 1)}" for name, threads in columns]
    header("Instructions", *titles, "First call", "Thirtieth call")
    for setting, variables in SETTINGS.items():
        with tempfile.TemporaryDirectory() as cache:
            environment = variables | {"NUMBA_CACHE_DIR": cache}
            first, later = in_fresh_process(environment, first_and_thirtieth_call)
            ratios = [f"{in_fresh_process(environment, batch_ratio, *c):.0f}×" for c in columns]
        row(setting, *ratios, *(f"{seconds:.2f} s" for seconds in (first, later)))

    compile_kernels()
    header("One whole trajectory on Epinions", "Time", "SciPy loop", "Ratio", "Target")
    for hostile in ("relay", "oppose"):
        model = rx.Rash(rx.load_dataset("epinions"), hostile=hostile)
        loop, hubs = SciPyLoop(model), np.argsort(-model.network.out_degree)[:10]
        seeds = [model.network.nodes[hub] for hub in hubs]
        ours, theirs = median_seconds(
            lambda model=model, seeds=seeds: model.simulate(seeds),
            lambda loop=loop, hubs=hubs: loop.trajectory(hubs),
            repeats=15,
        )
        row(
            hostile, f"{ours * 1e3:.0f} ms", f"{theirs * 1e3:.0f} ms", f"{theirs / ours:.1f}×", "2×"
        )


if __name__ == "__main__":
    main()
