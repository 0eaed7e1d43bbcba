"""The six main sliders, each with its symbol, its meaning and its value."""

import math
from typing import Any, ClassVar

import ipywidgets as widgets

from ...scenarios import PARAMETERS, Scenario
from ...scenarios.settings import model_settings
from ..state.observable import State, is_small
from .parts import box, html, mark, offer, styled
from .text import clipped
from .view import View

_WORDS = {
    "susceptibility": ("λ", "Susceptibility", "Weight given to foes over friends"),
    "threshold": ("θ", "Threshold", "Pressure needed to move a node"),
    "adaptation": ("α", "Adaptation", "How fast a node changes its mind"),
    "beta": ("β", "Risk balance", "Guard the isolated (0) or exposed (1)"),
    "p": ("p", "Fairness", "Extra weight on the worst off"),
    "k": ("k", "Budget", "How many seeds to pick"),
    "horizon": ("T", "Horizon", "How many steps a run lasts"),
    "steepness": ("κ", "Steepness", "How sharply the smooth gate opens"),
}
_MOST_PICKS = 50
_STEP = 0.01  # of λ, θ and α


class Slider(View):
    """One setting of the scenario. Where it cannot act, it says why in place of its meaning."""

    def __init__(self, state: State, name: str, low: float, high: float, step: float) -> None:
        super().__init__(state, f"rx-column rx-slider rx-slider-{name}")
        self.name, self._range = name, (low, high)
        symbol, title, self._meaning = _WORDS[name]
        self._digits = round(-math.log10(step))
        kind = widgets.FloatSlider if self._digits else widgets.IntSlider
        written = f".{self._digits}f" if self._digits else "d"
        self.slider = kind(min=low, max=high, step=step, readout_format=written, tooltip=title)
        self.on_change(self.slider, lambda value: self.apply(round(value, self._digits)))
        self._note = html(classes="rx-note")
        heading = html(f'<b class="rx-symbol">{symbol}</b>{title}', "rx-name")
        self.mount(
            box(heading, *self._extras(), classes="rx-row rx-apart"), self._note, self.slider
        )

    def _extras(self) -> list[widgets.Widget]:
        return []

    def current(self) -> float:
        """Return the value to show."""
        value = getattr(self.state.scenario, self.name)
        return self.slider.value if value in (None, math.inf) else value

    def apply(self, value: Any) -> None:
        """Apply a value that the user chose."""
        self.state.edit(**{self.name: value})

    def draw(self, changed: set[str]) -> None:
        scenario = self.state.scenario
        excuse = _excuse(scenario, self.name)
        # Off its grid, the page would round the value and send that back as the user's choice.
        value = round(self.current(), self._digits)
        low, high = self._range
        if self.name == "k":
            high = max(min(high, scenario.free), low + 1)
            value = min(value, scenario.free)
        with self.slider.hold_sync():
            self.slider.min = min(low, value, self.slider.min)
            self.slider.max = max(high, value, 0 if self.name == "k" else self.slider.max)
            self.slider.value = value
            self.slider.disabled = bool(excuse)
            self.slider.continuous_update = is_small(scenario)
        mark(self, "rx-off", excuse)
        only_harm = self.name == "susceptibility" and scenario.diffusion != "rash"
        usual = f"In {scenario.model().name} it only weighs harm" if only_harm else self._meaning
        self._note.value = excuse or usual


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
        return "No effect while the safety range is a point"
    own = scenario.network.attributes.get("safety", ())
    if name == "beta" and len(own) == scenario.network.n_nodes:
        return "This network has its own safety levels"
    return ""


class NodeSlider(Slider):
    """λ, θ or α: each node's own value, one for all, or one for the selected node."""

    watches: ClassVar[set[str]] = {"scenario", "node", "opened"}

    def __init__(self, state: State, name: str) -> None:
        self._only_selected = False
        super().__init__(state, name, 0, 1, _STEP)

    def _extras(self) -> list[widgets.Widget]:
        menu = widgets.Dropdown(tooltip="Which nodes the slider sets")
        self.scope = self.on_change(styled(menu, "rx-scope"), self._rescope)
        return [self.scope]

    def current(self) -> float:
        # α is tiny on real networks, but 0.00 would say that nobody ever changes.
        value = self._true_value()
        return max(value, _STEP) if value else value

    def _true_value(self) -> float:
        scenario = self.state.scenario
        values = getattr(scenario.model(), self.name, None)
        if values is not None and self._only_selected:
            return float(values[scenario.network.index(self.state.node)])
        if values is not None and getattr(scenario, self.name) is None:
            return float(values.mean())
        return super().current()

    def apply(self, value: float | None) -> None:
        scenario = self.state.scenario
        if self._only_selected:
            self.state.change(scenario.with_value(self.name, self.state.node, value))
        else:
            others = {name: own for name, own in scenario.overrides.items() if name != self.name}
            self.state.edit(**{self.name: value}, overrides=others)

    def _rescope(self, scope: str) -> None:
        self._only_selected = scope == "selected"
        if scope == "selected":
            self.redraw()
        elif scope in ("own", "all"):
            self.apply(None if scope == "own" else self.slider.value)

    def draw(self, changed: set[str]) -> None:
        scenario = self.state.scenario
        self._only_selected &= "opened" not in changed
        super().draw(changed)
        scope = "own" if getattr(scenario, self.name) is None else "all"
        mark(self, "rx-average", scope == "own" and not self._only_selected)
        mark(self, "rx-below", 0 < self._true_value() < _STEP)
        options = [
            ("per node", "own"),
            ("one for all", "all"),
            (f"only {clipped(self.state.node, 12)}", "selected"),
        ]
        if exceptions := len(scenario.overrides.get(self.name, ())):
            scope = "mixed"
            options.append((f"{exceptions} set apart", scope))
        offer(self.scope, options, "selected" if self._only_selected else scope)
        self.scope.disabled = self.slider.disabled


def main_slider(state: State, name: str) -> Slider:
    """Return the slider of λ, θ, α, β, p or k."""
    if name in PARAMETERS:
        return NodeSlider(state, name)
    ranges = {"beta": (0, 1, 0.01), "p": (1, 8, 0.1), "k": (1, _MOST_PICKS, 1)}
    return Slider(state, name, *ranges[name])
