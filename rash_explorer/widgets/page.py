"""Arrange views: the whole page with its tabs, or a few of them for one cell."""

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
    descendants,
    html,
    mark,
    reveal,
    segments,
    styled,
)
from .components.sliders import main_slider
from .components.text import counted
from .components.view import View
from .sheet import Sheet
from .state.observable import State, is_small
from .state.searches import budget
from .tabs.files.opening import NetworkMenu, OpenFile, Story
from .tabs.files.share import Share
from .tabs.protect.request import Protect
from .tabs.sweep import SweepView
from .tabs.watch.spread import spread
from .tabs.watch.trajectories import Trajectories
from .tabs.watch.why import Why, explained


def _watch(state: State) -> widgets.Box:
    network = spread(state)
    return box(Story(state), network, Why(state), classes="rx-watch")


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
    "watch": spread,
    "network": partial(spread, chart=False),
    "chart": lambda state: styled(Trajectories(state), "rx-card"),
    "why": Why,
    "protect": Protect,
    "sweep": SweepView,
    "share": Share,
}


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
                    if view.asleep:
                        view.leave()
        state.update()

    def _reset(self) -> None:
        tab = self.state.tab
        self.state.open(self.state.opened)
        self.state.update(pinned=(), tab=tab)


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
