"""``rash-explorer info``: describe a network, or this installation."""

import argparse
from typing import Any

import numpy as np

from .._version import __version__
from ..backends.cupy_engine.gpu import gpu_problem
from ..backends.threads import usable_threads
from ..networks.datasets import DATASETS, dataset_names
from ..networks.labels import listing
from ..networks.network import SignedNetwork
from ..scenarios import Scenario
from .check import check_backends
from .network_flags import add_network_arguments
from .options import add_json_argument
from .output import print_facts, print_json, print_table, print_text
from .subject import open_subject


def register(commands: Any) -> None:
    """Add the command."""
    parser = commands.add_parser(
        "info",
        help="describe a network, or list the datasets and back ends",
        description="Describe NETWORK as it was understood. It may be a saved scenario. Without "
        "one, list the datasets and say which back ends work here.",
        epilog="Example: rash-explorer info ties.csv",
    )
    parser.add_argument(
        "--check",
        action="store_true",
        help="compare the results and speed of every back end at hand, on NETWORK if one is given",
    )
    add_json_argument(parser)
    add_network_arguments(parser, optional=True)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    """Print the description, or the comparison of back ends."""
    network, scenario = (None, None) if args.network is None else open_subject(args)
    if args.check:
        return check_backends(network, args.json)
    if network is None:
        _installation(args.json)
    else:
        _network(network, scenario, args.json)
    return 0


def _network(network: SignedNetwork, scenario: Scenario | None, as_json: bool) -> None:
    sizes = abs(network.weights)
    counts = {
        "nodes": network.n_nodes,
        "edges": network.n_edges,
        "hostile_edges": network.n_hostile,
        "self_loops": np.count_nonzero(network.sources == network.targets),
        "isolated_nodes": np.count_nonzero(network.in_degree + network.out_degree == 0),
        "largest_in_degree": network.in_degree.max(initial=0),
    }
    strengths = [sizes.min(), sizes.max()] if len(sizes) else None
    timed, attributes = network.times is not None, sorted(network.attributes)
    if as_json:
        rest = {"strengths": strengths, "timed": timed, "attributes": attributes}
        saved = {"scenario": _settings(scenario)} if scenario else {}
        print_json(counts | rest | {"first_labels": network.nodes[:8]} | saved)
        return
    print_facts(
        [
            *((name.replace("_", " ").capitalize(), f"{n:,}") for name, n in counts.items()),
            ("Strengths", "{:g} to {:g}".format(*strengths) if strengths else "none"),
            ("Times", "yes" if timed else "no"),
            ("Node attributes", listing(attributes)),
            ("Labels", listing(network.nodes)),
        ]
    )
    if scenario:
        print_text()
        print_facts(
            [
                (name.replace("_", " ").capitalize(), _shown(value))
                for name, value in _settings(scenario).items()
                if value != ""
            ]
        )


def _settings(scenario: Scenario) -> dict[str, Any]:
    names = ["title", "diffusion", "hostile", "susceptibility", "threshold", "adaptation"]
    names += ["horizon", "seeds", "negative_seeds"]
    return {name: getattr(scenario, name) for name in names}


def _shown(setting: Any) -> str:
    if setting is None:
        return "per node"
    return listing(setting) if isinstance(setting, list | tuple) else str(setting)


def _installation(as_json: bool) -> None:
    problem = gpu_problem()
    here = {name: dataset.is_available() for name, dataset in DATASETS.items()}
    built_in = [name for name in dataset_names() if name not in DATASETS]
    if as_json:
        machine = {"version": __version__, "threads": usable_threads(), "gpu": problem is None}
        print_json(machine | {"built_in": built_in, "downloaded": here})
        return
    print_facts(
        [
            ("Version", __version__),
            ("CPU threads", usable_threads()),
            (
                "GPU",
                "found (try it with --check)" if problem is None else f"not used: {problem}",
            ),
            ("Built in", ", ".join(built_in)),
        ]
    )
    print_text()
    print_table(
        {
            "dataset": DATASETS,
            "nodes": [f"{dataset.n_nodes:,}" for dataset in DATASETS.values()],
            "edges": [f"{dataset.n_edges:,}" for dataset in DATASETS.values()],
            "status": [
                "on this machine" if found else "downloads on first use" for found in here.values()
            ],
        }
    )
