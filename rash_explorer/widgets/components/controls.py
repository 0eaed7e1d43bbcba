"""The side column: the model, what foes do, the sliders, and the rarer settings."""

import math

import ipywidgets as widgets

from ...scenarios import DIFFUSIONS, PARAMETERS
from ...scenarios.settings import model_settings
from ..state.observable import State, is_small
from .parts import box, button, field, html, mark, reveal, segments, styled
from .sliders import Slider, main_slider
from .view import View

_FOES = {
    "relay": "A foe passes its state on unchanged, as in the published equation.",
    "oppose": "A foe pushes the other way: what it believes, you come to doubt.",
}
_USUAL_STEEPNESS = 10.0


class DiffusionMenu(View):
    """RASH, or one of the baselines."""

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-row rx-apart rx-diffusion")
        options = [(kind.name, name) for name, kind in DIFFUSIONS.items()]
        menu = widgets.Dropdown(options=options, tooltip="The diffusion model")
        self._menu = self.on_change(menu, lambda name: state.edit(diffusion=name))
        self.mount(html("How it spreads", "rx-title"), menu)

    def draw(self, changed: set[str]) -> None:
        self._menu.value = self.state.scenario.diffusion


class FoeSwitch(View):
    """Whether foes relay or oppose, with a sentence that says what that means."""

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-column rx-foes")
        switch = segments({"Foes relay": "relay", "Foes oppose": "oppose"})
        self._switch = self.on_change(switch, lambda sign: state.edit(hostile=sign))
        self._note = html(classes="rx-note")
        self.mount(switch, self._note)

    def draw(self, changed: set[str]) -> None:
        scenario, note = self.state.scenario, _FOES[self.state.scenario.hostile]
        self._switch.disabled = "hostile" not in model_settings(scenario)
        self._switch.value = "oppose" if self._switch.disabled else scenario.hostile
        if self._switch.disabled:
            note = (
                f"{scenario.model().name} has no such choice: a foe always passes on the opposite."
            )
        elif not scenario.network.n_hostile:
            note = "This network has no hostile edge, so the two come to the same."
        self._note.value = note


class MoreSettings(View):
    """T, the gate, a redraw of θ, the safety range and p = ∞."""

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-column rx-group rx-more")
        self._finite_p = 1.0
        self._gate = self.on_change(
            segments({"Hard": False, "Smooth": True}, "rx-gate"),
            lambda smooth: state.edit(steepness=_USUAL_STEEPNESS if smooth else None),
        )
        self._redraw = self.on_click(
            button(""), lambda: state.change(state.scenario.with_new_thresholds())
        )
        self._safety = self.on_change(
            widgets.FloatRangeSlider(min=0, max=1, step=0.01, tooltip="Safety range"),
            self._set_safety,
        )
        self._worst = self.on_change(
            widgets.Checkbox(description="p = ∞: only the worst off counts", indent=False),
            lambda worst: state.edit(p=math.inf if worst else self._finite_p),
        )
        safety = box(
            html('<b class="rx-symbol">b</b>Safety range', "rx-name"),
            html("The lowest and highest safety level", "rx-note"),
            self._safety,
            classes="rx-column rx-slider rx-safety",
        )
        self.mount(
            Slider(state, "horizon", 1, 120, 1),
            field("Gate", self._gate, "rx-apart"),
            Slider(state, "steepness", 1, 50, 1),
            self._redraw,
            html("What counts as harm", "rx-title rx-section"),
            safety,
            self._worst,
        )

    def _shown_safety(self) -> tuple[float, float]:
        return round(self.state.scenario.b_min, 2), round(self.state.scenario.b_max, 2)

    def _set_safety(self, levels: tuple[float, float]) -> None:
        low, high = (round(level, 2) for level in levels)
        if (low, high) != self._shown_safety():
            self.state.edit(b_min=low, b_max=high)

    def draw(self, changed: set[str]) -> None:
        scenario = self.state.scenario
        settings, name = model_settings(scenario), scenario.model().name
        self._gate.disabled = "steepness" not in settings
        self._gate.value = scenario.steepness is not None
        self._redraw.disabled = scenario.diffusion == "plid"
        self._redraw.description = (
            f"{name} has nothing random"
            if self._redraw.disabled
            else f"Redraw {'every θ' if 'threshold' in settings else 'the chances'} at random"
        )
        self._safety.value = self._shown_safety()
        self._safety.continuous_update = is_small(scenario)
        self._worst.value = scenario.p == math.inf
        if not self._worst.value:
            self._finite_p = scenario.p


class Controls(widgets.Box):
    """Every control. The rarer settings take the place of the sliders while they are open."""

    def __init__(self, state: State, *below_budget: widgets.Widget) -> None:
        main = box(
            *(main_slider(state, name) for name in PARAMETERS),
            html("What counts as harm", "rx-title rx-section"),
            *(main_slider(state, name) for name in ("beta", "p", "k")),
            classes="rx-column rx-group",
        )
        more, switch = MoreSettings(state), button("More settings", "rx-quiet")
        reveal(more, False)

        def swap(_: object) -> None:
            opening = "rx-hidden" in more._dom_classes
            reveal(more, opening)
            reveal(main, not opening)
            mark(switch, "rx-open", opening)
            switch.description = "Back to the sliders" if opening else "More settings"

        switch.on_click(swap)
        foot = box(switch, *below_budget, classes="rx-row rx-apart rx-foot")
        super().__init__([DiffusionMenu(state), FoeSwitch(state), main, more, foot])
        styled(self, "rx-card rx-column rx-controls")
