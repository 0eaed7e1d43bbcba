"""From two columns of cells to node labels, and each edge's ends among them."""

import json
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ...._arrays import Indices, Mask
from ....errors import InputError
from ...labels import Label, plain
from ...wording import quote
from ..cells.column_names import squash
from ..cells.label_text import INTEGER, NODE_RECORD, from_texts, label_text, without_decimals
from ..cells.values import TOTALS
from ..table import Cells, Table

_ANY_RECORD = re.compile(r"rash_explorer_node_v(\d+)")


@dataclass
class Ends:
    """Edges as positions in ``labels``, which may be in any order. −1 is an empty cell."""

    labels: Sequence[Label]
    sources: Indices
    targets: Indices
    attributes: dict[str, dict[Label, Any]] = field(default_factory=dict)


def find_ends(table: Table, source: str, target: str, described: Mask) -> Ends:
    """Read the labels in two columns. ``described`` marks the rows that are node records."""
    columns = table.columns[source], table.columns[target]
    if all(column.dtype.kind == "i" for column in columns):
        return _integer_ends(*columns)
    positions: dict[Any, int] = {}
    ends: list[Indices] = []
    for column in columns:
        codes, distinct = _factorize(column)
        labels = _as_labels(distinct, table.textual)
        places = [-1 if one == "" else positions.setdefault(one, len(positions)) for one in labels]
        ends.append(np.array([*places, -1], dtype=np.int32)[codes])
    labels = [*positions]
    if table.textual and not (whole := (ends[0] >= 0) & (ends[1] >= 0)).all():
        keep = _without_footers(labels, ends, whole | described, table)
        labels = [label for label, kept in zip(labels, keep, strict=True) if kept]
        moved = np.append(np.where(keep, np.cumsum(keep) - 1, -1), -1)
        ends = [moved[end] for end in ends]
    return Ends(from_texts(labels) if table.textual else labels, ends[0], ends[1])


def _without_footers(texts: list[str], ends: list[Indices], sure: Mask, table: Table) -> Mask:
    """Mark the texts that are labels. Alone on its row, a text may be a node or a footer."""
    keep = np.zeros(len(texts) + 1, dtype=bool)
    keep[ends[0][sure]] = keep[ends[1][sure]] = True
    known = [text for text, kept in zip(texts, keep, strict=False) if kept]
    integers = all(map(INTEGER.fullmatch, known))
    blanks = max((text.count(" ") for text in known), default=0)
    for row in np.flatnonzero(~sure & ((ends[0] >= 0) | (ends[1] >= 0))):
        text = texts[node := max(ends[0][row], ends[1][row])]
        alike = INTEGER.fullmatch(text) if integers else text.count(" ") <= blanks
        if (
            alike
            and squash(text) not in TOTALS
            and sum(bool(str(cells[row]).strip()) for cells in table.columns.values()) == 1
        ):
            keep[node] = True
    return keep[:-1]


def _factorize(column: Cells) -> tuple[Indices, Cells]:
    try:
        return pd.factorize(column)
    except TypeError as error:
        raise InputError(f"A label must be hashable, as text and numbers are ({error}).") from None


def _as_labels(distinct: Cells, textual: bool) -> list[Any]:
    # One empty cell makes pandas turn a column of integers into floats, in memory and in files.
    if not textual:
        whole = distinct.dtype.kind == "f" and all(map(float.is_integer, distinct.tolist()))
        return [int(cell) if whole else plain(cell) for cell in distinct]
    return without_decimals([label_text(cell) for cell in distinct.tolist()])


def _integer_ends(sources: Cells, targets: Cells) -> Ends:
    low = min(sources.min(initial=0), targets.min(initial=0))
    high = max(sources.max(initial=0), targets.max(initial=0))
    if low < 0 or high > 8 * len(sources):
        codes, labels = pd.factorize(np.concatenate([sources, targets]), sort=True)
        return Ends(labels.tolist(), codes[: len(sources)], codes[len(sources) :])
    # Ids that are nearly 0, 1, 2, ... need no hashing or sorting.
    present = np.zeros(int(high) + 1, dtype=bool)
    present[sources] = present[targets] = True
    position = np.cumsum(present, dtype=np.int32) - 1
    return Ends(np.flatnonzero(present).tolist(), position[sources], position[targets])


def record_name(names: Sequence[str]) -> str | None:
    """Find the column or attribute of node records, and refuse a version that we do not know."""
    for name in names:
        if version := _ANY_RECORD.fullmatch(name):
            if name != NODE_RECORD:
                raise InputError(
                    f"This file has format version {version[1]}, and this release reads version "
                    "1. Upgrade rash-explorer to open it."
                )
            return name
    return None


def apply_records(ends: Ends, records: dict[int, str]) -> None:
    """Give nodes the exact labels and the attributes that their records hold."""
    labels = list(ends.labels)
    attributes: dict[str, dict[Label, Any]] = defaultdict(dict)
    for name, values in ends.attributes.items():
        attributes[name] = dict(values)
    for node, text in records.items():
        try:
            record = json.loads(text)
            labels[node] = _hashable(record.get("label", labels[node]))
            for name, value in record.get("attributes", {}).items():
                attributes[name][ends.labels[node]] = value
        except (ValueError, TypeError, AttributeError, RecursionError):
            raise InputError(
                f"The {NODE_RECORD} entry of node {quote(ends.labels[node])} is damaged: "
                f"{quote(text)}. Repair or clear it."
            ) from None
    renamed = dict(zip(ends.labels, labels, strict=True))
    ends.labels = labels
    ends.attributes = {
        name: {renamed[label]: value for label, value in values.items()}
        for name, values in attributes.items()
    }


def _hashable(value: Any) -> Label:
    label = tuple(map(_hashable, value)) if isinstance(value, list) else value
    hash(label)
    return label
