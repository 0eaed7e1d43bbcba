"""Decide whether a grid holds a matrix or an edge list, and read it."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from ...wording import count
from ..cells.column_names import is_header
from ..cells.rows import SAMPLE_ROWS, Grid, Row, read_columns, to_columns
from ..read_options import Options, option
from ..table import Report, Table, cells
from .declarations import check_count, declares_undirected, header_in_comments, konect_kind
from .header_row import Layout, find_layout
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
        if layout.names is None and options.header is None:
            table = _without_counts(table, layout.body[0], report)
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
    layout = find_layout(sample, grid.delimiter, options, report)
    if names and layout.names and not is_header(layout.names):
        layout = find_layout(sample, grid.delimiter, replace(options, header=False), report)
    if layout.names is None and is_konect:
        width = max(row.width for row in layout.body)
        return Layout([], (_KONECT_COLUMNS + [""] * width)[:width], layout.body, width)
    if layout.names is None and names:
        return Layout(layout.titles, names, layout.body, len(names))
    return layout


def _without_counts(table: Table, first: Row, report: Report) -> Table:
    """Skip a first line that gives the numbers of nodes and edges, as "4 5" or "4 4 5" does."""
    if not (
        2 <= first.width <= 3 and all(re.fullmatch("[0-9]{1,9}", cell) for cell in first.texts)
    ):
        return table
    *sizes, edges = map(int, first.texts)
    rows, is_short = len(table) - 1, first.width < len(table.columns)
    if len(set(sizes)) > 1 or not rows or (not is_short and (rows < 2 or rows != edges)):
        return table
    ends = [column[1:] for column in list(table.columns.values())[:2]]
    nodes = len({str(cell) for column in ends for cell in pd.unique(column)})
    if (rows == edges and nodes <= sizes[0]) or (
        len(first.cells) < len(table.columns)
        and (rows, nodes) in ((sizes[0], edges), (2 * edges, sizes[0]))
    ):
        unnamed = (
            f" Its edges name only {count(nodes, 'node')}."
            if rows == edges and nodes < sizes[0]
            else ""
        )
        report.notices.append(
            f"Skipped line {first.line}, which gives the numbers of nodes and edges.{unnamed} If "
            f"it is an edge, use {option('header', False)}."
        )
        return table.take(np.arange(1, len(table)))
    if len(first.cells) < len(table.columns) or (len(sizes) == 2 and rows == edges):
        report.notices.append(
            f"Line {first.line} was read as an edge, but may give the numbers of nodes and edges. "
            "If so, remove it, and check that nothing is missing: the file has "
            f"{count(rows, 'more row')}."
        )
    return table


def _separate_sides(table: Table, report: Report) -> None:
    """KONECT numbers each side of a two-mode network from 1, so equal ids are different nodes."""
    for name, side in (("source", "L"), ("target", "R")):
        if name in table.columns:
            table.columns[name] = cells(f"{side}{i}" if i != "" else i for i in table.columns[name])
    report.notices.append(
        "The network has two sides that are numbered apart, so labels got an L or an R in front."
    )
