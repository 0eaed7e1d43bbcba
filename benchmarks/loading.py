"""Reading Epinions against a bare ``pandas.read_csv``, and reading ten times as much.

    python -m benchmarks.loading

The larger file is ten disjoint copies of Epinions. Each figure is the best of several runs, in
CPU seconds. Memory is the growth of a fresh process's peak resident size (Linux and macOS).
"""

import argparse
import gzip
import multiprocessing
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

from rash_explorer import read_network
from rash_explorer.networks.datasets import DATASETS

COPIES = 10


def bare(path):
    return pd.read_csv(path, sep="\t", comment="#", header=None)


def best_seconds(readers, path, repeats):
    """Take turns, so that a busy spell slows every reader alike."""
    seconds = np.empty((repeats, len(readers)))
    for turn in range(repeats):
        for i, reader in enumerate(readers):
            start = time.process_time()
            reader(path)
            seconds[turn, i] = time.process_time() - start
    return seconds.min(axis=0)


def peak_megabytes():
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e3)


def growth_while_reading(path):
    before = peak_megabytes()
    edges = read_network(path).n_edges
    return edges, peak_megabytes() - before


def write_files(original, folder):
    rows = bare(original)
    step = np.array([rows[[0, 1]].max().max() + 1] * 2 + [0])
    shuffled = rows.sample(frac=1, random_state=0)
    named = rows.astype(str).add(["_", "_", ""])
    tables = {
        "plain": [rows],
        "shuffled rows": [shuffled],
        "text labels": [named],
        f"plain, {COPIES} times": (rows + copy * step for copy in range(COPIES)),
    }
    paths = {"gzipped": folder / "gzipped.gz"}
    for name, parts in tables.items():
        paths[name] = folder / f"{name}.txt"
        for part in parts:
            part.to_csv(paths[name], sep="\t", header=False, index=False, mode="a")
    paths["gzipped"].write_bytes(gzip.compress(paths["plain"].read_bytes(), 6))
    return paths


def in_fresh_process(function, *arguments):
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--repeats", type=int, default=5)
    repeats = parser.parse_args().repeats
    with tempfile.TemporaryDirectory() as folder:
        # A child starts from its parent's peak, so the parent does nothing large until the end.
        paths = in_fresh_process(write_files, DATASETS["epinions"].fetch(), Path(folder))
        sizes = {name: in_fresh_process(growth_while_reading, path) for name, path in paths.items()}
        print(f"{'File':17}{'Edges':>10}{'pandas s':>10}{'ours s':>8}{'ratio':>7}{'MB':>7}")
        ours = {}
        for name, path in paths.items():
            theirs, ours[name] = best_seconds([bare, read_network], path, repeats)
            edges, megabytes = sizes[name]
            print(
                f"{name:17}{edges:>10,}{theirs:>10.3f}{ours[name]:>8.3f}"
                f"{ours[name] / theirs:>7.2f}{megabytes:>7.0f}"
            )
    large = f"plain, {COPIES} times"
    print(
        f"\n{COPIES} times the edges take {ours[large] / ours['plain']:.1f} times the time and "
        f"{sizes[large][1] / sizes['plain'][1]:.1f} times the memory."
    )


if __name__ == "__main__":
    main()
