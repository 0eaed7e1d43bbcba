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
from ..read_options import Options
from ..table import Report, Table
from .graph_builder import GraphBuilder

_TOKEN = re.compile(r'"[^"]*"|[\[\]]|#.*|[^\s\[\]]+')
_ENTITY = re.compile(r"&#?\w{1,10};")
Block = list[tuple[str, Any, int]]  # key, value or inner block, line


def read_gml(text: str, options: Options, report: Report) -> Table:
    """Read a graph, which is undirected unless it says ``directed 1``."""
    graphs = [value for key, value, _ in _parse(text) if key.lower() == "graph"]
    if len(graphs) != 1 or not isinstance(graphs[0], list):
        raise InputError(f"A GML file holds one 'graph [ … ]', but this has {len(graphs)}.")
    undirected = str(_flat(graphs[0]).get("directed", 0)).lower() not in ("1", "true")
    graph = GraphBuilder()
    for key, block, line in graphs[0]:
        if key == "node" and isinstance(block, list):
            values = _flat(block)
            if str(identity := values.pop("id", "")) in graph.positions:
                raise InputError(
                    f"Line {line} has the id {identity} again. Give each node its own."
                )
            graph.node(identity, line, values)
    for key, block, line in graphs[0]:
        if key == "edge" and isinstance(block, list):
            values = _flat(block)
            ends = values.pop("source", None), values.pop("target", None)
            graph.edge(*ends, line, values, undirected)
    return graph.table(report)


def _flat(block: Block) -> dict[str, Any]:
    return {key: value for key, value, _ in block if not isinstance(value, list)}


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
    if token.startswith('"'):
        return _ENTITY.sub(lambda entity: html.unescape(entity[0]), token[1:-1])
    if re.fullmatch(r"[+-]?\d{1,30}", token, re.ASCII):
        return int(token)
    try:
        return float(token)
    except ValueError:
        return token
