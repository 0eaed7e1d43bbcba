"""Tell an adjacency matrix from a list of edges that has as many rows as columns."""

from collections.abc import Sequence
from typing import Any

from ....errors import InputError
from ...wording import quote_some
from ..read_options import Options, option
from .column_names import is_header, is_placeholder, role_of
from .label_text import label_text, without_decimals
from .rows import Row
from .values import MISSING, is_value, tidy

# An edge list with this many columns and no header is rare, and a square one rarer still.
SURELY_WIDE = 5
CROSSED_OUT = ("-", "--", "x", ".", "*", "\\")


def square_is_matrix(
    top: list[str], body: Sequence[Row], options: Options, *, is_doubtful: bool = False
) -> bool:
    """Decide about a square of cells under the column names ``top``, or ask the user.

    A small square whose first two columns could be node ids is taken for edges, unless something
    else about it ``is_doubtful``.
    """
    if options.format == "matrix":
        return True
    roles = {
        role for role, rank in map(role_of, (name for name in top if len(name) > 1)) if rank <= 1
    }
    # A slip in a cell or two leaves it a matrix, so that the error can name those cells.
    slips = sum(not all_values(row.cells) for row in body[:20])
    if {"source", "target"} <= roles or 2 * slips > len(body[:20]):
        return False
    if is_hollow(body):
        return True
    is_unnamed, is_wide = is_placeholder(top), len(body) >= SURELY_WIDE
    # P1, P2, P3 are nodes, though P1 and P2 alone would be the two ends of an edge.
    is_series = len({name.rstrip("0123456789") for name in top}) == 1
    if options.names_columns or roles & {"sign", "weight"} or (is_header(top) and not is_series):
        return False
    ends = _first_two_columns(body)
    if not starts_with_ids(body):
        return is_wide or not (slips or any(end.isalpha() or end == "+" for end in ends))
    if len(body) > 2 * SURELY_WIDE or (is_unnamed and is_wide):
        return True
    rest = without_decimals([label_text(c) for row in body for c in row.cells[2 : len(body)]])
    is_sparse = 2 * rest.count("0") > len(rest)
    lacks_signs = is_unnamed and not rest and options.default_sign is None
    if not (is_wide or is_doubtful or is_sparse or lacks_signs or ends <= {"0", "1"}):
        return False
    raise InputError(
        f"These {len(body)} rows of {len(body)} numbers could be an adjacency matrix or a list of "
        f"edges. Say which, with {option('format', ('matrix', 'edges'))}."
    )


def all_values(row: Sequence[Any]) -> bool:
    """Tell whether a row has only what the cells of a matrix may hold."""
    return all(
        is_value(cell) or tidy(cell) in MISSING or tidy(cell) in CROSSED_OUT for cell in row[:50]
    )


def is_hollow(body: Sequence[Row]) -> bool:
    """Tell whether the diagonal is empty, as it is where no node has a tie to itself."""
    diagonal = [tidy(cell) for i, row in enumerate(body) for cell in row.cells[i : i + 1]]
    return all(
        text in MISSING or text in CROSSED_OUT or (not text.strip("0.,e+-") and "0" in text)
        for text in diagonal
    )


def starts_with_ids(body: Sequence[Row]) -> bool:
    """Tell whether the first two cells of every row could be the numbers of nodes."""
    return all(map(str.isdigit, _first_two_columns(body)))


def _first_two_columns(body: Sequence[Row]) -> set[str]:
    return {*without_decimals([label_text(cell) for row in body for cell in row.cells[:2]])}


def different_labels(rows: Sequence[Any], columns: Sequence[Any]) -> InputError:
    """Ask about a pivot table or a two-mode matrix, which could also be a matrix with a slip."""
    odd = sorted(set(rows) ^ set(columns), key=str)
    return InputError(
        "This looks like a matrix, but its rows and columns have different labels: "
        f"{quote_some(odd, 6)}. Correct them, or take them all as nodes, with edges from rows to "
        f"columns: {option('format', 'matrix')}. If it lists edges, use "
        f"{option('format', 'edges')}."
    )
