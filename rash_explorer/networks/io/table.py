"""What every input becomes before it is a network, and the record of how it was understood."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Indices, Mask
from ...errors import warn
from ..labels import Label

Cells = NDArray[Any]
Locator = Callable[[Sequence[int]], Sequence[int]]
_MOST_PLACES = 6


@dataclass
class Table:
    """One row per tie, with cells as the input gave them.

    Graph formats know their ``nodes`` and give ``ends`` as positions in them. In a plain table
    the ends are two of the columns, yet to be found.
    """

    columns: dict[str, Cells]
    nodes: Sequence[Label] = ()
    ends: tuple[Indices, Indices] | None = None
    attributes: Mapping[str, Mapping[Label, Any]] = field(default_factory=dict)
    undirected: bool | Mask = False
    named: bool = True
    # Whether labels were saved as text, so that "7" means 7.
    textual: bool = True
    delimiter: str | None = None
    unit: str = "line"
    locate: Locator = lambda rows: [row + 1 for row in rows]

    def __len__(self) -> int:
        return len(self.ends[0] if self.ends else next(iter(self.columns.values()), ()))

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
    sheets: list[str] = field(default_factory=list)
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


def in_words(items: Sequence[str]) -> str:
    """Join with commas and a final "and"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def count(amount: int, noun: str) -> str:
    """Put a number before a noun, as in "1 row" and "1,200 rows"."""
    return f"{amount:,} {noun}{'s' * (amount != 1)}"


def quote(value: Any, most: int = 40) -> str:
    """Show a value in a message, however long it is."""
    value = value.item() if isinstance(value, np.generic) else value
    text = repr(value[: most + 1] if isinstance(value, str) else value)
    return text if len(text) <= most + 2 else f"{text[:most]}…"


def quote_some(values: Sequence[Any], most: int = 8) -> str:
    """Show the first few values."""
    rest = [f"{len(values) - most:,} more"] if len(values) > most else []
    return in_words([*map(quote, values[:most]), *rest])
