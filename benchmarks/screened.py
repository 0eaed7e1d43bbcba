"""How much of exact greedy's reduction the screened method keeps, on settings drawn at random.

    python -m benchmarks.screened [--rng N] [--settings N]

The method's constants were chosen on the default settings and on draws of ``--rng`` below 50. Any
other draw is new to it.
The exit status is 1 if a setting keeps less than 99%.
"""

import argparse
import sys

import numpy as np

import rash_explorer as rx

from .timing import header, row

K = 10
TARGET = 0.99
NETWORKS = ("bitcoin-alpha", "bitcoin-alpha", "bitcoin-otc", "ba")


def draw(rng):
    """Return a network's name, a model's settings, a harm's, and a number of rumour sources."""

    def one_of(*options):
        return options[rng.integers(len(options))]

    def between(low, high):
        return round(float(rng.uniform(low, high)), 2)

    model = {"hostile": one_of("oppose", "oppose", "relay"), "rng": int(rng.integers(1000))}
    changes = {
        "susceptibility": between(0.1, 0.7),
        "threshold": between(0.05, 0.45),
        "adaptation": between(0.02, 0.5),
        "horizon": one_of(20, 40, 100),
        "steepness": one_of(10, 40),
    }
    model |= {name: value for name, value in changes.items() if rng.random() < 0.25}
    harm = {"p": one_of(1, 1, 2, 4), "beta": between(0, 1)}
    return one_of(*NETWORKS), model, harm, one_of(0, 0, 0, 5)


def request(name, settings, harm, rumours):
    network = rx.load_dataset(name, **({"n": 1500} if name == "ba" else {}))
    sources = [network.nodes[hub] for hub in np.argsort(-network.out_degree)[20 : 20 + rumours]]
    model = rx.Rash(network, **settings)
    return {"model": model, "k": K, "objective": rx.Harm(**harm), "negative_seeds": sources}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rng", type=int, default=50)
    parser.add_argument("--settings", type=int, default=16)
    args = parser.parse_args()
    rng, shares = np.random.default_rng(args.rng), []
    header("Network", "Settings", "Rumour sources", "Exact", "Screened", "Kept", "Quicker")
    for _ in range(args.settings):
        name, settings, harm, rumours = drawn = draw(rng)
        exact, quick = (
            rx.select_seeds(**request(*drawn), method=method, progress=False)
            for method in ("greedy", "screened")
        )
        shares.append(1 - (exact.reduction - quick.reduction) / (abs(exact.reduction) or 1))
        row(
            *(name, ", ".join(f"{n}={value}" for n, value in (settings | harm).items()), rumours),
            *(f"{exact.reduction:.2f}%", f"{quick.reduction:.2f}%", f"{shares[-1]:.1%}"),
            f"{exact.seconds / quick.seconds:.1f}×",
        )
    kept = sum(share >= TARGET for share in shares)
    print(f"\n{kept} of {len(shares)} settings keep {TARGET:.0%}. The least is {min(shares):.1%}.")
    return kept < len(shares)


if __name__ == "__main__":
    sys.exit(main())
