"""A table with one row for each node: names, and users' own λ, θ, α, w and b."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ...errors import InputError
from ..labels import Label
from ..network import SignedNetwork
from ..wording import count, quote, quote_some
from .cells.column_names import parts, squash
from .cells.label_text import label_text, tell_apart
from .cells.rows import MOST_TITLE_ROWS, Row, lines_of, rows_of, to_columns
from .cells.values import MISSING, TOTALS, is_value, read_values, tidy
from .files.decoding import decode
from .files.unpacking import File, is_workbook, load
from .formats.delimited import prepare
from .formats.workbook import has_edge_header, read_sheets
from .layers import Layers
from .read_options import Options
from .table import Report, Table, cells, distinct_names, numbered

_SPELLINGS = {
    "susceptibility": "susceptibility lambda λ",
    "threshold": "threshold theta θ",
    "adaptation": "adaptation alpha α",
    "vulnerability": "vulnerability weight weights w",
    "safety": "safety b",
}
_PARAMETERS = {word: name for name, words in _SPELLINGS.items() for word in words.split()}
_KEYS = ("id", "nodeid", "node", "vertex", "label", "name")
_NAMES = ("name", "fullname", "displayname", "label")


def with_node_table(
    network: SignedNetwork, source: File | pd.DataFrame, options: Options, report: Report
) -> SignedNetwork:
    """Add the table's values as attributes, and relabel the nodes that it names."""
    own = Report(layers=Layers(way_out="Give the one that lists the nodes as a file of its own."))
    try:
        return _apply(network, _read(source, network, options, own), options, own)
    except InputError as error:
        raise InputError(f"Node table: {error}") from None
    finally:
        report.notices.extend(f"Node table: {notice}" for notice in own.notices)


def _parameter(name: str) -> str | None:
    """Match ``lambda``, ``λ`` and ``Susceptibility (λ)`` alike."""
    meanings = {_PARAMETERS.get(word) for word in parts(name) if word not in ("level", "rate")}
    return meanings.pop() if len(meanings) == 1 else None


def _read(source: Any, network: SignedNetwork, options: Options, report: Report) -> Table:
    if isinstance(source, pd.DataFrame):
        keyed = any(squash(name) in _KEYS[:4] for name in source.columns)
        frame = source if keyed else source.reset_index(allow_duplicates=True)
        frame = frame.astype(object).where(frame.notna(), "")
        names = distinct_names(frame.columns)
        return Table({name: cells(frame.iloc[:, i]) for i, name in enumerate(names)}, unit="row")
    data, _ = load(source, report)
    delimiter = None
    if isinstance(data, bytes) and is_workbook(data):
        sheets = read_sheets(data)
        names = [name for name in sheets if not has_edge_header(sheets[name])]
        names = [name for name in names if _header(sheets[name]) is not None] or names
        if len(names) != 1:
            raise InputError(
                "Cannot tell which sheet lists the nodes. Save it as a file of its own."
            )
        rows = sheets[names[0]]
    else:
        text, delimiter, _ = prepare(decode(data, None, report), Options(), report)
        rows = list(rows_of(lines_of(text), delimiter))
    if (start := _header(rows)) is not None:
        names, rows = [str(cell) for cell in rows[start].cells], rows[start + 1 :]
    elif rows and all(row.width == 2 and not is_value(row.cells[1]) for row in rows):
        known = {str(label) for label in network.nodes}
        names, rows = ["id", "name"], rows[label_text(rows[0].cells[0]) not in known :]
    else:
        raise InputError(
            "No header was found. Start with a row such as id, name, susceptibility, threshold, "
            "adaptation, vulnerability, safety. Any of them but the first may be left out."
        )
    columns, lines = to_columns(rows, len(names))
    named = dict(zip(distinct_names(names), columns, strict=True))
    return Table(named, delimiter=delimiter, locate=numbered(lines))


def _header(rows: list[Row]) -> int | None:
    width = max((row.width for row in rows[-3:]), default=0)
    for i, row in enumerate(rows[:MOST_TITLE_ROWS]):
        names = row.texts
        known = any(squash(name) in _KEYS + _NAMES or _parameter(name) for name in names)
        # In "b,0.5" the b is a node.
        if known and row.width >= min(width, 2) and not any(map(is_value, names)):
            return i
    return None


