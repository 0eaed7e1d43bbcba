"""Each row's signed strength, from a column of signs, a column of strengths, or both."""

import re
from typing import Any

import numpy as np

from ...._arrays import Floats, Indices, Mask
from ....errors import InputError
from ...wording import count, quote, quote_some
from ..cells.column_names import role_of
from ..cells.rows import BLANKS
from ..cells.values import moment, tidy
from ..read_options import option
from ..table import Report, Table, cells
from .columns import SPACES_IN_LABELS, Columns

_MOST_ADVISED = 12
# [time, value] or [start, end, value]
_GEPHI_ENTRY = re.compile(r"[\[(]([^,]+),(?:[^,]+,)?([^,]+)[\])]")


def signed_strengths(columns: Columns, whole: Mask) -> Floats:
    """Return each row's signed strength, or NaN."""
    table, options, roles = columns.table, columns.options, columns.roles
    main = roles.get("sign") or roles.get("weight")
    signs = np.full(len(table), np.nan) if main is None else _numbers(columns, main, whole, True)
    if options.signs and not (main and columns.values(main).words.any()):
        columns.notices.append(
            f"{option('signs')} had no effect: no edge has {quote_some([*options.signs])} for its "
            "sign. Spell the values as the file does."
        )
    if options.default_sign is not None:
        signs = np.where(np.isnan(signs), options.default_sign, signs)
    if main is None or not {"sign", "weight"} <= set(roles):
        return signs

    strengths = _numbers(columns, roles["weight"], whole, False)
    if options.weight is None and not ((strengths != 1) & ~np.isnan(strengths)).any():
        return signs
    if (strengths < 0).any() and (
        rows := np.flatnonzero(whole & (strengths * np.sign(signs) < 0))
    ).size:
        raise InputError(
            f"{quote(main)} and {quote(roles['weight'])} disagree about the sign on "
            f"{table.where(rows)}. Keep one of them, with {option('sign', False)} or "
            f"{option('weight', False)}."
        )
    if options.weight is None and not columns.values(main).are_signs:
        columns.notices.append(
            f"{quote(main)} has strengths of its own, which were replaced by those in "
            f"{quote(roles['weight'])}. To keep them, use {option('weight', False)}."
        )
    if (rows := np.flatnonzero(whole & np.isnan(strengths) & (np.abs(signs) > 0))).size:
        columns.notices.append(
            f"{count(rows.size, 'row')} with a sign but no {quote(roles['weight'])} got "
            f"strength 1 ({table.where(rows)})."
        )
    return np.sign(signs) * np.abs(np.nan_to_num(strengths, nan=1.0))


def _numbers(columns: Columns, name: str, whole: Mask, is_sign: bool) -> Floats:
    values = columns.values(name) if is_sign else columns.values(name, False)
    if not (rows := np.flatnonzero(values.unreadable & whole)).size:
        return values.numbers
    table = columns.table
    odd = list(dict.fromkeys(str(cell).strip() for cell in table.columns[name][rows[:1000]]))
    place = table.where(rows)
    if table.ends:
        source, target = (quote(table.nodes[end[rows[0]]]) for end in table.ends)
        place += f", {'first ' * (len(rows) > 1)}for {source} → {target}"
    if any(tidy(text).lstrip("+-") in ("inf", "infinity") for text in odd):
        way_out = "Use a finite number, or 0 where there is no edge"
    elif table.named and tidy(name) in map(tidy, odd):
        way_out = "If the header is repeated there, remove it"
    elif is_sign:
        way_out = _how_to_give_signs(name, odd, rows, columns)
    else:
        way_out = f"Correct it, or do without strengths: {option('weight', False)}"
    raise InputError(
        f"Cannot read {quote_some(odd, 5)} in {quote(name)} as a "
        f"{'sign' if is_sign else 'strength'} ({place}). {way_out}."
    )


def _how_to_give_signs(name: str, odd: list[str], rows: Indices, columns: Columns) -> str:
    """Leave each sign for the user to fill in: "fiend" is as close to "friend" as "frend" is."""
    table, given = columns.table, columns.options.signs or {}
    is_short = len(odd) <= _MOST_ADVISED and max(map(len, odd)) <= 40
    advice = (
        "Correct it, or fill in what each value means (1 for supportive, -1 for hostile, 0 to skip "
        f"it): {option('signs', {**given, **dict.fromkeys(odd, ...)} if is_short else ...)}"
    )
    if not table.ends:
        advice += f". If another column has the signs, name it with {option('sign')}"
    if not table.named and table.textual:
        if rows[0] == 0 and [*table.columns[name][rows[:1000]]].count(table.columns[name][0]) == 1:
            advice += f". If that row is a header, use {option('header', True)}"
        if table.delimiter == BLANKS or re.search(r" [+-]?[\d.]+$", odd[0]):
            advice += f". {SPACES_IN_LABELS[:-1]}"
    return advice


def keep_latest_values(table: Table, report: Report) -> None:
    """Reduce Gephi's values over time, such as ``<[2001, 2.0]; [2002, -1.0]>``, to the latest."""
    for name, column in table.columns.items():
        if role_of(name)[0] in ("sign", "weight") and any(
            str(cell).startswith(("<[", "<(")) for cell in column[:100]
        ):
            table.columns[name] = cells(map(_latest, column))
            report.notices.append(
                f"{quote(name)} changes over time, and each edge's latest value was kept."
            )


def _latest(cell: Any) -> Any:
    text = str(cell).strip()
    if text == "<empty>":
        return ""
    entries = [_GEPHI_ENTRY.fullmatch(entry.strip()) for entry in text[1:-1].split(";")]
    if not (text.startswith("<") and all(entries)):
        return cell
    dated = [(moment(entry[1]), i, entry[2].strip()) for i, entry in enumerate(entries) if entry]
    return max(dated)[2]
