"""Arrange views: the whole page with its tabs, or a few of them for one cell."""

from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from typing import Any, ClassVar

import ipywidgets as widgets

from .._checks import choice
from ..scenarios import PARAMETERS
from ..scenarios.settings import model_settings
from .components.caption import Caption
from .components.controls import Controls, DiffusionMenu, FoeSwitch
from .components.guide import Guide
from .components.header import History, NetworkMenu
from .components.parts import box, descendants, html, mark, segments, styled, toggle
from .components.sliders import slider_for
from .components.view import View
from .sheet import Sheet
from .state.answers import budget
from .state.observable import State, is_small
from .tabs.watch.spread import spread
from .tabs.watch.trajectories import Trajectories
from .tabs.watch.why import Why, explained

Builder = Callable[[State], widgets.Box]


def _watch(state: State) -> widgets.Box:
    network = spread(state)
    return box(Caption(state), network, Why(state), classes="rx-watch")


def _on_demand(module: str, view: str) -> Builder:
    """Import a view of ``tabs`` only when it is wanted, so that the first page opens sooner."""
    return lambda state: getattr(import_module(f"{__package__}.tabs.{module}"), view)(state)


_TABS: dict[str, tuple[str, Builder]] = {
    "watch": ("Watch it spread", _watch),
    "protect": ("Protect", _on_demand("protect.request", "Protect")),
    "sweep": ("Sweep", _on_demand("sweep", "SweepView")),
    "puzzle": ("Puzzle", _on_demand("puzzle_tab", "PuzzleTab")),
    "share": ("Show code & download", _on_demand("files.share", "Share")),
    "open": ("Open a file", _on_demand("files.opening", "OpenFile")),
}
_CONTROLS: dict[str, Builder] = {
    "diffusion": DiffusionMenu,
    "hostile": FoeSwitch,
    **{name: partial(slider_for, name=name) for name in (*PARAMETERS, "beta", "p", "k")},
}
_VIEWS: dict[str, Builder] = {
    "controls": Controls,
    "watch": spread,
    "network": partial(spread, chart=False),
    "chart": lambda state: styled(Trajectories(state), "rx-card"),
    "why": Why,
    **{name: _TABS[name][1] for name in ("protect", "sweep", "share")},
}


class Tabs(View):
    """The header, the guide, the controls and the open tab, which is built when first opened."""

    watches: ClassVar[set[str]] = {"tab", "guide"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-page")
        self._panes = {state.tab: _TABS[state.tab][1](state)}
        self._body = box(*self._panes.values(), classes="rx-layers rx-body")
        tabs = segments({title: name for name, (title, _) in _TABS.items()}, "rx-tabs")
        self._tabs = self.on_change(tabs, lambda tab: state.update(tab=tab))
        guide = toggle("Guide", "What this is, and what to try first", "rx-guide-switch")
        self._guide = self.on_change(guide, lambda shown: state.update(guide=shown))
        header = box(
            html("<b>RASH</b> explorer", "rx-brand"),
            NetworkMenu(state),
            tabs,
            History(state),
            guide,
            classes="rx-row rx-header",
        )
        self.mount(header, Guide(state, self), Controls(state), self._body)

    def draw(self, changed: set[str]) -> None:
        state = self.state
        self._guide.value = state.guide
        if "tab" not in changed:
            return
        self._tabs.value = state.tab
        if state.tab not in self._panes:
            self._panes[state.tab] = _TABS[state.tab][1](state)
            self._body.children = list(self._panes.values())
        for name, pane in self._panes.items():
            mark(self, f"rx-on-{name}", name == state.tab)
            mark(pane, "rx-behind", name != state.tab)
            for view in descendants(pane):
                if isinstance(view, View):
                    view.asleep = name != state.tab
                    if view.asleep:
                        view.leave()
        state.update()


class Panel(Sheet):
    """A few views side by side, under a row of any single controls."""

    _takes_the_window = False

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
        sweepable = set(state.axes) <= set(model_settings(scenario))
        if is_small(scenario) and "sweep" in self._names and sweepable:
            return scenario.sweep(*state.axes, means=True).plot(measure=state.measure)
        return super()._figure()
