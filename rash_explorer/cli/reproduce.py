"""``rash-explorer reproduce``: run the paper's experiments, and write tables and figures."""

import argparse
from pathlib import Path
from typing import Any

from .options import add_json_argument
from .output import print_json, print_text
from .scheduler import add_scheduler_argument, open_executor


def register(commands: Any) -> None:
    """Add the command."""
    parser = commands.add_parser(
        "reproduce",
        help="rerun the paper's experiments and test its claims",
        description="Rerun the paper's experiments, and write their tables, their figures and a "
        "ledger of verdicts. Finished work is cached, so an interrupted run resumes.",
        epilog="Example: rash-explorer reproduce phase2 runtime --full",
    )
    add = parser.add_argument
    add(
        "parts",
        nargs="*",
        metavar="PART",
        help="model, phase1, phase2, runtime, theory or sensitivity (default: all)",
    )
    add(
        "--full",
        action="store_true",
        help="all networks, downloaded if need be, and 20 trials (default: a quick run on BA "
        "and, if it is at hand, Bitcoin Alpha)",
    )
    add("-o", "--output", metavar="FOLDER", default="reproduction", help="default: reproduction")
    add(
        "--networks",
        nargs="+",
        action="extend",
        metavar="NAME",
        help="use only these: ba-0.2, ba-0.5, ba-0.8, or real datasets",
    )
    add("--trials", type=int, metavar="N", help="draws to average where anything is random")
    cache = parser.add_mutually_exclusive_group().add_argument
    cache("--cache", metavar="FOLDER", help="keep finished work here (default: the user's cache)")
    cache("--no-cache", action="store_true", help="read and keep nothing")
    add("--retime", action="store_true", help="measure the runtime table's times again")
    add_scheduler_argument(parser)
    add("--no-progress", action="store_true", help="show no progress bar")
    add_json_argument(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    """Write the reproduction, and print each verdict."""
    from ..experiments import Setting, reproduce
    from ..experiments.setting import omission

    setting = Setting(
        "full" if args.full else "quick",
        networks=args.networks,
        trials=args.trials,
        cache=False if args.no_cache else args.cache or True,
        retime=args.retime,
        progress=False if args.no_progress else None,
    )
    with open_executor(args.scheduler) as executor:
        claims = reproduce(args.output, setting, parts=args.parts, executor=executor)
    if args.json:
        used = {name: getattr(setting, name) for name in ("networks", "left_out", "trials")}
        found = {"output": args.output, "claims": claims.to_dict("records")}
        print_json({"setting": setting.name, **used, **found})
        return 0
    rows = [("If foes relay", "If foes oppose", "The paper says")]
    rows += zip(claims.relay, claims.oppose, claims.claim, strict=True)
    for relay, oppose, claim in rows:
        print_text(f"{relay:16}{oppose:16}{claim}")
    print_text()
    if setting.left_out:
        print_text(omission(setting))
    print_text(f"The evidence is in {Path(args.output, 'ledger.md')}, beside tables/ and figures/.")
    return 0
