"""Results as PNG, SVG, animated GIF, a web page or CSV."""

import io
from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from PIL import Image

from .._checks import choice, number
from ..diffusion.explanation import Explanation
from ..diffusion.run import Run
from ..errors import InputError
from ..networks.io.spreadsheet import write_csv
from ..scenarios import Scenario, Sweep
from ..selection.objectives import Harm
from ..selection.result import Selection
from .network_figure import checked_picture, plot_network
from .palette import DOT_AT_REST, PAPER, SELECTED, blend
from .picture import Subject
from .runs import harm_of
from .scenario_figure import ScenarioFigure
from .web.standalone import html_page

_MOST_FRAMES = 121
_LAST_FRAME_MS = 2000
_FRAME_COLOURS = 144  # of a GIF's 256, those that are taken from its last frame


def export_file(subject: Any, path: str | PathLike[str], **options: Any) -> None:
    """Save a result in the format that the path ends in.

    Parameters
    ----------
    subject
        A scenario, run, selection, explanation, sweep, network, figure or data frame.
    path
        ``.png`` and ``.svg`` save its figure, ``.csv`` its table, and ``.gif`` animates its run.
        ``.html`` is one self-contained page that plays its run on the map.
    options
        For a figure, those of the subject's ``plot``. For a GIF or a page, ``color``,
        ``position``, ``against`` and ``harm`` as for `plot_network`; with ``color`` or
        ``position``, the figure of a run or a selection is its map too. For a GIF also ``fps``,
        the steps per second.
    """
    path = Path(path).expanduser()
    kind = choice("file type", path.suffix.lower(), (".png", ".svg", ".gif", ".html", ".csv"))[1:]
    if kind == "gif":
        content = gif_bytes(subject, **options)
    elif kind == "html":
        content = html_bytes(subject, **options)
    elif kind == "csv":
        content = csv_bytes(subject, **options)
    else:
        content = figure_bytes(_figure(subject, options), kind)
    path.write_bytes(content)


def _figure(subject: Any, options: dict[str, Any]) -> Figure:
    if isinstance(subject, Run | Selection) and options.keys() & {"color", "position"}:
        return plot_network(subject, **options)
    drawable = hasattr(subject, "plot") and not isinstance(subject, pd.DataFrame | pd.Series)
    figure = subject.plot(**options) if drawable else subject
    if not isinstance(figure, Figure):
        raise InputError(f"A {type(subject).__name__} has no figure. Pass a result or a figure.")
    return figure


def figure_bytes(figure: Figure, kind: str = "png") -> bytes:
    """Return a figure as the content of a ``"png"`` or an ``"svg"`` file."""
    buffer = io.BytesIO()
    figure.savefig(buffer, format=choice("image format", kind, ("png", "svg")), dpi=150)
    return buffer.getvalue()


def gif_bytes(
    subject: Subject,
    *,
    fps: float = 5,
    color: str = "awareness",
    position: str = "ties",
    against: Subject | None = None,
    harm: Harm | None = None,
    progress: Callable[[float], object] | None = None,
) -> bytes:
    """Return a looping animation of a run. Beyond 120 steps, it shows evenly spaced ones.

    ``progress`` is told the finished share after each frame, and may raise to give up.
    """
    picture = checked_picture(subject, color, position, against=against, harm=harm)
    run, pause = picture.run, 1000 / number("fps", fps, 0.1, 50)
    last = run.model.horizon
    steps = np.linspace(0, last, min(last + 1, _MOST_FRAMES)).round().astype(int).tolist()
    pixels = ScenarioFigure(picture, color, position).frames([last, *steps], dpi=90)
    images = map(Image.fromarray, pixels)
    # One set of colours for all frames, or the picture would shiver.
    colours = next(images).quantize(_FRAME_COLOURS, Image.Quantize.MAXCOVERAGE)
    # The last frame may lack shades that earlier ones have, and greys that fine dots blur into.
    shades = blend(picture.scale(color).stops, np.linspace(0, 1, 95))
    shades += [*blend((PAPER, DOT_AT_REST), np.linspace(0.15, 1, 15)), PAPER, SELECTED]
    found = (colours.getpalette() or [])[: 3 * _FRAME_COLOURS]
    colours.putpalette([*found, *bytes.fromhex("".join(shades).replace("#", ""))])
    frames = []
    for count, image in enumerate(images, 1):
        frames.append(image.quantize(palette=colours, dither=Image.Dither.NONE))
        if progress is not None:
            progress(count / len(steps))
    pauses = [pause] * (len(frames) - 1) + [max(pause, _LAST_FRAME_MS)]
    buffer = io.BytesIO()
    frames[0].save(buffer, "GIF", save_all=True, append_images=frames[1:], duration=pauses, loop=0)
    return buffer.getvalue()


def html_bytes(
    subject: Subject,
    *,
    color: str = "awareness",
    position: str = "ties",
    against: Subject | None = None,
    harm: Harm | None = None,
) -> bytes:
    """Return a page that plays a run. It opens at ``color`` and ``position``, and can switch."""
    harm = harm_of(subject, harm)
    return html_page(subject, color=color, position=position, against=against, harm=harm).encode()


def csv_bytes(subject: Any) -> bytes:
    """Return a result's table, with the model that made it, as CSV that is safe to open."""
    if isinstance(subject, Scenario):
        subject = subject.run()
    if isinstance(subject, pd.DataFrame):
        table = subject
    elif isinstance(subject, Run):
        # A row for each node: spreadsheets take a million rows, but few columns.
        table = subject.to_frame().T.rename(columns="step_{}".format)
    elif hasattr(subject, "to_frame"):
        table = subject.to_frame()
    else:
        raise InputError(f"A {type(subject).__name__} has no table. Pass a result or a data frame.")
    table = table.reset_index(drop=not any(table.index.names))
    if model := _model_of(subject):
        table.insert(0, "model", model)
    # Without the byte-order mark, Excel misreads every accent.
    return write_csv(table).encode("utf-8-sig", errors="backslashreplace")


def _model_of(subject: Any) -> str:
    if isinstance(subject, Run | Selection):
        return subject.model.description
    if isinstance(subject, Sweep):
        return subject.scenario.model().description
    return f"RASH (foes {subject.hostile})" if isinstance(subject, Explanation) else ""
