"""One 60-step rollout on Bitcoin Alpha, beside NDlib's Altafini model.

    pip install ndlib scikit-learn
    python -m benchmarks.peer

Altafini is the nearest model in a maintained library, but it is another rule: a signed average
of neighbours, with no strengths, tanh, gate or memory. This compares speed, not results.
"""

import numpy as np
from ndlib.models import ModelConfig, opinions

import rash_explorer as rx

from .timing import header, median_seconds, row


def main():
    net = rx.load_dataset("bitcoin-alpha")
    settings = ModelConfig.Configuration()
    for source, target, weight in net.edges():
        settings.add_edge_configuration("sign", (source, target), int(np.sign(weight)))
    peer = opinions.AltafiniModel(net.to_networkx())
    peer.set_initial_status(settings)
    peer.iteration()  # the first call only reports the start

    model = rx.Rash(net, hostile="oppose")
    seeds = [net.nodes[hub] for hub in np.argsort(-net.out_degree)[:10]]
    runs = {
        "NDlib, Altafini": lambda: peer.iteration_bunch(model.horizon, progress_bar=False),
        "RASH, numpy": lambda: model.simulate(seeds, backend="numpy"),
        "RASH, numba": lambda: model.simulate(seeds, backend="numba"),
    }
    seconds = median_seconds(*runs.values())
    header("Rollout", "Time", "Against NDlib")
    for name, taken in zip(runs, seconds, strict=True):
        row(name, f"{taken * 1e3:,.1f} ms", f"{seconds[0] / taken:,.0f}×")


if __name__ == "__main__":
    main()
