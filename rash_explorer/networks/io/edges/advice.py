"""Notices about a network that was read without fault, but looks wrong."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

import numpy as np

from ...._arrays import Floats
from ...labels import Label
from ...wording import quote, quote_some
from ..cells.column_names import KINDS, parts
from ..cells.label_text import WHOLE_FLOAT
from ..read_options import option
from .columns import Columns

# tanh 3 is 0.995: past it, one neighbour alone decides a node's pressure.
_SATURATING = 3.0
_SATURATED_SHARE = 0.05
_STRAY_SHARE = 0.05
_THOUSANDS = re.compile(r"[1-9]\d{0,2}([,. ]\d{3})+")


def give_advice(labels: Sequence[Label], weights: Floats, columns: Columns) -> None:
    """Add a notice for signs, strengths or labels that are probably not what was meant."""
    notices = columns.notices
    if len(weights) and not (weights < 0).any() and columns.options.default_sign is None:
        notices.append(f"No edge is hostile. {_how_to_get_signs(columns)}")
    sizes = np.abs(weights)
    if np.count_nonzero(sizes >= _SATURATING) > _SATURATED_SHARE * len(weights):
        largest = float(f"{sizes.max() * (columns.options.divide_by or 1):.6g}")
        notices.append(
            f"Strengths go up to {sizes.max():g}. From about {_SATURATING:g}, tanh saturates, so "
            "they all act alike. Bring them within ±1 with "
            f"{option('divide_by', int(largest) if largest.is_integer() else largest)}."
        )
    # Far more nodes than edges means that a file declared them, so nobody typed their labels.
    is_typed = columns.table.textual and len(labels) <= 2 * len(columns.table) + 1000
    if is_typed and all(isinstance(label, str) for label in labels):
        notices.extend(_about_labels(sorted(map(str, labels))))


def _about_labels(labels: list[str]) -> Iterator[str]:
    odd = [label for label in labels if not label.isdigit()]
    if 0 < len(odd) <= max(_STRAY_SHARE * len(labels), len(labels) > 4):
        yield (
            f"All labels are text, because of {quote_some(odd, 3)} among the numbers. If that is "
            "a slip, correct it in the file."
        )
    seen: dict[str, str] = {}
    for label in labels:
        first = seen.setdefault(_folded(label), label)
        if first != label:
            yield (
                f"{quote(first)} and {quote(label)} were read as two nodes. If they are one, "
                "spell them alike in the file."
            )
            return


def _folded(label: str) -> str:
    """Remove the differences that a slip of the hand, or a spreadsheet's number format, makes."""
    text = unicodedata.normalize("NFKC", label).casefold().rstrip(".,;:")
    if not text[-1:].isdigit() or text[0].isalpha():
        return text
    if WHOLE_FLOAT.fullmatch(text):
        return repr(float(text)).removesuffix(".0")
    return re.sub(r"\D", "", text) if _THOUSANDS.fullmatch(text) else text


def _how_to_get_signs(columns: Columns) -> str:
    if columns.table.relations:
        return f"If a relation is, give it the sign -1 with {option('signs')}."
    for name in columns.free:
        if columns.holds_values(name) and columns.values(name).has_negative:
            return f"If {quote(name)} holds the signs, use {option('sign', name)}."
    for name in columns.free:
        if KINDS.intersection(parts(name)) and not columns.holds_values(name):
            return f"If {quote(name)} tells friends from foes, use {option('sign', name)}."
    main = columns.roles.get("sign") or columns.roles.get("weight")
    numbers = np.unique(columns.values(main).numbers) if main else np.zeros(0)
    if (numbers < 0).any():
        return f"Every negative row was skipped or overruled: see {option('duplicates')}."
    codes = [int(n) if n.is_integer() else n for n in numbers[~np.isnan(numbers)][:3].tolist()]
    if len(codes) == 2:
        # Either may be the hostile one. Of 0 and 1 it is usually 0, and of 1 and 2 usually 2.
        hostile, other = codes if codes[0] == 0 else codes[::-1]
        first, second = (
            option("signs", {code: -1 if code == one else 1 for code in codes})
            for one in (hostile, other)
        )
        return (
            f"The only values are {codes[0]} and {codes[1]}. If {hostile} means hostile, use "
            f"{first}; if {other} does, use {second}."
        )
    return (
        f"If some should be, name the column of signs with {option('sign')}, or say what each "
        f"value means with {option('signs')}."
    )
