"""A slider made of the browser's own inputs, which keyboards and screen readers understand."""

import anywidget
import traitlets

from .scripted import script


class RangeInput(anywidget.AnyWidget):
    """A slider over a list of values, with a box in which any other value can be typed.

    Attributes
    ----------
    label, symbol, note
        Its name, a letter to put before that, and a line to put beneath.
    stops
        The values that the handle can rest on, in rising order. They are evenly spaced on screen.
    value
        The current value, which need not be a stop.
    digits
        The decimal places to show. Values under 0.1 get more, so that none looks like 0.
    notch
        A stop that is marked, and that attracts the pointer.
    bars, spread
        How the nodes' values are spread: heights from 0 to 1 along the track, and a few words.
    live
        Whether the value follows a drag, or waits for its end.
    gesture
        Goes up with each drag, visit by keyboard or typed value.
    """

    _esm = script("range_input")
    label = traitlets.Unicode().tag(sync=True)
    symbol = traitlets.Unicode().tag(sync=True)
    note = traitlets.Unicode().tag(sync=True)
    # Items go unchecked, because checking them took a tenth of the time of a slider's move.
    stops: "traitlets.List[float]" = traitlets.List(default_value=[0.0, 1.0]).tag(sync=True)
    value = traitlets.Float().tag(sync=True)
    digits = traitlets.Int(2).tag(sync=True)
    notch = traitlets.Float(None, allow_none=True).tag(sync=True)
    bars: "traitlets.List[float]" = traitlets.List().tag(sync=True)
    spread = traitlets.Unicode().tag(sync=True)
    live = traitlets.Bool(True).tag(sync=True)
    disabled = traitlets.Bool(False).tag(sync=True)
    gesture = traitlets.Int().tag(sync=True)
