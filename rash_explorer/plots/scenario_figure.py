"""A whole scenario in one figure, at one step or at each in turn."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._checks import whole_number
from ..diffusion.run import Run
from ..scenarios import DRAWABLE, Scenario
from ..selection.result import Selection
from . import palette
from .figure import as_run, heading, headline, literal, new_figure, tidy
from .network_figure import Drawing, positions_of
from .runs import STATE_BINS, count_ticks, plot_run


def plot_scenario(subject: Scenario | Run | Selection, *, step: int | None = None) -> Figure:
    """Draw the network at one step, by default the last, beside the chart of the whole run.

    A network that is too large to draw gets a histogram of its states instead.
    """
    run = as_run(subject)
    step = run.model.horizon if step is None else whole_number("step", step, 0, run.model.horizon)
    figure, show = stage(subject, run)
    show(step)
    return figure


def stage(subject: object, run: Run) -> tuple[Figure, Callable[[int], None]]:
    """Return the figure of `plot_scenario`, and a function that sets it to a step."""
    network = run.model.network
    figure = new_figure(11, 4.9)
    left, right = figure.subplots(1, 2, width_ratios=[1.2, 1])
    if title := subject.title if isinstance(subject, Scenario) else network.name:
        headline(figure, literal(title, 90))
    plot_run(run, ax=right)
    now = right.axvline(0, color=palette.SELECTED, linewidth=1.2, clip_on=False)
    redraw: Callable[[int], None]
    if network.n_nodes <= DRAWABLE:
        redraw = Drawing(left, network, positions_of(subject, network), run).show
    else:
        redraw = _histogram(left, run)

    def show(step: int) -> None:
        redraw(step)
        now.set_xdata([step, step])
        now.set_visible(step < run.model.horizon)

    return figure, show


def _histogram(ax: Axes, run: Run) -> Callable[[int], None]:
    tidy(ax, x="State x", y="Nodes, on a square-root scale")
    middles = (STATE_BINS[1:] + STATE_BINS[:-1]) / 2
    bars = ax.bar(
        middles, 0, 0.05, color=palette.state_colours(middles), ec=palette.OUTLINE, lw=0.4
    )
    # Most nodes of a large network stay near 0, and would flatten every other bar.
    ax.set_yscale("function", functions=(lambda count: np.sqrt(abs(count)), np.square))
    ax.set_ylim(0, run.states.shape[1])
    count_ticks(ax)

    def show(step: int) -> None:
        for bar, count in zip(bars, np.histogram(run.states[step], STATE_BINS)[0], strict=True):
            bar.set_height(count)
        heading(ax, f"States at step {step} of {run.model.horizon}")

    return show
