"""Signs and numbers, as people write them."""

import contextlib
import datetime
import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ...._arrays import Floats, Indices, Mask
from ....errors import InputError
from ...wording import quote
from ..read_options import Options, option
from ..table import Cells, cells

_SUPPORTIVE = """+ pos positive friend friends friendly friendship ally allies allied alliance trust
    trusts support supports supportive like likes agree agrees agreement cooperation cooperative
    plus for activation activates liked liking love loves trusted supported
    agreed befriends endorses approves praises"""
_HOSTILE = """- neg negative foe foes enemy enemies enmity hostile hostility distrust distrusts
    oppose opposes opposition dislike dislikes disagree disagrees disagreement conflict rival
    rivals rivalry antagonistic antagonism unfriendly minus against inhibition inhibits
    disliked disliking hate hates hated distrusted mistrust mistrusts opposed disagreed
    disapproves"""
WORDS = {
    **dict.fromkeys(_SUPPORTIVE.split(), 1.0),
    **dict.fromkeys(_HOSTILE.split(), -1.0),
    "neutral": 0.0,
}
MISSING = frozenset(["", "na", "n/a", "#n/a", "<na>", "nan", "nat", "null", "none", "?", "\\n"])

# What a spreadsheet's row or column of sums is called.
_TOTALS = """total totals subtotal grandtotal sum sums all average avg mean median count summe
    gesamt gesamtergebnis somme suma totale totaal razem итого 合计 总计 合計"""
TOTALS = frozenset(_TOTALS.split())
NUMPY_SCALAR = re.compile(r"np\.(?:float|u?int)\d*\((.*)\)", re.IGNORECASE)  # as repr writes one

_DASHES = str.maketrans(dict.fromkeys("−–—‐‑‒", "-") | dict.fromkeys("\u200b\u200e\u200f\ufeff"))
_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?", re.ASCII)
_MARKED = re.compile(r"[+-]?[\d.,]*\d(e[+-]?\d+)?", re.ASCII)
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}([{mark}]\d{{3}})+([^{mark}\d]\d+)?") for mark in ".,"
}
_OTHER = {".": ",", ",": "."}


@dataclass(frozen=True)
class Values:
    """A column as numbers. NaN stands for a cell that is empty or ``unreadable``."""

    numbers: Floats
    unreadable: Mask
    words: Mask

    @property
    def has_negative(self) -> bool:
        """Whether any value is below zero."""
        return bool((self.numbers < 0).any())

    @property
    def are_signs(self) -> bool:
        """Whether every value is −1, 0 or 1, and so carries no strength."""
        size = np.abs(self.numbers)
        return not ((size > 0) & (size != 1)).any()


def tidy(value: Any) -> str:
    """Reduce a cell to the text that decides its meaning: lower case, with a plain minus."""
    if value is None:
        return ""
    text = str(value)
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_DASHES)
    text = text.strip().strip("'\"").strip().lower()
    if text[:3] == "np." and (scalar := NUMPY_SCALAR.fullmatch(text)):
        return scalar[1]
    if text[:1] in "+-" and text[1:2] == " ":
        return text[0] + text[1:].lstrip()
    if text[-1:] == "-" and _MARKED.fullmatch(text[:-1]) and text[0].isdigit():
        return f"-{text[:-1]}"
    if text[:1] == "(" and text[-1] == ")" and text[1:2].isdigit():
        return f"-{text[1:-1]}"  # as accountants write a negative number
    return text


def is_value(cell: Any) -> bool:
    """Tell whether one cell could be a sign or a strength."""
    text = tidy(cell)
    return text in WORDS or bool(_MARKED.fullmatch(text) or _NUMBER.fullmatch(text))


def factorize(column: Cells) -> tuple[Indices, Cells]:
    """Return each cell's position among the distinct cells, and those cells."""
    try:
        return pd.factorize(column, use_na_sentinel=False)
    except TypeError:
        return pd.factorize(cells(map(str, column)))


