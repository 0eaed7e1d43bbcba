"""Where an edge list starts, beneath any title, and whether it has a header."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ....errors import InputError
from ...wording import count, quote
from ..cells.column_names import (
    WEAK_ENDS,
    is_counting,
    is_header,
    is_placeholder,
    names_both_ends,
    role_of,
    squash,
)
from ..cells.rows import MOST_TITLE_ROWS, Row, usual
from ..cells.values import MISSING, is_value, tidy
from ..read_options import Options, option
from ..table import Cells, Report, Table, distinct_names, numbered


@dataclass
class Layout:
    """The rows above the data, the names of the columns if any, and their number."""

    titles: list[str]
    names: list[str] | None
    body: Sequence[Row]
    width: int

    def table(self, columns: list[Cells], lines: Sequence[int]) -> Table:
        """Name the columns. Empty ones with no name, such as a sheet's margin, are dropped."""
        given = self.names or [""] * self.width
        named = {
            name: column
            for name, own, column in zip(distinct_names(given), given, columns, strict=True)
            if own or column.dtype != object or any(str(cell).strip() for cell in column)
        }
        if self.names and is_placeholder(self.names[given[0] == "" :]):
            index = next(iter(named)) if given[0] == "" and len(named) == self.width else None
            return Table(named, named=False, index=index, locate=numbered(lines))
        return Table(named, named=self.names is not None, locate=numbered(lines))


def find_layout(
    rows: Sequence[Row], delimiter: str | None, options: Options, report: Report
) -> Layout:
    """Work out the layout from the first rows of a file."""
    top = rows[:MOST_TITLE_ROWS]
    signs = {tidy(key) for key in options.signs or ()}
    start, has_header = _first_row_by_content(rows, signs)
    if options.header is not False:
        wanted = {tidy(name) for name in (options.source, options.target) if isinstance(name, str)}
        wanted = {name for name in wanted if not name.isdigit()}
        width = usual([row.width for row in rows])
        headers = [
            i
            for i, row in enumerate(top)
            if (is_header(row.texts) or (wanted and wanted <= set(map(tidy, row.texts))))
            # Further down, a row like "P1,P2" is an edge, unless it names the columns outright.
            and (i <= start or (names_both_ends(row.texts) and row.width >= width))
        ]
        if headers and not _all_edges(rows[start : headers[0]], signs):
            # A title may name both ends too. Any header after the first rows is a repeat.
            full = [i for i in headers if top[i].width >= width and i + 1 not in headers]
            start, has_header = (full or headers[-1:])[0], True
    if options.header is not None:
        has_header = options.header
    elif not has_header:
        has_header = _numbers_the_columns(rows[start:], delimiter)
    titles = [" ".join(row.texts).strip() for row in rows[:start]]
    if titles and (not has_header or any(sum(map(is_value, row.cells)) > 1 for row in top[:start])):
        report.notices.append(
            f"Skipped {count(start, 'line')} above the table, starting with {quote(titles[0])}."
        )
    if not has_header:
        body = rows[start:]
        return Layout(titles, None, body, _headerless_width(body))
    return _with_header(titles, rows[start], rows[start + 1 :], delimiter)


def _all_edges(rows: Sequence[Row], signs: set[str]) -> bool:
    return len(rows) > 1 and all(
        row.width >= 3 and any(_is_value(cell, signs) for cell in row.cells[2:]) for row in rows
    )


def _is_value(cell: Any, signs: set[str]) -> bool:
    return is_value(cell) or tidy(cell) in signs


def _first_row_by_content(rows: Sequence[Row], signs: set[str]) -> tuple[int, bool]:
    """Find the first row that has numbers or signs where the later rows do."""
    later = rows[len(rows) // 2 :][-50:]
    width = usual([row.width for row in later])
    numeric = []
    for i in range(min(max(row.width for row in later), 50)):
        filled = [c for row in later for c in row.cells[i : i + 1] if tidy(c) not in MISSING]
        if 2 * sum(_is_value(cell, signs) for cell in filled) > len(filled):
            numeric.append(i)
    for start, row in enumerate(rows[:MOST_TITLE_ROWS]):
        present = [row.cells[i] for i in numeric if i < len(row.cells)]
        values = sum(_is_value(cell, signs) for cell in present)
        words = sum(tidy(cell) not in MISSING for cell in present) - values
        enough = sum(cell != "" for cell in row.cells) >= min(width, 2)
        if enough and (
            _is_edge(row, rows[start + 1 :], width)
            or (values >= words and (values or len(row.cells) >= width))
        ):
            above = rows[start - 1] if start else None
            if above and above.width >= max(min(width, 3), width - 1):
                return start - 1, True
            return start, not numeric and _names_something(row.texts)
    return 0, _names_something(rows[0].texts)


def _is_edge(row: Row, below: Sequence[Row], width: int) -> bool:
    """Spot an edge with an unknown word for its sign, by a label that later rows have too."""
    if row.width != width or _names_something(row.texts) or is_placeholder(row.texts):
        return False
    shortest = 2 if any(role_of(cell[:40])[0] for cell in row.texts) else 1  # as in "a,b,w"
    labels = {cell for cell in row.texts[:3] if len(cell) >= shortest and not is_value(cell)}
    return any(labels.intersection(other.texts) for other in below if other.texts != row.texts)


def _names_something(names: list[str]) -> bool:
    return any(
        role_of(name[:40])[0] and len(name) > 1 and squash(name) not in WEAK_ENDS
        for name in names
        if not is_value(name)
    )


def _numbers_the_columns(rows: Sequence[Row], delimiter: str | None) -> bool:
    """Spot the 0,1,2 that pandas writes above unnamed columns, which could also be an edge."""
    first = rows[0].texts
    has_index = first[0] == ""
    if has_index and len(rows) > 2 and is_counting([str(row.cells[0]) for row in rows[1:]]):
        return True  # only a header has an empty cell above the numbers of the rows
    if len(first) < 3 or len(rows) < 2 or not is_placeholder(first[has_index:]):
        return False
    below = [row.texts for row in rows[1:] if row.width >= len(first)]
    if has_index or not all(is_value(row[0]) for row in below):
        return True
    if below and delimiter == "," and all("." in row[2] for row in below):
        return True  # as an edge, it would have been written 0,1,2.0
    is_strong = any(re.match("[2-9]", tidy(row[2]).lstrip("+-")) for row in below)
    if is_strong and delimiter != ",":
        return False
    raise InputError(
        f"Line {rows[0].line} could be an edge, or a header that numbers the columns. Say which, "
        f"with {option('header', True)} or {option('header', False)}."
    )


def _headerless_width(body: Sequence[Row]) -> int:
    """Return the usual width, so that a name split in two by the separator is caught."""
    width = usual([len(row.cells) for row in body])
    return max(width, min(max(row.width for row in body), 3))


def _with_header(
    titles: list[str], header: Row, body: Sequence[Row], delimiter: str | None
) -> Layout:
    names = [str(cell) for cell in header.cells]
    # R writes a first column of row names, and no name for it.
    is_wider = bool(body) and all(row.width == len(names) + 1 for row in body)
    firsts = [str(row.cells[0]) for row in body]
    has_row_names = is_wider and all(map(str.isdigit, firsts)) and len(set(firsts)) == len(firsts)
    # Digits alone in the last cell may be the tail of a decimal comma, as in 1,2,-0,5.
    may_be_split = delimiter == "," and all(str(row.cells[-1]).isdigit() for row in body)
    if has_row_names and not may_be_split and (is_counting(firsts) or len(body) > 2):
        names.insert(0, "")
    return Layout(titles, names, body, len(names))
