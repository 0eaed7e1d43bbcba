"""Read a signed network from a file."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ..network import SignedNetwork
from .files.unpacking import File
from .pipeline import read
from .read_options import Column, Options
from .table import Report

if TYPE_CHECKING:
    import pandas as pd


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
        What the file's values mean, such as ``{1: 1, 2: -1}`` or ``{"rova": 1, "hina": -1}``.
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
    dayfirst
        Whether 01/02/2024 is in February.
    name
        A title for figures. By default the file's name.

    Examples
    --------
    >>> import io
    >>> ties = io.StringIO("From;To;Relation\\nana;bo;friend\\nbo;cy;foe")
    >>> list(read_network(ties).edges())
    [('ana', 'bo', 1.0), ('bo', 'cy', -1.0)]
    """
    options = Options(
        format=format,
        source=source,
        target=target,
        sign=sign,
        weight=weight,
        time=time,
        signs=signs,
        default_sign=default_sign,
        divide_by=divide_by,
        directed=directed,
        duplicates=duplicates,
        header=header,
        delimiter=delimiter,
        decimal=decimal,
        comment=comment,
        encoding=encoding,
        sheet=sheet,
        dayfirst=dayfirst,
    )
    report = Report()
    network = read(file, options, report, node_table=node_table, name=name)
    report.warn()
    return network
