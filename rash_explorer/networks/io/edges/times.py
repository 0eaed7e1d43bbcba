"""Times as epochs or dates."""

import datetime
import re

import numpy as np
import pandas as pd

from ...._arrays import Floats
from ....errors import InputError, ignoring_warnings
from ...wording import count, quote
from ..cells.values import MISSING, factorize, read_values, tidy
from ..read_options import Options, option
from ..table import Cells, Report, Table, cells

_DAY_AND_MONTH = re.compile(r"(?<![\d:./-])(\d{1,2})([./-]) ?(\d{1,2})\2 ?(\d{4}|\d{2})(?!\d)")
_WHOLE_DATE = re.compile(r"\d{4}|\d[./ -]\w+[./ -]\d")
_DATE = re.compile(
    r"\d{1,4}([./-])\d{1,2}\1\d{1,4}|\d{1,2}[ -][a-z]{3,9}[ -]\d{2}|[a-z]{3} \d+, \d"
)
_GEPHI_STAMPS = re.compile(r"<\[(?:.*[,;\[] *)?(.+)\]>")
_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d(\.\d+)?)? ?([ap]m)?")
_EPOCH = pd.Timestamp(0, unit="s", tz="UTC")
_SMALLEST_EPOCH = 1e7  # April 1970, and below any date written as 20240131


def looks_like_time(column: Cells) -> bool:
    """Tell whether a column with no name holds dates, epochs or years."""
    texts = [text for text in map(tidy, column[:100]) if text not in MISSING]
    if all(re.fullmatch(r"\d{1,20}([.,]\d+)?(e\+?\d+)?", text) for text in texts):
        numbers = [float(text.replace(",", ".")) for text in texts]
        return bool(texts) and all(n >= _SMALLEST_EPOCH or 1800 <= n <= 2100 for n in numbers)
    return all(_DATE.search(text) for text in texts)


def is_clock(column: Cells) -> bool:
    """Tell whether a column holds times of day with no date."""
    texts = [text for text in map(tidy, column[:100]) if text not in MISSING]
    return bool(texts) and all(map(_CLOCK.fullmatch, texts))


def read_times(table: Table, name: str, options: Options, report: Report) -> Floats | None:
    """Return numbers as they are, and dates as seconds since 1970 (UTC). NaN means unknown.

    Times that cannot be read stop the reading only if the user asked for that column.
    """
    column = table.columns[name]
    if column.dtype.kind in "iuf":
        return np.where(np.isfinite(column), column, np.nan)
    following = list(table.columns.values())[list(table.columns).index(name) + 1 :][:1]
    if following and is_clock(following[0]) and ":" not in str(column[0]):
        column = cells(f"{d} {tidy(t)}".strip() for d, t in zip(column, *following, strict=True))
    codes, distinct = factorize(column)
    try:
        seconds, unreadable = _seconds(distinct, options, table.delimiter)
    except InputError as error:
        if options.time:
            raise
        report.notices.append(f"The times in {quote(name)} were left out. {error}")
        return None
    if (rows := np.flatnonzero(unreadable[codes])).size:
        problem = (
            f"{count(rows.size, 'time')} in {quote(name)} cannot be read, such as "
            f"{quote(column[rows[0]])} on {table.where(rows[0])}."
        )
        way_out = f"Write dates as 2024-01-31, or do without times: {option('time', False)}."
        if options.time:
            raise InputError(f"{problem} {way_out}")
        report.notices.append(f"{problem} Those edges have no time. {way_out}")
    return seconds[codes]


def _seconds(distinct: Cells, options: Options, delimiter: str | None) -> tuple[Floats, Cells]:
    distinct = distinct.astype(object)
    for i, cell in enumerate(distinct):
        if isinstance(cell, str):
            if stamps := _GEPHI_STAMPS.fullmatch(cell.strip()):
                distinct[i] = stamps[1]
        elif isinstance(cell, datetime.date | np.datetime64):
            distinct[i] = str(cell)
    values = read_values(distinct, options, delimiter=delimiter)
    seconds, pending = np.where(values.words, np.nan, values.numbers), values.unreadable
    if pending.any():
        seconds[pending] = _dates([str(cell).strip() for cell in distinct[pending]], options)
    return seconds, pending & np.isnan(seconds)


def _dates(texts: list[str], options: Options) -> Floats:
    dayfirst = _day_comes_first(texts) if options.dayfirst is None else options.dayfirst

    def year_first(date: re.Match[str]) -> str:
        day, month = (date[1], date[3]) if dayfirst else (date[3], date[1])
        year = int(date[4])
        year += 0 if len(date[4]) == 4 else 1900 if year >= 69 else 2000
        return f"{year:04}-{month:0>2}-{day:0>2}"

    # Text without a year is dropped: the parser would complete it from today's date.
    dates = [_DAY_AND_MONTH.sub(year_first, t) if _WHOLE_DATE.search(t) else "" for t in texts]
    seconds = np.full(len(texts), np.nan)
    for style in ("ISO8601", "%H:%M, %d %B %Y", "mixed"):
        todo = np.flatnonzero(np.isnan(seconds))
        with ignoring_warnings():
            parsed = pd.to_datetime(
                [dates[i][:64] for i in todo], format=style, utc=True, errors="coerce"
            )
        seconds[todo] = (parsed - _EPOCH) / pd.Timedelta(seconds=1)
    return seconds


def _day_comes_first(texts: list[str]) -> bool:
    dates = [date for text in texts if (date := _DAY_AND_MONTH.search(text))]
    day_first = any(int(date[1]) > 12 for date in dates)
    month_first = any(int(date[3]) > 12 for date in dates)
    if day_first != month_first:
        return day_first
    # Dates with dots are written day first wherever they are in use.
    doubtful = [date[0] for date in dates if date[2] != "." and int(date[1]) != int(date[3])]
    if not doubtful:
        return True
    raise InputError(
        f"The date {quote(doubtful[0])} could start with the day or the month. Say which, with "
        f"{option('dayfirst', True)} or {option('dayfirst', False)}."
    )
