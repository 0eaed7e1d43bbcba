"""From the text of a cell to a node's label."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from ...labels import Label
from ...wording import quote
from ..spreadsheet import unescape
from ..table import Report

# In files that we write, this column or attribute holds what an edge list cannot say of a node.
NODE_RECORD = "rash_explorer_node_v1"
INTEGER = re.compile(r"0|-?[1-9][0-9]{0,29}")
WHOLE_FLOAT = re.compile(
    r"-?((0|[1-9][0-9]{0,29})\.0|[0-9]\.[0-9]{1,20}[eE]\+[01][0-9]|[1-9]e\+[01][0-9])"
)
_PADDING = " \t\r\n\v\f\xa0\u2007\u202f\u3000\u200b\ufeff"


def label_text(cell: Any) -> str:
    """Return the text of a label as it was before a spreadsheet or an editor had it."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    text = str(cell).strip(_PADDING)
    if not text.isascii():
        # Spellings that look the same on a screen are one label.
        text = unicodedata.normalize("NFC", text).replace("\xa0", " ")
    return unescape(text)


def from_texts(texts: Sequence[str]) -> list[Label]:
    """Return integers if every text is a plain integer, and otherwise the texts.

    Examples
    --------
    >>> from_texts(["7", "-2"]), from_texts(["7", "007"])
    ([7, -2], ['7', '007'])
    """
    return [*map(int, texts)] if all(map(INTEGER.fullmatch, texts)) else [*texts]


def tell_apart(names: list[str], ids: list[Any], report: Report) -> list[str]:
    """Add the id to every name that several nodes have."""
    shared = {name: n for name, n in Counter(names).items() if n > 1}
    if shared:
        report.notices.append(
            f"Several nodes are named {quote(next(iter(shared)))}, so their ids were added in "
            "brackets."
        )
    return [f"{n} ({i})" if n in shared else n for n, i in zip(names, ids, strict=True)]


def without_decimals(texts: list[str]) -> list[str]:
    """Turn 7.0 into 7 if every text is like it. One empty cell makes pandas write ids that way.

    R writes the id 100000 as 1e+05, among plain integers.
    """
    is_from_r = any("e+" in text for text in texts)
    odd = (text for text in texts if text and not (is_from_r and INTEGER.fullmatch(text)))
    if all(WHOLE_FLOAT.fullmatch(text) and Decimal(text) == int(Decimal(text)) for text in odd):
        return [text and str(int(Decimal(text))) for text in texts]
    return texts
