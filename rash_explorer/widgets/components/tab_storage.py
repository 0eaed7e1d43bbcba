"""Keep the user's work in the browser tab, for a page whose kernel does not outlive a reload."""

from collections import Counter
from collections.abc import Callable
from typing import Any, ClassVar

import anywidget
import traitlets

from ...errors import InputError
from ..state import keeping
from ..state.drafts import Draft
from ..state.observable import OWN, State
from .scripted import script
from .view import View

_NOT_KEPT = (
    "This tab cannot keep all your work across a reload. {cause} "
    "To be safe, save the scenario under Show code & download."
)
_explorers: Counter[str] = Counter()  # how many have opened on each scenario


class SessionStorage(anywidget.AnyWidget):
    """Sends what the tab has kept under a name once it shows, and stores what it is sent."""

    _esm = script("session_storage")
    name = traitlets.Unicode().tag(sync=True)


class TabStorage(View):
    """Restores what the tab has kept, and from then on sends it every change."""

    watches: ClassVar[set[str]] = {"scenario", "opened", "tab", "step", "node", *keeping.PLAIN}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-hidden")
        _explorers[name := keeping.fingerprint(state.scenario)] += 1
        self.storage = SessionStorage(name=f"{name}-{_explorers[name]}")
        self.storage.on_msg(lambda _, message, __: self.act(self._receive, message))
        self._first = state.draft.name  # which the notebook's own code opens again
        self._restored = False
        self._sources: dict[str, object] = {}  # what each stored piece was made from
        self._warned: set[str] = set()
        self.mount(self.storage)

    def _receive(self, message: dict[str, Any]) -> None:
        if "refused" in message:
            self._warn(message["refused"], "The browser's storage is full or switched off.")
        elif not self._restored:
            self._restore(message["pieces"])

    def _restore(self, pieces: dict[str, str]) -> None:
        try:
            keeping.restore(self.state, pieces)
        except (ValueError, LookupError, TypeError) as error:
            raise InputError(f"What this tab had kept could not be restored: {error}") from None
        finally:
            self._sources, self._restored = dict.fromkeys(pieces), True
            self.redraw()

    def draw(self, changed: set[str]) -> None:
        state = self.state
        if not self._restored or state.loading:
            return
        wanted = {"page", *(f"edits {name}" for name in state.kept_edits)}
        for name, draft in state.drafts.items():
            if name.startswith(OWN) and name != self._first:
                wanted.add(self._keep("opened", draft, draft.opened, keeping.opened_text))
            if name not in state.kept_edits and draft.edited:
                wanted.add(self._keep("edits", draft, draft.scenario, keeping.edits_text))
        for piece in self._sources.keys() - wanted:
            del self._sources[piece]
            self.storage.send({"piece": piece, "text": None})
        if (page := keeping.page_text(state)) != self._sources.get("page"):
            self._sources["page"] = page
            self.storage.send({"piece": "page", "text": page})

    def _keep(self, kind: str, draft: Draft, source: object, write: Callable[[Draft], str]) -> str:
        """Store a piece, unless it was last made from this very source. Return its name."""
        piece = f"{kind} {draft.name}"
        if self._sources.get(piece) is not source:
            self._sources[piece], text = source, None
            try:
                text = write(draft)
            except InputError as error:
                self._warn(piece, str(error))
            self.storage.send({"piece": piece, "text": text})
        return piece

    def _warn(self, piece: str, cause: str) -> None:
        if piece != "page" and piece not in self._warned:
            self._warned.add(piece)
            self.state.update(message=_NOT_KEPT.format(cause=cause))
