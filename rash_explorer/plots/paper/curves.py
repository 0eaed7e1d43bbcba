"""Curves over time (Phase 1) and over the budget (Phase 2), with a chart for each network."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .. import palette
from ..figure import SOFT_INK, literal, tidy, whole_ticks
from .panels import key, plain_numbers, sheet

_MARKERS = {"RASH": "", "PID": "o", "SLT": "s", "SNIC": "^", "PLID": "D"}
_BUDGET_COLOURS = (palette.MUTED, *palette.SEQUENTIAL[2:])
_OBJECTIVE_STYLES: dict[str, dict[str, Any]] = {
    "IM": {"color": palette.SERIES[1], "marker": "o", "ms": 4, "mfc": "none", "lw": 1},
    "Inf-Min": {"color": palette.SERIES[2], "marker": "v", "ms": 3, "lw": 1},
    "HM": {"color": palette.SERIES[0], "lw": 2.2},
}


def plot_phase1(counts: pd.DataFrame, spread: pd.DataFrame, reading: str, seeds: str) -> Figure:
    """Draw reversals, suppressions and the spread under blocking, for one reading."""
    counts, spread = counts[counts.reading == reading], spread[spread.reading == reading]
    networks = counts.network.unique()
    note = (
        f"{seeds} PID, SLT and PLID are reconstructed. PLID is read as p − n. PID and SNIC are "
        "averaged over trials. Counts are cumulative, on a logarithmic scale above 1. Right: RASH "
        f"with λ = 1 for all, and k greedy blockers that start at −1.{_about_screening(spread)}"
    )
    title = f"Phase 1: foes {reading}"
    figure, axes = sheet(3 * len(networks), 3, 1.65, title, note, sharex=True)
    for row, network in enumerate(networks):
        ours = counts[counts.network == network]
        _counts(axes[3 * row], ours, "reversed", literal(network, 30), "Reversed nodes")
        _counts(axes[3 * row + 1], ours, "suppressions", "", "Suppressions")
        _spread(axes[3 * row + 2], spread[spread.network == network], "", "Spread Σ x(t)")
    for ax in axes[-3:]:
        ax.set_xlabel("Step", color=ax.xaxis.label.get_color())
    key(figure, axes[:1])
    key(figure, axes[2:3], right=True)
    return figure


def plot_blocking(spread: pd.DataFrame, reading: str) -> Figure:
    """Draw the spread under each blocking budget, for one reading."""
    spread = spread[spread.reading == reading]
    groups = spread.groupby("network", sort=False)
    note = "λ = 1 for all, and k greedy blockers start at −1. Nobody else is seeded."
    note += _about_screening(spread)
    figure, axes = sheet(len(groups), 4, 2.3, f"Negative spread: foes {reading}", note)
    for place, (ax, (network, rows)) in enumerate(zip(axes, groups, strict=True)):
        _spread(ax, rows, literal(network, 30), "" if place % 4 else "Spread Σ x(t)", "Step")
    key(figure, axes)
    return figure


def _counts(ax: Axes, rows: pd.DataFrame, measure: str, title: str, label: str) -> None:
    tidy(ax, title=title, y=label)
    shown = rows[rows.model.isin(_MARKERS)]
    for place, (model, marker) in enumerate(_MARKERS.items()):
        curve = shown[shown.model == model]
        # Staggered markers keep the models apart where all lie at zero.
        style: dict[str, Any] = {
            "marker": marker,
            "markevery": (3 * place, 15),
            "ms": 4,
            "lw": 1 if place else 2.2,
        }
        ax.plot(curve.step, curve[measure], color=palette.SERIES[place], label=model, **style)
    top = max(10.0, 2 * shown[measure].max())
    ax.set_yscale("symlog", linthresh=1)
    decades = [10**power for power in range(12) if 10**power <= top]
    ax.set_yticks([0, *decades[:: 1 if len(decades) < 5 else 2]], minor=False)
    ax.set_ylim(-0.3, top)
    ax.minorticks_off()
    plain_numbers(ax.yaxis)


def _spread(ax: Axes, rows: pd.DataFrame, title: str, y: str, x: str = "") -> None:
    tidy(ax, title=title, x=x, y=y)
    for place, (k, curve) in enumerate(rows.groupby("k")):
        # Later curves are thinner, so that one that coincides with an earlier leaves it in view.
        style: dict[str, Any] = {"color": _BUDGET_COLOURS[place], "lw": 3.2 - 0.7 * place}
        ax.plot(curve.step, curve.spread, label=f"k = {k}", **style)
    _mark_search(ax, rows)
    plain_numbers(ax.yaxis)


def _about_screening(rows: pd.DataFrame, whose: str = "the") -> str:
    screened = (rows.search == "screened").any()
    return f" Screened: {whose} picks come from an approximate search." if screened else ""


def _mark_search(ax: Axes, rows: pd.DataFrame) -> None:
    if inexact := sorted(set(rows.search) - {"exact"}):
        ax.set_title(", ".join(inexact), loc="right", size=9, style="italic", color=SOFT_INK)


def plot_phase2(table: pd.DataFrame, measure: str, hostile: str) -> Figure:
    """Draw ``"activated"`` or ``"reduction"`` against k for the three objectives."""
    table = table[table.hostile == hostile]
    groups = table.groupby("network", sort=False)
    label = "Activated nodes" if measure == "activated" else "Harm reduction (%)"
    note = "Each objective's greedy picks, run on the full signed model."
    if measure == "reduction":
        note += " Below 0, they add to the harm."
    note += _about_screening(table, "HM's and Inf-Min's")
    figure, axes = sheet(len(groups), 4, 2.5, f"{label} against k: foes {hostile}", note)
    for place, (ax, (network, rows)) in enumerate(zip(axes, groups, strict=True)):
        tidy(ax, title=literal(network, 30), x="Seeds k", y="" if place % 4 else label)
        for name, style in _OBJECTIVE_STYLES.items():
            curve = rows[rows.objective == name]
            ax.plot(curve.k, curve[measure], label=name, **style)
        if measure == "reduction":
            harm = rows[rows.objective == "HM"]
            ax.plot(harm.k, harm.ceiling, "--", color=palette.CEILING, lw=1.2, label="Ceiling")
            ax.plot(harm.k, harm.paper_reduction, "x", color=palette.INK, label="HM in the paper")
            ax.axhline(0, color=palette.MUTED, lw=0.6, zorder=1)
            ax.set_ylim(top=108)
            _keep_in_view(ax, rows)
        _mark_search(ax, rows)
        whole_ticks(ax.xaxis)
        plain_numbers(ax.yaxis)
    key(figure, axes)
    return figure


def _keep_in_view(ax: Axes, rows: pd.DataFrame) -> None:
    """Let Inf-Min leave the chart where it would flatten the other two, and say how far it goes."""
    blocking = rows.objective == "Inf-Min"
    floor, lowest = rows[~blocking].reduction.min() - 25, rows[blocking].reduction.min()
    if lowest < floor:
        ax.set_ylim(bottom=floor)
        text = f"Inf-Min falls to {lowest:.0f}".replace(" -", " −")
        colour = _OBJECTIVE_STYLES["Inf-Min"]["color"]
        ax.text(0.98, 0.03, text, transform=ax.transAxes, ha="right", size=9, color=colour)
