"""The part of RASH between a node's input and its update, in lanes: tanh, and the gate.

*Pressure* is tanh of the input. The *push* is as much of the pressure as the gate lets through.
"""

from typing import Any

from .kernel_dynamics import UNIT
from .lanes import Lanes, formula, if_less, in_pieces, magnitude, multiply_add, with_sign

TANH_ERROR = 8 * UNIT  # the relative error of `tanh` in float32; a test measures it
SATURATED = 20.0  # tanh is 1 in float64 from here on


def _polynomial(x: Lanes, *coefficients: float) -> Lanes:
    """Evaluate a polynomial whose coefficients start with that of the highest power."""
    value: Any = coefficients[0]
    for coefficient in coefficients[1:]:
        value = multiply_add(value, x, coefficient)
    return value


@formula
def tanh(x: Lanes) -> Lanes:
    """Return tanh x, to a few units in the last place of its precision."""
    if x.is_float32:
        # The ratio of two quartics in x² that is closest to tanh x / x up to x = 9, to 2.2e-8.
        square = if_less(x * x, 81, x * x, 81)
        p = _polynomial(square, 1.34198250e-08, 2.06612647e-05, 3.49899620e-03, 1.33839804e-01, 1)
        q = _polynomial(square, 7.80473060e-07, 3.29103858e-04, 2.58902068e-02, 4.67173019e-01, 1)
        value = x * p / q
        value = if_less(value, 1, value, 1)
        return if_less(-1, value, value, -1)
    # Ten terms of Lambert's continued fraction give tanh(|x| / 4) as p / q. Doubling the angle
    # twice then shrinks the error where it was largest. No term is negative, so nothing cancels.
    y = if_less(magnitude(x), SATURATED, magnitude(x), SATURATED) * 0.25
    p = y * _polynomial(y * y, 55, 25740, 2837835, 91891800, 654729075)
    q = _polynomial(y * y, 1, 1485, 315315, 18918900, 310134825, 654729075)
    p, q = (p + p) * q, multiply_add(p, p, q * q)
    value = (p + p) * q / multiply_add(p, p, q * q)
    return with_sign(if_less(value, 1, value, 1), x)


@formula
def hard_push(total: Lanes, pressure: Lanes, limit: Lanes) -> Lanes:
    """Return the pressure where the input ``total`` reaches the limit, and 0 elsewhere."""
    return if_less(magnitude(total), limit, 0, pressure)


@formula
@in_pieces
def hard_push_of_input(total: Lanes, limit: Lanes) -> Lanes:
    """Return `hard_push`, where the pressure itself is not wanted."""
    return hard_push(total, tanh(total), limit)


@formula
def smooth_push(pressure: Lanes, threshold: Lanes, steepness: Lanes) -> Lanes:
    """Return the pressure times logistic(κ (|pressure| − θ)), which is written with tanh."""
    return pressure * ((tanh((magnitude(pressure) - threshold) * (steepness * 0.5)) + 1) * 0.5)


@formula
def pressure_rise(extra: Lanes, pressure: Lanes, slope: Lanes) -> Lanes:
    """Return at least how far a pressure rises with ``extra`` input, where neither is negative.

    This is tanh's addition formula, so its rounding errors are relative to ``extra``. ``slope``
    is 1 − pressure².
    """
    y = if_less(extra, SATURATED, extra, SATURATED)
    # Five terms of Lambert's continued fraction give a p / q that is never below tanh y.
    p, q = y * _polynomial(y * y, 1, 105, 945), _polynomial(y * y, 15, 420, 945)
    p = if_less(p, q, p, q)
    return p * slope / multiply_add(p, pressure, q)
