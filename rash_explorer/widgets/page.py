"""Arrange views: the whole page with its tabs, or a few of them for one cell."""

import os
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, ClassVar

import ipywidgets as widgets

from .._checks import choice
from ..scenarios import PARAMETERS
from .components.controls import Controls, DiffusionMenu, FoeSwitch
from .components.parts import (
    box,
    button,
    close_all,
    descendants,
    html,
    mark,
    reveal,
    segments,
    styled,
)
from .components.sliders import main_slider
from .components.style import stylesheet
from .components.text import counted, safe
from .components.view import View
from .state.observable import State, is_small
from .state.searches import budget
from .tabs.files.opening import NetworkMenu, OpenFile, Story
from .tabs.files.share import Share
from .tabs.protect.request import Protect
from .tabs.sweep import SweepView
from .tabs.watch.network_view import NetworkView
from .tabs.watch.player import Player
from .tabs.watch.trajectories import Trajectories
from .tabs.watch.why import Why, explained


def _spread(state: State, *, chart: bool = True) -> widgets.Box:
    # The canvas comes first, so that its colours are the first message after a slider moves.
    network = NetworkView(state)
    below = [Player(state), *([Trajectories(state)] if chart else [])]
    return box(
        network,
        box(*below, classes="rx-card rx-column rx-time"),
        classes="rx-column rx-spread-view",
    )


def _watch(state: State) -> widgets.Box:
    spread = _spread(state)
    return box(Story(state), spread, Why(state), classes="rx-watch")


_TABS: dict[str, tuple[str, Callable[[State], widgets.Box]]] = {
    "watch": ("Watch it spread", _watch),
    "protect": ("Protect", Protect),
    "sweep": ("Sweep", SweepView),
    "share": ("Show code & download", Share),
    "open": ("Open a file", OpenFile),
}
_CONTROLS: dict[str, Callable[[State], widgets.Box]] = {
    "diffusion": DiffusionMenu,
    "hostile": FoeSwitch,
    **{name: partial(main_slider, name=name) for name in (*PARAMETERS, "beta", "p", "k")},
}
_VIEWS: dict[str, Callable[[State], widgets.Box]] = {
    "controls": Controls,
    "watch": _spread,
    "network": partial(_spread, chart=False),
    "chart": lambda state: styled(Trajectories(state), "rx-card"),
    "why": Why,
    "protect": Protect,
    "sweep": SweepView,
    "share": Share,
}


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


class Tabs(View):
    """The header, the controls and the open tab. A tab is built when it is first opened."""

    watches: ClassVar[set[str]] = {"tab", "scenario"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-page")
        self._panes = {"watch": _watch(state)}
        self._body = box(*self._panes.values(), classes="rx-layers rx-body")
        tabs = segments({title: name for name, (title, _) in _TABS.items()}, "rx-tabs")
        self._tabs = self.on_change(tabs, lambda tab: state.update(tab=tab))
        # On the other tabs, this is what k acts on.
        self._find = self.on_click(button("", "rx-quiet"), lambda: state.update(tab="protect"))
        reset = button("Reset", tooltip="Return to this scenario as it was opened")
        header = box(
            html("<b>RASH</b> explorer", "rx-brand"),
            NetworkMenu(state),
            tabs,
            self.on_click(reset, self._reset),
            classes="rx-row rx-header",
        )
        self.mount(header, Controls(state, self._find), self._body)

    def draw(self, changed: set[str]) -> None:
        state = self.state
        self._find.description = (
            f"Pick {counted(budget(state.scenario, state.objective), 'seed')} ›"
        )
        if "tab" not in changed:
            return
        self._tabs.value = state.tab
        reveal(self._find, state.tab != "protect")
        if state.tab not in self._panes:
            self._panes[state.tab] = _TABS[state.tab][1](state)
            self._body.children = list(self._panes.values())
        for name, pane in self._panes.items():
            mark(pane, "rx-behind", name != state.tab)
            for view in descendants(pane):
                if isinstance(view, View):
                    view.asleep = name != state.tab
                if isinstance(view, Player) and view.asleep:
                    view.pause()
        state.update()

    def _reset(self) -> None:
        tab = self.state.tab
        self.state.open(self.state.opened)
        self.state.update(pinned=(), tab=tab)


class Sheet(widgets.Box):
    """What a cell shows: some content, with the style sheet and a place for errors."""

    def __init__(self, state: State, content: widgets.Widget, classes: str) -> None:
        super().__init__([stylesheet(), content, Notice(state)])
        # The last two classes keep MathJax away from labels with dollar signs.
        styled(self, f"rx {classes} tex2jax_ignore mathjax_ignore")
        self._state = state

    def _figure(self) -> Any:
        return self._state.scenario.plot()

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """Add a picture for viewers that cannot run widgets. Voilà always can."""
        bundle = super()._repr_mimebundle_(**options)
        if "VOILA_KERNEL_ID" not in os.environ:
            from ..plots.export import figure_bytes

            with self._state.lock, self._state.reporting():
                bundle["image/png"] = figure_bytes(self._figure())
        return bundle

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {self._state.scenario!r}>"

    def close(self) -> None:
        """Stop following the state, and free the widgets."""
        if getattr(self, "comm", None) is not None and hasattr(self, "_state"):
            with self._state.lock:
                views = [view._notice for view in descendants(self) if isinstance(view, View)]
                self._state.listeners = [one for one in self._state.listeners if one not in views]
                close_all(self)


class Panel(Sheet):
    """A few views side by side, under a row of any single controls."""

    def __init__(self, state: State, names: Sequence[str]) -> None:
        self._names = [choice("view", name, [*_VIEWS, *_CONTROLS]) for name in names]
        parts = [styled(_VIEWS[n](state), f"rx-part-{n}") for n in names if n in _VIEWS]
        if controls := [_CONTROLS[name](state) for name in names if name in _CONTROLS]:
            parts.insert(0, box(*controls, classes="rx-card rx-few"))
        super().__init__(state, box(*parts, classes="rx-parts"), "rx-panel")

    def _figure(self) -> Any:
        state, scenario = self._state, self._state.scenario
        drawn = {"watch", "network", "chart"} & set(self._names)
        if not drawn and "why" in self._names and (update := explained(state)):
            return scenario.run().explain(*update).plot()
        if is_small(scenario) and "protect" in self._names:
            return scenario.select(k=budget(scenario, "harm"), progress=False).plot()
        if is_small(scenario) and "sweep" in self._names and scenario.diffusion == "rash":
            return scenario.sweep(*state.axes).plot(measure=state.measure)
        return super()._figure()
