"""Tell a file's format by its content, whatever the file is called, and read it."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from ...errors import InputError
from ..network import SignedNetwork
from .edges.interpret import interpret
from .files.decoding import decode
from .files.unpacking import File, is_workbook, load
from .formats.delimited import read_delimited
from .formats.gml import read_gml
from .formats.markup import read_gexf, read_graphml
from .formats.matrix_market import read_market
from .formats.pajek import read_pajek
from .formats.records import has_dicts, read_dicts, read_votes
from .formats.ucinet import read_ucinet
from .formats.workbook import read_workbook
from .node_table import with_node_table
from .read_options import Options
from .table import Report, Table

if TYPE_CHECKING:
    import pandas as pd

_READERS: dict[str, Callable[[str, Options, Report], Table]] = {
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
    "ucinet": r"\A\s*dl[\s,]+(n|nr|nm|format) *=",
    "wiki-rfa": r"^SRC:.*\nTGT:",
    "gml": r'^[ \t]*((Creator|Version) ("[^"]*"|\S+) +)*graph\s*\[',
}
_NOT_READ = {
    r"<(\?xml|!doctype|html)": "XML or a web page, but not GraphML or GEXF. If it came from a "
    "website, download the raw file",
    r'\{\s*"|\[\s*[\[{]': "JSON. Load it with pandas or NetworkX, and use SignedNetwork.from_frame "
    "or from_networkx",
    r"(strict )?(di)?graph[^\n,;]{0,99}\{": "a Graphviz file. Save the network as CSV or GraphML",
    r"nodedef>": "a GDF file. Export it from Gephi as GEXF, GraphML or CSV",
    r"version https://git-lfs": "a Git LFS pointer. Fetch the file itself with 'git lfs pull'",
}
_HEAD = 50_000
_SUFFIXES = re.compile(
    r"(\.(csv|tsv|txt|dat|dl|xlsx|graphml|xml|gml|gexf|net|mtx|edges|edgelist|gz|bz2|xz|zip))+$",
    re.IGNORECASE,
)


def read(
    file: File,
    options: Options,
    report: Report,
    *,
    node_table: "File | pd.DataFrame | None" = None,
    name: str | None = None,
) -> SignedNetwork:
    """Do the work of `read_network`, leaving the notices in ``report``."""
    data, file_name = load(file)
    if isinstance(data, bytes) and is_workbook(data):
        table = read_workbook(data, options, report)
    else:
        text = decode(data, options.encoding, report)
        del data
        report.format = options.format or _detect(text[:_HEAD])
        is_dicts = report.format == "edges" and has_dicts(text[:_HEAD])
        table = (read_dicts if is_dicts else _READERS[report.format])(text, options, report)
        del text
    if report.format == "wiki-rfa" and options.duplicates is None:
        # Votes in one minute, or known only by year, are in the order in which they were cast.
        options = replace(options, duplicates="last")
    title = _SUFFIXES.sub("", file_name) if name is None else name
    network = interpret(table, options, report, name=title)
    if node_table is not None:
        network = with_node_table(network, node_table, options, report)
    if not network.n_nodes:
        way_out = "Give one line for each edge: source, target, sign."
        raise InputError(" ".join(["The file has no edges.", *report.notices, way_out]))
    return network


def _detect(head: str) -> str:
    for name, signature in _SIGNATURES.items():
        if re.search(signature, head, re.IGNORECASE | re.MULTILINE):
            return name
    for signature, what in _NOT_READ.items():
        if re.match(signature, head.lstrip(), re.IGNORECASE):
            raise InputError(f"This is {what}.")
    return "edges"
