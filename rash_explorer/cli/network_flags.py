"""The NETWORK argument: a dataset's name, or a file and the flags that say how to read it."""

import argparse
import difflib
import os
import shlex
import sys
from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from ..errors import InputError
from ..networks.datasets import dataset_names, load_dataset
from ..networks.io.read_options import (
    DUPLICATES,
    FORMATS,
    Options,
    format_signs,
    parse_signs,
    spelled,
)
from ..networks.network import SignedNetwork

_OPPOSITES = {"directed": "--undirected", "header": "--no-header", "dayfirst": "--monthfirst"}
_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " "}
_FILE_OPTIONS = (*(field.name for field in fields(Options)), "node_table")
_BA_OPTIONS = {"p_supportive": "p_supportive", "ba_nodes": "n", "ba_rng": "rng"}


def add_network_arguments(parser: argparse.ArgumentParser, *, optional: bool = False) -> None:
    """Add NETWORK, and the flags that say how to read it."""
    parser.add_argument(
        "network",
        metavar="NETWORK",
        nargs="?" if optional else None,
        help=f"a network file, a saved scenario, - for standard input, or one of: "
        f"{', '.join(dataset_names())}",
    )
    group = parser.add_argument_group(
        "reading a file",
        "Most files need none of these, and a message names the one that yours needs. COLUMN is "
        "a name, a position counted from 1, or 'none'.",
    )
    add = group.add_argument
    add("--format", choices=FORMATS, metavar="FORMAT", help=", ".join(FORMATS))
    for role, holds in (
        ("source", "the node that influences"),
        ("target", "the node that is influenced"),
        ("sign", "the sign"),
        ("weight", "the strength"),
        ("time", "the time"),
    ):
        add(f"--{role}", metavar="COLUMN", type=_column, help=f"the column with {holds}")
    add("--signs", metavar="MAP", help="what the file's values mean, such as 1=1,2=-1")
    add("--default-sign", metavar="X", type=float, help="the sign of edges that have none")
    add("--divide-by", metavar="X", type=float, help="divide every strength by X")
    add("--duplicates", choices=DUPLICATES, help="what to do with rows for the same pair")
    add("--node-table", metavar="FILE", help="names and parameters, one row for each node")
    for name, yes, no in (
        ("directed", "each row is one edge", "each row gives both directions"),
        ("header", "the first row names the columns", "the first row is an edge"),
        ("dayfirst", "01/02/2024 is in February", "01/02/2024 is in January"),
    ):
        add(f"--{name}", action="store_const", const=True, help=yes)
        add(_OPPOSITES[name], dest=name, action="store_const", const=False, help=no)
    add("--delimiter", metavar="CHAR", type=_delimiter, help="a character, 'tab' or 'space'")
    add("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark: . or ,")
    add("--comment", metavar="CHARS", help="the characters that start a comment; '' for none")
    add("--encoding", metavar="NAME", help="the text encoding, such as cp1252")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add(
        "--layer",
        metavar="NAME",
        help="one of several networks, relations or zipped files, by name or by number from 1",
    )

    add = parser.add_argument_group("shaping the 'ba' network").add_argument
    add("--p-supportive", metavar="P", type=float, help="chance of a supportive edge (default 0.5)")
    add("--ba-nodes", metavar="N", type=int, help="number of nodes (default 500)")
    add("--ba-rng", metavar="INT", type=int, help="which random network (default 0)")


def open_network(args: argparse.Namespace) -> SignedNetwork:
    """Load the dataset, or read the file, that the arguments name. A dataset's name wins."""
    name = args.network
    reading = {key: value for key in _FILE_OPTIONS if (value := getattr(args, key)) is not None}
    shaping = {key: value for key in _BA_OPTIONS if (value := getattr(args, key)) is not None}
    if shaping and name != "ba":
        raise InputError(f"{_as_flag(next(iter(shaping)), ...)} applies to the 'ba' network only.")
    if name in dataset_names():
        if reading:
            raise InputError(
                f"{_as_flag(*next(iter(reading.items())))} applies to files, and {name!r} is a "
                f"dataset. For a file of that name, write ./{name}."
            )
        options = {_BA_OPTIONS[key]: value for key, value in shaping.items()}
        return load_dataset(name, progress=sys.stderr.isatty(), **options)
    if name != "-" and "://" not in name and not os.path.lexists(os.path.expanduser(name)):
        close = difflib.get_close_matches(name.lower(), dataset_names(), n=1)
        raise InputError(
            f"There is no file or dataset {name!r}.{f' Did you mean {close[0]}?' if close else ''} "
            f"The datasets are: {', '.join(dataset_names())}."
        )
    from ..networks.io.reading import read_network

    if "signs" in reading:
        reading["signs"] = parse_signs(reading["signs"])
    with spelled(_as_flag):
        return read_network(sys.stdin.buffer if name == "-" else name, **reading)


def _column(text: str) -> str | bool:
    return False if text == "none" else text


def _delimiter(text: str) -> str:
    return _DELIMITERS.get(text, text)


def _as_flag(name: str, value: Any) -> str:
    flag = f"--{name.replace('_', '-')}"
    if value is ... or value is True:
        return flag
    if value is False:
        return _OPPOSITES.get(name, f"{flag} none")
    if isinstance(value, tuple):
        return f"{flag} {'|'.join(map(shlex.quote, value))}"
    text = format_signs(value) if isinstance(value, Mapping) else str(value)
    # After a space, argparse would take a value that starts with a dash for another flag.
    return f"{flag}{'=' if text.startswith('-') else ' '}{shlex.quote(text)}"
