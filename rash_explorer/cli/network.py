"""The NETWORK argument."""

import argparse

from ..networks.datasets import load_dataset
from ..networks.network import SignedNetwork


def add_network_arguments(parser: argparse.ArgumentParser, *, optional: bool = False) -> None:
    """Add NETWORK, and the flags that say how to read it."""
    parser.add_argument(
        "network", metavar="NETWORK", nargs="?" if optional else None, help="a dataset or a file"
    )


def open_network(args: argparse.Namespace) -> SignedNetwork:
    """Load the dataset, or read the file, that the arguments name."""
    return load_dataset(args.network)
