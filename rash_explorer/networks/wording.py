"""Lists, counts and values as messages put them."""

from collections.abc import Sequence
from typing import Any

import numpy as np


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


def quote_some(values: Sequence[Any], most: int = 8, longest: int = 40) -> str:
    """Show the first few values."""
    rest = [f"{len(values) - most:,} more"] if len(values) > most else []
    return in_words([*(quote(value, longest) for value in values[:most]), *rest])
