"""Play, pause, step, scrub, and jump to the next reversal."""

from typing import ClassVar

import ipywidgets as widgets
import numpy as np

from ...components.parts import box, button, html, styled
from ...components.view import View
from ...state.observable import State

_SPEEDS = {"⅓×": 900, "1×": 300, "3×": 100}  # milliseconds a step


class Player(View):
    """The controls of time. The browser keeps the beat, so playing needs no thread."""

    watches: ClassVar[set[str]] = {"scenario", "step", "opened"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-column rx-player")
        self._play = widgets.Play(interval=_SPEEDS["1×"], show_repeat=False)
        self._scrubber = styled(widgets.IntSlider(readout=False, tooltip="Step"), "rx-scrubber")
        self.on_change(self._play, self._go)
        self.on_change(self._scrubber, self._stop_at)
        self._back = button("", "rx-icon rx-back", "Step back")
        self._forward = button("", "rx-icon rx-forward", "Step forward")
        self.on_click(self._back, lambda: self._stop_at(state.step - 1))
        self.on_click(self._forward, lambda: self._stop_at(state.step + 1))
        self._jump = self.on_click(button("", "rx-jump"), self._to_next_reversal)
        speed = widgets.Dropdown(options=_SPEEDS, value=self._play.interval, tooltip="Speed")
        self.on_change(speed, lambda interval: setattr(self._play, "interval", interval))
        self._clock = html(classes="rx-clock")
        buttons = self._play, self._back, self._forward, self._jump, styled(speed, "rx-speed")
        self.mount(box(*buttons, self._clock, classes="rx-row"), self._scrubber)

    def draw(self, changed: set[str]) -> None:
        state, horizon = self.state, self.state.scenario.horizon
        if "opened" in changed:
            self.pause()
        for control in (self._play, self._scrubber):
            with control.hold_sync():
                control.max, control.value = max(horizon, 1), state.step
                control.disabled = horizon == 0
        self._back.disabled, self._forward.disabled = state.step == 0, state.step == horizon
        self._clock.value = f"step <b>{state.step}</b> of {horizon}"
        steps = state.scenario.run().reversal_steps
        self._jump.disabled = not steps.any()
        self._jump.description = (
            "No reversal"
            if self._jump.disabled
            else "Next reversal"
            if steps.max() > state.step
            else "First reversal"
        )

    def pause(self) -> None:
        """Stop playing."""
        self._play.playing = False

    def _go(self, step: int) -> None:
        self.state.update(step=min(max(step, 0), self.state.scenario.horizon))

    def _stop_at(self, step: int) -> None:
        self.pause()
        self._go(step)

    def _to_next_reversal(self) -> None:
        """Go to the next step at which a node reverses, or round to the first, and select it."""
        self.pause()
        steps = self.state.scenario.run().reversal_steps
        reversed_ = np.flatnonzero(steps)
        later = reversed_[steps[reversed_] > self.state.step]
        if (among := later if later.size else reversed_).size:
            node = among[steps[among].argmin()]
            self.state.update(step=int(steps[node]), node=self.state.scenario.network.nodes[node])
