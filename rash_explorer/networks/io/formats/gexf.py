"""GEXF, Gephi's own format."""

from ....errors import InputError
from ...wording import quote
from ..read_options import Options
from ..table import Report, Table
from .xml_graph import XmlGraph, parse_xml


class _Gexf(XmlGraph):
    owner = "node"

    def opened(self, tag: str, own: dict[str, str], line: int) -> None:
        if tag == "attvalue":
            key = own.get("for", own.get("id", ""))
            self._check_steady(key, own, line)
            self.store(key, own.get("value", ""))
        elif tag == "node":
            named = own.get("label", "") not in ("", own.get("id"))
            self.open.append((tag, own, line, {"label": own["label"]} if named else {}))
        elif tag == "edge":
            # Gephi leaves out a weight of 1, which is the format's default.
            values: dict[str, str] = {
                name: own[name] for name in ("weight", "label", "kind") if name in own
            }
            if time := own.get("timestamp", own.get("start")):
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
            self.begin_graph(own.get("defaultedgetype", "").lower() != "directed", line)

    def _check_steady(self, key: str, own: dict[str, str], line: int) -> None:
        """Of values that change with time, let the latest be the one that stays."""
        when = own.get("timestamp", own.get("start"))
        if when is None or not self.open:
            return
        stamps = self.open[-1][1]
        before, stamps[f"@{key}"] = stamps.get(f"@{key}", when), when
        if (len(when), when) < (len(before), before):
            raise InputError(
                f"Line {line} has a value for {quote(when)} after one for {quote(before)}. Put "
                "them in order of time, so that the latest can be kept."
            )


def read_gexf(text: str, options: Options, report: Report) -> Table:
    """Read GEXF of any version."""
    reader = _Gexf()
    parse_xml(text.lstrip(), reader.opened, reader.closed)
    return reader.graph.table(report, names=("label",))
