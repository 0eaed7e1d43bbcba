"""Where an edge list starts, beneath any title, and whether it has a header."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ....errors import InputError
from ...wording import count, quote
from ..cells.column_names import WEAK_ENDS, is_header, names_both_ends, role_of, squash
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
        return Table(named, named=self.names is not None, locate=numbered(lines))


def find_layout(rows: Sequence[Row], options: Options, report: Report) -> Layout:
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
    elif not has_header and _is_column_numbers(rows[start:]):
        raise InputError(
            f"Line {rows[start].line} could be an edge, or a header that numbers the columns. "
            f"Say which, with {option('header', True)} or {option('header', False)}."
        )
    titles = [" ".join(row.texts).strip() for row in rows[:start]]
    if titles and (not has_header or any(sum(map(is_value, row.cells)) > 1 for row in top[:start])):
        report.notices.append(
            f"Skipped {count(start, 'line')} above the table, starting with {quote(titles[0])}."
        )
    if not has_header:
        body = rows[start:]
        return Layout(titles, None, body, _headerless_width(body))
    return _with_header(titles, rows[start], rows[start + 1 :])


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
        if enough and values >= words and (values or len(row.cells) >= width):
            above = rows[start - 1] if start else None
            if above and above.width >= max(min(width, 3), width - 1):
                return start - 1, True
            return start, not numeric and _names_something(row.texts)
    return 0, _names_something(rows[0].texts)


def _names_something(names: list[str]) -> bool:
    return any(
        role_of(name[:40])[0] and len(name) > 1 and squash(name) not in WEAK_ENDS
        for name in names
        if not is_value(name)
    )


def _is_column_numbers(rows: Sequence[Row]) -> bool:
    """Spot the 0,1,2 that pandas writes above unnamed columns, where no other row is like it."""
    first = [cell for cell in rows[0].texts if cell]
    if len(first) < 3 or first != [str(i) for i in range(len(first))] or len(rows) < 2:
        return False
    column = rows[0].texts.index("2")
    thirds = {tidy(cell).lstrip("+-") for row in rows[1:] for cell in row.cells[column:][:1]}
    strong = any(third[:1] in "23456789" and third for third in thirds)
    return not strong or not all(
        is_value(row.cells[column - 2]) for row in rows[1:] if row.width > 2
    )


def _headerless_width(body: Sequence[Row]) -> int:
    """Return the usual width, so that a name split in two by the separator is caught."""
    width = usual([len(row.cells) for row in body])
    return max(width, min(max(row.width for row in body), 3))


def _with_header(titles: list[str], header: Row, body: Sequence[Row]) -> Layout:
    names = [str(cell) for cell in header.cells]
    # R writes a first column of row names, and no name for it.
    numbered_rows = all(
        row.width == len(names) + 1 and str(row.cells[0]) == str(i) for i, row in enumerate(body, 1)
    )
    # Digits alone in the last cell may be the tail of a decimal comma, as in 1,2,-0,5.
    if len(body) > 1 and numbered_rows and not all(str(r.cells[-1]).isdigit() for r in body):
        names.insert(0, "")
    return Layout(titles, names, body, len(names))
