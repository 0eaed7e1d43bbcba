"""``rash-explorer select``: pick seeds."""

import argparse
from typing import Any

from ..selection.methods import METHODS
from ..selection.objectives import OBJECTIVES
from ..selection.result import Selection
from ..selection.select import select_seeds
from . import options
from .network_flags import add_network_arguments, open_network
from .output import print_json, print_table, print_text
from .scheduler import add_scheduler_argument, open_executor


def register(commands: Any) -> None:
    """Add the command."""
    parser = commands.add_parser(
        "select",
        help="pick the seeds that best reduce harm",
        description="Pick k seeds, one at a time. Ctrl+C stops and prints the picks so far.",
        epilog="Example: rash-explorer select bitcoin-alpha -k 20 --hostile oppose",
    )
    add = parser.add_argument
    add("-k", type=int, default=10, help="how many seeds to pick (default: 10)")
    add("--objective", choices=list(OBJECTIVES), default="harm", help="default: harm")
    add(
        "--method",
        choices=list(METHODS),
        default="greedy",
        metavar="METHOD",
        help=f"{', '.join(METHODS)} (default: greedy, which is exact)",
    )
    pool = parser.add_mutually_exclusive_group().add_argument
    pool("--candidates", nargs="+", action="extend", metavar="NODE", help="pick among these nodes")
    pool("--pool", type=int, metavar="M", help="pick among the M nodes of highest out-degree")
    add_scheduler_argument(parser)
    add("--no-progress", action="store_true", help="show no progress bar")
    options.add_json_argument(parser)
    options.add_model_arguments(parser)
    add_network_arguments(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    """Select, and print the result."""
    harm = options.build_harm(args) if args.objective == "harm" else None
    if harm is None:
        options.refuse_harm_flags(args)
    network = open_network(args)
    model = options.build_model(args, network)
    candidates = options.labels(network, args.candidates) if args.candidates else args.pool
    with open_executor(args.scheduler) as executor:
        pick = select_seeds(
            model,
            args.k,
            objective=harm or args.objective,
            method=args.method,
            candidates=candidates,
            seeds=options.labels(network, args.seeds),
            negative_seeds=options.labels(network, args.negative_seeds),
            backend=args.backend,
            executor=executor,
            progress=False if args.no_progress else None,
            rng=args.rng,
        )
    if args.json:
        results = ("seeds", "values", "reduction", "ceiling", "exact", "interrupted", "notes")
        asked = ("k", "method", "backend", "fixed_seeds", "negative_seeds")
        print_json(
            {name: getattr(pick, name) for name in results}
            | {"best_prefix": len(pick.best_prefix.seeds)}
            | {"objective": args.objective, "candidates": candidates}
            | {name: getattr(pick, name) for name in asked}
            | options.settings(args, model, harm)
        )
    else:
        _describe(args.network, pick)
    return 130 if pick.interrupted else 0


def _describe(network: str, pick: Selection) -> None:
    print_text(f"{network}: {pick.description}, {pick.objective}, {pick.seconds:.1f} s")
    print_text()
    columns = {
        "k": map(str, range(len(pick.values))),
        "seed": ["", *map(str, pick.seeds)],
        pick.objective.name: [f"{value:.6g}" for value in pick.values],
        "gain": ["", *(f"{gain:.4g}" for gain in pick.gains)],
    }
    if pick.reductions is not None:
        columns["reduction"] = [f"{share:.1f}%" for share in pick.reductions]
    print_table(columns)
    if pick.reduction is not None:
        print_text()
        limit = "" if pick.ceiling is None else f" (no choice can beat {pick.ceiling:.1f}%)"
        print_text(f"Harm reduction: {pick.reduction:.1f}%{limit}")
    for note in pick.notes:
        print_text(note)
