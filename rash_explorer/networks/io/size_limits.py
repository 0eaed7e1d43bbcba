"""How much a file may ask of the machine. Epinions has 0.8 million rows in 12 MB."""

from ...errors import InputError
from ..wording import count

MAX_BYTES = 2**30
MAX_ROWS = 50_000_000
MAX_NODES = 10_000_000
MAX_COLUMNS = 5_001
MAX_CELLS = 200_000_000
MAX_LINE = 10_000_000
MAX_DEPTH = 100
MAX_LAYERS = 3
MAX_RATIO, ANY_RATIO_BYTES = 100, 2**27


def at_most(amount: int, limit: int, noun: str, where: str = "") -> None:
    """Refuse a file that has too many of something."""
    if amount > limit:
        raise InputError(
            f"The file has more than {count(limit, noun)}{where}, which is the limit. Read a part "
            "of it, or build the network with SignedNetwork.from_scipy, which has no limit."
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
