"""Why did it change? The selected node's latest update, in a sentence and in five stages."""

import inspect
from typing import ClassVar

from ....diffusion.rash import follows_rash
from ....networks.labels import Label
from ...components.parts import box, html
from ...components.text import fixed, safe
from ...components.view import View
from ...state.observable import State
from .node_chooser import NodeChooser
from .stage_cards import stages

_NO_STAGES = (
    "This model has a rule of its own, so RASH's five stages do not apply. "
    "Choose RASH to see an update taken apart."
)


def explained(state: State) -> tuple[Label, int] | None:
    """Return the node and step to explain: the update that led to the picture, or the first."""
    if follows_rash(state.scenario.model()) and state.scenario.horizon:
        return state.node, max(state.step - 1, 0)
    return None


class Why(View):
    """The inspector."""

    watches: ClassVar[set[str]] = {"scenario", "opened", "step", "node"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-card rx-column rx-why")
        self._body = html(classes="rx-grow rx-scroll")
        title = html("Why did it change?", "rx-title")
        self.mount(box(title, NodeChooser(state), classes="rx-row rx-apart"), self._body)

    def draw(self, changed: set[str]) -> None:
        state, run = self.state, self.state.scenario.run()
        subject = "" if isinstance(state.node, str) else "Node "
        if update := explained(state):
            why = run.explain(*update)
            reverses = run.reversal_steps[run.model.network.index(why.node)] == why.step + 1
            when = f"Step {why.step} → {why.step + 1}{', a reversal' if reverses else ''}"
            self._body.value = (
                f'<p class="rx-verdict {"rx-reversal" if reverses else ""}">'
                f"<small>{when} · foes {why.hostile}</small>{subject}{safe(why.summary)}</p>"
                f"{stages(why)}"
            )
            if "node" in changed and "opened" not in changed:
                state.announce(f"{when}. {subject}{why.summary}")
            return
        now = fixed(run.trajectory(state.node)[state.step])
        if follows_rash(run.model):
            reason = ["With T = 0 there is no update to explain. Raise T under More settings."]
        else:
            # The class's own words only: what it inherits would describe another rule.
            rule = inspect.cleandoc(type(run.model).__doc__ or "").split("\n\nParameters")[0]
            reason = [*filter(None, rule.split("\n\n")), _NO_STAGES]
        self._body.value = (
            f'<p class="rx-verdict"><small>Step {state.step} · {safe(run.model.description)}'
            f"</small>{subject}{safe(state.node)} is at {now}.</p>"
        ) + "".join(f'<p class="rx-prose">{safe(text.replace("`", ""))}</p>' for text in reason)
