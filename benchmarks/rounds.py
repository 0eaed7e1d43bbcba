"""How well exact search fills a cluster: its sequential rounds of batches, by number of workers.

    python -m benchmarks.rounds [DATASET ...]

The workers are simulated, so nothing is timed and the counts are the same on any machine. In one
round, each worker runs at most one batch. The time that messages take is left out. The exit status
is 1 if the picks depend on the workers, or if more workers need more rounds.
"""

import heapq
import sys
import warnings
from concurrent.futures import Executor, Future

import rash_explorer as rx

from .timing import header, row

K = 10
WORKERS = (2, 16, 128)


class SimulatedCluster(Executor):
    """Runs each task at once, and works out when the first free worker would have finished it."""

    def __init__(self, workers):
        self._max_workers = workers  # where the standard executors keep their size
        self._free_from = [0] * workers
        self.batches = self.rounds = 0

    def submit(self, function, *arguments):
        size = len(arguments[-1])
        self.batches += size
        end = max(heapq.heappop(self._free_from), self.rounds) + size
        heapq.heappush(self._free_from, end)
        future = _Task(self, end)
        future.set_result(function(*arguments))
        return future


class _Task(Future):
    def __init__(self, cluster, end):
        super().__init__()
        self._cluster, self._end = cluster, end

    def result(self, timeout=None):
        self._cluster.rounds = max(self._cluster.rounds, self._end)
        return super().result(timeout)


def main(names):
    print(f"Sequential rounds for {K} seeds, and the share of workers that are busy in a round.")
    header("Network", "Sign", *(f"{count} workers" for count in WORKERS))
    warnings.filterwarnings("ignore", "Exact greedy will be slow")
    good = True
    for name in names or ("bitcoin-alpha", "wiki-rfa"):
        network = rx.load_dataset(name)
        for hostile in ("relay", "oppose"):
            model = rx.Rash(network, hostile=hostile)
            clusters = [SimulatedCluster(count) for count in WORKERS]
            picks = [rx.select_seeds(model, K, executor=c, progress=False).seeds for c in clusters]
            rounds = [cluster.rounds for cluster in clusters]
            busy = [c.batches / c.rounds / n for c, n in zip(clusters, WORKERS, strict=True)]
            row(name, hostile, *(f"{r} ({b:.0%})" for r, b in zip(rounds, busy, strict=True)))
            good &= picks.count(picks[0]) == len(picks) and rounds == sorted(rounds, reverse=True)
    return 0 if good else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
