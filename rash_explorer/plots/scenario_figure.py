"""A whole scenario in one figure, at one step or at each in turn."""

from collections.abc import Callable

from matplotlib.figure import Figure

from .._checks import whole_number
from ..selection.objectives import Harm
from . import palette
from .drawing import Drawing
from .figure import headline, literal, new_figure
from .network_figure import checked_picture
from .picture import Picture, Subject
from .runs import plot_run


def plot_scenario(
    subject: Subject,
    *,
    step: int | None = None,
    color: str = "awareness",
    position: str = "ties",
    against: Subject | None = None,
    harm: Harm | None = None,
) -> Figure:
    """Draw the network at one step, beside the chart of the whole run.

    Parameters
    ----------
    subject
        A scenario, a run, or a selection, whose picks are run and numbered.
    step
        The step to show. By default, the last.
    color, position, against, harm
        As for `plot_network`.
    """
    picture = checked_picture(subject, color, position, against=against, harm=harm)
    horizon = picture.run.model.horizon
    step = horizon if step is None else whole_number("step", step, 0, horizon)
    figure, show = figure_by_step(picture, color, position)
    show(step)
    return figure


def figure_by_step(
    picture: Picture, color: str, position: str
) -> tuple[Figure, Callable[[int], None]]:
    """Return the figure of `plot_scenario`, and a function that sets it to a step."""
    figure = new_figure(11, 5.4)
    left, right = figure.subplots(1, 2, width_ratios=[1.45, 1])
    if picture.title:
        headline(figure, literal(picture.title, 90))
    plot_run(picture.run, ax=right)
    now = right.axvline(0, color=palette.SELECTED, linewidth=1.2, clip_on=False)
    drawing = Drawing(left, picture, color=color, position=position)

    def show(step: int) -> None:
        drawing.show(step)
        now.set_xdata([step, step])
        now.set_visible(step < picture.run.model.horizon)

    return figure, show
