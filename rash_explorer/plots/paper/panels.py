"""A sheet of small charts with one title and one legend."""

import math
import textwrap
from collections.abc import Iterable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from .. import palette
from ..figure import SOFT_INK, literal, new_figure

WIDTH = 11.0
_TITLE, _NOTE_LINE, _LEGEND = 0.34, 0.19, 0.36  # heights in inches


def sheet(
    count: int, columns: int, row_height: float, title: str, note: str, **options: Any
) -> tuple[Figure, list[Axes]]:
    """Return a figure with room for a legend under its title and note, and ``count`` charts."""
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    lines = textwrap.wrap(note, 150)
    top = _TITLE + _NOTE_LINE * len(lines) + _LEGEND
    height = top + rows * row_height
    figure = new_figure(WIDTH, height)
    gaps = {"wspace": 0.05, "hspace": 0.06}  # so that a label is nearest to its own chart
    figure.set_layout_engine("constrained", rect=(0, 0, 0.995, 1 - top / height), **gaps)
    figure.text(
        0.008, 1 - 0.08 / height, title, va="top", size=12, weight="bold", color=palette.INK
    )
    text = literal("\n".join(lines))
    figure.text(0.008, 1 - _TITLE / height, text, va="top", size=9, color=SOFT_INK)
    axes = list(figure.subplots(rows, columns, squeeze=False, **options).flat)
    for spare in axes[count:]:
        spare.remove()
    figure.align_ylabels()
    return figure, axes[:count]


def key(figure: Figure, axes: Iterable[Axes], *, right: bool = False) -> None:
    """Put one legend for the given charts in the room that `sheet` left."""
    entries: dict[str, Any] = {}
    for ax in axes:
        handles, labels = ax.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    base = figure.get_layout_engine().get()["rect"][3]  # type: ignore[union-attr]
    figure.legend(
        entries.values(),
        entries,
        loc="lower right" if right else "lower left",
        bbox_to_anchor=(float(right), base),
        ncols=len(entries),
        frameon=False,
        fontsize=9,
        labelcolor=palette.INK,
        borderaxespad=0.2,
        columnspacing=1.2,
        handletextpad=0.5,
    )


def plain_numbers(axis: Any) -> None:
    """Label an axis 1,000 and 0.01 rather than in powers of ten."""
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}".replace("-", "−")))
