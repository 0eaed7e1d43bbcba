"""Excel workbooks. A formula counts as the value that Excel last saved for it."""

import io
import zipfile
from typing import Any

from ....errors import InputError, ignoring_warnings
from ...wording import quote, quote_some
from .. import size_limits as limits
from ..cells.column_names import is_header
from ..cells.rows import MOST_TITLE_ROWS, Grid, Row
from ..read_options import Options, option
from ..table import Report
from .comments import MARKS
from .xml_graph import parse_xml


def read_sheets(data: bytes) -> dict[str, list[Row]]:
    """Return the filled rows of every sheet that has any."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            for name in archive.namelist():
                if name.endswith((".xml", ".rels")):
                    parse_xml(archive.read(name))
        # openpyxl warns of styles and extensions, which have no bearing on the cells.
        with ignoring_warnings():
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = {sheet.title: _rows(sheet) for sheet in book.worksheets}
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged file
        raise InputError(
            f"The workbook is damaged ({error}). Open it in a spreadsheet and save it again."
        ) from error
    if not any(sheets.values()):
        raise InputError("The workbook is empty. Give one row for each edge: source, target, sign.")
    return {name: rows for name, rows in sheets.items() if rows}


def _rows(sheet: Any) -> list[Row]:
    sheet.reset_dimensions()  # some programs state a wrong size, and rows would be lost
    rows, total = [], 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        limits.at_most(number, 2**20, "row")
        limits.at_most(total := total + len(values), limits.MAX_CELLS, "cell")
        row = Row(number, [_cell(value) for value in values])
        if row.width:
            rows.append(Row(number, row.cells[: row.width]))
    width = max((len(row.cells) for row in rows), default=0)
    limits.at_most(width, limits.MAX_COLUMNS, "column")
    limits.at_most(width * len(rows), limits.MAX_CELLS, "cell")
    return [Row(row.line, row.cells + [""] * (width - len(row.cells))) for row in rows]


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return str(value)  # or it would be the same label as 1 or 0
    return "" if value is None else value.strip() if isinstance(value, str) else value


def has_edge_header(rows: list[Row]) -> bool:
    """Tell whether a sheet names a source and a target column."""
    return any(is_header(row.texts) for row in rows[:MOST_TITLE_ROWS])


def read_workbook(data: bytes, options: Options, report: Report) -> Grid:
    """Read the sheet that holds the network."""
    sheets = read_sheets(data)
    report.is_workbook = True
    report.sheet = _choose(sheets, options, report)
    remarks = [row for row in sheets[report.sheet] if _is_remark(row, options)]
    rows = [row for row in sheets[report.sheet] if not _is_remark(row, options)] or remarks
    return Grid(rows, [(row.line, str(row.cells[0])) for row in remarks], unit="row")


def _is_remark(row: Row, options: Options) -> bool:
    marks = MARKS if options.comment is None else options.comment
    return row.width == 1 and str(row.cells[0]).startswith(tuple(marks))


def _choose(sheets: dict[str, list[Row]], options: Options, report: Report) -> str:
    names = list(sheets)
    if options.sheet is not None:
        if found := [name for name in names if name.casefold() == options.sheet.casefold()]:
            return found[0]
        raise InputError(
            f"There is no filled sheet {quote(options.sheet)}. Choose from {quote_some(names)}."
        )
    if (chosen := report.layers.choose(names)) is not None:
        return names[chosen]
    likely = [name for name in names if has_edge_header(sheets[name])] or [
        name for name in names if len(sheets[name]) > 1 and len(sheets[name][0].cells) > 2
    ]
    if len(likely) != 1:
        raise InputError(
            f"The workbook has sheets {quote_some(names)}. Say which holds the network, with "
            f"{option('sheet', tuple(likely or names)[:8])}."
        )
    others = [name for name in names if name != likely[0]]
    report.notices.append(
        f"Read the sheet {quote(likely[0])}, and not {quote_some(others)}. To read another, use "
        f"{option('sheet')}."
    )
    return likely[0]
