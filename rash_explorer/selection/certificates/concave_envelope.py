"""Concave functions that lie above the gated tanh, on the inputs that a node can receive."""

from typing import Any, NamedTuple, Self

import numpy as np

from ..._arrays import Floats, Mask
from ...backends.dynamics import Dynamics, gate

_BISECTIONS = 10  # stopping early only leaves an envelope a little higher than it need be

Point = tuple[Floats, Floats]  # for each node, an input and a height


def gated_tanh(dynamics: Dynamics, inputs: Floats) -> Floats:
    """Return g · tanh I for each node's input I."""
    pressure = np.tanh(inputs)
    return pressure * gate(pressure, dynamics.threshold, dynamics.steepness)


class Envelope(NamedTuple):
    """For each node, a concave function that never falls, and is nowhere below its gated tanh.

    It is a line of the given ``slope`` up to the input ``knee``, and tanh from there on. That is
    multiplied by ``scale``, and cut off at ``top``.
    """

    knee: Floats
    slope: Floats
    scale: Floats | float
    top: Floats

    @classmethod
    def over(cls, dynamics: Dynamics, low: Floats, high: Floats) -> Self:
        """Return the envelope for inputs between ``low`` and ``high``."""
        low, zero, top = np.minimum(low, 0), np.zeros_like(low), gated_tanh(dynamics, high)
        if dynamics.steepness is None:
            # The curve's left end, and the left end of the flat part where the gate is shut.
            corners = [(low, gated_tanh(dynamics, low)), (np.maximum(low, -dynamics.opening), zero)]
            return cls(*_line_over(corners, dynamics.opening), 1.0, top)
        # For a positive input, a smooth gate is no wider open than at the largest one.
        widest = gate(np.tanh(np.maximum(high, 0)), dynamics.threshold, dynamics.steepness)
        return cls(*_line_over([(low, zero)], zero), widest, top)

    def at(self, inputs: Floats) -> tuple[Floats, Floats]:
        """Return the envelope's values, and its slopes there."""
        curve = np.tanh(np.maximum(inputs, self.knee))
        values = self.scale * (curve + self.slope * np.minimum(inputs - self.knee, 0))
        slopes = self.scale * np.where(inputs < self.knee, self.slope, 1 - curve * curve)
        return np.minimum(values, self.top), slopes * (values < self.top)


def _line_over(corners: list[Point], opening: Floats) -> tuple[Floats, Floats]:
    """Return the knee and slope of a line that passes over the corners, and then joins tanh.

    It joins where the gate opens, if it can be at least as steep as tanh is there. Otherwise it
    is the first tangent to tanh further right that clears the corners, the leftmost listed first.
    """

    def tangent_clears(knee: Floats, nodes: Any) -> Mask:
        height = np.tanh(knee)
        over = [height + (1 - height**2) * (x[nodes] - knee) >= y[nodes] for x, y in corners]
        return np.logical_and.reduce(over)

    with np.errstate(divide="ignore", invalid="ignore"):
        chords = [(np.tanh(opening) - y) / (opening - x) for x, y in corners]
    # No part of tanh is steeper than 1, and fmin passes over the 0 / 0 of a corner at the knee.
    knee, slope = opening.copy(), np.fmin.reduce([*chords, np.ones_like(opening)])

    nodes = np.flatnonzero(~tangent_clears(knee, np.s_[:]))
    left = knee[nodes]
    right = left + 2 + np.log1p(-corners[0][0][nodes])  # this tangent is above 0 at every corner
    for _ in range(_BISECTIONS):
        middle = (left + right) / 2
        clear = tangent_clears(middle, nodes)
        left, right = np.where(clear, left, middle), np.where(clear, middle, right)
    knee[nodes], slope[nodes] = right, 1 - np.tanh(right) ** 2
    return knee, slope
