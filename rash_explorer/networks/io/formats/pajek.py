"""Pajek networks and projects.

NetworkX's parser is not used: it cannot keep ``*Arcs`` and ``*Edges`` apart in one file.
"""

import re
from typing import Any

from ....errors import InputError
from ...wording import count, quote
from .. import size_limits as limits
from ..cells.rows import BLANKS, lines_of, split
from ..cells.values import is_value
from ..read_options import Options
from ..table import RELATION, Report, Table, cells, distinct_names
from .graph_builder import GraphBuilder, choose_graph

_TIES = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")
# These hold a value for each vertex, beneath a *Vertices line of their own.
_EXTRAS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_RELATION = re.compile(r'\*\w+\s*(?::\s*(\d{1,9})\s*"?|")([^"]*)')
# What may follow a vertex's label to say how it is drawn: coordinates, a shape, and options.
_DRAWING = re.compile(
    r"([+-]?[\d.,]+(e[+-]?\d+)? )*((ellipse|box|diamond|triangle|cross|empty|house|man|woman) )?"
    r"((\w{1,2}|[xy]_fact|s_size|l?phi|fos|font|shape) \S+ )*",
    re.IGNORECASE,
)
_ROW_RELATION = re.compile(r"(\d{1,9})\s*:\s*")
_TIME_MARKS = re.compile(r'\[([\d\s,*.-]*)\](?=[^"]*("[^"]*"[^"]*)*$)')  # outside quotes


class _Network(GraphBuilder):
    """One network of the file, read line by line."""

    def __init__(self, name: str, words: list[str], line: int) -> None:
        if not re.fullmatch("[0-9]{1,18}", "".join(words[1:2])):
            raise InputError(f"Line {line} must give the number of vertices, as in '*Vertices 16'.")
        limits.at_most(size := int(words[1]), limits.MAX_NODES, "node")
        super().__init__(name, size)
        # In a two-mode network, a matrix has rows for the first mode and columns for the second.
        self.first_mode = int(words[2]) if re.fullmatch("[0-9]{1,18}", "".join(words[2:3])) else 0
        self.shape = (self.first_mode or size, size - self.first_mode)
        self.relations: dict[int, str] = {}
        self.section, self.relation, self.rows = "*vertices", 0, 0

    def begin(self, section: str, content: str = "") -> None:
        if (
            self.section == "*matrix"
            and self.rows != self.shape[0]
            and (self.rows or not self.relation)
        ):
            raise InputError(
                f"The matrix has {count(self.rows, 'row')}, but needs {self.shape[0]}. If the file "
                "was cut short, get a fresh copy."
            )
        self.section, self.relation, self.rows = section, 0, 0
        if named := _RELATION.match(content):
            self.relation = int(named[1] or max(self.relations, default=0) + 1)
            self.relations[self.relation] = named[2].strip() or self.relations.get(
                self.relation, ""
            )

    def read(self, content: str, line: int) -> None:
        values: dict[str, Any] = {}
        if "[" in content and len(content) < 10_000 and (marks := _TIME_MARKS.search(content)):
            content = content[: marks.start()] + content[marks.end() :]
            self.ignored.setdefault(
                "time marks, except that a tie's time is when it last began", line
            )
            if starts := re.findall(r"(?:^|,)\s*(\d+(?:\.\d+)?)", marks[1]):
                values["time"] = max(starts, key=float)
        if self.section == "*vertices":
            identity, *rest = split(content, BLANKS)
            self.node(identity, line, {"label": rest[0]} if rest else {})
            if not _DRAWING.fullmatch("".join(f"{word} " for word in rest[1:40])):
                self.ignored.setdefault(
                    "what follows a vertex's label: put a label that has spaces in quotes",
                    line,
                )
            return
        relation = self.relation
        if own := _ROW_RELATION.match(content):
            relation, content = int(own[1]), content[own.end() :]
            self.relations.setdefault(relation, "")
        if relation in self.relations:
            values[RELATION] = relation
        self.rows += 1
        undirected = self.section.startswith("*edges") or (
            self.section == "*matrix" and self.first_mode > 0
        )
        for source, target, more in self._ties(split(content, BLANKS) or [""], line):
            self.edge(source, target, line, values | more, undirected)

    def _ties(self, words: list[str], line: int) -> list[tuple[Any, Any, dict[str, str]]]:
        if self.section == "*matrix":
            if len(words) != self.shape[1]:
                raise InputError(
                    f"Line {line} has {count(len(words), 'value')}, but the matrix has "
                    f"{count(self.shape[1], 'column')}. Give each row of the matrix one line."
                )
            entries = enumerate(words, self.first_mode + 1)
            return [
                (self.rows, i, {"weight": word})
                for i, word in entries
                if not re.fullmatch(r"0\.?0*", word)
            ]
        if self.section.endswith("list"):
            if any(word.startswith("-") for word in words):
                self.ignored.setdefault(
                    "the minus before a vertex in a list, which is no sign: give hostile ties a "
                    "negative weight under *Arcs or *Edges",
                    line,
                )
            source, *targets = (word.removeprefix("-") for word in words)
            return [(source, target, {"weight": "1"}) for target in targets]
        source, target, *rest = [*words, ""] if len(words) < 2 else words
        has_weight = bool(rest) and (is_value(rest[0]) or len(rest) % 2 == 1)
        values = {"weight": rest.pop(0) if has_weight else "1"}
        # The other short keys are Pajek's drawing options. Its "w" is a line's width.
        for key, value in zip(rest[::2], rest[1::2], strict=False):
            if key == "l" or len(key) > 2:
                values["label" if key == "l" else key] = value
        if len(rest) % 2:
            self.ignored.setdefault("a value after a tie's weight", line)
        return [(source, target, values)]

    def table(self, report: Report, *, names: tuple[str, ...] = ("label",)) -> Table:
        table = super().table(report, names=names)
        if self.relations and RELATION in table.columns:
            numbers = sorted(self.relations)
            table.relations = distinct_names(self.relations[i] or i for i in numbers)
            named = dict(zip(numbers, table.relations, strict=True))
            table.columns[RELATION] = cells(named.get(i, i) for i in table.columns[RELATION])
        return table


def read_pajek(text: str, options: Options, report: Report) -> Table:
    """Read the vertices, and every section of arcs and edges. A missing weight is 1."""
    networks: list[_Network] = []
    name = section = ""
    for line, content in enumerate(map(str.strip, lines_of(text)), 1):
        if content.startswith("*"):
            words = split(content, BLANKS)
            keyword = words[0].lower().partition(":")[0]
            if networks:
                networks[-1].begin(keyword, content if keyword in _TIES else "")
            if keyword == "*network":
                name = " ".join(words[1:])
            elif keyword == "*vertices" and section in _EXTRAS:
                continue
            elif keyword == "*vertices":
                networks.append(_Network(name, words, line))
                name = ""
            elif keyword in _EXTRAS and networks:
                networks[-1].ignored.setdefault(f"the section {words[0]}", line)
            section = keyword
        elif not content or content.startswith(("%", "#")) or section in ("", "*network", *_EXTRAS):
            continue
        elif networks and section in ("*vertices", *_TIES):
            networks[-1].read(content, line)
        else:
            raise InputError(
                f"Line {line} is in a section {quote(section)}, which cannot be read there. Use "
                "*Vertices, and then *Arcs, *Edges or *Matrix."
            )
    if networks:
        networks[-1].begin("")
    return choose_graph(networks, report).table(report, names=("label",))
