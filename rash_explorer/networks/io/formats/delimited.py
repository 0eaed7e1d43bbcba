"""Edge lists and matrices in text: CSV, TSV, whitespace, SNAP, KONECT and Gephi."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from ....errors import InputError
from ..read_options import Options
from ..table import Report, Table, cells
from ..tables import comments as notes
from ..tables.header import Layout, find_layout, is_header, usual
from ..tables.matrix import find_matrix
from ..tables.rows import BLANKS, Row, lines_of, read_columns, rows_of, split, to_columns
from ..tables.values import is_value

_SAMPLE_ROWS = 300
_SNIFFED_LINES, _SNIFFED_CHARACTERS = 100, 300_000
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t]*(?=\n)', re.IGNORECASE)
_KONECT_COLUMNS = ["source", "target", "weight", "time"]


def prepare(text: str, options: Options, report: Report) -> tuple[str, str, list[notes.Comment]]:
    """Return the text with its comments blanked, the delimiter, and the comments."""
    delimiter = options.delimiter
    if hint := _EXCEL_HINT.match(text):
        text, delimiter = text[hint.end() :], delimiter or (hint[1] if hint[1].isascii() else None)
    bare, comments = notes.strip_comments(text, options.comment)
    delimiter = delimiter or _find_delimiter(text if not bare or bare.isspace() else bare)
    if options.comment is None and (doubtful := notes.like_rows(comments, delimiter)):
        if notes.has_marked_targets("\n".join([bare, *(row for _, row in doubtful)]), delimiter):
            keep = frozenset(line for line, _ in doubtful)
            bare, comments = notes.strip_comments(text, None, keep)
        else:
            notes.report_like_rows(doubtful, report)
    if options.comment != "" and "#" in bare:
        # A remark after the last cell. Other delimiters leave "Team # 1" in one piece.
        remark = r"[ \t]# .*" if delimiter == BLANKS else rf" # [^{re.escape(delimiter)}\n]*$"
        quoted_or_remark = re.compile(rf'("[^"\n]*")|{remark}', re.MULTILINE)
        bare = quoted_or_remark.sub(lambda match: match[1] or "", bare)
    return bare, delimiter, comments


def read_delimited(text: str, options: Options, report: Report) -> Table:
    """Read an edge list, or a matrix if that is what the text holds."""
    text, delimiter, comments = prepare(text, options, report)
    rows = rows_of(lines_of(text), delimiter)
    sample, is_whole = _sample(rows)
    if not sample:
        raise InputError("The file has no rows. Give one line for each edge: source, target, sign.")
    comments = [
        comment for comment in comments if comment[0] < sample[min(1, len(sample) - 1)].line
    ]
    konect = notes.konect_kind(comments)
    names = _header_in_comments(comments, sample, delimiter) if options.header is None else None
    titles: list[str] = []

    table = None if konect or names else find_matrix(sample, options, report, delimiter)
    if table is None:
        report.format = "edges"
        layout = find_layout(sample, options, report)
        if names and layout.names and not is_header(layout.names):
            layout = find_layout(sample, replace(options, header=False), report)
        if layout.names is None and konect:
            width = max(row.width for row in layout.body)
            layout = Layout([], (_KONECT_COLUMNS + [""] * width)[:width], layout.body, width)
        elif layout.names is None and names:
            layout = Layout(layout.titles, names, layout.body, len(names))
        if is_whole:
            columns, lines = to_columns(layout.body, layout.width)
        else:
            first = layout.body[0].line
            columns, lines = read_columns(text, first, delimiter, layout.width, layout.body)
        table, titles = layout.table(columns, lines), layout.titles
        table.delimiter = delimiter
        if layout.names is None and _is_size_line(layout.body[0], len(table)):
            report.notices.append(
                f"Line {layout.body[0].line} was read as an edge, but may give the size of the "
                "network. If so, put a # before it."
            )
        notes.check_count(comments, len(table), report)

    if konect == "bip":
        _separate_sides(table, report)
    if options.directed is None:
        above = [*(text for _, text in comments), *titles]
        table.undirected = konect != "asym" and (
            bool(konect) or notes.declares_undirected(above, report)
        )
    return table


def _is_size_line(row: Row, rows: int) -> bool:
    """Spot "nodes nodes edges", which is left where a Matrix Market file lost its banner."""
    return rows > 2 and row.cells == [row.cells[0], row.cells[0], str(rows - 1)]


def _sample(rows: Iterator[Row]) -> tuple[list[Row], bool]:
    """Take enough rows to hold a square matrix whole, and tell whether they are all there are."""
    sample = list(islice(rows, _SAMPLE_ROWS))
    width = max((row.width for row in sample), default=0)
    sample.extend(islice(rows, width))
    return sample, next(rows, None) is None


def _find_delimiter(text: str) -> str:
    lines, size = [], 0
    for line in lines_of(text):
        if line.strip(' \t\n,;|"'):
            lines.append(line[:_SNIFFED_CHARACTERS].rstrip("\n"))
            size += len(line)
        if len(lines) >= _SNIFFED_LINES or size > _SNIFFED_CHARACTERS:
            break
    if not lines:
        return ","
    rows = {mark: [split(line, mark) for line in lines] for mark in ("\t", ";", "|", ",", BLANKS)}

    def fitness(mark: str) -> tuple[bool, ...]:
        width = usual([len(row) for row in rows[mark]])
        named = any(len(row) >= 2 and is_header(row) for row in rows[mark][:40])
        return named and width >= 2, width >= 3, width >= 2, named

    def regularity(mark: str) -> int:
        widths = [len(row) for row in rows[mark]]
        return widths.count(usual(widths))

    # Of equally fit marks the first wins: commas occur inside cells far more than tabs do.
    best = max("\t;|,", key=fitness)
    if not any(fitness(best)):
        return BLANKS
    if best == "\t":
        aligned = regularity(BLANKS) > regularity(best) and fitness(BLANKS) >= fitness(best)
        return BLANKS if aligned or fitness(BLANKS) > fitness(best) else best
    later = [cell for row in rows[BLANKS][len(lines) // 2 :] for cell in row if best in cell]
    decimal_commas = best == "," and all(map(is_value, later)) and fitness(BLANKS)[1]
    return BLANKS if decimal_commas or (fitness(BLANKS) > fitness(best) and not later) else best


def _header_in_comments(
    comments: Sequence[notes.Comment], sample: Sequence[Row], delimiter: str
) -> list[str] | None:
    """Find column names in a comment, where SNAP and NumPy put them."""
    width = usual([len(row.cells) for row in sample])
    for _, comment in reversed(comments):
        text = re.sub(r"^[#%/]+ *(?i:(columns|fields|format): *)?", "", comment)
        for mark in (delimiter, ",", BLANKS):
            for names in (found := split(text, mark), [name for name in found if name]):
                if len(names) == width and is_header(names):
                    return names
    return None


def _separate_sides(table: Table, report: Report) -> None:
    """KONECT numbers each side of a two-mode network from 1, so equal ids are different nodes."""
    for name, side in (("source", "L"), ("target", "R")):
        if name in table.columns:
            table.columns[name] = cells(f"{side}{i}" if i != "" else i for i in table.columns[name])
    report.notices.append(
        "The network has two sides that are numbered apart, so labels got an L or an R in front."
    )
