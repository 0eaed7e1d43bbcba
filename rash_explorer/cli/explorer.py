"""``rash-explorer explore``: the explorer as a page of its own."""

import argparse
import tempfile
from pathlib import Path
from typing import Any

from .network_flags import add_network_arguments, open_network
from .server import add_server_options, serve


def register(commands: Any) -> None:
    """Add the command."""
    parser = commands.add_parser(
        "explore",
        help="open the explorer in your browser (the default)",
        description="Open the explorer in your browser. It is served to this computer only, "
        "behind a token. NETWORK may also be a saved scenario (.json).",
        epilog="Example: rash-explorer explore bitcoin-alpha",
    )
    add_server_options(parser)
    add_network_arguments(parser, optional=True)
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> None:
    import nbformat

    with tempfile.TemporaryDirectory(prefix="rash-explorer-") as name:
        folder = Path(name)
        cell = f"import rash_explorer as rx\nrx.explore({_subject(args, folder)!r})"
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell)])
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(notebook, path := folder / "RASH explorer.ipynb")
        serve("voila", path, port=args.port, browser=not args.no_browser)


def _subject(args: argparse.Namespace, folder: Path) -> str | None:
    """Read NETWORK here, where a mistake gets one line, and return how the page can open it."""
    from ..scenarios import Scenario, as_scenario

    if args.network is None:
        return None
    if args.network.lower().endswith(".json"):
        scenario = Scenario.load(args.network)
    elif (scenario := as_scenario(open_network(args))).dataset is not None:
        return scenario.dataset
    scenario.save(path := folder / "scenario.json")
    return str(path)
