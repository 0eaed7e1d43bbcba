"""The heat map of a sweep."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._checks import choice
from ..errors import InputError
from ..scenarios import Sweep
from ..scenarios.sweeps import MEASURES
from . import palette
from .figure import HEAT, SOFT_INK, figure_and_axes, literal, tidy, whole_ticks

_MOST_NUMBERED = 11


def plot_sweep(sweep: Sweep, *, measure: str = "reversals", ax: Axes | None = None) -> Figure:
    """Draw a heat map of a sweep. Cells that an interrupted sweep did not reach stay blank.

    Parameters
    ----------
    sweep
        What ``scenario.sweep(x, y)`` returned.
    measure
        ``"reversals"`` or ``"harm"``.
    ax
        Axes to draw on, in place of a new figure.
    """
    if not isinstance(sweep, Sweep):
        raise InputError(
            f"Expected a sweep, not a {type(sweep).__name__}. Get one from scenario.sweep(x, y)."
        )
    values = getattr(sweep, choice("measure", measure, MEASURES))
    figure, ax = figure_and_axes(ax, 6.4, 5)
    title = f"{MEASURES[measure]} under {sweep.scenario.model().description}"
    tidy(ax, title=literal(title), x=sweep.axis_title("x"), y=sweep.axis_title("y"))
    ax.grid(False)
    top = np.nanmax(values, initial=0) or 1
    cells = ax.pcolormesh(sweep.x_values, sweep.y_values, values, cmap=HEAT, vmin=0, vmax=top)
    scale = ax.figure.colorbar(cells, ax=ax).ax
    scale.spines["outline"].set_visible(False)
    scale.tick_params(length=0, labelsize=9, labelcolor=SOFT_INK)
    if measure == "reversals":
        whole_ticks(scale.yaxis)
    if len(values) <= _MOST_NUMBERED:
        places = 0 if measure == "reversals" or top >= 100 else 1 if top >= 10 else 2
        for row, column in np.argwhere(~np.isnan(values)):
            value = values[row, column]
            ink = palette.text_on(palette.heat_colours(value / top)[0])
            at = sweep.x_values[column], sweep.y_values[row]
            ax.text(*at, f"{value:.{places}f}", ha="center", va="center", size=8, color=ink)
    return figure
