"""The ``--scheduler`` flag: a connection to a Dask cluster."""

import argparse
from contextlib import AbstractContextManager, nullcontext
from typing import Any

from ..errors import InputError

_TIMEOUT = 10  # seconds


def add_scheduler_argument(parser: argparse.ArgumentParser) -> None:
    """Add ``--scheduler``."""
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="share the work through this Dask scheduler"
    )


def open_executor(address: str | None) -> AbstractContextManager[Any]:
    """Return a Dask client for the address, or nothing where there is none."""
    if address is None:
        return nullcontext()
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask. Install it with: pip install 'dask[distributed]'"
        ) from None
    try:
        return Client(address, timeout=_TIMEOUT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"Could not reach a Dask scheduler at {address} ({error}). "
            "Check the address, or leave --scheduler out."
        ) from None
