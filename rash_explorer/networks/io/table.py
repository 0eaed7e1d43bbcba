"""What every input becomes before it is a network, and the record of how it was understood."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Indices, Mask
from ...errors import warn
from ..labels import Label
from ..wording import in_words
from .layers import Layers

Cells = NDArray[Any]
Locator = Callable[[Sequence[int]], Sequence[int]]
RELATION = "relation"
_MOST_PLACES = 6


@dataclass
class Table:
    """One row per tie, with cells as the input gave them.

    Graph formats know their ``nodes`` and give ``ends`` as positions in them. In a plain table
    the ends are two of the columns, yet to be found. If a file has several kinds of tie, such as
    "likes" and "dislikes", ``relations`` names them, and the column `RELATION` gives each row's.
    """

    columns: dict[str, Cells]
    nodes: Sequence[Label] = ()
    ends: tuple[Indices, Indices] | None = None
    attributes: Mapping[str, Mapping[Label, Any]] = field(default_factory=dict)
    undirected: bool | Mask = False
    relations: Sequence[str] = ()
    # Whether the columns' names say anything, as 0, 1, 2 and V1, V2, V3 do not.
    named: bool = True
    # The column in which pandas or R numbered the rows.
    index: str | None = None
    # Whether labels were saved as text, so that "7" means 7.
    textual: bool = True
    delimiter: str | None = None
    unit: str = "line"
    locate: Locator = lambda rows: [row + 1 for row in rows]

    def __len__(self) -> int:
        return len(self.ends[0] if self.ends else next(iter(self.columns.values()), ()))

    def take(self, rows: Indices) -> "Table":
        """Return some of the rows, which keep their places in the input."""
        return replace(
            self,
            columns={name: column[rows] for name, column in self.columns.items()},
            ends=self.ends and (self.ends[0][rows], self.ends[1][rows]),
            undirected=np.broadcast_to(self.undirected, len(self))[rows],
            locate=lambda some: self.locate(rows[list(some)].tolist()),
        )

    def where(self, rows: Any) -> str:
        """Say where rows are in the input, as in "lines 3 and 7"."""
        rows = np.atleast_1d(rows)
        places = [str(place) for place in dict.fromkeys(self.locate(rows[:_MOST_PLACES].tolist()))]
        if len(rows) > _MOST_PLACES:
            places.append(f"{len(rows) - _MOST_PLACES:,} more")
        return f"{self.unit}{'s' * (len(places) > 1)} {in_words(places)}"


@dataclass
class Report:
    """How an input was understood. It fills as reading goes on, so it outlives an error."""

    format: str = ""
    encoding: str = ""
    layers: Layers = field(default_factory=Layers)
    is_workbook: bool = False
    sheet: str = ""
    table: Table | None = None
    roles: dict[str, str] = field(default_factory=dict)
    direction: str = ""
    notices: list[str] = field(default_factory=list)

    def warn(self) -> None:
        """Issue every notice as a warning."""
        for notice in self.notices:
            warn(notice)


def cells(values: Iterable[Any]) -> Cells:
    """Make a column in which every value, even a tuple, stays as it is."""
    return np.fromiter(values, dtype=object)


def numbered(places: Sequence[int] | Indices) -> Locator:
    """Locate rows whose line numbers are known."""
    return lambda rows: [places[row] for row in rows]


def distinct_names(names: Iterable[Any]) -> list[str]:
    """Name every column, and no two alike."""
    seen: dict[str, None] = {}
    for position, name in enumerate(names, 1):
        text = str(name).strip() or f"column {position}"
        while text in seen:
            text = f"{text} ({position})"
        seen[text] = None
    return list(seen)


def attribute_columns(records: Sequence[Mapping[Any, Any]]) -> dict[str, Cells]:
    """Turn each edge's attributes into columns."""
    keys = list(dict.fromkeys(key for record in records for key in record))
    return {
        name: cells(record.get(key) for record in records)
        for key, name in zip(keys, distinct_names(keys), strict=True)
    }
