"""``rash-explorer simulate``: run the model from given seeds."""

import argparse
from typing import Any

from .._html import facts_of
from ..diffusion.rash import follows_rash
from ..errors import InputError
from ..networks.io.spreadsheet import write_csv
from ..selection.evaluate import harm_change
from . import options
from .network_flags import add_network_arguments
from .output import change_facts, change_keys, print_facts, print_json, print_text


def register(commands: Any) -> None:
    """Add the command."""
    parser = commands.add_parser(
        "simulate",
        help="run the model from given seeds",
        description="Run the model, and count activations, reversals and the harm removed.",
        epilog="Example: rash-explorer simulate bitcoin-alpha --seeds 1 8 3 --hostile oppose",
    )
    parser.add_argument("--explain", metavar="NODE", help="show one update of this node")
    parser.add_argument("--step", type=int, help="the step that --explain starts from (default: 0)")
    parser.add_argument("--csv", metavar="FILE", help="write every state, with a row per node")
    options.add_html_argument(parser)
    options.add_json_argument(parser)
    options.add_model_arguments(parser)
    add_network_arguments(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    """Simulate, and print what the run counts."""
    if args.step is not None and args.explain is None:
        raise InputError("--step says which update to explain. Add --explain NODE.")
    options.check_destinations(args, "csv", "html")
    setup = options.build_setup(args)
    model, harm, network = setup.model, setup.harm, setup.model.network
    unseeded, result = (
        model.simulate(seeds, negative_seeds=setup.negative_seeds, backend=args.backend)
        for seeds in ([], setup.seeds)
    )
    change = harm_change(unseeded, result, harm)
    explained = [
        result.explain(node, args.step or 0)
        for node in options.labels(network, [args.explain] if args.explain else [])
    ]
    if args.csv:
        states = result.to_frame().T.add_prefix("t")
        write_csv(states.rename_axis(columns=None).reset_index(), args.csv)
    if args.html:
        options.write_page(args.html, result, setup)
    pressed = result.open_gate_suppressions if follows_rash(model) else None
    if args.json:
        counts = ("seeds", "negative_seeds", "activated", "reversals", "suppressions")
        print_json(
            {name: getattr(result, name) for name in counts}
            | {"open_gate_suppressions": pressed, "reversed_nodes": list(result.reversed_nodes)}
            | {"harm": harm(result), "explanations": [each.summary for each in explained]}
            | {"reduction": change.reduction}
            | change_keys(change)
            | options.settings(args, setup)
        )
        return
    print_text(f"{args.network}: {model.description}, T = {model.horizon}")
    facts = facts_of(result)
    if pressed is not None:
        facts.append(("  under pressure", f"{pressed[-1]:,}"))
    facts.append(("Harm", f"{harm(result):.6g}"))
    if result.seeds:
        against = f"from {harm(unseeded):.6g} without these seeds"
        facts += [("Harm reduction", f"{change.reduction:.1f}%, {against}"), *change_facts(change)]
    print_facts(facts)
    if not result.seeds and not result.negative_seeds:
        print_text("Nothing spreads without a seed: name some with --seeds.")
    for explanation in explained:
        print_text()
        print_text(explanation.summary)
        print_facts(facts_of(explanation))
