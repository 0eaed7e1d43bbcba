"""GML.

NetworkX's parser is not used: it reads igraph's ``weight 1e-05`` as 1, and refuses repeated edges.
"""

import html
import re
from collections.abc import Iterator
from typing import Any

from ....errors import InputError
from ...wording import quote
from .. import size_limits as limits
from ..cells.column_names import role_of
from ..cells.values import NUMPY_SCALAR
from ..read_options import Options
from ..table import Report, Table
from .graph_builder import GraphBuilder, choose_graph

_TOKEN = re.compile(r'"[^"]*"|[\[\]]|#.*|[^\s\[\]]+')
_ENTITY = re.compile(r"&#?\w{1,10};")
Block = list[tuple[str, Any, int]]  # key, value or inner block, line


def read_gml(text: str, options: Options, report: Report) -> Table:
    """Read a graph, which is undirected unless it says ``directed 1``."""
    graphs = [
        _graph(block)
        for key, block, _ in _parse(text)
        if key.lower() == "graph" and isinstance(block, list)
    ]
    return choose_graph(graphs, report).table(report)


def _graph(entries: Block) -> GraphBuilder:
    own = {key: value for key, value, _ in entries if not isinstance(value, list)}
    undirected = str(own.get("directed", 0)).lower() not in ("1", "true")
    graph = GraphBuilder(str(own.get("name", own.get("label", ""))))
    for key, block, line in entries:
        if key == "node" and isinstance(block, list):
            values = _values(block, graph)
            graph.node(values.pop("id", ""), line, values)
        elif key == "edge" and isinstance(block, list):
            values = _values(block, graph)
            graph.edge(values.pop("source", ""), values.pop("target", ""), line, values, undirected)
    return graph


def _values(block: Block, graph: GraphBuilder) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for key, value, line in block:
        if not isinstance(value, list):
            if values.get(key, value) != value and role_of(key)[0]:
                graph.ignored.setdefault(
                    f"all but the last of several values of {quote(key)}", line
                )
            values[key] = value
        elif not key.lower().endswith("graphics"):
            graph.ignored.setdefault(f"the nested values in {quote(key)}", line)
    return values


def _tokens(text: str) -> Iterator[tuple[str, int]]:
    line, seen = 1, 0
    for match in _TOKEN.finditer(text):
        line, seen = line + text.count("\n", seen, match.start()), match.start()
        if not match[0].startswith("#"):
            yield match[0], line


def _parse(text: str) -> Block:
    stack: list[Block] = [[]]
    tokens = _tokens(text)
    for key, line in tokens:
        if key == "]" and len(stack) > 1:
            stack.pop()
            continue
        value, _ = next(tokens, ("]", line))
        if value == "]" or not re.fullmatch(r"[^\W\d][\w.-]*", key):
            raise InputError(
                f"Line {line} has {quote(key)} where GML needs a key and its value. Repair the "
                "file, or export it again."
            )
        inner: Block = []
        stack[-1].append((key, inner if value == "[" else _value(value), line))
        if value == "[":
            stack.append(inner)
            limits.check_depth(len(stack), line)
    if len(stack) > 1:
        raise InputError("The GML file is cut short: a '[' is never closed. Get a fresh copy.")
    return stack[0]


def _value(token: str) -> Any:
    if scalar := NUMPY_SCALAR.fullmatch(token.strip('"')):
        token = scalar[1]
    if token.startswith('"'):
        return _ENTITY.sub(lambda entity: html.unescape(entity[0]), token[1:-1])
    if re.fullmatch(r"[+-]?\d{1,30}", token, re.ASCII):
        return int(token)
    try:
        return float(token)
    except ValueError:
        return token
