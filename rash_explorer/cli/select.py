"""``rash-explorer select``: pick seeds."""

import argparse
from typing import Any

from ..errors import InputError, warn
from ..networks.labels import listing
from ..selection.evaluate import harm_change
from ..selection.methods import METHODS
from ..selection.objectives import OBJECTIVES
from ..selection.result import Selection
from ..selection.select import select_seeds
from . import options
from .network_flags import add_network_arguments
from .output import change_facts, change_keys, print_facts, print_json, print_table, print_text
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
    add(
        "-k",
        action=options.StoreTyped,
        type=int,
        default=10,
        help="how many seeds to pick (default: 10)",
    )
    add("--objective", choices=list(OBJECTIVES), default="harm", help="default: harm")
    add(
        "--method",
        choices=list(METHODS),
        default="greedy",
        metavar="METHOD",
        help=f"{', '.join(METHODS)} (default: greedy, the paper's algorithm)",
    )
    pool = parser.add_mutually_exclusive_group().add_argument
    pool("--candidates", nargs="+", action="extend", metavar="NODE", help="pick among these nodes")
    pool("--pool", type=int, metavar="M", help="pick among the M nodes of highest out-degree")
    add_scheduler_argument(parser)
    add("--no-progress", action="store_true", help="show no progress bar")
    add("--certify", action="store_true", help="prove how close to the best possible the picks are")
    options.add_html_argument(parser)
    options.add_json_argument(parser)
    options.add_model_arguments(parser)
    add_network_arguments(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    """Select, and print the result."""
    by_harm = args.objective == "harm"
    if args.certify and not by_harm:
        raise InputError("--certify applies to --objective harm only. Leave it out.")
    if not by_harm:
        options.refuse_harm_flags(args)
    options.check_destinations(args, "html")
    setup = options.build_setup(args)
    network, fixed = setup.model.network, setup.seeds
    if fixed and not args.seeds and args.objective != "blocking":  # which contains their message
        warn(f"The scenario's seeds, {listing(fixed)}, are set aside. To keep them, use --seeds.")
        fixed = []
    candidates = options.labels(network, args.candidates) if args.candidates else args.pool
    progress = False if args.no_progress else None
    with open_executor(args.scheduler) as executor:
        pick = select_seeds(
            setup.model,
            args.k,
            objective=setup.harm if by_harm else args.objective,
            method=args.method,
            candidates=candidates,
            seeds=fixed,
            negative_seeds=setup.negative_seeds,
            backend=args.backend,
            executor=executor,
            progress=progress,
            rng=args.rng,
        )
    # After Ctrl+C, only what is already known is printed, so that the user need not wait.
    proof = change = None
    if args.certify and not pick.interrupted:
        proof = pick.certificate(progress=progress)
    stopped = pick.interrupted or bool(proof and proof.interrupted)
    if by_harm and not stopped:
        change = harm_change(pick.head(0).simulate(), pick.simulate(), setup.harm)
    if args.json:
        results = ("seeds", "values", "reduction", "ceiling", "exact", "optimal", "interrupted")
        asked = ("notes", "k", "method", "backend", "fixed_seeds", "negative_seeds")
        certified = (
            {"certified_ceiling": proof.ceiling, "certified_share": proof.share} if proof else {}
        )
        print_json(
            {name: getattr(pick, name) for name in (*results, *asked)}
            | {"best_prefix": len(pick.best_prefix.seeds)}
            | {"objective": args.objective, "candidates": candidates}
            | (change_keys(change) if change else {})
            | certified
            | options.settings(args, setup, harm=by_harm)
        )
    else:
        _describe(args.network, pick)
        if change:
            print_facts(change_facts(change))
        for line in [*pick.notes, *([proof.summary, proof.reason] if proof else [])]:
            print_text(line)
    if args.html and stopped:
        warn(f"{args.html} was not written, because the work was interrupted.")
    elif args.html:
        options.write_page(args.html, pick, setup)
    return 130 if stopped else 0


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
        bounded = pick.ceiling is not None and pick.seeds  # a search may be stopped before any pick
        limit = f" (no choice can beat {pick.ceiling:.1f}%)" if bounded else ""
        print_text(f"Harm reduction: {pick.reduction:.1f}%{limit}")
