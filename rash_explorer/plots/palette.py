"""The colours of every figure and view, as hex strings.

States run from orange through grey to blue, a pair that stays apart under all three common kinds
of colour blindness. Lines and marks are mid-tones, so they show on light and on dark pages.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

DIVERGING = ("#c2410c", "#f08c3a", "#e9e7e4", "#62a8dc", "#1763b0")  # −1 to +1, evenly spaced
SEQUENTIAL = ("#f6f1e7", "#f0c987", "#dd8452", "#a8456b", "#4b2470")  # little to much
HARM = (DIVERGING[2], *SEQUENTIAL[1:])  # none to much
CHANGE = ("#146c36", "#6dbb78", DIVERGING[2], "#b58bcb", "#66217a")  # harm fell, to harm rose

DOT_AT_REST = "#c3c7cd"  # replaces the pale grey where nodes are too small for an outline

# On a dark page the same scales run from dim to bright, so that nodes at rest recede.
DARK_DOT_AT_REST = "#4d5562"
DARK_DIVERGING = ("#ff9d52", "#c2622a", "#3a414b", "#3579bd", "#7cc4ff")
DARK_HARM = ("#3a414b", "#7b4a86", "#c9557a", "#f59358", "#ffe29a")
DARK_CHANGE = ("#86e89b", "#3b9457", "#3a414b", "#9560b8", "#e6b3ff")

POSITIVE, NEGATIVE = "#2b7bc9", "#d95f1e"
SUPPORTIVE, HOSTILE = "#74859a", "#d1604f"
OUTLINE = "#6f7782"
REVERSED = "#b052c0"
SELECTED = "#12967a"
SHORTFALL = "#d39a00"
MUTED = "#868d96"
CEILING = MUTED
INK, PAPER = "#1f2933", "#ffffff"

SERIES = (
    "#2b7bc9",
    "#d95f1e",
    "#12967a",
    "#b052c0",
    "#b08900",
    "#3aa0c0",
    "#d1558a",
    "#7f8f2a",
    "#9a7060",
    "#7a72d8",
)


def series_colour(position: int) -> str:
    """Return the colour of the n-th line of a chart."""
    return SERIES[position % len(SERIES)]


def state_colours(states: ArrayLike) -> list[str]:
    """Return a colour for each state in [−1, 1].

    Examples
    --------
    >>> state_colours([-1, 0, 1])
    ['#c2410c', '#e9e7e4', '#1763b0']
    """
    return blend(DIVERGING, (np.asarray(states, dtype=float) + 1) / 2)


def heat_colours(shares: ArrayLike) -> list[str]:
    """Return a colour for each share in [0, 1]. NaN gets the colour of 0."""
    return blend(SEQUENTIAL, np.asarray(shares, dtype=float))


def text_on(colour: str) -> str:
    """Return the text colour that reads best on a fill."""
    return max((INK, PAPER), key=lambda text: contrast(text, colour))


def contrast(first: str, second: str) -> float:
    """Return the WCAG contrast ratio of two colours, from 1 to 21."""
    shares = np.array([_channels(first), _channels(second)]) / 255
    linear = np.where(shares <= 0.04045, shares / 12.92, ((shares + 0.055) / 1.055) ** 2.4)
    dark, light = sorted(linear @ [0.2126, 0.7152, 0.0722])
    return float((light + 0.05) / (dark + 0.05))


def _channels(colour: str) -> list[int]:
    return list(bytes.fromhex(colour[1:]))


def blend(stops: Sequence[str], shares: np.ndarray) -> list[str]:
    """Return a colour for each share in [0, 1], on a scale of evenly spaced ``stops``."""
    places = np.linspace(0, 1, len(stops))
    shares = np.nan_to_num(shares.ravel())
    channels = zip(*map(_channels, stops), strict=True)
    red, green, blue = (np.interp(shares, places, c).round().astype(int) for c in channels)
    return [f"#{code:06x}" for code in (red << 16 | green << 8 | blue).tolist()]
