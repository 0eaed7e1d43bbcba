"""Edge lists and matrices in text: CSV, TSV, whitespace, SNAP, KONECT and Gephi."""

import re
from collections.abc import Iterator
from itertools import islice

from ....errors import InputError
from ..cells.column_names import is_header
from ..cells.rows import BLANKS, SAMPLE_ROWS, Comment, Grid, Row, lines_of, rows_of, split, usual
from ..cells.values import is_value
from ..read_options import Options
from ..table import Report
from .comments import has_marked_targets, like_rows, report_like_rows, strip_comments

_SNIFFED_LINES, _SNIFFED_CHARACTERS = 100, 300_000
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t]*(?=\n)', re.IGNORECASE)


def prepare(text: str, options: Options, report: Report) -> tuple[str, str, list[Comment]]:
    """Return the text with its comments blanked, the delimiter, and the comments."""
    delimiter = options.delimiter
    if hint := _EXCEL_HINT.match(text):
        text, delimiter = text[hint.end() :], delimiter or (hint[1] if hint[1].isascii() else None)
    bare, comments = strip_comments(text, options.comment)
    delimiter = delimiter or _find_delimiter(text if not bare or bare.isspace() else bare)
    if options.comment is None and (doubtful := like_rows(comments, delimiter)):
        if has_marked_targets("\n".join([bare, *(row for _, row in doubtful)]), delimiter):
            keep = frozenset(line for line, _ in doubtful)
            bare, comments = strip_comments(text, None, keep)
        else:
            report_like_rows(doubtful, report)
    if options.comment != "" and "#" in bare:
        # A remark after the last cell. Other delimiters leave "Team # 1" in one piece.
        remark = r"[ \t]# .*" if delimiter == BLANKS else rf" # [^{re.escape(delimiter)}\n]*$"
        quoted_or_remark = re.compile(rf'("[^"\n]*")|{remark}', re.MULTILINE)
        bare = quoted_or_remark.sub(lambda match: match[1] or "", bare)
    return bare, delimiter, comments


def read_delimited(text: str, options: Options, report: Report) -> Grid:
    """Split the first rows into cells."""
    text, delimiter, comments = prepare(text, options, report)
    sample, is_whole = _sample(rows_of(lines_of(text), delimiter))
    if not sample:
        raise InputError("The file has no rows. Give one line for each edge: source, target, sign.")
    return Grid(sample, comments, delimiter, None if is_whole else text)


def _sample(rows: Iterator[Row]) -> tuple[list[Row], bool]:
    """Take enough rows to hold a square matrix whole, and tell whether they are all there are."""
    sample = list(islice(rows, SAMPLE_ROWS))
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
