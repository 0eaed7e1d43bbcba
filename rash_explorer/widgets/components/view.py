"""What every view of the shared state has in common."""

import math
from collections.abc import Callable
from typing import Any, ClassVar

import ipywidgets as widgets

from ...networks.labels import Label
from ..state.observable import State
from ..state.worker import Activity
from .parts import box, button, html, reveal, styled
from .text import duration, safe


class View(widgets.Box):
    """A part of the page that redraws when an attribute that it `watches` changes.

    A subclass builds its widgets, passes them to `mount`, and implements `draw`. On a hidden tab
    a view sleeps, and catches up when it wakes.
    """

    watches: ClassVar[set[str]] = {"scenario"}

    def __init__(self, state: State, classes: str) -> None:
        super().__init__(_dom_classes=classes.split())
        self.state = state
        self.asleep = False
        self._missed = set(self.watches)

    def mount(self, *children: widgets.Widget) -> None:
        """Show the children, and follow the state from now on."""
        self.children = children
        with self.state.lock:
            self.state.listeners.append(self._notice)
            self.state.update()

    def draw(self, changed: set[str]) -> None:
        """Bring the widgets up to date. ``changed`` names the attributes that are new."""
        raise NotImplementedError

    def leave(self) -> None:
        """Stop whatever should not go on unseen. Called when the user goes to another tab."""

    def redraw(self) -> None:
        """Draw again, after a change that is this view's own."""
        self._missed.add("view")
        self.state.update()

    def _notice(self, changed: set[str]) -> None:
        self._missed |= changed & self.watches
        if self._missed and not self.asleep:
            missed, self._missed = self._missed, set()
            with self.state.reporting():
                self.draw(missed)

    def on_change(self, control: widgets.Widget, action: Callable[[Any], object]) -> Any:
        """Call ``action(value)`` when the user changes a control, and return the control."""

        def react(change: Any) -> None:
            # A slider sends back what it was told, give or take a rounding error.
            if not (isinstance(change.new, float) and math.isclose(change.new, change.old)):
                self.act(action, change.new)

        control.observe(react, "value")
        return control

    def on_click(self, control: widgets.Button, action: Callable[[], object]) -> widgets.Button:
        """Call ``action()`` when the user clicks a button, and return the button."""
        control.on_click(lambda _: self.act(action))
        return control

    def select(self, node: Label) -> None:
        """Select a node that the user clicked."""
        self.act(lambda: self.state.update(node=node))

    def act(self, action: Callable[..., object], *arguments: Any) -> None:
        """Do what the user asked for, and show any error."""
        with self.state.lock, self.state.reporting():
            if not self.state.drawing:
                action(*arguments)


class RunBar(widgets.Box):
    """A button that starts background work, and while it runs its progress and Cancel."""

    def __init__(self, view: View, start: Callable[[], object], cancel: Callable[[], object]):
        self._start = view.on_click(button("Run", "rx-primary"), start)
        self._cancel = view.on_click(button("Cancel"), cancel)
        self._progress = html(classes="rx-progress")
        super().__init__([self._progress, box(self._start, self._cancel, classes="rx-row")])
        styled(self, "rx-row rx-run")

    def show(self, activity: Activity | None, invitation: str, idle: str = "") -> None:
        """Show the work under way. The button reads ``invitation``, or else ``idle`` in grey."""
        self._start.description, self._start.disabled = invitation or idle, not invitation
        reveal(self._start, invitation or (idle and not activity))
        reveal(self._cancel, activity)
        if activity is None:
            self._progress.value = ""
            return
        left = activity.seconds_left
        estimate = "" if left is None else f", about {duration(max(round(left), 1))} left"
        self._progress.value = (
            f"{safe(activity.text)}{estimate}"
            f'<div class="rx-meter"><i style="width:{activity.fraction:.1%}"></i></div>'
        )
