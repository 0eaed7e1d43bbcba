"""The sliders, each with its symbol, its meaning and its value."""

import math
from typing import ClassVar

import ipywidgets as widgets
import numpy as np

from ..._arrays import Floats
from ...diffusion.baselines import BASELINES
from ...errors import InputError
from ...scenarios import PARAMETERS, Scenario
from ...scenarios.core import level, own_values
from ...scenarios.settings import MEANS, model_settings
from ..state.observable import State, is_small
from .parts import menu, offer
from .range_input import RangeInput
from .text import brief, clipped
from .view import View

_WORDS = {
    "susceptibility": ("λ", "Susceptibility", "Weight on foes over friends"),
    "threshold": ("θ", "Threshold", "Pressure that moves a node"),
    "adaptation": ("α", "Adaptation", "How fast minds change"),
    "beta": ("β", "Risk balance", "Guard the isolated (0) or exposed (1)"),
    "p": ("p", "Fairness", "Extra weight on the worst off"),
    "k": ("k", "Budget", "How many seeds to pick"),
    "horizon": ("T", "Horizon", "How many steps to run"),
    "steepness": ("κ", "Steepness", "How sharply the smooth gate opens"),
    "b_min": ("b", "Lowest safety level", "For the nodes least at risk"),
    "b_max": ("b", "Highest safety level", "For the nodes most at risk"),
}
# The ends of the track, and the decimal places of a step. A value beyond them can be typed.
_TRACKS = {"p": (1, 8, 1), "k": (1, 50, 0), "horizon": (1, 120, 0), "steepness": (1, 50, 0)}
_UNIT_TRACK = (0, 1, 2)
# Where most values are tiny, as α is on real networks, half of the track goes to those below 0.1.
_TINY = 0.05
_FINE_STOPS = np.r_[1:10, 10:100:2.5, 100:300:10, 300:1000:25] / 10_000
_BARS = 25
# The page runs the model after every change and cannot be interrupted meanwhile, so it takes far
# shorter horizons than Python does.
_MOST_STEPS, _MOST_STATES = 10_000, 50_000_000


class Slider(View):
    """One setting of the scenario. Where it cannot act, it says why in place of its meaning."""

    watches: ClassVar[set[str]] = {"scenario", "opened"}

    def __init__(self, state: State, name: str, *extras: widgets.Widget) -> None:
        super().__init__(state, f"rx-column rx-slider rx-slider-{name}")
        self.name = name
        symbol, title, self._meaning = _WORDS[name]
        self._low, self._high, digits = _TRACKS.get(name, _UNIT_TRACK)
        self.slider = RangeInput(label=title, symbol=symbol, digits=digits)
        self.on_change(self.slider, self._moved)
        self.mount(self.slider, *extras)

    def _moved(self, value: float) -> None:
        try:
            # Without a browser nothing counts gestures, and each change stands alone.
            gesture = (id(self), self.slider.gesture) if self.slider.gesture else None
            self.state.change(self.changed_to(value), gesture=gesture, slid=True)
        except InputError:
            self.redraw()  # which puts back the value that still holds
            raise

    def changed_to(self, value: float) -> Scenario:
        """Return the scenario with a value that the user chose."""
        scenario = self.state.scenario
        if self.name == "k" and value > scenario.free:
            raise InputError(f"k can be at most {scenario.free:,}, the nodes there are to pick.")
        if self.name == "horizon" and value > (most := _longest_horizon(self.state)):
            raise InputError(
                f"T can be at most {most:,} here, so that the page keeps up. "
                "For a longer run, change the horizon in the Python under Show code & download."
            )
        changes = {self.name: int(value) if not self.slider.digits and value % 1 == 0 else value}
        # One end of the safety range pushes the other along.
        if self.name in ("b_min", "b_max"):
            ends = {"b_min": min(value, scenario.b_min), "b_max": max(value, scenario.b_max)}
            changes = ends | changes
        return scenario.replace(**changes)

    def value_in(self, scenario: Scenario) -> float | None:
        """Return the value that the slider has in a scenario, if it has one."""
        value = getattr(scenario, self.name)
        if self.name == "k":
            return min(value, scenario.free)
        return None if value == math.inf else value

    def start(self) -> float | None:
        """Return the value at the notch."""
        return self.value_in(self.state.opened)

    def stops(self) -> Floats:
        """Return the evenly spaced places on the track."""
        high, scale = self._high, 10**self.slider.digits
        if self.name == "k":
            high = max(min(high, self.state.scenario.free), self._low + 1)
        return np.arange(self._low * scale, high * scale + 1) / scale

    def draw(self, changed: set[str]) -> None:
        scenario, slider = self.state.scenario, self.slider
        excuse = _excuse(scenario, self.name)
        only_harm = self.name == "susceptibility" and type(scenario.model()) in BASELINES.values()
        usual = f"In {scenario.model().name} it only weighs harm" if only_harm else self._meaning
        with slider.hold_sync():
            slider.note, slider.disabled = excuse or usual, bool(excuse)
            slider.live = is_small(scenario)
            if excuse:
                return
            stops, notch = self.stops(), self.start()
            if notch is not None and not stops[0] <= notch <= stops[-1]:
                notch = None
            slider.stops, slider.notch = _with_stop(stops, notch), notch
            value = self.value_in(scenario)
            slider.value = slider.value if value is None else value


