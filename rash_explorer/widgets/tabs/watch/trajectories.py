"""Every node's state over time, with the reversals and the current step marked."""

from typing import ClassVar

import numpy as np

from ...._arrays import Indices
from ....diffusion.run import EPSILON
from ....scenarios import neighbourhood
from ...components.chart import Chart, ticks
from ...components.parts import box, html
from ...components.text import brief, clipped, fixed, safe
from ...components.view import View
from ...state.observable import State, is_small

_NEIGHBOURS = 16  # the most whose lines are drawn beside the selected node of a large network
_MOST_POINTS = 400  # on one line; a longer run is thinned


class Trajectories(View):
    """A line for each node, or on a large network for the selected one and its neighbours.

    The cursor is a layer of its own, so a step sends little. With ``at_end`` it stays at the last
    step. With ``beside_map``, the counts that the map's legend gives are left out.
    """

    watches: ClassVar[set[str]] = {"scenario", "opened", "step", "node"}

    def __init__(self, state: State, *, at_end: bool = False, beside_map: bool = False) -> None:
        super().__init__(state, "rx-column rx-trajectories")
        self._at_end, self._beside_map = at_end, beside_map
        self._lines, self._cursor = html(), html(classes="rx-cursor")
        self._tally = html(classes="rx-tally")
        self._ending = ""
        self.mount(box(self._lines, self._cursor, classes="rx-layers rx-grow"), self._tally)

    def draw(self, changed: set[str]) -> None:
        scenario = self.state.scenario
        step = scenario.horizon if self._at_end else self.state.step
        run = scenario.run()
        if changed != {"step"}:
            self._lines.value = self._chart()
            self._ending = (
                f'<span class="rx-ending">final harm <b>{brief(scenario.harm())}</b></span>'
            )
        if "scenario" in changed and "opened" not in changed and not self._at_end:
            ending = ", ".join(f"{n:,} {kind}" for kind, n in self._counts(-1).items())
            self.state.announce(f"The run ends with {ending}, and harm {brief(scenario.harm())}.")
        cursor = self._frame()
        cursor.line((step, step), cursor.y, "rx-now")
        cursor.dot(step, run.trajectory(self.state.node)[step], "rx-here")
        self._cursor.value = "" if self._at_end else cursor.html()
        self._tally.value = self._caption(step) + self._ending

    def _caption(self, step: int) -> str:
        scenario, run = self.state.scenario, self.state.scenario.run()
        if self._beside_map:
            node = self.state.node
            name = ("" if isinstance(node, str) else "node ") + safe(clipped(node, 20))
            whose = "each node" if is_small(scenario) else f"{name} and its closest neighbours"
            return f"<span>Awareness of {whose}, step by step</span>"
        counts = self._counts(step)
        tally = "".join(f'<span><b class="rx-{k}">{n:,}</b> {k}</span>' for k, n in counts.items())
        return f"{tally}<span>{safe(run.model.description)}</span>"

    def _counts(self, step: int) -> dict[str, int]:
        run = self.state.scenario.run()
        return {
            "positive": int(np.count_nonzero(run.states[step] > EPSILON)),
            "negative": int(np.count_nonzero(run.states[step] < -EPSILON)),
            "reversed": int(run.reversals[step]),
        }

    def _frame(self) -> Chart:
        return Chart((0, max(self.state.scenario.horizon, 1)), (-1.05, 1.05))

    def _drawn_nodes(self) -> Indices:
        network = self.state.scenario.network
        if is_small(self.state.scenario):
            return np.arange(network.n_nodes)
        return neighbourhood(network, self.state.node, _NEIGHBOURS).indices

    def _chart(self) -> str:
        scenario, chart = self.state.scenario, self._frame()
        network, run = scenario.network, scenario.run()
        chosen, drawn = network.index(self.state.node), self._drawn_nodes()
        chart.y_axis((-1, 0, 1), lambda value: f"+{value}" if value > 0 else brief(value))
        chart.x_axis(ticks(chart.x, 8, whole=True))
        steps = np.arange(0, scenario.horizon + 1, 1 + scenario.horizon // _MOST_POINTS)
        for node in sorted(drawn, key=lambda node: (node == chosen, run.reversal_steps[node] > 0)):
            look = (
                "chosen" if node == chosen else "reversed" if run.reversal_steps[node] else "other"
            )
            chart.line(steps, run.states[steps, node], f"rx-{look}", tip=network.nodes[node])
        for node in drawn[run.reversal_steps[drawn] > 0]:
            step = run.reversal_steps[node]
            chart.text(step, run.states[step, node], "✕", "rx-cross")
        safety = scenario.objective().levels(run.model)[1][chosen]
        chart.line(chart.x, (safety, safety), "rx-chosen rx-level")
        end = run.states[-1, chosen]
        # The two labels lean away from each other, unless the chart's edge is in the way.
        name_above = end > safety if abs(end) < 0.75 else end < 0
        sides = ("rx-above", "rx-below") if end > safety else ("rx-below", "rx-above")
        name = clipped(self.state.node, 20)
        side = "rx-above" if name_above else "rx-below"
        chart.text(chart.x[1], end, name, f"rx-chosen rx-strong rx-end {side}")
        chart.text(
            chart.x[1], safety, f"safe above {fixed(safety)}", f"rx-chosen rx-end {sides[1]}"
        )
        ending = f"{name} ends at {fixed(end)}, and is safe above {fixed(safety)}."
        return chart.html(name=f"Awareness step by step. {ending}")
