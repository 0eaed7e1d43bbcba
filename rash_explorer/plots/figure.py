"""The blank figure, and the styling that every chart shares.

Nothing here changes ``rcParams`` or uses pyplot, both of which are shared between threads.
"""

import io
import textwrap
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator

from ..errors import InputError
from . import palette

SOFT_INK, RULE, GRID = "#52606d", "#c5ccd3", "#edf0f2"
STATES = LinearSegmentedColormap.from_list("states", palette.DIVERGING)
HEAT = LinearSegmentedColormap.from_list("heat", palette.SEQUENTIAL)
_SCREEN_DPI = 90


class _NotebookFigure(Figure):
    """A figure that a notebook can show although pyplot was never set up."""

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", dpi=2 * _SCREEN_DPI)
        return buffer.getvalue(), {"width": round(self.get_figwidth() * _SCREEN_DPI)}


class FixedShapeLayout(ConstrainedLayoutEngine):
    """A layout that leaves enough room for the titles and legends of axes with a fixed shape.

    Matplotlib's own measures them while such axes are shrunk to their shape, and so clips them.
    """

    def execute(self, fig: Figure) -> None:
        """Lay the figure out as if every axes filled its place."""
        aspects = {ax: ax.get_aspect() for ax in fig.axes}
        for ax in aspects:
            ax.set_aspect("auto")
        super().execute(fig)
        for ax, aspect in aspects.items():
            ax.set_aspect(aspect)


def new_figure(width: float, height: float) -> Figure:
    """Return an empty figure, with its size in inches."""
    figure = _NotebookFigure((width, height), layout="constrained", facecolor=palette.PAPER)
    FigureCanvasAgg(figure)
    return figure


def figure_and_axes(ax: Axes | None, width: float, height: float) -> tuple[Figure, Axes]:
    """Return the caller's axes with their figure, or new ones."""
    if ax is None:
        ax = new_figure(width, height).subplots()
    elif not isinstance(ax, Axes):
        raise InputError(f"ax must be one Matplotlib Axes, not a {type(ax).__name__}.")
    figure = ax.figure.figure  # the whole figure, even from a subfigure
    return figure, ax


def literal(text: object, longest: int | None = None) -> str:
    """Return text that Matplotlib prints as it is, cut to ``longest`` characters if given.

    Examples
    --------
    >>> print(literal("$a$"), literal("Wolfeschlegelstein", 8))
    \\$a\\$ Wolfesc…
    """
    # Control characters have no glyph, and would make an SVG file invalid.
    shown = "".join(c if c.isprintable() or c == "\n" else " " for c in str(text))
    if longest is not None and len(shown) > longest:
        shown = shown[: longest - 1] + "…"
    return shown.replace("$", r"\$")


def paragraph(text: str, width: int) -> str:
    """Return literal text, wrapped to at most three lines of ``width`` characters."""
    return literal(textwrap.fill(text, width, max_lines=3, placeholder=" …"))


def signed(value: float) -> str:
    """Format a number to two places, with a real minus sign."""
    return f"{round(value, 2) + 0.0:.2f}".replace("-", "−")


def heading(ax: Axes, title: str) -> Text:
    """Title a chart, and return the title."""
    return ax.set_title(title, loc="left", fontsize=11, color=palette.INK)


def headline(figure: Figure, title: str) -> None:
    """Title a figure of several charts."""
    figure.suptitle(title, x=0.008, ha="left", fontsize=12, weight="bold", color=palette.INK)


def tidy(ax: Axes, *, title: str = "", x: str = "", y: str = "") -> None:
    """Give a chart its title, its axis labels and a quiet frame."""
    heading(ax, title)
    ax.set_xlabel(x, color=SOFT_INK)
    ax.set_ylabel(y, color=SOFT_INK)
    ax.set_facecolor(palette.PAPER)
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["bottom", "left"]].set_color(RULE)
    ax.tick_params(color=RULE, labelcolor=SOFT_INK, labelsize=9)
    ax.grid(axis="y", color=GRID)
    ax.set_axisbelow(True)


def whole_ticks(axis: Any) -> None:
    """Put an axis's ticks on round whole numbers."""
    axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))


def legend(ax: Axes, **options: Any) -> None:
    """Add a legend with no frame."""
    ax.legend(**{"frameon": False, "fontsize": 9, "labelcolor": palette.INK} | options)
