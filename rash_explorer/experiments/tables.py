"""Tidy tables laid out for reading."""

import math
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd

from .._checks import choice
from ..errors import InputError
from .claims.verdict import Claim
from .ledger_text import evidence_table, verdict_table
from .markdown import Markdown, escape, markdown_table
from .setting import title_of


def show(table: pd.DataFrame) -> Markdown:
    """Return a whole table as Markdown, which a notebook renders.

    Parameters
    ----------
    table
        Any data frame. A `ledger` becomes two tables: its verdicts, then their evidence.

    Examples
    --------
    >>> show(pd.DataFrame({"network": ["epinions"], "edges": [841372], "share": [-0.14703]}))
    | network | edges | share |
    |:--|--:|--:|
    | Epinions | 841,372 | −0.147 |
    """
    if not isinstance(table, pd.DataFrame):
        raise InputError(f"show takes a data frame, not a {type(table).__name__}.")
    if {"part", *Claim._fields} <= set(table.columns):
        return Markdown(f"{verdict_table(table)}\n\n{evidence_table(table)}")
    table = table.reset_index(drop=not any(table.index.names))
    if "network" in table:
        table = table.assign(network=table.network.map(title_of))
    names = [escape(str(name).replace("_", " ")) for name in table.columns]
    rows = (map(_cell, row) for row in table.itertuples(index=False))
    return Markdown(markdown_table(names, rows, [dtype.kind in "iuf" for dtype in table.dtypes]))


def _cell(value: Any) -> str:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if pd.api.types.is_scalar(value) and pd.isna(value):
        return ""
    return _number(value) if isinstance(value, Real) else escape(str(value))


def _number(value: Any) -> str:
    if math.isinf(value):
        text = "∞" if value > 0 else "-∞"
    elif isinstance(value, Integral) or abs(value) >= 999.5:
        text = f"{value:,.0f}"
    else:
        text = f"{value + 0.0:.1f}" if abs(value) >= 10 else f"{value + 0.0:.3g}"
    return text.replace("-", "−")


def beside_paper(table: pd.DataFrame, measure: str = "reduction") -> pd.DataFrame:
    """Lay out our results as the paper's table, with a column for each method.

    A cell is our figure, ± the standard deviation where it is random, and then the paper's figure
    in brackets. Greedy is marked where its search was not exact.

    Parameters
    ----------
    table
        One sign's rows of `runtimes`, or one rank's rows of `closest_settings`.
    measure
        ``"reduction"`` or ``"seconds"``.
    """
    choice("measure", measure, ("reduction", "seconds"))
    needed = {"network", "k", "method", "search", measure, f"paper_{measure}"}
    if not isinstance(table, pd.DataFrame) or not needed <= set(table.columns):
        raise InputError(
            f"beside_paper needs a table with the columns {', '.join(sorted(needed))}."
        )
    if table.duplicated(["network", "k", "method"]).any():
        raise InputError(
            "The table has several rows for one cell. Pick one sign or one rank first, as in "
            "table[table.hostile == 'relay']."
        )
    cells = table.assign(text=[_pair(row, measure) for row in table.to_dict("records")])
    layout = cells.groupby(["network", "k", "method"], sort=False).text.first().unstack(sort=False)
    if measure == "reduction" and "ceiling" in table:
        layout["ceiling"] = table.groupby(["network", "k"]).ceiling.max()
    return layout.rename_axis(columns=None).reset_index()


def _pair(row: dict[Any, Any], measure: str) -> str:
    if measure == "seconds":
        text = f"{row['seconds']:.3f}" if row["seconds"] < 1 else f"{row['seconds']:.1f}"
    else:
        text = f"{row['reduction']:.1f}".replace("-", "−")
        if pd.notna(row.get("spread")):
            text += f" ± {row['spread']:.1f}"
    if row["method"] == "greedy" and row["search"] != "exact":
        text += f", {row['search']}"
    published = row[f"paper_{measure}"]
    return text if pd.isna(published) else f"{text} ({published:g})"
