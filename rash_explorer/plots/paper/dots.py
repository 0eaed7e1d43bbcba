"""Dot charts that set our figures beside the paper's."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .. import palette
from ..figure import GRID, literal, tidy
from .panels import key, plain_numbers, sheet

_PAPER: dict[str, Any] = {"color": palette.INK, "marker": "x", "ls": "", "label": "The paper"}
_SIGNS = {"relay": (palette.SERIES[0], "o"), "oppose": (palette.SERIES[1], "s")}


def _rows_axis(ax: Axes, names: Any, title: str, x: str) -> None:
    tidy(ax, title=literal(title, 30), x=x)
    ax.set_yticks(range(len(names)), names)
    ax.set_ylim(len(names) - 0.5, -0.5)
    ax.tick_params(axis="y", length=0)


def plot_methods(table: pd.DataFrame, measure: str, title: str, note: str) -> Figure:
    """Draw each method's ``"reduction"`` or ``"seconds"`` at the largest k, beside the paper's."""
    groups = table[table.k == table.k.max()].groupby("network", sort=False)
    figure, axes = sheet(len(groups), 3, 2.6, title, note, sharex=True, sharey=True)
    label = "Harm reduction (%)" if measure == "reduction" else "Seconds"
    for ax, (network, rows) in zip(axes, groups, strict=True):
        _rows_axis(ax, rows.method.unique(), str(network), label)
        ax.tick_params(labelbottom=True)
        for hostile, ours in rows.groupby("hostile", sort=False):
            colour, marker = _SIGNS[str(hostile)]
            places = np.arange(len(ours))
            style: dict[str, Any] = {"color": colour, "marker": marker, "ls": "", "ms": 5}
            shift = 0.14 if hostile == "oppose" else -0.14
            shifted = places + shift * (rows.hostile.nunique() > 1)
            ax.plot(ours[measure], shifted, label=f"Ours, foes {hostile}", **style)
            if measure == "reduction" and "spread" in ours:
                ax.errorbar(ours.reduction, shifted, xerr=ours.spread, fmt="none", color=colour)
                limit, dashes = f"Ceiling, foes {hostile}", "-" if hostile == "relay" else "--"
                ax.axvline(ours.ceiling.max(), color=colour, ls=dashes, lw=1.2, label=limit)
        ax.plot(ours[f"paper_{measure}"], places, **_PAPER)
        if measure == "seconds":
            ax.set_xscale("log")
            ax.minorticks_off()
            ax.tick_params(axis="x", labelsize=8)
        else:
            ax.axvline(0, color=palette.MUTED, lw=0.6)
        plain_numbers(ax.xaxis)
    key(figure, axes)
    return figure


def plot_sensitivity(table: pd.DataFrame) -> Figure:
    """Draw greedy, random seeds and the ceiling under each change of one value."""
    groups = table.groupby("network", sort=False)
    note = (
        "k = 20. Foes relay, except in the row that says otherwise. A pool binds greedy alone. "
        "No ceiling is computed at p = ∞."
    )
    title = "One unstated value at a time"
    figure, axes = sheet(len(groups), 3, 5.4, title, note, sharex=True, sharey=True)
    for ax, (network, rows) in zip(axes, groups, strict=True):
        _rows_axis(ax, rows.change.tolist(), str(network), "Harm reduction (%)")
        places = np.arange(len(rows))
        ax.axhspan(-0.5, 0.5, color=GRID)
        ax.axvline(0, color=palette.MUTED, lw=0.6)
        ax.plot(rows.greedy, places, "o", color=palette.SERIES[0], label="Greedy")
        ax.plot(rows.random, places, "o", ms=8, mfc="none", mec=palette.SERIES[1], label="Random")
        ax.plot(rows.ceiling, places, "|", ms=11, mew=2, color=palette.CEILING, label="Ceiling")
        paper = rows.paper_reduction.iloc[0]
        ax.axvline(paper, color=palette.INK, ls=":", lw=1, label="Greedy in the paper")
    key(figure, axes)
    return figure


def plot_search(table: pd.DataFrame) -> Figure:
    """Draw how far every combination of unstated values is from the paper's table."""
    title = f"{len(table):,} settings against the paper's table"
    note = (
        "Mean absolute difference over the table's cells. A setting that gave it would be at 0. "
        "The best heuristic stands in for greedy. Three heuristics are reconstructed."
    )
    figure, (ax,) = sheet(1, 1, 2.8, title, note)
    tidy(ax, x="Percentage points (the last bar holds all beyond 100)", y="Settings")
    groups = table.groupby("hostile", sort=False).error
    ax.hist(
        [errors.clip(upper=101) for _, errors in groups],
        bins=list(range(0, 103, 2)),
        stacked=True,
        rwidth=0.9,
        color=[_SIGNS[str(sign)][0] for sign, _ in groups],
        label=[f"Foes {sign}" for sign, _ in groups],
    )
    # The closest setting may be alone in its bar, which is then too low to see.
    least = table.error.min()
    ax.axvline(least, color=palette.INK, ls=":", lw=1, label=f"The closest, {least:.1f} points")
    ax.set_xlim(0, 103)
    key(figure, [ax])
    return figure
