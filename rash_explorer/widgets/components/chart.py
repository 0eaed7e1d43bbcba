"""Small charts as SVG markup: one message to redraw, any size, and the page's own theme."""

import math
from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import ArrayLike

from .text import brief, safe

Span = tuple[float, float]


def ticks(span: Span, most: int, *, whole: bool = False) -> list[float]:
    """Return round values within a span, at most ``most`` steps apart from first to last.

    Examples
    --------
    >>> ticks((-7, 57), 4)
    [0, 20, 40]
    """
    low, high = span
    least = max((high - low) / most, int(whole))
    unit = 10 ** math.floor(math.log10(least))
    step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= least)
    return [step * i for i in range(math.ceil(low / step), math.floor(high / step) + 1)]


class Chart:
    """A drawing in data coordinates that stretches to its box, while text and dots keep their size.

    ``classes`` picks an element's look from the style sheet, and ``tip`` shows under the pointer.
    A series with more ``layers`` is thicker, so that it shows round those drawn on top of it.
    """

    def __init__(self, x: Span, y: Span) -> None:
        self.x, self.y = x, y
        self._parts: list[str] = []

    def _across(self, x: ArrayLike) -> np.ndarray:
        return 100 * (np.asarray(x) - self.x[0]) / (self.x[1] - self.x[0])

    def _down(self, y: ArrayLike) -> np.ndarray:
        return 100 * (self.y[1] - np.asarray(y)) / (self.y[1] - self.y[0])

    def _add(
        self, tag: str, place: str, classes: str, colour: str = "", inner: str = "", layers: int = 1
    ) -> None:
        rules = [f"color:{colour}"] * bool(colour) + [f"--layers:{layers}"] * (layers > 1)
        style = f' style="{";".join(rules)}"' if rules else ""
        self._parts.append(f'<{tag} {place} class="{classes}"{style}>{inner}</{tag}>')

    def line(
        self,
        x: ArrayLike,
        y: ArrayLike,
        classes: str,
        *,
        colour: str = "",
        tip: object = "",
        layers: int = 1,
    ) -> None:
        """Join points."""
        points = np.column_stack([self._across(x), self._down(y)]).ravel().tolist()
        self._parts.append('<svg viewBox="0 0 100 100" preserveAspectRatio="none">')
        place = f'points="{("%.1f " * len(points)) % tuple(points)}"'
        self._add("polyline", place, classes, colour, _tip(tip), layers)
        self._parts.append("</svg>")

    def area(self, x: Span, y: Span, classes: str, *, colour: str = "", tip: object = "") -> None:
        """Fill a rectangle."""
        (left, right), (top, bottom) = sorted(self._across(x)), sorted(self._down(y))
        size = f'width="{right - left:.2f}%" height="{bottom - top:.2f}%"'
        self._add("rect", f'x="{left:.2f}%" y="{top:.2f}%" {size}', classes, colour, _tip(tip))

    def dot(
        self,
        x: float,
        y: float,
        classes: str,
        *,
        colour: str = "",
        tip: object = "",
        layers: int = 1,
    ) -> None:
        """Mark a point."""
        place = f'cx="{self._across(x):.2f}%" cy="{self._down(y):.2f}%" r="4"'
        self._add("circle", place, classes, colour, _tip(tip), layers)

    def text(self, x: float, y: float, text: object, classes: str, *, colour: str = "") -> None:
        """Write at a point: ``rx-above``, ``rx-below``, ``rx-left`` or ``rx-right`` of it."""
        place = f'x="{self._across(x):.2f}%" y="{self._down(y):.2f}%"'
        self._add("text", place, classes, colour, safe(text))

    def x_axis(self, values: Iterable[float], write: Callable[[float], str] = brief) -> None:
        """Write values along the bottom."""
        for value in values:
            self.text(value, self.y[0], write(value), "rx-tick rx-below")

    def y_axis(self, values: Iterable[float], write: Callable[[float], str] = brief) -> None:
        """Write values along the left, each with a rule across the chart."""
        for value in values:
            self.line(self.x, (value, value), "rx-rule" if value else "rx-rule rx-zero")
            self.text(self.x[0], value, write(value), "rx-tick rx-left")

    def html(self, classes: str = "", caption: str = "", name: str = "") -> str:
        """Return the markup, with a caption for the horizontal axis and a name to be spoken.

        Screen readers pass over a chart without a name, so the text around it must say the same.
        """
        below = f'<span class="rx-caption">{caption}</span>' if caption else ""
        spoken = f' role="img" aria-label="{safe(name)}"' if name else ' aria-hidden="true"'
        drawing = f"<svg{spoken}>{''.join(self._parts)}</svg>"
        return f'<div class="rx-chart {classes}">{drawing}{below}</div>'


def _tip(text: object) -> str:
    return "" if text == "" else f"<title>{safe(text)}</title>"
