"""The time to lay out a whole network by ties, against ``rustworkx.spring_layout``.

Run from the repository's root: python -m benchmarks.layout

The target is 4 times quicker on Bitcoin Alpha. Epinions has no yardstick, which takes minutes
there, but must fit in 2 GB. No layout comes from a cache.
"""

import sys
import tempfile
from pathlib import Path
from unittest.mock import patch

import rustworkx

import rash_explorer as rx
from rash_explorer.scenarios import layout_cache
from rash_explorer.scenarios.layout import place
from rash_explorer.scenarios.risk_layout import by_risk

from .timing import header, peak_megabytes, row, timed

TARGET, MOST_MEGABYTES = 4, 2000


def spring_seconds(network):
    graph = rustworkx.PyGraph(multigraph=False)
    graph.add_nodes_from(range(network.n_nodes))
    graph.add_edges_from_no_data(list(zip(network.sources, network.targets, strict=True)))
    return timed(lambda: rustworkx.spring_layout(graph, seed=0))[0]


def measure(name, yardstick):
    """Print a row, and return how many times quicker than the yardstick the layout was."""
    network = rx.load_dataset(name)
    susceptibility = rx.Rash(network).susceptibility
    ties, cached = (timed(lambda: place(network))[0] for _ in range(2))
    risk = timed(lambda: by_risk(network, susceptibility))[0]
    ratio = spring_seconds(network) / ties if yardstick else None
    seconds = (f"{value:.3g} s" for value in (ties, cached, risk))
    row(name, *seconds, f"{ratio:.1f}×" if ratio else "", f"{peak_megabytes():.0f} MB")
    return ratio


def main():
    header("Network", "By ties", "Again", "By risk", "Quicker than spring_layout", "Peak memory")
    with (
        tempfile.TemporaryDirectory() as folder,
        patch.object(layout_cache, "cache_folder", lambda: Path(folder)),
    ):
        ratio = measure("bitcoin-alpha", yardstick=True)
        measure("epinions", yardstick=False)
    return int(ratio < TARGET or peak_megabytes() > MOST_MEGABYTES)


if __name__ == "__main__":
    sys.exit(main())
