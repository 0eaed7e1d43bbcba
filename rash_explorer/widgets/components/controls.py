"""The side column: the model, what foes do, the three main sliders, and the rest folded away."""

import math
from typing import ClassVar

import ipywidgets as widgets

from ...diffusion.baselines import BASELINES
from ...scenarios import DIFFUSIONS, PARAMETERS
from ...scenarios.settings import model_settings
from ..state.observable import State
from .parts import Fold, button, field, html, menu, offer, reveal, segments
from .sliders import slider_for
from .text import clipped, safe
from .view import View

_FOES = {
    "relay": "A foe passes on what it believes, as in the paper's equation.",
    "oppose": "A foe pushes the other way: what it believes, you come to doubt.",
}
_USUAL_STEEPNESS = 10.0
_OWN_MODEL = "own"


class DiffusionMenu(View):
    """RASH, one of the baselines, or the model that the user brought."""

    watches: ClassVar[set[str]] = {"scenario", "opened"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-row rx-apart rx-diffusion")
        self._own = state.opened.own_model
        self._menu = self.on_change(
            menu("Diffusion model"),
            lambda name: state.edit(diffusion=self._own if name == _OWN_MODEL else name),
        )
        self.mount(html("How it spreads", "rx-title"), self._menu)

    def draw(self, changed: set[str]) -> None:
        scenario = self.state.scenario
        if "opened" in changed:
            self._own = self.state.opened.own_model
        self._own = scenario.own_model or self._own
        options = [(kind.name, name) for name, kind in DIFFUSIONS.items()]
        if self._own is not None:
            options.insert(0, (f"Your {clipped(self._own.name, 12)}", _OWN_MODEL))
        offer(self._menu, options, _OWN_MODEL if scenario.own_model else scenario.diffusion)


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
        model, chosen = scenario.model(), "hostile" in model_settings(scenario)
        baseline = type(model) in BASELINES.values()
        self._switch.disabled = not chosen
        self._switch.value = scenario.hostile if chosen else "oppose"
        reveal(self._switch, chosen or baseline)
        if baseline:
            note = f"{model.name} has no such choice: a foe always passes on the opposite."
        elif not chosen:
            note = f"What foes do, and whether λ does more than weigh harm, is up to {model.name}."
        elif not scenario.network.n_hostile:
            note = "This network has no hostile edge, so the two come to the same."
        self._note.value = safe(note)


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
        self._worst = self.on_change(
            widgets.Checkbox(description="p = ∞: only the worst off counts", indent=False),
            lambda worst: state.edit(p=math.inf if worst else self._finite_p),
        )
        self.mount(
            slider_for(state, "horizon"),
            field("Gate at θ", self._gate, "rx-apart"),
            slider_for(state, "steepness"),
            self._redraw,
            slider_for(state, "b_min"),
            slider_for(state, "b_max"),
            self._worst,
        )

    def draw(self, changed: set[str]) -> None:
        scenario = self.state.scenario
        settings, name = model_settings(scenario), scenario.model().name
        self._gate.disabled = "steepness" not in settings
        self._gate.value = scenario.steepness is not None
        self._redraw.disabled = "rng" not in settings or scenario.diffusion == "plid"
        self._redraw.description = (
            f"{name} has nothing to redraw"
            if self._redraw.disabled
            else f"Redraw {'every θ' if 'threshold' in settings else 'the chances'} at random"
        )
        self._worst.value = scenario.p == math.inf
        if not self._worst.value:
            self._finite_p = scenario.p


class Controls(View):
    """Every control. Those of budget and harm unfold when the user goes to Protect."""

    watches: ClassVar[set[str]] = {"tab"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-card rx-column rx-controls")
        self._harm = Fold(
            "Budget and harm", build=lambda: [slider_for(state, n) for n in ("k", "beta", "p")]
        )
        self.mount(
            DiffusionMenu(state),
            *(slider_for(state, name) for name in PARAMETERS),
            FoeSwitch(state),
            self._harm,
            Fold("More settings", build=lambda: [MoreSettings(state)]),
        )

    def draw(self, changed: set[str]) -> None:
        self._harm.switch.value |= self.state.tab == "protect"
