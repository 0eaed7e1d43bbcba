"""How much a file may ask of the machine. Epinions has 0.8 million rows in 12 MB."""

from ...errors import InputError
from ..wording import count
from .table import Report

MAX_BYTES = 2**30
MAX_ROWS = 50_000_000
MAX_NODES = 10_000_000
MAX_UNMENTIONED = 2_000_000
MAX_COLUMNS = 5_001
MAX_CELLS = 200_000_000
MAX_LINE = 10_000_000
MAX_DEPTH = 100
MAX_PACKINGS = 3
MAX_RATIO, ANY_RATIO_BYTES = 100, 2**27


def at_most(amount: int, limit: int, noun: str, where: str = "") -> None:
    """Refuse a file that has too many of something."""
    if amount > limit:
        raise InputError(
            f"The file has more than {count(limit, noun)}{where}, which is the limit. Read a part "
            "of it, or build the network with SignedNetwork.from_scipy."
        )


def check_size(size: int, state: str = "") -> None:
    """Refuse a file that is too large, as it is or in the given state."""
    if size > MAX_BYTES:
        raise InputError(
            f"The file is larger than the limit of {MAX_BYTES / 2**20:,.0f} MiB{state}. Keep only "
            "the source, target and sign columns, or read a part of it."
        )


def check_ratio(size: int, packed: int) -> None:
    """Refuse a compression bomb early. Epinions unpacks to about four times its size."""
    if size > max(ANY_RATIO_BYTES, MAX_RATIO * packed):
        raise InputError(
            f"The file unpacks to over {ANY_RATIO_BYTES / 2**20:,.0f} MiB and more than "
            f"{MAX_RATIO} times its size, which is the limit. If you trust it, unpack it first."
        )


def check_depth(depth: int, line: int) -> None:
    """Refuse nesting that no network needs."""
    if depth > MAX_DEPTH:
        raise InputError(
            f"Line {line} is nested more than {MAX_DEPTH} levels deep, which is the limit. The "
            "file is probably damaged: export it again."
        )


def check_declared(size: int, mentioned: int, report: Report) -> None:
    """Catch a mistyped number of nodes, by which a tiny file could cost minutes and gigabytes."""
    at_most(size, MAX_NODES, "node")
    problem = f"{size - mentioned:,} of the {size:,} declared vertices are never mentioned"
    if size - mentioned > MAX_UNMENTIONED:
        raise InputError(
            f"{problem}, and the limit is {MAX_UNMENTIONED:,}. Correct their number at the top of "
            "the file."
        )
    if size > 2 * mentioned:
        report.notices.append(
            f"{problem}, and became isolated nodes. If their number is a slip, correct it."
        )