def _apply(network: SignedNetwork, table: Table, options: Options, report: Report) -> SignedNetwork:
    key, labels = _match(network, table)
    table, labels = _without_footers(table, labels, network, report)
    rows: dict[Label, int] = {}
    for row, label in enumerate(labels):
        first = rows.setdefault(label, row)
        if any(tidy(column[first]) != tidy(column[row]) for column in table.columns.values()):
            raise InputError(f"{quote(label)} is on {table.where([first, row])}. Keep one of them.")
    if new := [label for label in rows if label not in network]:
        report.notices.append(
            f"{count(len(new), 'node')} had no edge, and joined the network as isolated: "
            f"{quote_some(new, 5)}. If that is a slip, spell labels as the edges do."
        )
    attributes = {name: dict(values) for name, values in network.attributes.items()}
    used: dict[str, str] = {}
    for column in table.columns:
        if column != key and (name := _parameter(column)):
            if used.setdefault(name, column) != column:
                raise InputError(f"{quote_some([used[name], column])} both give {name}. Keep one.")
            numbers = _numbers(table, column, name, options)
            given = {label: numbers[row] for label, row in rows.items()}
            attributes.setdefault(name, {}).update((k, v) for k, v in given.items() if v == v)
    naming = [c for name in _NAMES for c in table.columns if squash(c) == name and c != key][:1]
    unused = [
        name
        for name, column in table.columns.items()
        if name not in (key, "index", *naming, *used.values()) and any(map(tidy, column))
        if not (used or naming) or any(map(is_value, column[:20]))
    ]
    if unused:
        report.notices.append(
            f"{quote_some(unused)} went unused. The columns that count are name, "
            f"{', '.join(_SPELLINGS)}."
        )
    network = replace(network, nodes=(*network.nodes, *new), attributes=attributes)
    if not naming:
        return network
    names = {label: label_text(table.columns[naming[0]][row]) for label, row in rows.items()}
    return _renamed(network, names, report)


def _without_footers(
    table: Table, labels: list[Label], network: SignedNetwork, report: Report
) -> tuple[Table, list[Label]]:
    """Skip rows that have no label, or that are called a total and are in no edge."""
    is_footer = np.array(
        [label not in network and _is_footer(str(label)) for label in labels],
        dtype=bool,
    )
    if (rows := np.flatnonzero(is_footer)).size:
        names = [labels[row] for row in rows if labels[row] != ""]
        what = (
            f"the footer {quote_some(names, 3)}"
            if names
            else f"{count(rows.size, 'row')} without a label"
        )
        report.notices.append(f"Skipped {what} ({table.where(rows)}).")
    kept = np.flatnonzero(~is_footer)
    return table.take(kept), [labels[row] for row in kept]


def _is_footer(text: str) -> bool:
    return not text or squash(text.partition("(")[0]) in TOTALS or "total" in parts(text)


def _match(network: SignedNetwork, table: Table) -> tuple[str, list[Label]]:
    """Find the column that holds the network's labels, and the label of every row."""
    by_text = {str(label): label for label in network.nodes}
    by_text |= {f"{label}.0": label for label in network.nodes if isinstance(label, int)}
    integers = all(isinstance(label, int) for label in network.nodes)

    def as_label(cell: Any) -> Label:
        if not isinstance(cell, str) and cell in network:
            return network.nodes[network.index(cell)]
        text = label_text(cell)
        plain = integers and text.isascii() and text.isdigit() and text[0] != "0" and len(text) < 30
        return by_text.get(text, int(text) if plain or (integers and text == "0") else text)

    named = [name for key in _KEYS for name in table.columns if squash(name) == key]
    others = [name for name in table.columns if name not in named and not _parameter(name)]
    found = {name: [*map(as_label, table.columns[name])] for name in [*named, *others[:2]]}
    hits = {name: len({x for x in labels if x in network}) for name, labels in found.items()}
    # A column called "id" wins over row numbers, even where those happen to match more labels.
    for group in (named, [name for name in others[:2] if name != "index"], others[:2]):
        if group and hits[best := max(group, key=hits.__getitem__)]:
            return best, found[best]
    raise InputError(
        f"No row matches a node of the network, whose labels look like "
        f"{quote_some(network.nodes[:3])}. Give a column called id that holds those labels."
    )


def _numbers(table: Table, column: str, name: str, options: Options) -> list[float]:
    values = read_values(table.columns[column], options, delimiter=table.delimiter)
    blank = np.array([tidy(cell) in MISSING | {"-"} for cell in table.columns[column]], dtype=bool)
    high = np.inf if name == "vulnerability" else 1
    fine = (values.numbers >= 0) & (values.numbers <= high) & ~values.words
    if (wrong := np.flatnonzero(~fine & ~blank)).size:
        raise InputError(
            f"{quote(column)} is {quote(table.columns[column][wrong[0]])} on "
            f"{table.where(wrong[0])}, but {name} must be a number, "
            f"{'at least 0' if high > 1 else 'between 0 and 1'}. Correct it, or leave it empty."
        )
    return np.where(blank, np.nan, values.numbers).tolist()


def _renamed(network: SignedNetwork, names: dict[Label, str], report: Report) -> SignedNetwork:
    old = list(network.nodes)
    texts = [names.get(label) or str(label) for label in old]
    if texts == [str(label) for label in old]:
        return network
    new = dict(zip(old, tell_apart(texts, old, report), strict=True))
    attributes = {
        name: {new[label]: value for label, value in values.items()}
        for name, values in {**network.attributes, "id": dict(zip(old, old, strict=True))}.items()
    }
    return replace(network, nodes=tuple(new.values()), attributes=attributes)
