"""Pajek networks.

NetworkX's parser is not used: it cannot keep ``*Arcs`` and ``*Edges`` apart in one file.
"""

import re

from ....errors import InputError
from ...wording import count, quote
from .. import size_limits as limits
from ..cells.rows import BLANKS, lines_of, split
from ..cells.values import is_value
from ..read_options import Options
from ..table import Report, Table
from .graph_builder import GraphBuilder

_EDGE_SECTIONS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")


def read_pajek(text: str, options: Options, report: Report) -> Table:
    """Read the vertices, and every section of arcs and edges. A missing weight is 1."""
    graph = GraphBuilder()
    section, relation, size, rows = "", {}, 0, 0
    for line, content in enumerate(lines_of(text), 1):
        words = split(content.strip(), BLANKS)
        if not words or words[0].startswith(("%", "#")):
            continue
        if words[0].startswith("*"):
            _check_matrix(section, rows, size)
            keyword, rows = words[0].lower(), 0
            relation = {"relation": words[2]} if words[2:] and words[1].startswith(":") else {}
            if keyword == "*vertices" and section not in ("*partition", "*vector", "*permutation"):
                size = _start(graph, words, line)
            elif keyword == "*vertices":
                continue
            section = keyword
        elif section == "*vertices":
            graph.node(_vertex(words[0], size, line), line, {"label": "".join(words[1:2])})
        elif section in _EDGE_SECTIONS:
            rows += 1
            for source, target, values in _edges(section, words, rows, size, line):
                ends = _vertex(source, size, line), _vertex(target, size, line)
                graph.edge(*ends, line, relation | values, section.startswith("*edges"))
        elif not re.fullmatch(r"\*(network|partition|vector|permutation|cluster)|", section):
            raise InputError(
                f"Line {line} is in a section {quote(section)}, which cannot be read. Use *Arcs, "
                "*Edges or *Matrix."
            )
    _check_matrix(section, rows, size)
    return graph.table(report, names=("label",))


def _start(graph: GraphBuilder, words: list[str], line: int) -> int:
    if graph.positions:
        raise InputError(f"Line {line} starts a second network. Save each in a file of its own.")
    if not re.fullmatch("[0-9]{1,18}", "".join(words[1:2])):
        raise InputError(f"Line {line} must give the number of vertices, as in '*Vertices 16'.")
    limits.at_most(size := int(words[1]), limits.MAX_NODES, "node")
    graph.positions.update((str(i + 1), i) for i in range(size))
    return size


def _vertex(word: str, size: int, line: int) -> int:
    if re.fullmatch("[0-9]{1,18}", word) and 1 <= int(word) <= size:
        return int(word)
    raise InputError(
        f"Line {line} refers to vertex {quote(word)}, but *Vertices numbers them from 1 to "
        f"{size}. Correct one or the other."
    )


def _edges(
    section: str, words: list[str], row: int, size: int, line: int
) -> list[tuple[str, str, dict[str, str]]]:
    if section == "*matrix":
        if len(words) != size:
            raise InputError(
                f"Line {line} has {count(len(words), 'value')}, but there are {size} vertices. "
                "Give each row of the matrix one line."
            )
        filled = [(i, word) for i, word in enumerate(words, 1) if not re.fullmatch(r"0\.?0*", word)]
        return [(str(row), str(i), {"weight": word}) for i, word in filled]
    if section.endswith("list"):
        # In a list, a minus before the neighbour marks a negative tie.
        return [
            (words[0], word.removeprefix("-"), {"weight": "-1" if word[:1] == "-" else "1"})
            for word in words[1:]
        ]
    source, target, *rest = [*words, ""] if len(words) < 2 else words
    has_weight = bool(rest) and (is_value(rest[0]) or (len(rest) % 2 == 1 and rest[0][:1] != "["))
    values = {"weight": rest.pop(0) if has_weight else "1"}
    # The other single letters are Pajek's drawing options. Its "w" is a line's width.
    for key, value in zip(rest[::2], rest[1::2], strict=False):
        if key == "l" or len(key) > 2:
            values["label" if key == "l" else key] = value
    return [(source, target, values)]


def _check_matrix(section: str, rows: int, size: int) -> None:
    if section == "*matrix" and rows != size:
        raise InputError(
            f"The matrix has {count(rows, 'row')}, but there are {size} vertices. If the file was "
            "cut short, get a fresh copy."
        )
