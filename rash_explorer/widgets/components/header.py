"""The controls at the top of the page that choose a network, and take changes back."""

from typing import ClassVar

from ...scenarios.gallery import titles
from ..state.loading import switch_to
from ..state.observable import OWN, State
from .parts import button, menu, offer
from .text import clipped
from .view import View


class NetworkMenu(View):
    """The user's own networks and the ready scenarios. Each keeps its edits."""

    watches: ClassVar[set[str]] = {"scenario", "opened", "loading", "message"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-row rx-networks")
        self._menu = self.on_change(menu("Network"), lambda name: switch_to(state, name))
        self.mount(self._menu)

    def draw(self, changed: set[str]) -> None:
        state = self.state
        if state.loading:
            return
        names: dict[str, str] = {}
        for name, draft in sorted(state.drafts.items()):
            if name.startswith(OWN):
                title = draft.opened.title or draft.opened.network.name
                title = f"Yours: {clipped(title, 24)}" if title else "Your network"
                twins = sum(other.startswith(title) for other in names.values())
                names[name] = f"{title} ({twins + 1})" if twins else title
        edited = {*state.kept_edits, *(n for n, draft in state.drafts.items() if draft.edited)}
        options = [
            (f"{title} (edited)" if name in edited else title, name)
            for name, title in (names | titles()).items()
        ]
        offer(self._menu, options, state.draft.name)


class History(View):
    """Undo, Redo and Reset."""

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-row rx-history")
        undo = button("Undo", "rx-undo", "Take back the last change to this scenario")
        redo = button("Redo", "rx-redo", "Make that change again")
        reset = button("Reset", "", "Return to this scenario as it was opened")
        self._undo, self._redo = self.on_click(undo, state.undo), self.on_click(redo, state.redo)
        self.mount(undo, redo, self.on_click(reset, state.reset))

    def draw(self, changed: set[str]) -> None:
        self._undo.disabled = not self.state.draft.earlier
        self._redo.disabled = not self.state.draft.later
