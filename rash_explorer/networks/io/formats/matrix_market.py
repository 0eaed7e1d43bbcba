"""Matrix Market files. Nodes keep the file's numbers, which start at 1.

``scipy.io.mmread`` is not used: it reads as much of a value as fits, so that -0,5 becomes 0.
"""

from itertools import islice

import numpy as np
import pandas as pd

from ...._arrays import Indices
from ....errors import InputError
from ...wording import count
from .. import size_limits as limits
from ..cells.rows import BLANKS, lines_of, read_columns, rows_of
from ..cells.values import read_values
from ..read_options import Options, option
from ..table import Cells, Report, Table, numbered
from .comments import strip_comments

_SAMPLE_ROWS = 50


def read_market(text: str, options: Options, report: Report) -> Table:
    """Read a square real, integer or pattern matrix, in coordinate or array form."""
    banner = text.lstrip().partition("\n")[0].lower().split()
    layout, field, symmetry = [*banner[2:5], "", "", ""][:3]
    if (
        layout not in ("coordinate", "array")
        or field not in ("real", "double", "integer", "pattern")
        or symmetry not in ("general", "symmetric", "skew-symmetric")
    ):
        raise InputError(
            "The first line must describe a matrix of real numbers, as in '%%MatrixMarket matrix "
            f"coordinate real general'. For a plain list of edges, use {option('format', 'edges')}."
        )
    text, _ = strip_comments(text, "%")
    rows = rows_of(lines_of(text), BLANKS)
    head, sample = next(rows, None), list(islice(rows, _SAMPLE_ROWS))
    sizes = head.cells if head else []
    is_array = layout == "array"
    numbers = [int(cell) for cell in sizes if cell.isdecimal() and len(cell) < 19]
    if not head or not len(sizes) == len(numbers) == 3 - is_array or numbers[0] != numbers[1]:
        raise InputError(
            "The line after the comments must give the size of a square matrix: rows, columns"
            f"{'' if is_array else ' and entries'}. Correct it, or export the file again."
        )
    size = numbers[0]
    limits.at_most(size, limits.MAX_NODES, "node")
    width = 1 if is_array else 2 if field == "pattern" else 3
    columns, lines = read_columns(text, head.line + 1, BLANKS, width, sample)
    filled = columns[0] != ""
    columns, places = [column[filled] for column in columns], np.asarray(lines)[filled]
    diagonal = {"symmetric": 1, "skew-symmetric": -1}.get(symmetry)
    full = size * size if diagonal is None else size * (size + diagonal) // 2
    if (expected := full if is_array else numbers[2]) != len(places):
        raise InputError(
            f"The header promises {count(expected, 'value')}, but the file has {len(places):,}. "
            "If it was cut short, get a fresh copy."
        )

    if is_array:
        # Values run down the columns, and cover the lower triangle only if there is a symmetry.
        targets, sources = (
            np.divmod(np.arange(full), max(size, 1))
            if diagonal is None
            else np.triu_indices(size, k=int(diagonal < 0))
        )
        ties = read_values(columns[0], options).numbers != 0
        sources, targets, weights, places = (a[ties] for a in (sources, targets, *columns, places))
    else:
        sources, targets = (_positions(column, size, places) for column in columns[:2])
        weights = np.ones(len(places)) if field == "pattern" else columns[2]
    if not is_array:
        limits.check_declared(size, len(pd.unique(np.r_[sources, targets])), report)
    if symmetry == "skew-symmetric":
        values = read_values(weights, options)
        weights = np.r_[weights, np.where(values.unreadable, weights, -values.numbers)]
        sources, targets = np.r_[sources, targets], np.r_[targets, sources]
        places = np.r_[places, places]
    return Table(
        {"weight": weights},
        range(1, size + 1),
        (sources, targets),
        undirected=symmetry == "symmetric",
        locate=numbered(places),
    )


def _positions(column: Cells, size: int, lines: Indices) -> Indices:
    numbers = np.nan_to_num(np.asarray(pd.to_numeric(column, errors="coerce"), dtype=float))
    if (wrong := np.flatnonzero((numbers < 1) | (numbers > size) | (numbers % 1 != 0))).size:
        raise InputError(
            f"Line {lines[wrong[0]]} must start with two whole numbers from 1 to {size}. Correct "
            "it, or the size in the header."
        )
    return numbers.astype(np.int32) - 1
