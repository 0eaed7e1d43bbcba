"""What NETWORK stands for: a network, or a saved scenario with its settings and seeds."""

import argparse
import os
from pathlib import Path

from ..errors import InputError
from ..networks.datasets import dataset_names
from ..networks.network import SignedNetwork
from ..scenarios import Scenario
from ..scenarios.storage import FORMAT
from .network_flags import add_network_arguments, open_network

_OPENING = 2**16  # bytes of a file in which to look for the mark of a scenario


def open_subject(args: argparse.Namespace) -> tuple[SignedNetwork, Scenario | None]:
    """Return the network that the arguments name, and the saved scenario if it came in one."""
    if args.network in dataset_names() or not _is_scenario(Path(os.path.expanduser(args.network))):
        return open_network(args), None
    reading = argparse.ArgumentParser()
    add_network_arguments(reading)
    unset = vars(reading.parse_args(["NETWORK"]))
    if given := [name for name in unset if unset[name] is None and getattr(args, name) is not None]:
        raise InputError(
            f"--{given[0].replace('_', '-')} says how to make or read a network, but "
            f"{args.network} is a saved scenario, which holds its own. Leave the flag out."
        )
    scenario = Scenario.load(args.network)
    return scenario.network, scenario


def _is_scenario(path: Path) -> bool:
    """Tell by its content, whatever it is called, whether a file is a saved scenario."""
    try:
        if not path.is_file():  # a pipe can be read only once
            return False
        with path.open("rb") as file:
            opening = file.read(_OPENING).replace(b"\0", b"")  # which also makes UTF-16 readable
    except OSError:
        return False
    return opening.lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")[:1] == b"{" and FORMAT.encode() in opening
