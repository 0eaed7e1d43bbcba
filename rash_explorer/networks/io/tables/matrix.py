"""Recognise an adjacency matrix, with or without labels."""

from collections.abc import Sequence
from typing import Literal

from ....errors import InputError
from ...wording import count, quote_some
from ..cells.column_names import (
    is_counting,
    is_header,
    is_placeholder,
    names_both_ends,
    role_of,
    squash,
)
from ..cells.label_text import label_text, without_decimals
from ..cells.rows import Row
from ..cells.squares import (
    SURELY_WIDE,
    all_values,
    different_labels,
    is_hollow,
    square_is_matrix,
    starts_with_ids,
)
from ..cells.values import TOTALS, is_value, tidy
from ..read_options import Options, option
from ..table import Report, Table
from .matrix_cells import Found, matrix_to_table

_MOST_TITLE_ROWS = 10


def find_matrix(
    rows: Sequence[Row], options: Options, report: Report, delimiter: str | None = None
) -> Table | None:
    """Return the rows as a matrix if they are one, and None if they are an edge list."""
    insist = options.format == "matrix"
    if not insist and (options.format or options.names_columns):
        return None
    for start in range(min(len(rows), _MOST_TITLE_ROWS)):
        part = _without_row_numbers(_without_margin(rows[start:]), options)
        part = _without_text_columns(part, report)
        found = _numbered(part, options, report)
        if found is False:
            return None
        if found := found or _labelled(part, insist) or _half_labelled(part, options):
            report.format = "matrix"
            return matrix_to_table(found, options, report, delimiter)
        if not _is_title(part):
            break
    if insist or _is_ragged_matrix(part):
        raise InputError(
            f"An adjacency matrix has as many rows as columns, but from line {part[0].line} there "
            f"are {count(len(part), 'row')} of up to {count(max(r.width for r in part), 'cell')}. "
            f"Complete it or, if it lists edges, use {option('format', 'edges')}."
        )
    if _is_damaged_matrix(part):
        raise InputError(
            "This looks like a matrix, but it is not square. Give each node one row and one "
            "column, with the labels in the first row and column, and remove any other. If it "
            f"lists edges, use {option('format', 'edges')}."
        )
    return None


def _is_title(rows: Sequence[Row]) -> bool:
    first = rows[0]
    like_the_next = len(rows) > 1 and len(first.cells) == len(rows[1].cells)
    has_data = all_values(first.cells) or (like_the_next and any(map(is_value, first.cells[2:])))
    has_corner = like_the_next and first.cells[0] == "" and len({*first.texts}) == len(first.cells)
    return not (is_header(first.texts) or (first.width > 2 and (has_data or has_corner)))


def _without_margin(rows: Sequence[Row]) -> Sequence[Row]:
    margin = min(next(i for i, cell in enumerate(row.cells) if cell != "") for row in rows)
    return [Row(row.line, row.cells[margin:]) for row in rows] if margin else rows


def _without_row_numbers(rows: Sequence[Row], options: Options) -> Sequence[Row]:
    """Drop the numbers that pandas and R put before rows which have their labels in a column."""
    if len(rows) < 3 or rows[0].cells[0] != "" or min(row.width for row in rows) < 2:
        return rows
    numbers, labels = ([label_text(row.cells[i]) for row in rows[1:]] for i in (0, 1))
    top = _spelled_like(labels, [label_text(cell) for cell in rows[0].texts[2:]])
    if not is_counting(numbers) or labels != top or is_placeholder(rows[0].texts[1:]):
        return rows
    inside = [Row(row.line, row.cells[2:]) for row in rows[1:]]
    if is_placeholder(top) and not square_is_matrix(top, inside, options, is_doubtful=True):
        return rows
    return [Row(row.line, row.cells[1:]) for row in rows]


