"""The thorough method beside greedy, and what a certificate adds and costs.

    python -m benchmarks.thorough [rumours] [varied] [oppose] [certify] [large]

Reductions do not depend on the machine. Times are warm, and each ratio's two sides are timed in
turns. The exit status is 1 if a limit below is passed.
"""

import functools
import multiprocessing
import sys
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np

import rash_explorer as rx
from rash_explorer.backends.numba_engine.warm_up import compile_kernels
from rash_explorer.backends.threads import usable_threads

from .timing import SciPyLoop, header, peak_megabytes, row, timed

BITCOIN = ["bitcoin-alpha", "bitcoin-otc"]
RUMOURS = [("hubs", 10, 10), ("hubs", 10, 20), ("hubs", 15, 20), ("at random", 100, 10)]
RUMOURS += [("hubs", 25, 20)]  # how the sources are chosen, how many there are, and k
VARIED_SETTINGS = 24

MOST_TIMES_GREEDY = 3
LEAST_SHARE_OF_YARDSTICK = 0.98
MOST_TIMES_THE_SEARCH = {"bitcoin-alpha": 10, "epinions": 2}  # for a certificate
MOST_MEGABYTES = 2000  # which is what Binder grants

load = functools.cache(rx.load_dataset)
select = functools.partial(rx.select_seeds, progress=False)


def sources(net, how, count, rng=0):
    """Return rumour sources: the nodes of highest out-degree, or nodes drawn at random."""
    if how == "hubs":
        positions = np.argsort(-net.out_degree, kind="stable")[:count]
    else:
        positions = np.random.default_rng(rng).choice(net.n_nodes, count, replace=False)
    return [net.nodes[position] for position in positions]


def in_turns(*works, repeats):
    """Return each call's median time and its result."""
    rounds = [[timed(work) for work in works] for _ in range(repeats)]
    times = np.median([[seconds for seconds, _ in turn] for turn in rounds], axis=0)
    return times, [result for _, result in rounds[0]]


def percent(pick):
    return f"{pick.reduction:.2f}%"


class PlainTipping:
    """A yardstick for quality: the simplest search for tipping sets, in SciPy, with no swaps.

    For a short horizon of 2, 3 and 4 steps, it grows a set on the states weighted by the dominant
    left eigenvector. Greedy then completes the shortest prefix that turns the cascade.
    """

    def __init__(self, model, rumour):
        self.model, self.rumour, self.matrix = model, rumour, SciPyLoop(model).matrix
        self.start = -np.isin(model.network.nodes, rumour).astype(float)
        self.centrality, alpha = np.ones(len(self.start)), model.adaptation
        for _ in range(100):
            self.centrality += (alpha * self.centrality) @ self.matrix - alpha * self.centrality
            self.centrality /= self.centrality.max()

    def run(self, seeds, steps):
        """Return the last states, and every step's slopes with the gates ignored."""
        alpha, x, slopes = self.model.adaptation, self.start.copy(), []
        x[seeds] = 1
        for _ in range(steps):
            z = np.tanh(self.matrix @ x)
            slopes.append(alpha * (1 - z * z))
            x += alpha * (z * (abs(z) >= self.model.threshold) - x)
        return x, slopes

    def core(self, k, steps):
        """Return the first seeds that turn the cascade, or none."""
        core = []
        while len(core) < k:
            gradient = self.centrality
            for slope in reversed(self.run(core, steps)[1]):
                gradient = (1 - self.model.adaptation) * gradient + (slope * gradient) @ self.matrix
            gradient[core] = gradient[self.start != 0] = -np.inf
            trials = [[*core, node] for node in np.argsort(-gradient, kind="stable")[:8]]
            core = max(trials, key=lambda seeds: self.centrality @ self.run(seeds, steps)[0])
            if self.centrality @ self.run(core, self.model.horizon)[0] > 0:
                return [self.model.network.nodes[position] for position in core]
        return []

    def reduction(self, k):
        """Return the best reduction among the completed cores, or 0 if there is none."""
        best, against = 0.0, {"negative_seeds": self.rumour}
        for core in {frozenset(self.core(k, steps)) for steps in (2, 3, 4)} - {frozenset()}:
            rest = select(self.model, k - len(core), seeds=core, **against).seeds
            best = max(best, rx.evaluate(self.model, [*core, *rest], **against).reduction)
        return best


