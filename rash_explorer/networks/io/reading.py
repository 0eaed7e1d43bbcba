"""Read a signed network from a file."""

import re
from collections.abc import Mapping
from dataclasses import fields, replace
from typing import TYPE_CHECKING, Any

from ...errors import InputError
from ..network import SignedNetwork
from .cells.rows import Grid
from .edges.interpret import interpret
from .edges.relations import choose_relations
from .files.decoding import decode
from .files.unpacking import File, is_workbook, load
from .formats.detection import parse
from .layers import Layers
from .node_table import with_node_table
from .read_options import Column, Options
from .table import Report
from .tables.finding import find_table

if TYPE_CHECKING:
    import pandas as pd

_SUFFIXES = re.compile(
    r"(\.(csv|tsv|txt|dat|dl|xlsx|graphml|xml|gml|gexf|net|paj|mtx|edges|edgelist|gz|bz2|xz|zip))+$",
    re.IGNORECASE,
)


def read_network(
    file: File,
    *,
    format: str | None = None,
    source: Column = None,
    target: Column = None,
    sign: Column = None,
    weight: Column = None,
    time: Column = None,
    signs: Mapping[Any, float] | None = None,
    default_sign: float | None = None,
    divide_by: float | None = None,
    directed: bool | None = None,
    duplicates: str | None = None,
    node_table: "File | pd.DataFrame | None" = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    comment: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    layer: str | int | None = None,
    dayfirst: bool | None = None,
    name: str | None = None,
) -> SignedNetwork:
    """Read an edge list, an adjacency matrix, a workbook or a graph file, plain or compressed.

    An ordinary file needs no options. An ambiguous one raises `InputError`, which names the
    option that settles it. Whatever was skipped or guessed is issued as an `InputWarning`.

    Parameters
    ----------
    file
        A path, or an open file.
    format
        ``"edges"``, ``"matrix"``, ``"graphml"``, ``"gml"``, ``"gexf"``, ``"pajek"``, ``"mtx"``,
        ``"ucinet"`` or ``"wiki-rfa"``. By default the content decides.
    source, target, sign, weight, time
        Columns or edge attributes, by name or by position counted from 1. False says that there
        is no such column. With both, ``sign`` gives the sign and ``weight`` the strength.
    signs
        What the file's values or relations mean, such as ``{"rova": 1, "hina": -1}``.
    default_sign
        The signed strength of edges that have none, which are otherwise skipped.
    divide_by
        Divides every strength: 10 for ratings from −10 to 10.
    directed
        False gives both directions of every tie. By default the file decides.
    duplicates
        ``"last"``, ``"sum"`` or ``"mean"``: what to do with rows for the same pair.
    node_table
        A file or data frame with a row for each node: its label under ``id``, and any of
        ``name``, ``susceptibility``, ``threshold``, ``adaptation``, ``vulnerability`` and
        ``safety``. Names become the labels.
    header, delimiter, decimal, comment, encoding
        Whether there is a header; the separator (``" "`` for any blanks); the decimal mark; the
        characters that start a comment (``""`` for none); and the text encoding.
    sheet
        The name of a workbook's sheet.
    layer
        Which part to read, by name or by number from 1, where a file holds several: a member of
        a zip archive, a network of a Pajek project, a Pajek relation or a UCINET matrix. A choice
        inside a choice is a path, such as ``"waves.paj/Autumn"``.
    dayfirst
        Whether 01/02/2024 is in February.
    name
        A title for figures. By default the file's name, and the layer's.

    Examples
    --------
    >>> import io
    >>> ties = io.StringIO("From;To;Relation\\nana;bo;friend\\nbo;cy;foe")
    >>> list(read_network(ties).edges())
    [('ana', 'bo', 1.0), ('bo', 'cy', -1.0)]
    """
    given = locals()
    options = Options(**{part.name: given[part.name] for part in fields(Options)})
    report = Report()
    network = read(file, options, report, node_table=node_table, name=name)
    report.warn()
    return network


def read(
    file: File,
    options: Options,
    report: Report,
    *,
    node_table: "File | pd.DataFrame | None" = None,
    name: str | None = None,
) -> SignedNetwork:
    """Do the work of `read_network`, leaving the notices in ``report``."""
    report.layers = Layers(options.layer)
    content, file_name = load(file, report)
    if not is_workbook(content):
        content = decode(content, options.encoding, report)
    table = parse(content, options, report)
    if isinstance(table, Grid):
        table = find_table(table, options, report)
    del content  # a large text need not stay in memory beside its edges
    if report.format == "wiki-rfa" and options.duplicates is None:
        # Votes in one minute, or known only by year, are in the order in which they were cast.
        options = replace(options, duplicates="last")
    table, options = choose_relations(table, options, report)
    report.layers.check_used()
    if name is None:
        parts = (_SUFFIXES.sub("", part) for part in (file_name, report.layers.chosen))
        name = ", ".join(filter(None, parts))
    network = SignedNetwork(**interpret(table, options, report), name=name)
    if node_table is not None:
        network = with_node_table(network, node_table, options, report)
    if not network.n_nodes:
        way_out = "Give one line for each edge: source, target, sign."
        raise InputError(" ".join(["The file has no edges.", *report.notices, way_out]))
    return network