def _without_text_columns(rows: Sequence[Row], report: Report) -> Sequence[Row]:
    """Where each row's label heads a column of numbers, put the labels first and drop other text.

    People keep a group or a remark beside the matrix, and its labels in any column.
    """
    head, body = [label_text(cell) for cell in rows[0].cells], rows[1:]
    if not 2 < len(body) < len(head):
        return rows
    columns = [*zip(*((row.cells + [""] * len(head))[: len(head)] for row in body), strict=True)]
    text = [i for i, column in enumerate(columns) if not all_values(column)]
    numeric = [i for i in range(len(head)) if i not in text]
    for side in text:
        labels = {label_text(cell) for cell in columns[side]}
        if len(labels) == len(body) and labels <= {head[i] for i in numeric} and text != [0]:
            if others := [head[i] or f"column {i + 1}" for i in text if i != side]:
                report.notices.append(
                    f"Skipped the text in {quote_some(others)} beside the matrix."
                )
            kept = [side, *numeric]
            return [
                Row(row.line, [row.cells[i] if i < len(row.cells) else "" for i in kept])
                for row in rows
            ]
    return rows


def _numbered(
    rows: Sequence[Row], options: Options, report: Report
) -> Found | Literal[False] | None:
    """Read what pandas and R write when the rows or the columns have no names, only numbers.

    False means that it is an edge list, and None that this is not such a table.
    """
    head, body = [label_text(cell) for cell in rows[0].texts], rows[1:]
    has_corner = head[0] == ""
    if not (body and (has_corner or all(row.width == len(head) + 1 for row in body))):
        return None
    top, side = head[has_corner:], without_decimals([label_text(row.cells[0]) for row in body])
    inside = [Row(row.line, row.cells[1:]) for row in body]
    is_square = len(top) == len(side) == len(set(top)) == len(set(side)) > 1
    # With no corner, "0 1 2" may as well be an edge, a line of counts, or a row of a matrix.
    if not (is_placeholder(top) or is_counting(side)) or (
        not has_corner and is_value(top[0]) and not (is_square and is_placeholder(top))
    ):
        return None
    if not is_square:
        if not is_placeholder(top) or options.format == "matrix":
            return None
        return None if _is_damaged_matrix(rows) else False
    spelled = _spelled_like(side, top)
    if set(spelled) == set(side) and not (is_placeholder(top) and all(map(str.isdigit, side))):
        return None
    if not square_is_matrix(top, inside, options, is_doubtful=True):
        return False
    if set(spelled) == set(side):
        return side, spelled, inside
    by_side = is_placeholder(top) and (top[0] == "0" or not is_counting(side))
    labels, numbers = (side, top) if by_side else (top, side)
    if set(top) & set(side):
        report.notices.append(
            f"The matrix's {'columns' if by_side else 'rows'} count {', '.join(numbers[:3])} and "
            f"so on, so both its rows and its columns were labelled {quote_some(labels, 4)}. If "
            "that is wrong, give both the same labels."
        )
    return labels, labels, inside


def _labelled(rows: Sequence[Row], insist: bool) -> Found | None:
    """Recognise labels along the top and down the side."""
    head, body = [label_text(cell) for cell in rows[0].texts], rows[1:]
    if len(body) < 2 or len(head) < 2:
        return None
    if body[0].width == 1 and role_of(name := body[0].texts[0])[0] == "source" and name not in head:
        body = body[1:]  # pandas may give the name of the index a row of its own
    side = [label_text(row.cells[0]) for row in body]
    # R leaves out the corner cell.
    no_corner = head[0] != "" and all(len(row.cells) > len(head) for row in body) and head == side
    top = head if no_corner else head[1:]
    # In "1 2 1 / 2 3 -1 / 1 3 1" the first row and column agree by chance.
    if not no_corner and is_value(head[0]) and len(top) < SURELY_WIDE:
        return None
    top = _spelled_like(side, top)
    inside = [Row(row.line, row.cells[1:]) for row in body]
    if len(set(top)) == len(top) == len(side) and set(top) == set(side):
        return side, top, inside
    shared = len(set(top) & set(side))
    names_columns = is_header(head) and (not shared or names_both_ends(head))
    if is_value(head[0]) or names_columns or not all(all_values(r.cells) for r in inside[:20]):
        return None
    # A pivot table has a row only for each source, and a column only for each target.
    is_pivot = (
        len(set(side)) == len(side)
        and len(top) > 1
        and not any(role_of(name)[0] for name in top if len(name) > 1)
        and (
            (not any(map(is_value, side)) and not (head[0] and _start_with_an_id(inside)))
            or (role_of(head[0]) in (("source", 0), ("source", 1)) and all(map(is_value, top)))
        )
    )
    if not (insist or is_pivot) and (
        (2 * shared <= len(top) and (head[0] or len(top) != len(side)))
        or (len(top) <= 3 and not shared)
        or (all(map(is_value, top)) and head[0])
    ):
        return None
    if len(set(top)) < len(top) or len(set(side)) < len(side):
        if not shared or all(map(is_value, top)):
            return None
        twice = [label for part in (top, side) for label in set(part) if part.count(label) > 1]
        raise InputError(
            f"The matrix has {quote_some(sorted(set(twice)))} twice. Keep one of each."
        )
    if insist or {squash(label) for label in set(top) ^ set(side)} <= TOTALS:
        return side, top, inside
    raise different_labels(side, top)


