"""The frame around whatever a cell shows: style, errors, speech and the state of the connection."""

import os
from typing import Any, ClassVar

import ipywidgets as widgets

from .colab import colab_support
from .components.parts import button, close_all, descendants, html, mark, reveal, styled
from .components.scripted import Accessibility, Connection
from .components.style import stylesheet
from .components.text import safe
from .components.view import View
from .state.observable import State

_WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def in_voila() -> bool:
    """Tell whether this kernel belongs to one Voilà page, and ends when that is reloaded."""
    return "VOILA_KERNEL_ID" in os.environ


class Notice(View):
    """The latest error, or the network that is being loaded."""

    watches: ClassVar[set[str]] = {"message", "loading"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-row rx-notice")
        self._text, self._button = html(classes="rx-grow"), self.on_click(button(""), self._dismiss)
        self.mount(self._text, self._button)

    def draw(self, changed: set[str]) -> None:
        message, loading = self.state.message, self.state.loading
        text = message or (loading and f"Loading {loading}…")
        self._text.value = f'<span role="alert">{safe(text)}</span>'
        self._button.description = "Dismiss" if message else "Cancel"
        mark(self, "rx-failure", message)
        reveal(self, message or loading)

    def _dismiss(self) -> None:
        if self.state.message:
            self.state.update(message="")
        else:
            self.state.load.cancel()
            self.state.update(loading="")


class Speech(View):
    """Passes on what the state announces to screen readers."""

    watches: ClassVar[set[str]] = {"announcement"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-contents")
        self._speaker = Accessibility()
        self.mount(self._speaker)

    def draw(self, changed: set[str]) -> None:
        self._speaker.announcement = self.state.announcement


class Sheet(widgets.Box):
    """What a cell shows: some content, with the style sheet and a place for errors."""

    _takes_the_window = True  # under Voilà, without the usual margins

    def __init__(
        self, state: State, content: widgets.Widget, classes: str, *unseen: widgets.Widget
    ) -> None:
        unseen += (Speech(state), Connection(), *colab_support())
        style = stylesheet(whole_window=self._takes_the_window)
        super().__init__([style, content, Notice(state), *unseen])
        # The last two classes keep MathJax away from labels with dollar signs.
        styled(self, f"rx {classes} tex2jax_ignore mathjax_ignore")
        self._state = state

    def _figure(self) -> Any:
        return self._state.scenario.plot()

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """Add a picture for viewers that cannot run widgets. Voilà always can."""
        view = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}
        bundle: dict[str, Any] = {"text/plain": repr(self), _WIDGET_VIEW: view}
        if not in_voila():
            from ..plots.export import figure_bytes

            with self._state.lock, self._state.reporting():
                bundle["image/png"] = figure_bytes(self._figure())
        return bundle

    if hasattr(widgets.Widget, "_ipython_display_"):  # ipywidgets 7, which asks for no bundle

        def _ipython_display_(self, **options: Any) -> None:
            from IPython.display import display

            # Colab marks a widget for its custom widget manager only if it goes through display().
            display(self._repr_mimebundle_(), raw=True)
            self._handle_displayed(**options)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {self._state.scenario!r}>"

    def close(self) -> None:
        """Stop following the state, and free the widgets."""
        if getattr(self, "comm", None) is not None and hasattr(self, "_state"):
            with self._state.lock:
                views = [view._notice for view in descendants(self) if isinstance(view, View)]
                self._state.listeners = [one for one in self._state.listeners if one not in views]
                close_all(self)