def _longest_horizon(state: State) -> int:
    """Return the largest T that can be typed. The track's end and the start are always allowed."""
    quick = min(_MOST_STEPS, _MOST_STATES // state.scenario.network.n_nodes)
    return max(quick, _TRACKS["horizon"][1], state.opened.horizon)


def _with_stop(stops: Floats, value: float | None) -> list[float]:
    """Move the nearest stop to a value. The two ends stay, so that both can be reached."""
    if value is None or value in stops:
        return stops.tolist()
    nearest = int(np.clip(np.abs(stops - value).argmin(), 1, len(stops) - 2))
    return sorted([value, *np.delete(stops, nearest).tolist()])


def _excuse(scenario: Scenario, name: str) -> str:
    """Say why a setting can have no effect just now, or return nothing."""
    if name in ("threshold", "adaptation", "steepness") and name not in model_settings(scenario):
        return f"{scenario.model().name} has no {_WORDS[name][1].lower()}"
    if name == "steepness" and scenario.steepness is None:
        return "Only the smooth gate has one"
    if name == "p" and scenario.p == math.inf:
        return "p = ∞: only the very worst off counts"
    if name == "k" and not scenario.free:
        return "Every node is a rumour source"
    if name == "beta" and scenario.b_min == scenario.b_max:
        return "No effect while all safety levels are equal"
    own = scenario.network.attributes.get("safety", ())
    if name in ("beta", "b_min", "b_max") and len(own) == scenario.network.n_nodes:
        return "This network has its own safety levels"
    return ""


class NodeSlider(Slider):
    """λ, θ or α: the mean over the nodes, one value for all, or the selected node's value."""

    watches: ClassVar[set[str]] = {"scenario", "node", "opened"}

    def __init__(self, state: State, name: str) -> None:
        self._only_selected = False
        self.scope = menu(f"Which nodes' {_WORDS[name][1].lower()} to set", classes="rx-scope")
        super().__init__(state, name, self.scope)
        self.on_change(self.scope, self._rescope)

    def _scope_in(self, scenario: Scenario) -> str:
        if self._only_selected:
            return "selected"
        return "mean" if getattr(scenario, self.name) is None else "all"

    def _own_mean(self, scenario: Scenario) -> float:
        return float(own_values(scenario, self.name).mean())

    def _shared_level(self, scenario: Scenario) -> float:
        value = level(scenario, self.name)
        return self._own_mean(scenario) if value is None else value

    def _with_mean(self, mean: float) -> Scenario:
        scenario = self.state.scenario
        own = mean == self._own_mean(scenario)
        return scenario.replace(**{self.name: None, MEANS[self.name]: None if own else mean})

    def changed_to(self, value: float) -> Scenario:
        scenario, node = self.state.scenario, self.state.node
        if not 0 <= value <= 1:
            raise InputError(f"{self.slider.label} must be between 0 and 1; got {value:g}.")
        if not self._only_selected:
            shared = self._scope_in(scenario) == "all"
            return scenario.replace(**{self.name: value}) if shared else self._with_mean(value)
        like_the_rest = scenario.with_value(self.name, node, None)
        same = value == self.value_in(like_the_rest)
        return like_the_rest if same else scenario.with_value(self.name, node, value)

    def value_in(self, scenario: Scenario) -> float:
        if self._only_selected:
            values = getattr(scenario.model(), self.name)
            return float(values[scenario.network.index(self.state.node)])
        return self._shared_level(scenario)

    def start(self) -> float | None:
        scenario, opened, node = self.state.scenario, self.state.opened, self.state.node
        if self._only_selected:
            apart = opened.overrides.get(self.name, {}).get(node)
            return self.value_in(scenario.with_value(self.name, node, apart))
        if self._scope_in(scenario) == "all":
            return getattr(opened, self.name)
        mean = getattr(opened, MEANS[self.name])
        return self._own_mean(scenario) if mean is None else mean

    def stops(self) -> Floats:
        usual = super().stops()
        if 0 < self._own_mean(self.state.scenario) < _TINY:
            return np.r_[0, _FINE_STOPS, usual[usual >= 0.1]]
        return usual

    def _rescope(self, scope: str) -> None:
        scenario = self.state.scenario
        self._only_selected = scope == "selected"
        shared = getattr(scenario, self.name) is not None
        others = {name: own for name, own in scenario.overrides.items() if name != self.name}
        if scope == "mean" and shared:
            self.state.change(self._with_mean(self._shared_level(scenario)))
        elif scope == "all" and not shared:
            self.state.edit(**{self.name: self._shared_level(scenario)}, overrides=others)
        elif scope == "rejoin":
            self.state.edit(overrides=others)
        self.redraw()

    def draw(self, changed: set[str]) -> None:
        scenario, slider = self.state.scenario, self.slider
        self._only_selected &= "opened" not in changed
        with slider.hold_sync():
            super().draw(changed)
            apart = len(scenario.overrides.get(self.name, ()))
            if slider.disabled:
                slider.bars, slider.spread = [], ""
            else:
                self._draw_spread(getattr(scenario.model(), self.name))
        but = f" but {apart}" if apart else ""
        options = [
            (f"mean of all{but}" if apart else "mean", "mean"),
            (f"one for all{but}", "all"),
            (f"only {clipped(self.state.node, 12)}", "selected"),
            *([(f"put back the {apart} set apart", "rejoin")] if apart else []),
        ]
        offer(self.scope, options, self._scope_in(scenario))
        self.scope.disabled = slider.disabled

    def _draw_spread(self, values: Floats) -> None:
        """Show a histogram of the nodes' values along the track, and their range in words."""
        stops = self.slider.stops
        places = np.interp(values, stops, np.linspace(0, 1, len(stops)))
        counts = np.histogram(places, _BARS, (0, 1))[0]
        # By the root, so that a few unusual nodes still show beside thousands.
        heights = np.where(counts, np.maximum(np.sqrt(counts / counts.max()), 0.12), 0)
        self.slider.bars = heights.round(2).tolist()
        low, high = (brief(float(f"{end:.2g}")) for end in (values.min(), values.max()))
        self.slider.spread = f"all {low}" if low == high else f"{low} to {high}"


def slider_for(state: State, name: str) -> Slider:
    """Return the slider of a setting."""
    return (NodeSlider if name in PARAMETERS else Slider)(state, name)
