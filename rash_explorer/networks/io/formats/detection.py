"""Tell a file's format by its content, whatever the file is called, and read it."""

import re
from collections.abc import Callable

from ....errors import InputError
from ..cells.rows import Grid
from ..read_options import Options
from ..table import Report, Table
from .delimited import read_delimited
from .gexf import read_gexf
from .gml import read_gml
from .graphml import read_graphml
from .matrix_market import read_market
from .networkx_edgelist import has_dicts, read_dicts
from .pajek import read_pajek
from .ucinet import read_ucinet
from .wiki_votes import read_votes
from .workbook import read_workbook

_READERS: dict[str, Callable[[str, Options, Report], Grid | Table]] = {
    "edges": read_delimited,
    "matrix": read_delimited,
    "graphml": read_graphml,
    "gml": read_gml,
    "gexf": read_gexf,
    "pajek": read_pajek,
    "mtx": read_market,
    "ucinet": read_ucinet,
    "wiki-rfa": read_votes,
}
_SIGNATURES = {
    "mtx": r"\A\s*.{0,9}% ?MatrixMarket",
    "graphml": r"\A\s*(?=<)(?s:.*?)<(\w+:)?graphml[\s>/]",
    "gexf": r"\A\s*(?=<)(?s:.*?)<(\w+:)?gexf[\s>/]",
    "pajek": r"^[ \t]*\*vertices\b",
    "ucinet": r"\A\s*dl[\s,]+((n|nr|nm|format) *=|(n|nr) +\d)",
    "wiki-rfa": r"^SRC:.*\nTGT:",
    "gml": r'^[ \t]*((Creator|Version) ("[^"]*"|\S+) +)*graph\s*\[',
}
_NOT_READ = {
    r'(?s)\{.*"format"\s*:\s*"rash-explorer scenario"': (
        "a saved scenario, not a network file. Open it with Scenario.load or 'rash-explorer "
        "explore'. Its network is Scenario.load(path).network"
    ),
    r"#.*\n# GMT .*\n#": (
        "an adjacency list from NetworkX. Save the graph with write_weighted_edgelist or "
        "write_graphml"
    ),
    r"\([^()\n]*, [^()\n]*\) [^,;|\t]": (
        "an edge list whose labels have spaces, so its columns cannot be told apart. Save the "
        "graph as GraphML or CSV"
    ),
    r"<(\?xml|!doctype|html)": "XML or a web page, but not GraphML or GEXF. If it came from a "
    "website, download the raw file",
    r'\{\s*"|\[\s*[\[{]': "JSON. Load it with pandas or NetworkX, and use SignedNetwork.from_frame "
    "or from_networkx",
    r"(strict )?(di)?graph[^\n,;]{0,99}\{": "a Graphviz file. Save the network as CSV or GraphML",
    r"nodedef>": "a GDF file. Export it from Gephi as GEXF, GraphML or CSV",
    r"version https://git-lfs": "a Git LFS pointer. Fetch the file itself with 'git lfs pull'",
}
_HEAD = 50_000


def parse(content: str | bytes, options: Options, report: Report) -> Grid | Table:
    """Read a text in the format that it has, or the bytes of a workbook."""
    if isinstance(content, bytes):
        return read_workbook(content, options, report)
    report.format = options.format or _detect(content[:_HEAD])
    is_dicts = report.format == "edges" and has_dicts(content[:_HEAD])
    return (read_dicts if is_dicts else _READERS[report.format])(content, options, report)


def _detect(head: str) -> str:
    for name, signature in _SIGNATURES.items():
        if re.search(signature, head, re.IGNORECASE | re.MULTILINE):
            return name
    for signature, what in _NOT_READ.items():
        if re.match(signature, head.lstrip(), re.IGNORECASE):
            raise InputError(f"This is {what}.")
    return "edges"
