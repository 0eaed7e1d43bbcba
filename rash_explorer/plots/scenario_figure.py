"""A whole scenario in one figure, at one step or at each in turn."""

from collections.abc import Iterable, Iterator

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from .._checks import whole_number
from ..selection.objectives import Harm
from . import palette
from .drawing import Drawing
from .figure import FixedShapeLayout, headline, literal, new_figure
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
    drawn = ScenarioFigure(picture, color, position)
    drawn.show(step)
    return drawn.figure


class ScenarioFigure:
    """The figure of `plot_scenario`, which can be set to any step."""

    def __init__(self, picture: Picture, color: str, position: str) -> None:
        self.figure = figure = new_figure(11, 5.6)
        figure.set_layout_engine(FixedShapeLayout())
        self._horizon = picture.run.model.horizon
        left, right = figure.subplots(1, 2, width_ratios=[1.45, 1])
        if picture.title:
            headline(figure, literal(picture.title, 90))
        plot_run(picture.run, ax=right)
        self._now = right.axvline(0, color=palette.SELECTED, linewidth=1.2, clip_on=False)
        self._drawing = Drawing(left, picture, color=color, position=position)

    def show(self, step: int) -> None:
        """Colour the network as at a step, and mark that step on the chart."""
        self._drawing.show(step)
        self._now.set_xdata([step, step])
        self._now.set_visible(step < self._horizon)

    def frames(self, steps: Iterable[int], dpi: float) -> Iterator[np.ndarray]:
        """Yield the RGB pixels at each step. The edges and the chart are drawn only once."""
        self.figure.set_dpi(dpi)
        canvas, moving = FigureCanvasAgg(self.figure), [*self._drawing.foreground(), self._now]
        self.show(self._horizon)  # so that the layout leaves room for the title
        for artist in moving:
            artist.set_animated(True)
        canvas.draw()
        background = canvas.copy_from_bbox(self.figure.bbox)
        for step in steps:
            self.show(step)
            canvas.restore_region(background)
            for artist in moving:
                self.figure.draw_artist(artist)
            yield np.asarray(canvas.buffer_rgba())[..., :3].copy()
