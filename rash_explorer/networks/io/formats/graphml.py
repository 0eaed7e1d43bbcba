"""GraphML."""

from ....errors import InputError
from ...wording import quote
from ..read_options import Options
from ..table import Report, Table
from .graph_builder import choose_graph
from .xml_graph import XmlGraph, parse_xml

# Marks a GraphML file that we wrote: its ids are its labels, whatever attributes nodes have.
VERSION_KEY = "rash_explorer_format"


class _GraphML(XmlGraph):
    key = ""

    def opened(self, tag: str, own: dict[str, str], line: int) -> None:
        if tag == "data":
            self.key = own.get("key", "")
            element = self.open[-1][1] if self.open else {}
            if f"@{self.key}" in element:
                what = f"all but the last of several values of {quote(self.key)}"
                self.graph.ignored.setdefault(what, line)
            element[f"@{self.key}"] = ""
        elif tag in ("node", "edge"):
            self.open.append((tag, own, line, {}))
        elif tag == "key":
            owner, key = own.get("for", "all"), own.get("id", "")
            owners = list(self.defaults) if owner == "all" else [owner]
            name = None if "yfiles.type" in own else own.get("attr.name", key)
            self.declare(owners, key, name, own.get("attr.type", "string"))
        elif tag == "graph":
            self.begin_graph(
                own.get("id", ""), own.get("edgedefault", "").lower() == "undirected", line
            )
        elif tag == "hyperedge":
            raise InputError(f"Line {line} has a hyperedge. Replace it by edges between pairs.")

    def closed(self, tag: str, text: str) -> None:
        if tag == "data":
            self.store(self.key, text)
        elif tag in ("NodeLabel", "EdgeLabel") and text.strip():  # as yEd keeps labels
            self.store("label", text.strip())
        else:
            super().closed(tag, text)


def read_graphml(text: str, options: Options, report: Report) -> Table:
    """Read GraphML, as igraph, NetworkX, Gephi and yEd write it."""
    reader = _GraphML()
    parse_xml(text.lstrip(), reader.opened, reader.closed)
    version = reader.graph_values.get(VERSION_KEY)
    if version not in (None, "1"):
        raise InputError(
            f"This file has format version {quote(version)}, and this release reads version 1. "
            "Upgrade rash-explorer to open it."
        )
    return choose_graph(reader.graphs, report).table(
        report, names=() if version else ("label", "name")
    )
