"""A heat map over two of λ, θ and α. A click on a cell sets the sliders."""

from functools import partial
from typing import Any, ClassVar

import numpy as np

from ...plots import palette
from ...plots.picture import Picture
from ...scenarios import PARAMETERS, Scenario, Sweep
from ...scenarios.core import level, level_setting, own_values
from ...scenarios.settings import MEANS, SYMBOLS, model_settings
from ...scenarios.sweeps import MEASURES
from ..components.cell_grid import CellGrid
from ..components.network_map import NetworkMap
from ..components.parts import box, field, html, mark, menu, reveal, segments
from ..components.text import brief, safe
from ..components.view import RunBar, View
from ..state.answers import inputs
from ..state.observable import State, is_small
from ..state.worker import Activity, Task
from .watch.trajectories import Trajectories

_STEPS = 11
_CELLS = [(row, column) for row in reversed(range(_STEPS)) for column in range(_STEPS)]


def fresh_grid(state: State) -> Sweep | None:
    """Return the heat map, unless a setting that it does not sweep has changed since."""
    grid = state.grid
    made_for = grid and _request(grid.scenario, (grid.x, grid.y))
    return grid if made_for == _request(state.scenario, state.axes) else None


def why_no_sweep(state: State) -> str:
    """Say why the model cannot be swept over the chosen axes, or return nothing."""
    settings = model_settings(state.scenario)
    if not (lacking := [name for name in state.axes if name not in settings]):
        return ""
    name, own = state.scenario.model().name, [s for n, s in PARAMETERS.items() if n in settings]
    if len(own) < 2:
        return f"A sweep needs two of λ, θ and α, which {name} lacks. Choose RASH to sweep."
    return f"{name} has no {lacking[0]}. Choose {' and '.join(own)} as the axes, or choose RASH."


def _request(scenario: Scenario, axes: tuple[str, str]) -> object:
    swept = [level_setting(scenario, name) for name in axes]
    return swept, inputs(scenario, without=[*axes, *(MEANS[name] for name in axes)])


