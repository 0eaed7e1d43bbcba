"""Save one of each kind of file, and note what this version of the package reads from it.

To record a release, run ``python -m tests.released.saved tests/released/COMMIT`` in a checkout
of it.
"""

import json
import math
import sys
from pathlib import Path

import rash_explorer as rx
from rash_explorer import experiments

SETTINGS = (
    *("diffusion", "susceptibility", "threshold", "adaptation", "horizon", "hostile", "steepness"),
    *(
        "rng",
        "beta",
        "p",
        "b_min",
        "b_max",
        "k",
        "seeds",
        "negative_seeds",
        "title",
        "story",
        "focus",
    ),
)


def network_content(net):
    return {
        "nodes": repr(net.nodes),
        "edges": repr(list(net.edges())),
        "times": repr(None if net.times is None else net.times.tolist()),
        "attributes": repr({name: dict(own) for name, own in sorted(net.attributes.items())}),
    }


def content(path):
    """Open a saved file, and return all that it holds as plain values."""
    if path.suffix != ".json":
        return network_content(rx.read_network(path))
    scenario = rx.Scenario.load(path)
    return network_content(scenario.network) | {
        "settings": repr([getattr(scenario, name) for name in SETTINGS]),
        "overrides": repr({name: dict(own) for name, own in scenario.overrides.items()}),
        "layout": repr(dict(scenario.layout or {})),
        "final states": scenario.run().states[-1].round(9).tolist(),
        "harm": round(scenario.harm(), 9),
    }


def cached_table(folder):
    """Return a table whose cells are read from a folder, or computed into it."""
    setting = experiments.Setting("quick", networks=["ba-0.5"], cache=folder, progress=False)
    return experiments.objectives(setting)


def save_all(folder):
    edges = [(7, "7", 0.25), ("=1+1", 7, -1e-05), ('Zoë, "Z"', "007", -2.0), ("007", "007", 1.0)]
    scenario = rx.Scenario(
        rx.SignedNetwork.from_edges(edges, nodes=["alone"]),
        layout={7: (0.5, -1)},
        threshold=0.15,
        overrides={"threshold": {"7": 0.05}, "adaptation": {7: 0.3}},
        **{"horizon": 9, "hostile": "oppose", "steepness": 12, "rng": 4, "k": 2},
        **{"beta": 0.2, "p": math.inf, "b_min": 0.05, "b_max": 0.6},
        **{"seeds": [7], "negative_seeds": ['Zoë, "Z"'], "focus": "7"},
        **{"title": "</script> Ünï", "story": "Two\nlines"},
    )
    scenario.save(folder / "scenario-every-setting.json")
    toy = rx.Scenario.from_dataset("relapse")
    toy.save(folder / "scenario-toy.json")
    toy.replace(diffusion="slt", susceptibility=0.4).save(folder / "scenario-baseline.json")
    for suffix in ("csv", "graphml"):
        rx.write_network(scenario.network, folder / f"network-awkward-labels.{suffix}")
        rx.write_network(toy.network, folder / f"network-with-parameters.{suffix}")
    files = sorted([*folder.glob("scenario-*"), *folder.glob("network-*")])
    read = {path.name: content(path) for path in files}
    (folder / "contents.json").write_text(json.dumps(read, indent=1) + "\n", encoding="utf-8")
    cached_table(folder / "cells").to_csv(folder / "cells.csv", index=False)


if __name__ == "__main__":
    save_all(Path(sys.argv[1]))
