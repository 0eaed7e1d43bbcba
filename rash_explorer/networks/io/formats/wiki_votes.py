"""SNAP's Wiki-RfA votes, with a block of lines for each vote."""

import numpy as np
import pandas as pd

from ....errors import InputError
from ..cells.rows import lines_of
from ..read_options import Options
from ..table import Report, Table, cells, numbered

_FIELDS = ("SRC", "TGT", "VOT", "YEA", "DAT")


def read_votes(text: str, options: Options, report: Report) -> Table:
    """Read blocks of SRC, TGT, VOT, RES, YEA, DAT and TXT lines."""
    records: list[dict[str, str]] = []
    lines = []
    for line, content in enumerate(lines_of(text), 1):
        key = content[:3] if content[3:4] == ":" else ""
        if key == "SRC":
            records.append({})
            lines.append(line)
        if key in _FIELDS:
            if not records or key in records[-1]:
                raise InputError(f"Line {line} is in a record with no SRC line. Add or remove it.")
            records[-1][key] = content[4:].strip()
    source, target, sign, year, date = (cells(r.get(key, "") for r in records) for key in _FIELDS)
    # A vote whose date is missing or misspelled still has its year, which is enough to order it.
    seconds = np.full(len(records), np.nan)
    for column, style in ((date, "%H:%M, %d %B %Y"), (date, "%H:%M, %d %b %Y"), (year, "%Y")):
        todo = np.isnan(seconds)
        parsed = pd.to_datetime(column[todo], format=style, errors="coerce")
        seconds[todo] = (parsed - pd.Timestamp(0, unit="s")) / pd.Timedelta(seconds=1)
    columns = {"source": source, "target": target, "vote": sign, "time": seconds}
    return Table(columns, locate=numbered(lines))
