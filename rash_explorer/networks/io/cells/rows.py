"""Split delimited text into cells: line by line for a sample, and with pandas for the bulk."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ....errors import InputError
from ...wording import count
from .. import size_limits as limits
from ..read_options import option
from ..table import Cells, cells

BLANKS = " "  # as a delimiter: any run of spaces and tabs
_WORD = re.compile(r'"((?:[^"]|"")*)"(?=[ \t]|$)|([^ \t\n]+)')
_INTEGER = re.compile(r"-?[0-9]{1,18}")
_CHUNK = 2**22
MOST_TITLE_ROWS = 40
SAMPLE_ROWS = 300  # enough to tell a table's layout
Comment = tuple[int, str]  # a line's number, and its text with the mark


class Row(NamedTuple):
    """The cells of a line of text or of a row in a sheet."""

    line: int
    cells: list[Any]

    @property
    def width(self) -> int:
        """The number of cells up to the last that is filled."""
        width = len(self.cells)
        while width and self.cells[width - 1] == "":
            width -= 1
        return width

    @property
    def texts(self) -> list[str]:
        """The cells as text, without the empty ones at the end."""
        return [str(cell) for cell in self.cells[: self.width]]


@dataclass
class Grid:
    """Rows of cells from a text or a sheet, in which the table is yet to be found.

    ``comments`` are the lines that were set aside as such. If ``rows`` are only the first of a
    long ``text``, the rest is split once the layout is known, which is much quicker.
    """

    rows: list[Row]
    comments: list[Comment]
    delimiter: str | None = None
    text: str | None = None
    unit: str = "line"


def lines_of(text: str, start: int = 0) -> Iterator[str]:
    """Yield lines with their ends, without copying the whole text."""
    while start < len(text):
        end = text.find("\n", start) + 1 or len(text)
        yield text[start:end]
        start = end


def split(line: str, delimiter: str) -> list[str]:
    """Split a single line."""
    if '"' not in line and delimiter != BLANKS:
        return [cell.strip() for cell in line.split(delimiter)]
    if delimiter == BLANKS:
        return [bare or quoted.replace('""', '"') for quoted, bare in _WORD.findall(line)]
    try:
        found = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return [line]
    return [cell.strip() for cell in found]


def rows_of(lines: Iterable[str], delimiter: str, first_line: int = 1) -> Iterator[Row]:
    """Yield the rows that are not blank. A quoted cell may span lines."""
    lines, number = iter(lines), first_line - 1
    for line in lines:
        number += 1
        limits.at_most(len(line), limits.MAX_LINE, "character", " on one line")
        row = Row(number, split(line, delimiter))
        if delimiter != BLANKS and '"' in line and _ends_in_quotes(line, delimiter):
            found, extra = _spanning(line, lines, delimiter, number)
            row, number = Row(number, found), number + extra
        limits.at_most(len(row.cells), limits.MAX_COLUMNS, "column")
        if row.width:
            yield row


def _ends_in_quotes(line: str, delimiter: str) -> bool:
    reader = csv.reader([line, ""], delimiter=delimiter, skipinitialspace=True)
    try:
        next(reader)
    except csv.Error:
        return True
    return reader.line_num > 1


def _spanning(line: str, rest: Iterator[str], delimiter: str, number: int) -> tuple[list[str], int]:
    """Read a row of several lines strictly, so that a stray quote cannot swallow other rows."""
    lines = (one for part in ([line], rest) for one in part)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        return [cell.strip() for cell in next(reader)], reader.line_num - 1
    except csv.Error:
        raise InputError(
            f'Line {number} opens a quotation mark (") that is not closed where its cell ends. '
            "Close it or remove it."
        ) from None


def to_columns(rows: Iterable[Row], width: int) -> tuple[list[Cells], Sequence[int]]:
    """Return ``width`` columns, and each row's line. A short row is filled with empty cells."""
    lines, kept = [], []
    for row in rows:
        if row.width > width:
            raise InputError(
                f"Line {row.line} has {count(row.width, 'cell')}, but the table has "
                f"{count(width, 'column')}. Put quotes around a cell that holds the separator, or "
                f"name the separator with {option('delimiter')}. Labels that have spaces are "
                "safest in CSV or GraphML."
            )
        lines.append(row.line)
        kept.append(row.cells[:width])
        limits.at_most(len(kept) * width, limits.MAX_CELLS, "cell")
    columns = [cells(column)[1:] for column in zip_longest([""] * width, *kept, fillvalue="")]
    return columns, lines


