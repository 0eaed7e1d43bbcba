"""Tidy tables laid out for reading."""

import html
import math
import re
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd

from .._checks import choice
from ..errors import InputError
from .setting import title_of

_MARKUP = re.compile(r"([\\`*_|$\[\]])")


class Markdown(str):
    """Text that a notebook renders."""

    def _repr_markdown_(self) -> str:
        return str(self)

    def __repr__(self) -> str:
        return str(self)


def show(table: pd.DataFrame) -> Markdown:
    """Return a whole table as Markdown, which a notebook renders. A `ledger` becomes a list.

    Examples
    --------
    >>> show(pd.DataFrame({"network": ["epinions"], "edges": [841372], "share": [-0.14703]}))
    | network | edges | share |
    |:--|--:|--:|
    | Epinions | 841,372 | −0.147 |
    """
    if not isinstance(table, pd.DataFrame):
        raise InputError(f"show takes a data frame, not a {type(table).__name__}.")
    if {"claim", "test", "measured", "verdict", "condition"} <= set(table.columns):
        return Markdown("\n\n".join(_entry(claim) for claim in table.itertuples()))
    table = table.reset_index(drop=not any(table.index.names))
    if "network" in table:
        table = table.assign(network=table.network.map(title_of))
    names = [escape(str(name).replace("_", " ")) for name in table.columns]
    rule = "|".join("--:" if dtype.kind in "iuf" else ":--" for dtype in table.dtypes)
    header, *rows = (
        f"| {' | '.join(cells)} |"
        for cells in [names, *(map(_cell, row) for row in table.itertuples(index=False))]
    )
    return Markdown("\n".join([header, f"|{rule}|", *rows]))


def escape(text: str) -> str:
    """Return text that Markdown, HTML and MathJax all leave as it is."""
    return _MARKUP.sub(r"\\\1", html.escape(" ".join(text.split()), quote=False))


def _entry(claim: Any) -> str:
    condition = f" ({escape(claim.condition)})" if claim.condition else ""
    readings = "".join(f"\n  - {escape(line)}" for line in claim.measured.splitlines())
    return (
        f"**{escape(claim.claim)}**\n\n"
        f"- Verdict: **{claim.verdict}**{condition}.\n- Test: {escape(claim.test)}{readings}"
    )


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
    """Lay out one sign's `runtimes`, or one of the `closest_settings`, as the paper's table.

    A cell is our ``"reduction"`` or ``"seconds"``, ± the standard deviation where it is random,
    and then the paper's figure in brackets. Greedy is marked where its search was not exact.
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
