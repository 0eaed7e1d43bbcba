"""What GraphML and GEXF share.

They are streamed through expat, which gives line numbers and holds little in memory. NetworkX's
readers refuse graphs that mix directed and undirected edges, and leave out declared defaults.
"""

import contextlib
import re
from collections.abc import Callable
from typing import Any, NoReturn
from xml.parsers import expat

from ....errors import InputError
from .. import size_limits as limits
from .graph_builder import GraphBuilder

Opened = Callable[[str, dict[str, str], int], None]
Closed = Callable[[str, str], None]
_TYPES: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(("int", "integer", "long"), int),
    **dict.fromkeys(("float", "double"), float),
    "boolean": lambda text: text.strip().lower() in ("true", "1"),
}


def parse_xml(
    text: str | bytes, opened: Opened | None = None, closed: Closed | None = None
) -> None:
    """Walk a document, refusing entities and deep nesting. Tags come without their prefix."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    depth = 0
    pieces: list[str] = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        limits.check_depth(depth := depth + 1, parser.CurrentLineNumber)
        pieces.clear()
        if opened:
            opened(tag.rpartition(":")[2], attributes, parser.CurrentLineNumber)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        if closed:
            closed(tag.rpartition(":")[2], "".join(pieces))
        pieces.clear()

    def refuse(*_: object) -> NoReturn:
        raise InputError(
            f"Line {parser.CurrentLineNumber} declares or uses XML entities, which are never "
            "expanded. Remove the DOCTYPE, and write their text out."
        )

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = pieces.append
    # A DOCTYPE that names an outside file makes expat drop unknown entities without a word.
    parser.StartDoctypeDeclHandler = lambda _, outside, __, inside: (
        refuse() if inside or (outside and _uses_entities(text)) else None
    )
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        raise InputError(
            f"The XML is cut short or damaged: {error}. Repair it, or export it again."
        ) from None


def _uses_entities(text: str | bytes) -> bool:
    plain = text if isinstance(text, str) else text.decode("latin-1")
    return bool(re.search(r"&(?!#|(amp|lt|gt|quot|apos);)\w", plain))


class XmlGraph:
    """Collects declared attributes, and nodes and edges that carry them."""

    def __init__(self) -> None:
        self.graph = GraphBuilder()
        self.keys: dict[tuple[str, str], tuple[str, str]] = {}  # (owner, id): (name, type)
        self.defaults: dict[str, dict[str, Any]] = {"node": {}, "edge": {}, "graph": {}}
        self.graph_values: dict[str, Any] = {}
        self.open: list[tuple[str, dict[str, str], int, dict[str, Any]]] = []
        self.declaring: list[tuple[str, str]] = []
        self.undirected: list[bool] = []
        self.graphs: list[GraphBuilder] = []

    def declare(self, owners: list[str], key: str, name: str | None, kind: str) -> None:
        self.declaring = [(owner, key) for owner in owners if name and owner in self.defaults]
        self.keys.update(dict.fromkeys(self.declaring, (name or "", kind)))

    def typed(self, owner: str, key: str, text: str) -> dict[str, Any]:
        name, kind = self.keys.get((owner, key), (key, "string"))
        if owner == "node" and kind in _TYPES:
            with contextlib.suppress(ValueError):
                return {name: _TYPES[kind](text)}
        return {name: text}

    def store(self, key: str, text: str) -> None:
        owner, _, _, values = self.open[-1] if self.open else ("graph", {}, 0, self.graph_values)
        if text.strip() or (owner == "node" and (owner, key) in self.keys):
            values.update(self.typed(owner, key, text))

    def begin_graph(self, name: str, undirected: bool, line: int) -> None:
        if self.undirected:
            self.graph.ignored.setdefault("the nesting of one graph in another", line)
        else:
            self.graph = GraphBuilder(name)
            self.graphs.append(self.graph)
        self.undirected.append(undirected)

    def closed(self, tag: str, text: str) -> None:
        if tag == "default":
            for owner, key in self.declaring:
                self.defaults[owner].update(self.typed(owner, key, text))
        elif tag == "graph":
            self.undirected.pop()
        elif tag in ("node", "edge"):
            _, own, line, values = self.open.pop()
            values = self.defaults[tag] | values
            if tag == "node":
                self.graph.node(own.get("id"), line, values)
            else:
                undirected = self.is_undirected(own)
                self.graph.edge(own.get("source"), own.get("target"), line, values, undirected)

    def is_undirected(self, edge: dict[str, str]) -> bool:
        own = edge.get("directed") or edge.get("type")
        if own is None:
            return bool(self.undirected) and self.undirected[-1]
        return own.lower() in ("false", "0", "undirected", "mutual")
