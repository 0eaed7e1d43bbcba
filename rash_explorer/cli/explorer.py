"""``rash-explorer explore`` and ``rash-explorer puzzle``: each as a page of its own."""

import argparse
import tempfile
from pathlib import Path
from typing import Any

from .._checks import whole_number
from .network_flags import add_network_arguments
from .server import add_server_options, serve


def register(commands: Any) -> None:
    """Add the two commands."""
    parser = commands.add_parser(
        "explore",
        help="open the explorer in your browser (the default)",
        description="Open the explorer in your browser. It is served to this computer only, "
        "behind a token. NETWORK may also be a saved scenario.",
        epilog="Example: rash-explorer explore bitcoin-alpha",
    )
    add_server_options(parser)
    add_network_arguments(parser, optional=True)
    parser.set_defaults(run=_explore)

    parser = commands.add_parser(
        "puzzle",
        help="play Beat the algorithm in your browser",
        description="Place seeds by hand, and try to leave less harm than the greedy algorithm. "
        "The page is served to this computer only, behind a token.",
        epilog="Example: rash-explorer puzzle 3",
    )
    parser.add_argument(
        "level", metavar="LEVEL", type=int, nargs="?", default=1, help="where to start (default: 1)"
    )
    add_server_options(parser)
    parser.set_defaults(run=_puzzle)


def _explore(args: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory(prefix="rash-explorer-") as name:
        call = f"rx.explore({_subject(args, Path(name))!r})"
        _serve_call(args, call, Path(name) / "RASH explorer.ipynb")


def _puzzle(args: argparse.Namespace) -> None:
    from ..lessons.levels import levels

    level = whole_number("LEVEL", args.level, 1, len(levels()))
    with tempfile.TemporaryDirectory(prefix="rash-explorer-") as name:
        _serve_call(args, f"rx.puzzle({level})", Path(name) / "Beat the algorithm.ipynb")


def _serve_call(args: argparse.Namespace, call: str, path: Path) -> None:
    """Write a notebook whose one cell makes a call, and serve it."""
    import nbformat

    cell = nbformat.v4.new_code_cell(f"import rash_explorer as rx\n{call}")
    notebook = nbformat.v4.new_notebook(cells=[cell])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, path)
    serve("voila", path, port=args.port, browser=not args.no_browser)


def _subject(args: argparse.Namespace, folder: Path) -> str | None:
    """Read NETWORK here, where a mistake gets one line, and return how the page can open it."""
    if args.network is None:
        return None
    from ..scenarios import as_scenario
    from ..scenarios.gallery import RUMOUR
    from ..scenarios.subjects import ready_name
    from .subject import open_subject

    if args.network == RUMOUR:
        scenario = as_scenario(RUMOUR)
    else:
        network, saved = open_subject(args)
        scenario = saved or as_scenario(network)
    if name := ready_name(scenario):
        return name
    scenario.save(path := folder / "scenario.json")
    return str(path)
