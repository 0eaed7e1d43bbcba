"""Read the cells of an adjacency matrix. Row j, column i is the edge j → i."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ....errors import InputError
from ...wording import count, quote
from ..cells.column_names import (
    squash,
)
from ..cells.label_text import from_texts, without_decimals
from ..cells.rows import Row
from ..cells.squares import (
    CROSSED_OUT,
)
from ..cells.values import TOTALS, read_values, tidy
from ..read_options import Options, option
from ..table import Report, Table, cells, numbered

Found = tuple[list[str], list[str], Sequence[Row]]  # row labels, column labels, cells


def matrix_to_table(found: Found, options: Options, report: Report, delimiter: str | None) -> Table:
    """Give a row for each cell that holds a tie."""
    side, top, body = _without_totals(found, options, report)
    position = {label: i for i, label in enumerate(dict.fromkeys([*side, *top]))}
    if "" in position:
        raise InputError("A row or a column of the matrix has no label. Give it one.")
    entries: list[Any] = []
    targets, sizes = [], []
    for label, row in zip(side, body, strict=True):
        if row.width > len(top):
            raise InputError(
                f"Line {row.line} has {count(row.width, 'value')}, but the matrix has "
                f"{count(len(top), 'column')}. Remove the extra cells."
            )
        filled = [
            i
            for i, cell in enumerate(row.cells)
            if cell not in ("", "0") and not (top[i] == label and tidy(cell) in CROSSED_OUT)
        ]
        entries.extend(row.cells[i] for i in filled)
        targets.append(np.array([position[top[i]] for i in filled], dtype=np.int32))
        sizes.append(len(filled))
    if short := [row.line for row in body if len(row.cells) < len(top)]:
        report.notices.append(
            f"The matrix has {count(len(short), 'short row')}, first on line {short[0]}. The "
            "missing cells were read as no edge."
        )
    weights = cells(entries)
    values = read_values(weights, options, delimiter=delimiter, signs=options.signs)
    ties = (np.abs(values.numbers) > 0) | values.unreadable
    starts, finishes = (
        np.repeat([position[label] for label in side], sizes),
        np.concatenate(targets),
    )
    lines = np.repeat([row.line for row in body], sizes)
    if (unknown := np.flatnonzero(np.isnan(values.numbers) & ~ties & (starts != finishes))).size:
        report.notices.append(
            f"Read as no edge: {count(unknown.size, 'cell')} without a value, such as "
            f"{quote(weights[unknown[0]])} on line {lines[unknown[0]]}."
        )
    ends = starts[ties], finishes[ties]
    one_sided = not (ends[0] < ends[1]).any() or not (ends[0] > ends[1]).any()
    if one_sided and ties.sum() > 1 and options.directed is None:
        report.notices.append(
            "Only one triangle of the matrix is filled, and it was read as directed. If the ties "
            f"are mutual, use {option('directed', False)}."
        )
    return Table(
        {"weight": weights[ties]},
        from_texts(without_decimals(list(position))),
        ends,
        delimiter=delimiter,
        locate=numbered(lines[ties]),
    )


def _without_totals(found: Found, options: Options, report: Report) -> Found:
    """Leave out a last row or column that is called a total, and is the sum of the others."""
    side, top, body = found

    def is_sum(column: Sequence[Any]) -> bool:
        numbers = np.nan_to_num(read_values(cells(column), options).numbers)
        return bool(np.isclose(numbers[:-1].sum(), numbers[-1], atol=0.02))

    if not {squash(side[-1]), squash(top[-1])} & TOTALS:
        return found
    full = [(row.cells + [""] * len(top))[: len(top)] for row in body]
    row = squash(side[-1]) in TOTALS and all(map(is_sum, zip(*full, strict=True)))
    column = squash(top[-1]) in TOTALS and all(map(is_sum, full))
    if not (row or column):
        return found
    report.notices.append(
        f"Skipped the sums in {quote(side[-1] if row else top[-1])}, which is no node."
    )
    height, width = len(side) - row, len(top) - column
    return side[:height], top[:width], [Row(one.line, one.cells[:width]) for one in body[:height]]
