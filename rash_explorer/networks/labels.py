"""Node labels: their one canonical order, and what to say about an unknown one."""

import difflib
from collections.abc import Collection, Hashable, Iterable, Sequence
from numbers import Real
from typing import Any

import numpy as np

Label = Hashable


def plain(label: Any) -> Label:
    """Turn a NumPy scalar into the Python value that it stands for."""
    return label.item() if isinstance(label, np.number | np.str_ | np.bool_) else label


def sort_key(label: Label) -> tuple[Any, ...]:
    """Order numbers by value, then strings, then any other label by a fixed rule."""
    if isinstance(label, Real):
        return (0, label)
    if isinstance(label, str):
        return (1, label)
    if isinstance(label, tuple):
        return (2, [sort_key(part) for part in label])
    if isinstance(label, frozenset):
        return (3, sorted(sort_key(part) for part in label))
    return (4, type(label).__qualname__, repr(label))


def in_order(labels: Iterable[Label]) -> tuple[Label, ...]:
    """Return the distinct labels in node order."""
    return tuple(sorted({plain(label) for label in labels}, key=sort_key))


def listing(labels: Sequence[Label], most: int = 8) -> str:
    """Name the first few labels, and count the rest."""
    shown = ", ".join(str(label) for label in labels[:most]) or "none"
    return shown if len(labels) <= most else f"{shown} and {len(labels) - most:,} more"


def hint(label: Any, known: Collection[Label]) -> str:
    """Suggest what an unknown label may have meant."""
    if isinstance(label, str):
        for kind, word in ((int, "integers"), (float, "numbers")):
            try:
                if kind(label) in known:
                    return f"Its labels are {word}: did you mean {kind(label)}?"
            except ValueError:
                continue
        names = [name for name in known if isinstance(name, str)]
        if close := difflib.get_close_matches(label, names, n=1):
            return f"Did you mean {close[0]!r}?"
    elif str(label) in known:
        return f"Its labels are strings: did you mean {str(label)!r}?"
    examples = ", ".join(repr(name) for name, _ in zip(known, range(3), strict=False))
    return f"Its labels look like {examples}." if examples else "It has no nodes."