def read_columns(
    text: str, first_line: int, delimiter: str, width: int, sample: Sequence[Row]
) -> tuple[list[Cells], Sequence[int]]:
    """Do what `to_columns` does for the text from ``first_line`` on, but quickly."""
    start = 0
    for _ in range(first_line - 1):
        start = text.find("\n", start) + 1 or len(text)
    raw_width = max([width, *(len(row.cells) for row in sample)])
    integers = [
        all(i < len(row.cells) and _INTEGER.fullmatch(row.cells[i]) for row in sample)
        for i in range(raw_width)
    ]
    chunks, offset, total = [], start, 0
    while offset < len(text):
        end = text.find("\n", offset + _CHUNK // max(raw_width // 8, 1)) + 1 or len(text)
        chunk = _read_chunk(text[offset:end].encode(), delimiter, integers)
        if chunk is None or any((column != "").any() for column in chunk[width:]):
            return to_columns(rows_of(lines_of(text, start), delimiter, first_line), width)
        chunks.append(chunk[:width])
        offset, total = end, total + len(chunk[0])
        limits.at_most(total * width, limits.MAX_CELLS, "cell")
    columns = [np.concatenate(parts) for parts in zip(*chunks, strict=True)]
    return columns or [cells(())] * width, range(first_line, first_line + total)


def _read_chunk(data: bytes, delimiter: str, integers: list[bool]) -> list[Cells] | None:
    """Return one row for each line, or None if the lines are too irregular for that."""
    data = data if data.endswith(b"\n") else data + b"\n"
    codes = np.frombuffer(data, dtype=np.uint8)
    if any(integers) and _has_padded_number(data, codes, delimiter):
        integers = [False] * len(integers)
    # A first row of our own fixes the width, so that pandas refuses any wider row.
    first = delimiter.join("0" * len(integers)).encode() + b"\n"
    try:
        frame = pd.read_csv(
            io.BytesIO(first + data),
            sep=r"\s+" if delimiter == BLANKS else delimiter,
            header=None,
            dtype={i: object for i, integer in enumerate(integers) if not integer},
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            low_memory=False,
        )
    except (ValueError, OverflowError):
        return None
    if frame.shape != (np.count_nonzero(codes == ord("\n")) + 1, len(integers)):
        return None
    if any(want and got != np.int64 for want, got in zip(integers, frame.dtypes, strict=True)):
        return _read_chunk(data, delimiter, [False] * len(integers))
    return [frame[i].to_numpy()[1:] for i in frame.columns]


def _has_padded_number(data: bytes, codes: Cells, delimiter: str) -> bool:
    """Look for cells such as 007, +7 and -0, which pandas would turn into other labels."""
    # Blanks, quotes, the comma and the minus all come before the point in ASCII.
    opens_cell = codes[:-1] < ord(".")
    if delimiter >= ".":
        opens_cell |= codes[:-1] == ord(delimiter)
    zeros = np.flatnonzero(np.r_[True, opens_cell] & (codes == ord("0")))
    before, after = codes[zeros - 1], codes[zeros + 1]
    is_digit = (after >= ord("0")) & (after <= ord("9"))
    return b"+" in data or bool((is_digit | ((before == ord("-")) & (after != ord(".")))).any())


def usual(values: Sequence[int]) -> int:
    """Return the most common value, and of equally common ones the latest."""
    return Counter(reversed(values)).most_common(1)[0][0]
