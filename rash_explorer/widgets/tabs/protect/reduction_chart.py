"""Harm reduction against k, for each method and each pinned result."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, ClassVar, NamedTuple

import numpy as np

from ...._arrays import Floats
from ....plots.palette import series_colour
from ....scenarios.settings import SYMBOLS
from ...components.chart import Chart, ticks
from ...components.parts import box, button, html, reveal, segments
from ...components.text import brief, clipped, counted, fixed, safe
from ...components.view import View
from ...state.answers import Result, budget, method_title, question
from ...state.observable import State
from ...state.searches import RESULT_INPUTS, shown_results

_SYMBOLS = {**SYMBOLS, "beta": "β", "p": "p", "horizon": "T", "steepness": "κ"}
_MOST_DOTS = 30
_CLOSE = 0.015  # curves that are nearer than this share of the chart's height hide each other


class _Curve(NamedTuple):
    name: str
    values: Floats
    colour: str
    look: str  # a CSS class


def percent(value: float, digits: int = 1) -> str:
    """Write a percentage, which can be huge where there was almost no harm to begin with."""
    return f"{fixed(value, digits)}%" if abs(value) < 1e6 else f"{value:.2g}%".replace("-", "−")


def rounded_up(ceiling: float) -> float:
    """Round a ceiling to the digits that `percent` shows, so that it is still a ceiling.

    Examples
    --------
    >>> rounded_up(57.11), rounded_up(57.1)
    (57.2, 57.1)
    """
    return math.ceil(round(10 * ceiling, 9)) / 10


class Curves(View):
    """The chart, under the ceiling that no seeds can beat, with the buttons that pin a curve."""

    watches: ClassVar[set[str]] = (RESULT_INPUTS - {"searching"}) | {"pinned"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-card rx-column rx-curves")
        self._title = html(classes="rx-title rx-grow")
        self._measure = segments({"Harm": "harm", "Awareness": "own"})
        self.on_change(self._measure, lambda _: self.redraw())
        # A pin is a copy, so that it can be told from the same result while that is on show.
        self._pin = self.on_click(
            button("Pin", "rx-quiet", "Keep this result, to compare it with the next"),
            lambda: state.update(pinned=(*state.pinned, replace(shown_results(state)[0]))),
        )
        unpin = button("Clear pins", "rx-quiet")
        self._unpin = self.on_click(unpin, lambda: state.update(pinned=()))
        self._chart, self._legend = html(classes="rx-grow"), html(classes="rx-scroll rx-keys")
        head = box(self._title, self._unpin, self._pin, classes="rx-row")
        self.mount(head, self._measure, self._chart, self._legend)

    def draw(self, changed: set[str]) -> None:
        state, results = self.state, shown_results(self.state)
        pinned = bool(results) and any(_same(results[0], pin) for pin in state.pinned)
        self._pin.description, self._pin.disabled = "Pinned" if pinned else "Pin", pinned
        reveal(self, results or state.pinned)
        reveal(self._pin, results)
        reveal(self._unpin, state.pinned)
        reveal(self._measure, state.objective != "harm")
        own = state.objective != "harm" and self._measure.value == "own"
        self._title.value = title = (
            "Total awareness, as the goal sees it" if own else "Harm removed"
        )
        curves = [
            _Curve(
                name,
                result.selection.values if own else result.reductions,
                series_colour(count),
                "rx-pinned" if result in state.pinned else "",
            )
            for count, (name, result) in enumerate(named_curves(state))
            if not own or result.selection.reductions is None
        ]
        fullest = max(results, key=lambda result: len(result.selection.seeds), default=None)
        if fullest is not None and (ceilings := fullest.selection.ceilings) is not None and not own:
            # Rounding up a ceiling that has been met would show a gap where there is none.
            last = ceilings[-1] if fullest.meets_ceiling else rounded_up(ceilings[-1])
            limits = np.append(ceilings[:-1], last)
            curves.insert(0, _Curve("Ceiling for any seeds", limits, "", "rx-ceiling"))
        proof = results[0].certificate if results and not own else None
        proved = proof.ceiling if proof and proof.tightened else None
        k = budget(state.scenario, state.objective)
        chart = _chart(curves, k, "" if own else "%", up_to=proved or 0)
        if proof and proved is not None:
            # It holds for this number of seeds alone, so it is a point and not a curve.
            chart.dot(proof.size, proved, "rx-proved", tip=proof.summary)
            limit = np.array([rounded_up(proved)])
            curves.append(_Curve("Certified ceiling", limit, "", "rx-proved"))
        self._chart.value = chart.html("rx-captioned", "seeds k", f"{title}, by number of seeds")
        keys = "".join(
            f'<span><i class="rx-key-line {look}" style="color:{colour}"></i>{safe(name)}'
            f"<b>{brief(values[-1]) if own else percent(values[-1])}</b></span>"
            for name, values, colour, look in curves
        )
        self._legend.value = f'<div class="rx-legend">{keys}</div>'


def _chart(curves: Sequence[_Curve], k: int, unit: str, *, up_to: float) -> Chart:
    values = np.concatenate([[0.0, up_to], *(curve.values for curve in curves)])
    values = values[np.isfinite(values)]
    low, high = (values.min(), values.max()) if values.any() else (0, 100)
    margin = 0.06 * (high - low)
    longest = max([k, 1, *(len(curve.values) - 1 for curve in curves)])
    chart = Chart((0, longest), (low - margin * (low < 0), high + margin))
    chart.y_axis(ticks(chart.y, 5), lambda value: brief(value) + unit)
    chart.x_axis(ticks(chart.x, 6, whole=True))
    heights = [np.clip(curve.values, *chart.y) for curve in curves]
    # A curve that a later one would hide is drawn wider, so that it shows on both sides of it.
    widths = [1] * len(curves)
    for lower in reversed(range(len(curves))):
        for upper in range(lower + 1, len(curves)):
            if _coincide(heights[lower], heights[upper], _CLOSE * (high - low)):
                widths[lower] = max(widths[lower], widths[upper] + 1)
    for (name, _, colour, look), height, width in zip(curves, heights, widths, strict=True):
        style: dict[str, Any] = {"colour": colour, "layers": width}
        chart.line(np.arange(len(height)), height, f"rx-series {look}", tip=name, **style)
        for count in range(1, len(height) if colour and longest <= _MOST_DOTS else 0):
            tip = f"{name}, k = {count}: {brief(height[count])}{unit}"
            chart.dot(count, height[count], f"rx-pick {look}", tip=tip, **style)
    return chart


def _coincide(first: Floats, second: Floats, within: float) -> bool:
    """Tell whether two curves run together for at least a third of their way."""
    shared = min(len(first), len(second))
    close = abs(first[:shared] - second[:shared]) <= within
    return 3 * int(np.count_nonzero(close[1:] & close[:-1])) >= max(shared - 1, 1)


def _same(first: Result, second: Result) -> bool:
    keys = [(r.selection.method, r.selection.seeds, r.question) for r in (first, second)]
    return keys[0] == keys[1]


def named_curves(state: State) -> list[tuple[str, Result]]:
    """Return the shown and the pinned results, each named by how it differs from the controls."""
    shown = sorted(shown_results(state), key=lambda result: state.methods.index(result.method))
    named = [(_name(result, state), result) for result in shown]
    pins = enumerate(state.pinned, 1)
    return named + [(f"Pin {count}: {_name(pin, state)}", pin) for count, pin in pins]


def _name(result: Result, state: State) -> str:
    then, now = result.question, question(state.scenario, state.objective, result.method)
    differences = [
        _setting(name, result) for name in then if then[name] != now.get(name, then[name])
    ]
    title = method_title(result.method) + " (provisional)" * result.provisional
    return ", ".join(dict.fromkeys([title, *differences]))


def _setting(name: str, result: Result) -> str:
    scenario, value = result.scenario, result.question[name]
    if name in _SYMBOLS or name in ("b_min", "b_max", "k"):
        symbol = _SYMBOLS.get(name, name)
        unset = "hard gate" if name == "steepness" else f"own {symbol.removeprefix('mean ')}"
        return unset if value is None else f"{symbol} = {value:g}"
    words: dict[str, Any] = {
        "network": clipped(scenario.title or "another network", 24),
        "diffusion": scenario.model().description,
        "hostile": f"foes {value}",
        "objective": f"for {value}",
        "rng": "another draw",
        "overrides": "other single values",
        "seeds": "other seeds",
        "negative_seeds": counted(len(scenario.negative_seeds), "rumour source"),
    }
    return words[name]
