"""Figures for the checks of the paper's theory."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from .. import palette
from ..figure import tidy
from .panels import key, sheet

_BLUE, _ORANGE, _GREEN = palette.SERIES[:3]


def plot_lemma(table: pd.DataFrame) -> Figure:
    """Draw the measured coupling ratio over the bound that the lemma gives it."""
    note = "Three nodes, λ = 0 (so relay and oppose agree), T = 1. Below 1 the inequality fails."
    figure, (ax,) = sheet(1, 1, 2.9, "Lemma 1(b): the measured ratio over its bound", note)
    tidy(ax, x="Steepness κ of the smooth gate", y="Ratio / bound")
    ax.axhspan(0.3, 1, color=_ORANGE, alpha=0.1, lw=0)
    for name, colour, style in (("repaired", _GREEN, "s--"), ("paper", _BLUE, "o-")):
        label = "The paper's γ⁺" if name == "paper" else "γ⁺ / max(1, L⁺)"
        share = table.ratio / table[f"{name}_gamma"]
        ax.plot(table.steepness, share, style, color=colour, label=label)
    ax.set(yscale="log", ylim=(0.3, 10))
    ax.set_yticks([0.5, 1, 2, 5, 10], ["0.5", "1", "2", "5", "10"])
    ax.minorticks_off()
    key(figure, [ax])
    return figure


def plot_gamma(table: pd.DataFrame) -> Figure:
    """Draw each network's exact γ beside the paper's lower bound on it."""
    groups = table.groupby("gate", sort=False)
    note = (
        "Random 7-node networks, λ = 0 (so relay and oppose agree), w = 1. A dot is a network. "
        "The scale is logarithmic, and compressed further down. The hard gate has no bound."
    )
    title = "The exact γ against the paper's bound"
    figure, axes = sheet(len(groups), 3, 3.3, title, note, sharey=True)
    floor = 4 * table.log10_bound.min()
    horizons = table.horizon.unique().tolist()
    for ax, (gate, rows) in zip(axes, groups, strict=True):
        name = "Hard gate" if gate == "hard" else f"Smooth gate, {gate}"
        tidy(ax, title=name, x="Horizon T", y="γ" if ax is axes[0] else "")
        jitter = rows.instance / max(rows.instance.max(), 1) / 2 - 0.25
        places = rows.horizon.map(horizons.index) + jitter
        exact = np.log10(rows.exact.where(rows.exact > 0)).fillna(floor)
        ax.plot(places, exact, ".", color=_BLUE, alpha=0.6, label="Exact γ")
        ax.plot(places, rows.log10_bound, ".", color=_ORANGE, alpha=0.6, label="The paper's bound")
        ax.set_xticks(range(len(horizons)), horizons)
        ax.set_yscale("symlog", linthresh=2)
        ax.set_yticks([0, -1, -2, -5, -20, -60, floor])
        ax.minorticks_off()
        ax.yaxis.set_major_formatter(
            FuncFormatter(lambda v, _: "0" if v == floor else f"$10^{{{v:.0f}}}$" if v else "1")
        )
    key(figure, axes)
    return figure


def plot_optimality(table: pd.DataFrame) -> Figure:
    """Draw greedy's and CELF's share of the optimal reduction, from worst network to best."""
    groups = table[table.optimum > 0].groupby("hostile", sort=False)
    note = "k = 3 on random 12-node networks. Each curve is sorted on its own."
    title = "Greedy and CELF against the optimum"
    figure, axes = sheet(len(groups), 2, 3, title, note, sharey=True)
    for ax, (hostile, rows) in zip(axes, groups, strict=True):
        label = "Share of the optimum (%)" if ax is axes[0] else ""
        tidy(ax, title=f"Foes {hostile}", x="Networks, from worst to best", y=label)
        for method, name, colour in (("greedy", "Greedy", _BLUE), ("celf", "CELF", _ORANGE)):
            shares = np.sort(100 * rows[method] / rows.optimum)
            ax.plot(np.arange(1, len(rows) + 1), shares, ".-", color=colour, label=name)
        classic = "1 − 1/e, the guarantee if gains never grew"
        ax.axhline(100 * (1 - 1 / np.exp(1)), color=palette.MUTED, ls="--", lw=1, label=classic)
    key(figure, axes)
    return figure


def plot_exponents(table: pd.DataFrame) -> Figure:
    """Draw what a larger p buys the worst off, and what it costs everyone."""
    note = "The optimal two seeds on random 12-node networks, averaged over the networks."
    figure, axes = sheet(2, 2, 2.8, "From p = 1 to p = ∞", note)
    labels = {"worst": "The worst shortfall", "total": "The total weighted shortfall"}
    for ax, (measure, label) in zip(axes, labels.items(), strict=True):
        tidy(ax, title=label, x="Exponent p")
        for colour, (hostile, rows) in zip(
            palette.SERIES, table.groupby("hostile", sort=False), strict=False
        ):
            means = rows.groupby("p")[measure].mean()
            names = [f"{p:g}".replace("inf", "∞") for p in means.index]
            ax.plot(names, means, "o-", color=colour, label=f"Foes {hostile}")
    key(figure, axes)
    return figure
