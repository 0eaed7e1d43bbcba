"""Seed selection at k = 20, warm, against the SciPy loop timed in the same process.

    python -m benchmarks.selection [DATASET ...] [--hostile SIGN] [--method NAME] [--seconds N]

The loop would take days on the large networks, so its time is that of a sample of rollouts,
times the number that Algorithm 2 makes. Each row runs in a fresh process, for its peak memory.
A search is repeated up to five times, until ``--seconds`` have been spent on it. The exit status
is 1 if a target is missed.
"""

import argparse
import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np

import rash_explorer as rx
from rash_explorer.backends.numba_engine.warm_up import compile_kernels
from rash_explorer.backends.threads import usable_threads

from .timing import SciPyLoop, header, peak_megabytes, row

K = 20
SHARE_TARGET = 0.99  # of exact greedy's reduction, for the screened method
MEMORY_TARGET = 1000  # megabytes
BITCOIN = [("relay", "greedy", 300), ("relay", "screened", None), ("oppose", "greedy", 100)]
SPEED_TARGETS = {
    "bitcoin-alpha": [*BITCOIN, ("oppose", "screened", 800)],
    "bitcoin-otc": [*BITCOIN, ("oppose", "screened", 1000)],
    "epinions": [
        ("relay", "greedy", 6000),
        ("relay", "screened", 15000),
        ("oppose", "screened", 40000),
    ],
    "slashdot": [("relay", "greedy", 6000)],
}


def measure(name, hostile, method, budget):
    net = rx.load_dataset(name)
    compile_kernels()
    rx.select_seeds(rx.Rash(rx.load_dataset("ba", n=2000), hostile=hostile), 1, method=method)
    loop, seconds, yardstick = SciPyLoop(rx.Rash(net, hostile=hostile)), [], []
    while not seconds or (len(seconds) < 5 and sum(seconds) < budget):
        model = rx.Rash(net, hostile=hostile)
        pick = rx.select_seeds(model, K, method=method, backend="numba", progress=False)
        picks = [net.index(seed) for seed in pick.seeds]
        seconds.append(pick.seconds)
        yardstick.append(loop.seconds_per_rollout(picks, budget=min(pick.seconds / 4, 5)))
    if not np.isclose(loop.harm(picks), pick.values[-1], rtol=1e-9):
        raise RuntimeError("The SciPy loop and the package disagree on the harm.")
    rollouts = sum(net.n_nodes - made for made in range(K))
    return np.median(seconds), np.median(yardstick) * rollouts, pick.reduction, peak_megabytes()


def arguments():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="DATASET", help=", ".join(SPEED_TARGETS))
    parser.add_argument("--hostile", choices=["relay", "oppose"])
    parser.add_argument("--method", choices=["greedy", "screened"])
    parser.add_argument("--seconds", type=float, default=10)
    args = parser.parse_args()
    if unknown := set(args.names) - set(SPEED_TARGETS):
        parser.error(f"no rows for {', '.join(unknown)}; choose from {', '.join(SPEED_TARGETS)}")
    return args


def main():
    args = arguments()
    print(f"Threads: {usable_threads()}")
    header(
        "Network", "Foes", "Method", "Time", "SciPy loop", "Ratio", "Target", "Reduction", "Peak"
    )
    missed, exact = [], {}
    for name in args.names or SPEED_TARGETS:
        for hostile, method, target in SPEED_TARGETS[name]:
            if args.hostile not in (None, hostile) or args.method not in (None, method):
                continue
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
                seconds, loop, reduction, peak = fresh.submit(
                    measure, name, hostile, method, args.seconds
                ).result()
            if method == "greedy":
                exact[name, hostile] = reduction
            share = reduction / exact.get((name, hostile), np.nan)
            of_exact = "" if method == "greedy" or np.isnan(share) else f" ({share:.1%} of exact)"
            row(
                *(name, hostile, method, f"{seconds:.3g} s", f"{loop:,.0f} s"),
                *(f"{loop / seconds:,.0f}×", f"{target:,}×" if target else ""),
                *(f"{reduction:.2f}%{of_exact}", f"{peak:.0f} MB"),
            )
            if loop / seconds < (target or 0) or share < SHARE_TARGET or peak > MEMORY_TARGET:
                missed.append(f"{name} {hostile} {method}")
    print(f"\nMissed: {'; '.join(missed)}" if missed else "\nEvery target is met.")
    return bool(missed)


if __name__ == "__main__":
    sys.exit(main())