def _start_with_an_id(rows: Sequence[Row]) -> bool:
    return starts_with_ids([Row(row.line, row.cells[:1]) for row in rows])


def _spelled_like(side: list[str], top: list[str]) -> list[str]:
    """Undo what programs do to column names, such as R's ``Ana.Lee`` and ``X1``."""
    spellings = {prefix + squash(label): label for prefix in ("x", "") for label in side}
    matched = [spellings.get(squash(label), "") for label in top]
    return matched if set(top) != set(side) and sorted(matched) == sorted(side) else top


def _half_labelled(rows: Sequence[Row], options: Options) -> Found | None:
    """Recognise a square of numbers, with labels on one side at most."""
    head, size = [label_text(cell) for cell in rows[0].texts], len(rows)
    insist, top = options.format == "matrix", []
    if len(head) == size - 1 > 1 and (
        insist
        or is_counting(head)
        or not any(map(is_value, head))
        or (size > SURELY_WIDE and is_hollow(rows[1:]))
    ):
        labels = top = head
        body = rows[1:]
        # Such a row of numbers may also be the first of a few edges.
        if is_counting(head) and not (
            insist
            or is_hollow(body)
            or size > SURELY_WIDE
            or (is_placeholder(head) and not starts_with_ids(body))
        ):
            return None
    elif options.header:
        return None
    elif not any(all_values(row.cells[:1]) for row in rows):
        labels = [label_text(row.cells[0]) for row in rows]
        body = [Row(row.line, row.cells[1:]) for row in rows]
        if not (insist or is_hollow(body) or size >= SURELY_WIDE):
            return None
    else:
        labels, body = [str(i) for i in range(size)], rows
    size = len(body)
    square = all(row.width <= size <= len(row.cells) for row in body)
    # An edge list with a few rows, and a spreadsheet's empty cells to its right, is not square.
    if not square or len(set(labels)) < size or "" in labels or size < 2:
        return None
    if not insist and max(row.width for row in body) < size and not is_hollow(body):
        return None
    return (labels, labels, body) if square_is_matrix(top, body, options) else None


def _is_ragged_matrix(rows: Sequence[Row]) -> bool:
    """Spot a matrix that has lost a row or a column, before it is taken for a list of edges."""
    if max(row.width for row in rows) < 4 or not all(all_values(r.cells) for r in rows[:20]):
        return False
    firsts = {tidy(cell) for row in rows for cell in row.cells[:2]}
    zeros = sum(tidy(cell) in ("0", "0.0") for row in rows[:20] for cell in row.cells[2:50])
    return firsts <= {"0", "1", "-1"} or (zeros > len(rows[:20]) and is_hollow(rows))


def _is_damaged_matrix(rows: Sequence[Row]) -> bool:
    """Spot a nearly square block of numbers under a header, with zeros and signs all over it."""
    head, body = rows[0].texts, rows[1:]
    if len(body) < 3 or len(head) < len(body) - 1 or names_both_ends(head):
        return False
    columns = [[*map(tidy, column)] for column in zip(*(row.cells for row in body), strict=False)]
    block = [column for column in columns if all_values(column) and any(column)]
    block = [column for column in block if not is_counting(column)]
    signed = [any(text.startswith("-") for text in column) for column in block]
    zeros = sum(text in ("0", "0.0") for column in block for text in column)
    is_nearly_square = len(block) > 2 and abs(len(block) - len(body)) <= 1
    return is_nearly_square and zeros >= len(body) and any(signed[:2]) and sum(signed) > 1