def rumours():
    header(
        *("Network", "Rumour sources", "k", "Greedy", "Degree discount", "Thorough"),
        *("Certified ceiling", "Greedy's time", "Thorough's", "Ratio"),
    )
    for name in BITCOIN:
        for how, count, k in RUMOURS:
            model, rumour = rx.Rash(load(name)), sources(load(name), how, count)
            search = functools.partial(select, model, k, negative_seeds=rumour)
            thoroughly = functools.partial(search, method="thorough")
            (quick, slow), (greedy, best) = in_turns(search, thoroughly, repeats=3)
            row(
                *(name, f"{count} {how}", k, percent(greedy)),
                *(percent(search(method="degree-discount")), percent(best)),
                f"{best.certify(progress=False):.2f}%",
                *(f"{quick:.2f} s", f"{slow:.2f} s", f"{slow / quick:.1f}×"),
            )
            if slow > MOST_TIMES_GREEDY * quick:
                yield f"time on {name} against {count} {how} at k = {k}"


def varied():
    """Draw the rumour, θ and k at random, so that the search cannot have been fitted to them."""
    header("Network", "Rumour sources", "rng", "k", "Greedy", "Plain tipping search", "Thorough")
    for rng in range(1, VARIED_SETTINGS + 1):
        name, how = BITCOIN[rng % 2], ["hubs", "at random"][rng // 2 % 2]
        draw = np.random.default_rng(rng).integers
        count, k = int(draw(3, 21) if how == "hubs" else draw(30, 400)), int(draw(3, 21))
        model, rumour = rx.Rash(load(name), rng=rng), sources(load(name), how, count, rng)
        greedy, best = (
            select(model, k, negative_seeds=rumour, method=m) for m in ("greedy", "thorough")
        )
        plain = max(PlainTipping(model, rumour).reduction(k), greedy.reduction)
        row(name, f"{count} {how}", rng, k, percent(greedy), f"{plain:.2f}%", percent(best))
        if best.reduction < LEAST_SHARE_OF_YARDSTICK * plain:
            yield f"the reduction at rng = {rng}"


def oppose():
    header("Network", "Rumour sources", "k", "Greedy", "Thorough", "Time, as a ratio")
    for name in BITCOIN:
        for count, k in [(0, 5), (0, 20), (10, 10)]:
            model, rumour = (
                rx.Rash(load(name), hostile="oppose"),
                sources(load(name), "hubs", count),
            )
            greedy, best = (
                select(model, k, negative_seeds=rumour, method=m) for m in ("greedy", "thorough")
            )
            ratio = f"{best.seconds / greedy.seconds:.1f}×"
            row(
                name, f"{count} hubs" if count else "none", k, percent(greedy), percent(best), ratio
            )
    return []


def certify():
    header(
        *("Network", "Greedy, k = 20", "Ceiling", "Certified ceiling", "Certified share"),
        *("Greedy's time", "The certificate's", "Ratio"),
    )
    for name in [*BITCOIN, "wiki-rfa", "slashdot", "epinions"]:
        pick = select(rx.Rash(load(name)), 20)
        seconds, proof = timed(functools.partial(pick.certificate, progress=False))
        row(
            *(name, percent(pick), f"{pick.ceiling:.2f}%", f"{proof.ceiling:.2f}%"),
            *(f"{int(proof.share)}%", f"{pick.seconds:.2f} s", f"{seconds:.2f} s"),
            f"{seconds / pick.seconds:.2f}×",
        )
        if seconds > MOST_TIMES_THE_SEARCH.get(name, np.inf) * pick.seconds:
            yield f"the certificate's time on {name}"


def _on_epinions():
    net, began = load("epinions"), time.perf_counter()
    best = select(rx.Rash(net), 20, method="thorough", negative_seeds=sources(net, "hubs", 100))
    return percent(best), time.perf_counter() - began, peak_megabytes()


def large():
    header("Network", "Rumour sources", "k", "Thorough", "Time", "Peak")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        reduction, seconds, peak = fresh.submit(_on_epinions).result()
    row("epinions", "100 hubs", 20, reduction, f"{seconds:.0f} s", f"{peak:.0f} MB")
    if peak > MOST_MEGABYTES:
        yield "memory on epinions"


# A new process inherits its parent's peak memory, so that is measured first.
PARTS = {part.__name__: part for part in (large, rumours, varied, oppose, certify)}


def main(names):
    if unknown := set(names) - set(PARTS):
        return f"There is no part {', '.join(unknown)}. Choose among {', '.join(PARTS)}."
    print(f"Threads: {usable_threads()}")
    compile_kernels()
    select(rx.Rash(load("ba", n=2000)), 2, method="thorough", negative_seeds=[0])
    missed = [miss for name, part in PARTS.items() if name in (names or PARTS) for miss in part()]
    print(f"\nMissed: {'; '.join(missed)}" if missed else "\nEvery limit is kept.")
    return bool(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