class HeatMap(View):
    """The grid, with its axes and Run. A small network is swept unasked."""

    watches: ClassVar[set[str]] = {"scenario", "axes", "measure", "grid", "sweeping"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-card rx-column rx-heat")
        options = [(f"{symbol} {name}", name) for name, symbol in PARAMETERS.items()]
        self._axes = [
            self.on_change(menu(name, options), partial(self._set_axis, position))
            for position, name in enumerate(("Parameter across", "Parameter up"))
        ]
        measures = segments({name.capitalize(): name for name in MEASURES})
        self._measure = self.on_change(measures, lambda measure: state.update(measure=measure))
        self._run = RunBar(self, self._start, self._cancel)
        self._titles, self._key = html(classes="rx-heat-titles"), html(classes="rx-grow")
        self.grid = CellGrid(lambda position: self.act(self._pick, *_CELLS[position]))
        self._excuse = html(classes="rx-heat-excuse")
        self._layers = box(self._titles, self.grid, self._excuse, classes="rx-layers rx-grow")
        across, up = map(field, ("→", "↑"), self._axes)
        self.mount(
            box(measures, across, up, classes="rx-row rx-wrap rx-axes"),
            self._layers,
            box(self._key, self._run, classes="rx-row"),
        )

    def draw(self, changed: set[str]) -> None:
        state, scenario = self.state, self.state.scenario
        for axis, name in zip(self._axes, state.axes, strict=True):
            axis.value = name
        self._measure.value = state.measure
        lacking = why_no_sweep(state)
        self._excuse.value = safe(lacking)
        reveal(self._excuse, lacking)
        for part in (self._titles, self.grid, self._key, self._run):
            reveal(part, not lacking)
        grid, asked = fresh_grid(state), state.sweep.request == _request(scenario, state.axes)
        if is_small(scenario) and not (asked or lacking):
            self._start()
            asked = True
        done = (grid is not None and grid.fraction == 1) or (asked and state.sweep.busy)
        idle = "Follows the sliders" if is_small(scenario) else "Done"
        self._run.show(state.sweeping, "" if done else "Run", idle)
        on_axes = state.grid and (state.grid.x, state.grid.y) == state.axes and not lacking
        shown = state.grid if on_axes else None
        mark(self._layers, "rx-stale", shown and not grid)
        self._titles.value = _axis_titles(state)
        self.grid.cells, scale = _heat_map(shown, state)
        if grid is not None and grid.fraction == 1 and "grid" in changed:
            values = getattr(grid, state.measure)
            low, high = brief(values.min()), brief(values.max())
            state.announce(f"Sweep done. {MEASURES[state.measure]}: from {low} to {high}.")
        if shown and not grid:
            note = '<span class="rx-badge rx-alert rx-late">stale: the settings have changed</span>'
        elif not scenario.seeds:
            note = "There are no seeds, so nothing can reverse. Place some first."
        else:
            note = f"Click a cell to set the sliders · {safe(scenario.model().description)}"
        self._key.value = f'<div class="rx-legend">{scale}<span>{note}</span></div>'

    def _set_axis(self, position: int, name: str) -> None:
        x, y = self.state.axes
        wanted = (name, y) if position == 0 else (x, name)
        self.state.update(axes=(y, x) if wanted[0] == wanted[1] else wanted)

    def _pick(self, row: int, column: int) -> None:
        x, y = (level_setting(self.state.scenario, name) for name in self.state.axes)
        self.state.edit(**{x: column / (_STEPS - 1), y: row / (_STEPS - 1)})

    def _start(self) -> None:
        state = self.state
        scenario, axes = state.scenario, state.axes

        def work(task: Task) -> None:
            def report(grid: Sweep) -> None:
                if task.due():
                    task.publish(grid=grid, sweeping=task.activity("Sweeping", grid.fraction))

            task.publish(grid=scenario.sweep(*axes, steps=_STEPS, means=True, progress=report))

        state.sweep.start(work, lambda: state.update(sweeping=None), _request(scenario, axes))
        state.update(sweeping=None if is_small(scenario) else Activity("Starting"))

    def _cancel(self) -> None:
        self.state.sweep.cancel()
        self.state.update(sweeping=None)


def _axis_titles(state: State) -> str:
    steps = "".join(f"<span>{step / (_STEPS - 1):g}</span>" for step in range(_STEPS))
    return "".join(
        f'<div class="rx-heat-{axis}">{steps}'
        f"<b>{SYMBOLS[level_setting(state.scenario, name)]} {name}</b></div>"
        for axis, name in zip("xy", state.axes, strict=True)
    )


def _heat_map(grid: Sweep | None, state: State) -> tuple[list[dict[str, Any]], str]:
    """Return the cells as `CellGrid` takes them, and the markup of the colour scale."""
    values = np.full((_STEPS, _STEPS), np.nan) if grid is None else getattr(grid, state.measure)
    most = float(np.nan_to_num(values).max()) or 1.0
    styles = {value: _colours(value / most) for value in np.unique(values[values > 0])}
    across, up = (SYMBOLS[level_setting(state.scenario, name)] for name in state.axes)
    here, cells = _cell_of_the_sliders(state), []
    for cell in _CELLS:
        name = f"{across} {cell[1] / (_STEPS - 1):g}, {up} {cell[0] / (_STEPS - 1):g}"
        text = "" if np.isnan(values[cell]) else _short(values[cell], most)
        cells.append(
            {
                "text": text,
                "name": f"{name}: {state.measure} {text}" if text else name,
                "style": styles.get(values[cell], ""),
                "current": cell == here,
            }
        )
    scale = f'<span class="rx-scale">0<i class="rx-key-heat"></i>{brief(most)}</span>'
    return cells, scale * (grid is not None)


def _colours(share: float) -> str:
    """Return the CSS variables of a cell's fill and text, on a light page and on a dark one."""
    fills = {"fill": palette.SEQUENTIAL, "dark-fill": palette.DARK_HARM}
    colours = {name: palette.blend(scale, np.array(share))[0] for name, scale in fills.items()}
    return "".join(f"--rx-{n}:{c};--rx-on-{n}:{palette.text_on(c)};" for n, c in colours.items())


def _cell_of_the_sliders(state: State) -> tuple[int, ...] | None:
    """Return the row and column that are nearest to where the two sliders stand."""
    scenario, cell = state.scenario, []
    for name in reversed(state.axes):
        if name not in model_settings(scenario):
            return None
        value = level(scenario, name)
        value = own_values(scenario, name).mean() if value is None else value
        cell.append(round(value * (_STEPS - 1)))
    return tuple(cell)


def _short(value: float, most: float) -> str:
    if value >= 1000:
        return f"{value / 1000:.{int(value < 10_000)}f}k"
    if value == round(value) or most >= 100:
        return f"{value:.0f}"
    return f"{value:.{1 if most >= 10 else 2}f}" if most >= 0.05 else f"{value:.0e}"


class SweepView(View):
    """The heat map, beside the run at the current sliders."""

    watches: ClassVar[set[str]] = {"scenario", "node"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-sweep")
        self._map = NetworkMap(self.select, player=False)
        preview = box(
            html("How this run ends", "rx-title"),
            self._map,
            Trajectories(state, at_end=True, beside_map=True),
            classes="rx-card rx-column rx-preview",
        )
        self.mount(HeatMap(state), preview)

    def draw(self, changed: set[str]) -> None:
        self._map.show(Picture.of(self.state.scenario), selected=self.state.node)
