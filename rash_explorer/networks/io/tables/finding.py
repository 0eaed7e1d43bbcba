"""Decide whether a grid holds a matrix or an edge list, and read it."""

from dataclasses import replace

from ..cells.column_names import is_header
from ..cells.rows import SAMPLE_ROWS, Grid, Row, read_columns, to_columns
from ..read_options import Options
from ..table import Report, Table, cells
from .declarations import check_count, declares_undirected, header_in_comments, konect_kind
from .header import Layout, find_layout
from .matrix import find_matrix

_KONECT_COLUMNS = ["source", "target", "weight", "time"]


def find_table(grid: Grid, options: Options, report: Report) -> Table:
    """Return the grid's ties, with what the lines above them say about their direction."""
    second_line = grid.rows[:2][-1].line
    comments = [comment for comment in grid.comments if comment[0] < second_line]
    konect = konect_kind(comments)
    names = header_in_comments(comments, grid) if options.header is None else None
    above = [text for _, text in comments]

    table = None if konect or names else find_matrix(grid.rows, options, report, grid.delimiter)
    if table is None:
        report.format = "edges"
        layout = _layout(grid, names, konect is not None, options, report)
        if grid.text is None or grid.delimiter is None:
            body = [*layout.body, *grid.rows[SAMPLE_ROWS:]]
            table = layout.table(*to_columns(body, layout.width))
        else:
            table = layout.table(
                *read_columns(
                    grid.text, layout.body[0].line, grid.delimiter, layout.width, layout.body
                )
            )
        above += layout.titles
        if layout.names is None and _is_size_line(layout.body[0], len(table)):
            report.notices.append(
                f"Line {layout.body[0].line} was read as an edge, but may give the size of the "
                "network. If so, put a # before it."
            )
        check_count(comments, len(table), report)

    table.delimiter, table.unit = grid.delimiter, grid.unit
    if konect == "bip":
        _separate_sides(table, report)
    if options.directed is None:
        table.undirected = konect != "asym" if konect else declares_undirected(above, report)
    return table


def _layout(
    grid: Grid, names: list[str] | None, is_konect: bool, options: Options, report: Report
) -> Layout:
    """Find the layout. Where no row names the columns, ``names`` from a comment do."""
    sample = grid.rows[:SAMPLE_ROWS]
    layout = find_layout(sample, options, report)
    if names and layout.names and not is_header(layout.names):
        layout = find_layout(sample, replace(options, header=False), report)
    if layout.names is None and is_konect:
        width = max(row.width for row in layout.body)
        return Layout([], (_KONECT_COLUMNS + [""] * width)[:width], layout.body, width)
    if layout.names is None and names:
        return Layout(layout.titles, names, layout.body, len(names))
    return layout


def _is_size_line(row: Row, rows: int) -> bool:
    """Spot "nodes nodes edges", which is left where a Matrix Market file lost its banner."""
    return rows > 2 and row.cells == [row.cells[0], row.cells[0], str(rows - 1)]


def _separate_sides(table: Table, report: Report) -> None:
    """KONECT numbers each side of a two-mode network from 1, so equal ids are different nodes."""
    for name, side in (("source", "L"), ("target", "R")):
        if name in table.columns:
            table.columns[name] = cells(f"{side}{i}" if i != "" else i for i in table.columns[name])
    report.notices.append(
        "The network has two sides that are numbered apart, so labels got an L or an R in front."
    )
