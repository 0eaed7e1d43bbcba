"""One update of one node, drawn stage by stage."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..diffusion.explanation import Explanation
from ..errors import InputError
from . import palette
from .figure import GRID, SOFT_INK, headline, literal, new_figure, paragraph, signed, tidy

_MOST_BARS = 7

Bar = tuple[str, float, bool]  # its name, its length, and whether it stands for foes


def plot_explanation(explanation: Explanation) -> Figure:
    """Draw the five stages of an update.

    Parameters
    ----------
    explanation
        What ``run.explain(node, step)`` returned.
    """
    if not isinstance(explanation, Explanation):
        raise InputError(
            f"Expected an explanation, not a {type(explanation).__name__}. "
            "Get one from run.explain(node, step)."
        )
    figure = new_figure(11.5, 3.7)
    listen, mix, squash, update = figure.subplots(
        1, 4, width_ratios=[1, 1, 1.3, 1], gridspec_kw={"wspace": 0.09}
    )
    when = f"Step {explanation.step} to {explanation.step + 1}, foes {explanation.hostile}."
    headline(figure, paragraph(f"{when} {explanation.summary}", 105))
    _listen(listen, explanation)
    _mix(mix, explanation)
    _squash(squash, explanation)
    _update(update, explanation)
    return figure


def _listen(ax: Axes, e: Explanation) -> None:
    named = e.neighbours if len(e.neighbours) <= _MOST_BARS else e.neighbours[: _MOST_BARS - 2]
    bars = [(f"{literal(n.node, 12)} ({_kind(n.hostile)})", n.share, n.hostile) for n in named]
    for hostile in (False, True):
        if rest := [n.share for n in e.neighbours[len(named) :] if n.hostile == hostile]:
            plural = "s" * (len(rest) > 1)
            bars.append((f"{len(rest):,} more {_kind(hostile)}{plural}", sum(rest), hostile))
    sums = f"friends P = {signed(e.supportive_input)}\nfoes N = {signed(e.hostile_input)}"
    _bars(ax, "1. Listen", bars, sums)
    if not bars:
        ax.text(0, 1, "No incoming edges", ha="center", color=SOFT_INK, backgroundcolor="white")


def _kind(hostile: bool) -> str:
    return "foe" if hostile else "friend"


def _mix(ax: Axes, e: Explanation) -> None:
    sign = "+" if e.hostile == "relay" else "−"
    friends, foes = (sum(n.push for n in e.neighbours if n.hostile == h) for h in (False, True))
    bars = [
        ("(1 − λ) P", friends, False),
        (f"{sign} λ N", foes, True),
        ("= I", e.mixed_input, False),
    ]
    _bars(ax, "2. Mix", bars, f"susceptibility λ = {e.susceptibility:.2f}")


def _update(ax: Axes, e: Explanation) -> None:
    kept = (1 - e.adaptation) * e.before
    bars = [
        ("(1 − α) x", kept, False),
        ("+ α g z", e.after - kept, False),
        ("= new x", e.after, False),
    ]
    _bars(ax, "5. Update", bars, f"adaptation α = {e.adaptation:.2f}\nold x = {signed(e.before)}")


def _bars(ax: Axes, title: str, bars: Sequence[Bar], caption: str) -> None:
    tidy(ax, title=title, x=caption)
    ax.grid(False)
    ax.spines[["left", "bottom"]].set_visible(False)
    ax.axvline(0, color=palette.MUTED, linewidth=0.8)
    for row, (_, value, foes) in enumerate(bars):
        colour = palette.POSITIVE if value >= 0 else palette.NEGATIVE
        ax.barh(row, value, 0.55, color=colour, hatch="///" * foes, edgecolor=palette.PAPER)
        # The number goes on the empty side of the axis.
        shift, side = (-4, "right") if value > 0 else (4, "left")
        text: dict[str, Any] = {"ha": side, "va": "center", "fontsize": 9, "color": palette.INK}
        ax.annotate(signed(value), (0, row), (shift, 0), textcoords="offset points", **text)
    reach = 1.05 * max([0.5, *(abs(value) for _, value, _ in bars)])
    ax.set(xlim=(-reach, reach), ylim=(max(len(bars), 3) - 0.5, -0.5), xticks=[])
    ax.set_yticks(range(len(bars)), [name for name, _, _ in bars])
    ax.tick_params(length=0, labelcolor=palette.INK)


def _squash(ax: Axes, e: Explanation) -> None:
    state = "open" if e.gate == 1 else "shut" if e.gate == 0 else f"{e.gate:.0%} open"
    caption = f"z = tanh I = {signed(e.pressure)}\nthe gate is {state}: g = {e.gate:.2g}"
    tidy(ax, title="3. Squash, and 4. Gate", x=caption)
    ax.grid(False)
    reach = max(2.0, 1.15 * abs(e.mixed_input))
    ax.set(xlim=(-reach, reach), ylim=(-1.1, 1.1), yticks=[-1, 0, 1])
    ax.axhspan(-e.threshold, e.threshold, color=GRID)
    # The curve is clear of the right side below 0.
    band = f"±θ = {e.threshold:.2f}"
    ax.text(0.97 * reach, -e.threshold / 2, band, ha="right", va="center", size=9, color=SOFT_INK)
    inputs = np.linspace(-reach, reach, 401)
    ax.plot(inputs, np.tanh(inputs), color=palette.MUTED)
    guide = [e.mixed_input, e.mixed_input, -reach], [-1.1, e.pressure, e.pressure]
    ax.plot(*guide, color=SOFT_INK, linestyle=":", linewidth=1)
    colour = palette.POSITIVE if e.pressure >= 0 else palette.NEGATIVE
    fill = colour if e.gate >= 0.5 else palette.PAPER
    ax.plot(e.mixed_input, e.pressure, "o", ms=9, mec=colour, mfc=fill, mew=2, gid="pressure")
