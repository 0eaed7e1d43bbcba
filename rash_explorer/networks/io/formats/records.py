"""Formats with one record for each edge: SNAP's Wiki-RfA votes, and NetworkX's edge lists."""

import re

import numpy as np
import pandas as pd

from ....errors import InputError
from ..read_options import Options
from ..table import Report, Table, cells, numbered, quote
from ..tables.rows import lines_of
from .python_objects import attribute_columns

_FIELDS = ("SRC", "TGT", "VOT", "YEA", "DAT")
_WITH_DICT = re.compile(r"(\S+?)[ \t,;]+(\S+?)[ \t,;]+\{(.*)\}\s*")
_ITEM = re.compile(r"""'([^']{1,99})': (?:np\.\w{1,20}\()?(?:'([^']*)'|"([^"]*)"|([^,)]*))""")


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


def has_dicts(text: str) -> bool:
    """Recognise ``ana bo {'weight': -1}``, which NetworkX's ``write_edgelist`` writes."""
    first = next((line for line in lines_of(text) if line.strip() and line[0] != "#"), "")
    return bool(re.search(r"[ \t,;]\{('.*)?\}\s*$", first[:500]))


def read_dicts(text: str, options: Options, report: Report) -> Table:
    """Read such lines by pattern. Nothing is evaluated."""
    records, lines = [], []
    for line, content in enumerate(lines_of(text), 1):
        if content.strip() and content[0] != "#":
            if len(content) > 5000 or not (match := _WITH_DICT.fullmatch(content)):
                raise InputError(
                    f"Line {line} is {quote(content.strip())}, not two labels and their "
                    "attributes. If labels have spaces, save the graph as GraphML or CSV."
                )
            values = {key: "".join(value) for key, *value in _ITEM.findall(match[3])}
            records.append(values | {"source": match[1], "target": match[2]})
            lines.append(line)
    return Table(attribute_columns(records), locate=numbered(lines))
