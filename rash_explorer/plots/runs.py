"""Charts of one run: states over time, and where they end up."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.optimize import isotonic_regression

from .._arrays import Floats, Indices
from ..diffusion.model import Nodes
from ..diffusion.run import EPSILON, Run
from ..errors import InputError
from ..networks.nodes import node_positions
from ..scenarios import Scenario
from ..selection.objectives import Harm
from ..selection.result import Selection
from . import palette
from .figure import (
    SOFT_INK,
    figure_and_axes,
    headline,
    legend,
    literal,
    new_figure,
    tidy,
    whole_ticks,
)
from .picture import as_run

_STATE_BINS = np.linspace(-1.025, 1.025, 42)  # with 0 in the middle of one
_MOST_LINES = 16


def plot_run(
    subject: Run | Scenario | Selection, *, nodes: Nodes | None = None, ax: Axes | None = None
) -> Figure:
    """Chart each node's state over time, with a cross at each reversal.

    Above 16 nodes the chart counts positive, negative and reversed nodes instead, unless
    ``nodes`` names the ones to follow.

    Parameters
    ----------
    subject
        A run, a scenario, or a selection, whose picks are run.
    nodes
        The labels of the nodes to follow.
    ax
        Axes to draw on, in place of a new figure.
    """
    run = as_run(subject)
    network = run.model.network
    followed = np.arange(network.n_nodes) if nodes is None else node_positions(network, nodes)
    figure, ax = figure_and_axes(ax, 7.2, 4.2)
    if nodes is None and network.n_nodes > _MOST_LINES:
        _counts(ax, run)
    else:
        _trajectories(ax, run, followed)
    ax.set_xlim(0, max(run.model.horizon, 1))
    whole_ticks(ax.xaxis)
    return figure


def _trajectories(ax: Axes, run: Run, followed: Indices) -> None:
    tidy(ax, title=f"States under {literal(run.model.description)}", x="Step", y="State x")
    ax.set_ylim(-1.08, 1.08)
    ax.set_yticks([-1, -0.5, 0, 0.5, 1])
    ax.axhline(0, color=palette.MUTED, linewidth=0.8)
    heights = _apart(run.states[-1, followed], gap=0.115)
    alone = "o" if run.model.horizon == 0 else ""
    for count, (node, height) in enumerate(zip(followed, heights, strict=True)):
        colour, name = palette.series_colour(count), literal(run.model.network.nodes[node], 14)
        width = 2.4 if run.reversal_steps[node] else 1.3
        ax.plot(run.states[:, node], color=colour, linewidth=width, marker=alone, label=name)
        if len(followed) <= _MOST_LINES:
            ax.annotate(
                name,
                (1, run.states[-1, node]),
                (1.035, height),
                xycoords=ax.get_yaxis_transform(),
                va="center",
                color=colour,
                fontsize=9,
                arrowprops={"arrowstyle": "-", "color": colour, "lw": 0.6, "relpos": (0, 0.5)},
            )
    turned = followed[run.reversal_steps[followed] > 0]
    if turned.size:
        steps = run.reversal_steps[turned]
        marks = ax.scatter(steps, run.states[steps, turned], marker="X", label="reversal")
        marks.set(facecolor=palette.REVERSED, edgecolor=palette.PAPER, zorder=3, sizes=[110])
        legend(ax, handles=[marks], loc="lower right", bbox_to_anchor=(1, -0.17), borderpad=0)


def _apart(heights: Floats, gap: float) -> Floats:
    """Move labels, within [−1.05, 1.05], as little as keeps them ``gap`` apart."""
    order = np.argsort(heights, kind="stable")
    stack = gap * np.arange(len(heights))
    floors = isotonic_regression(heights[order] - stack).x.clip(-1.05, 1.05 - stack.max(initial=0))
    return (floors + stack)[np.argsort(order)]


def _counts(ax: Axes, run: Run) -> None:
    title = f"{run.states.shape[1]:,} nodes under {literal(run.model.description)}"
    tidy(ax, title=title, x="Step", y="Nodes")
    curves = (
        ("positive", (run.states > EPSILON).sum(axis=1), palette.POSITIVE, "-"),
        ("negative", (run.states < -EPSILON).sum(axis=1), palette.NEGATIVE, "--"),
        ("reversed so far", run.reversals, palette.REVERSED, ":"),
    )
    for name, counts, colour, dashes in curves:
        ax.plot(counts, color=colour, linestyle=dashes, linewidth=2, label=name, clip_on=False)
    ax.set_ylim(0, max(ax.get_ylim()[1], 1))
    _count_ticks(ax)
    legend(ax)


def _count_ticks(ax: Axes) -> None:
    """Label the vertical axis with whole numbers."""
    whole_ticks(ax.yaxis)
    ax.yaxis.set_major_formatter("{x:,.0f}")


def plot_distribution(subject: Run | Scenario | Selection, *, harm: Harm | None = None) -> Figure:
    """Show how final states and shortfalls are spread, with the seeds and without them.

    Parameters
    ----------
    subject
        A run, a scenario, or a selection, whose picks are compared with having none.
    harm
        What sets the safety levels. By default the subject's own, or else ``Harm()``.
    """
    run, harm = as_run(subject), harm_of(subject, harm)
    if isinstance(subject, Selection):
        unaided = subject.head(0).simulate()
    else:
        unaided = run.model.simulate(negative_seeds=run.negative_seeds)
    weights, safety = harm.levels(run.model)
    finals = run.states[-1], unaided.states[-1]
    short = [(safety - final)[(final < safety) & (weights > 0)] for final in finals]

    figure = new_figure(10, 3.8)
    left, right = figure.subplots(1, 2)
    steps = f"{run.model.horizon} steps of {literal(run.model.description)}"
    headline(figure, f"{len(safety):,} nodes after {steps}")
    tidy(left, title="Where everyone ends up", x="Final state x", y="Nodes")
    _histograms(left, *finals, bins=_STATE_BINS)
    title = f"Short of safety: {len(short[0]):,} of {np.count_nonzero(weights):,} vulnerable nodes"
    tidy(right, title=title, x="Shortfall b − x", y="Nodes")
    worst = max(values.max(initial=0.1) for values in short)
    _histograms(right, *short, bins=np.linspace(0, worst, 31))
    legend(left)
    return figure


def harm_of(subject: object, harm: Harm | None) -> Harm:
    """Return the given `Harm`, or else that of a scenario or a selection, or the default."""
    if harm is None and isinstance(subject, Scenario):
        return subject.objective()
    if harm is None:
        own = subject.objective if isinstance(subject, Selection) else None
        return own if isinstance(own, Harm) else Harm()
    if not isinstance(harm, Harm):
        raise InputError(f"harm must be an rx.Harm(...); got {harm!r}.")
    return harm


def _histograms(ax: Axes, aided: Floats, unaided: Floats, *, bins: Floats) -> None:
    with_seeds, without = (np.histogram(values, bins)[0] for values in (aided, unaided))
    ax.stairs(with_seeds, bins, fill=True, color=palette.POSITIVE, label="with the seeds")
    ax.stairs(without, bins, color=SOFT_INK, linewidth=1.2, label="without")
    ax.set_ylim(0, 1.08 * max(with_seeds.max(), without.max(), 1))
    _count_ticks(ax)
