"""GEXF, Gephi's own format."""

from ..cells.values import moment
from ..read_options import Options
from ..table import Report, Table
from .graph_builder import choose_graph
from .xml_graph import XmlGraph, parse_xml


class _Gexf(XmlGraph):
    owner = "node"

    def opened(self, tag: str, own: dict[str, str], line: int) -> None:
        if tag != "graph" and ("end" in own or "endopen" in own):
            self.graph.ignored.setdefault("the times at which nodes, ties or values end", line)
        if tag == "attvalue":
            key = own.get("for", own.get("id", ""))
            if self._is_latest(key, own, line):
                self.store(key, own.get("value", ""))
        elif tag in ("spell", "slice", "timestamp") and self.open and self.open[-1][0] == "edge":
            when = _start(own) or own.get("value")
            if when and self._is_latest("time", {"start": when}, line):
                self.store("time", when)
        elif tag == "node":
            named = own.get("label", "") not in ("", own.get("id"))
            self.open.append((tag, own, line, {"label": own["label"]} if named else {}))
        elif tag == "edge":
            # Gephi leaves out a weight of 1, which is the format's default.
            values: dict[str, str] = {
                name: own[name] for name in ("weight", "label", "kind") if name in own
            }
            if time := _start(own):
                values["time"] = time
            default = {} if "weight" in map(str.lower, self.defaults["edge"]) else {"weight": "1"}
            self.open.append((tag, own, line, default | values))
        elif tag == "attributes":
            self.owner = own.get("class", "node")
        elif tag == "attribute":
            key = own.get("id", "")
            name = own.get("title", key)
            name = "weight" if self.owner == "edge" and name.lower() == "weight" else name
            self.declare([self.owner], key, name, own.get("type", "string"))
        elif tag == "graph":
            self.begin_graph("", own.get("defaultedgetype", "").lower() != "directed", line)

    def _is_latest(self, key: str, own: dict[str, str], line: int) -> bool:
        """Of the values that an attribute has over time, let the latest be the one that stays."""
        if not self.open:
            return True
        element, when = self.open[-1][1], _start(own) or "-inf"
        if (before := element.get(f"@{key}")) is not None:
            self.graph.ignored.setdefault(
                "all but the latest of values that change over time", line
            )
            if moment(when) < moment(before):
                return False
        element[f"@{key}"] = when
        return True


def _start(own: dict[str, str]) -> str | None:
    return own.get("timestamp") or own.get("start") or own.get("startopen")


def read_gexf(text: str, options: Options, report: Report) -> Table:
    """Read GEXF of any version."""
    reader = _Gexf()
    parse_xml(text.lstrip(), reader.opened, reader.closed)
    return choose_graph(reader.graphs, report).table(report, names=("label",))
