"""What the page is, in one sentence, and four things to try."""

from typing import ClassVar

from ..state.observable import State
from .parts import box, button, html, mark, reveal
from .view import View

_WHAT_IT_IS = (
    "<b>RASH</b> (Risk-Aware Signed Heterogeneous diffusion) spreads <b>awareness</b> of the facts "
    "(+1) or a rumour (−1) among friends and foes. <b>Harm</b> is how far it leaves vulnerable "
    "people short of a safe level."
)
# By the attribute of the state that says that it has been done.
_STEPS = {
    "played": "Press <b>Play</b>",
    "slid": "Move a <b>slider</b>",
    "asked": "Click a node to <b>ask why</b> it changed",
    "protected": "Open <b>Protect</b> to pick whom to tell first",
}


class Guide(View):
    """Ticks off each step as the user takes it, and rings the control on ``page`` for the next."""

    watches: ClassVar[set[str]] = {"guide", "tab", "results", *_STEPS}

    def __init__(self, state: State, page: View) -> None:
        super().__init__(state, "rx-card rx-row rx-tour")
        self._page = page
        self._steps, self._hide = html(), button("Hide the guide", "rx-quiet")
        self.on_click(self._hide, lambda: state.update(guide=False))
        steps = box(self._steps, self._hide, classes="rx-row rx-apart")
        self.mount(box(html(_WHAT_IT_IS), steps, classes="rx-column rx-grow"))

    def draw(self, changed: set[str]) -> None:
        state = self.state
        if state.results and not state.protected:
            state.update(protected=True)
        following = next((name for name in _STEPS if not getattr(state, name)), None)
        items = []
        for number, (name, words) in enumerate(_STEPS.items(), 1):
            mark(self._page, f"rx-next-{name}", state.guide and name == following)
            if getattr(state, name):
                tick = '<i role="img" aria-label="done">✓</i>'
                items.append(f'<li class="rx-done">{tick}{words}</li>')
            else:
                current = ' aria-current="step"' if name == following else ""
                elsewhere = current and name in ("played", "asked") and state.tab != "watch"
                where = ", under Watch it spread" if elsewhere else ""
                items.append(f"<li{current}><i>{number}</i>{words}{where}</li>")
        if following is None:
            items.append('<li aria-current="step">Now try the <b>Puzzle</b></li>')
        self._steps.value = f'<ol aria-label="Things to try">{"".join(items)}</ol>'
        reveal(self, state.guide)