def read_values(
    column: Cells,
    options: Options,
    *,
    delimiter: str | None = None,
    signs: Mapping[Any, float] | None = None,
) -> Values:
    """Read numbers, sign words, and whatever ``signs`` gives a meaning."""
    if column.dtype.kind in "iuf" and not signs:
        return _finite(column.astype(np.float64))
    codes, distinct = factorize(column)
    if not signs and (numbers := _plain_numbers(distinct, options, delimiter)) is not None:
        return _finite(numbers[codes])
    texts = [tidy(cell) for cell in distinct]
    mark = options.decimal or _decimal_mark(
        (text for text, cell in zip(texts, distinct, strict=True) if isinstance(cell, str)),
        delimiter,
    )
    given = {_key(tidy(key), "."): float(value) for key, value in (signs or {}).items()}
    numbers = np.full(len(texts), np.nan)
    unreadable, words = np.zeros((2, len(texts)), dtype=bool)
    for i, text in enumerate(texts):
        cell = distinct[i]
        is_number = isinstance(cell, Real | Decimal) and not isinstance(cell, bool)
        key = float(cell) if is_number and text not in MISSING else _key(text, mark)
        if key in given or key in WORDS:
            numbers[i], words[i] = given[key] if key in given else WORDS[str(key)], True
        elif isinstance(key, float) and math.isfinite(key):
            numbers[i] = key
        else:
            unreadable[i] = text not in MISSING
    # Among plain numbers a lone dash is as likely to mean "no value" as "hostile".
    if "-" in texts and "-" not in given and not (numbers[words] > 0).any():
        dashes = np.array(texts) == "-"
        if (~words & (numbers != 0) & ~np.isnan(numbers)).any():
            numbers[dashes], words[dashes], unreadable[dashes] = np.nan, False, True
    return Values(numbers[codes], unreadable[codes], words[codes])


def _finite(numbers: Floats) -> Values:
    infinite = np.isinf(numbers)
    numbers[infinite] = np.nan
    return Values(numbers, infinite, np.zeros(len(numbers), dtype=bool))


def _plain_numbers(distinct: Cells, options: Options, delimiter: str | None) -> Floats | None:
    """Convert in bulk where Python's reading of every cell is the right one."""
    kinds = set(map(type, distinct))
    if kinds == {str}:
        if options.decimal == "," or delimiter == ";" or "_" in "".join(distinct):
            return None
        distinct = np.where(distinct == "", "nan", distinct)
    elif not kinds <= {int, float, np.float64, np.int64}:
        return None
    with contextlib.suppress(ValueError, OverflowError):
        return distinct.astype(np.float64)
    return None


def _key(text: str, mark: str) -> str | float:
    """Return the number that the text spells, or else the text."""
    other = _OTHER[mark]
    plain = text.replace(other, "") if _GROUPED[other].fullmatch(text) else text
    plain = plain.replace(",", ".")
    return float(plain) if _NUMBER.fullmatch(plain) else text


def _decimal_mark(texts: Iterable[str], delimiter: str | None) -> str:
    """Decide between the decimal point and comma, from the cells that can be only one."""
    doubtful = {}
    for text in texts:
        last = max(".,", key=text.rfind)
        if last not in text or not _MARKED.fullmatch(text):
            continue
        if text.count(last) > 1:
            return _OTHER[last]
        if not _GROUPED[last].fullmatch(text):
            return last
        doubtful[last] = text
    usual = "," if delimiter == ";" else "."
    if (example := doubtful.get(_OTHER[usual])) is None:
        return usual
    raise InputError(
        f"{quote(example)} could have a decimal mark or a thousands separator. Say which the "
        f"decimal mark is, with {option('decimal', ('.', ','))}."
    )


def moment(text: str) -> float:
    """Return a number or an ISO date as a number that orders it in time."""
    with contextlib.suppress(ValueError):
        return float(text)
    try:
        date = datetime.datetime.fromisoformat(text.strip())
    except ValueError:
        raise InputError(
            f"Cannot read the time {quote(text)}. Write it as a number, or as 2024-01-31."
        ) from None
    return date.replace(tzinfo=date.tzinfo or datetime.UTC).timestamp()
