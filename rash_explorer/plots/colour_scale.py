"""How a number becomes a colour, and the words that a legend puts beside the colours."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Floats
from . import palette


@dataclass(frozen=True)
class Scale:
    """Colours for values from 0 to ``top``, or from ``-top`` to ``top`` if it is ``signed``.

    Attributes
    ----------
    title
        What the values are.
    stops, dark_stops
        Evenly spaced colours for a light and for a dark page.
    top
        The value that gets the last colour, as do all beyond it.
    exponent
        1 spreads the colours evenly over the values, and 0.5 gives small values more of them.
    words
        What the lowest, the middle and the highest colour mean.
    """

    title: str
    stops: tuple[str, ...]
    dark_stops: tuple[str, ...]
    signed: bool
    top: float
    exponent: float
    words: tuple[str, str, str]

    def emphasis(self, values: ArrayLike) -> Floats:
        """Return how much each value stands out, from 0 to 1. Draw the highest last and largest."""
        return np.asarray((np.minimum(np.abs(values), self.top) / self.top) ** self.exponent)

    def places(self, values: ArrayLike) -> Floats:
        """Return where each value lies along the colours, from 0 to 1."""
        emphasis = self.emphasis(values)
        return (1 + np.sign(values) * emphasis) / 2 if self.signed else emphasis

    def colours(self, values: ArrayLike) -> list[str]:
        """Return the colour of each value on a light page."""
        return palette.blend(self.stops, self.places(values))

    @property
    def ticks(self) -> list[tuple[float, str]]:
        """The legend: three places along the colours, each with its number and its words."""
        if self.signed:
            numbers = [f"−{self.top:.2g}", "0", f"+{self.top:.2g}"]
        else:
            numbers = ["0", f"{self.top * 0.5 ** (1 / self.exponent):.2g}", f"{self.top:.2g}"]
        texts = (f"{n} {words}".strip() for n, words in zip(numbers, self.words, strict=True))
        return list(zip((0.0, 0.5, 1.0), texts, strict=True))
