"""Where the picks leave everyone: who is still short of safety, and who was made worse off."""

from typing import ClassVar, NamedTuple

import numpy as np

from ...._arrays import Floats, Mask
from ....diffusion.run import EPSILON
from ....networks.labels import Label
from ....scenarios import Scenario
from ...components.canvas import NetworkCanvas, legend
from ...components.chart import Chart
from ...components.parts import box, html, reveal, segments
from ...components.text import clipped, fixed, safe, table
from ...components.view import View
from ...state.observable import State, is_small
from ...state.searches import Result, shown_results
from ..watch.network_view import NodeChooser
from .picks import RESULT_INPUTS

_LISTED = 50
_POWERS = [f"{digits}{unit}" for unit in ("", "k", "M") for digits in (1, 10, 100)]
_BINS = np.linspace(-1.05, 1.05, 22)


class _Fates(NamedTuple):
    """Each node's final state without and with the picks, and what it needs."""

    before: Floats
    after: Floats
    safety: Floats
    vulnerable: Mask


class Aftermath(View):
    """The final states, as a drawing, a distribution and two lists."""

    watches: ClassVar[set[str]] = RESULT_INPUTS | {"node"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-contents")
        self._canvas = NetworkCanvas(self.select, neighbours=10)
        self._caption, self._chooser = html(classes="rx-title"), NodeChooser(state)
        self._short, self._worse = (html(classes=f"rx-card rx-{n}") for n in ("short", "worse"))
        self._spread = html(classes="rx-grow rx-spread")
        self._hidden = html(classes="rx-note rx-corner")
        self._stage = box(self._canvas, self._hidden, html(legend()), classes="rx-stage")
        self._scale = segments({"Everyone": "all", "One node": "one"})
        self.on_change(self._scale, lambda _: self.redraw())
        self._key: object = ()
        self._placed: Scenario = state.scenario
        self.mount(
            box(
                box(self._caption, self._scale, self._chooser, classes="rx-row rx-apart"),
                self._stage,
                self._spread,
                classes="rx-card rx-column rx-map",
            ),
            self._short,
            self._worse,
        )

    def draw(self, changed: set[str]) -> None:
        state, small = self.state, is_small(self.state.scenario)
        result = next(iter(shown_results(state)), None)
        if result is not None and result.scenario.network is not state.scenario.network:
            result = None
        if result is None:
            key: object = state.scenario
        else:
            key = (result.question, result.selection.seeds, state.scenario.layout)
        # On a large network these runs would slow the search that they illustrate.
        if key != self._key and (small or not state.searching):
            self._key = key
            self._compare(result)
        elif not changed & {"node", "view"}:
            return
        placed = self._placed
        if state.node in placed.network:
            self._canvas.show(placed, placed.horizon, None if small else state.node)
        self._caption.value = "At the end, with " + ("the picks" if result else "no seeds")
        hidden = self._canvas.hidden_neighbours
        self._hidden.value = f"+{hidden:,} more" if hidden else ""
        drawn = small or self._scale.value == "one"
        for part, shown in (
            (self._caption, small),
            (self._scale, not small),
            (self._chooser, drawn and not small),
            (self._stage, drawn),
            (self._spread, not drawn),
        ):
            reveal(part, shown)

    def _compare(self, result: Result | None) -> None:
        if result is None:
            unaided = self._placed = self.state.scenario.replace(seeds=())
        else:
            unaided = result.head(0).placed()
            self._placed = result.placed().replace(layout=self.state.scenario.layout)
        weights, safety = unaided.objective().levels(unaided.model())
        finals = unaided.run().states[-1], self._placed.run().states[-1]
        fates, nodes = _Fates(*finals, safety, weights > 0), unaided.network.nodes
        self._short.value = _still_short(fates, nodes, picked=result is not None)
        harmless = (unaided.diffusion, unaided.hostile) == ("rash", "relay")
        why = "While foes relay, a seed cannot lower anyone. When they oppose, it can."
        self._worse.value = _worse_off(fates, nodes, why if harmless else "Nobody.")
        self._spread.value = "" if is_small(unaided) else _distribution(fates)


def _card(title: str, note: str, body: str) -> str:
    return (
        f'<div class="rx-title">{title}</div><div class="rx-note">{note}</div>'
        f'<div class="rx-grow rx-scroll">{body}</div>'
    )


def _worst(nodes: tuple[Label, ...], who: Mask, by: Floats, columns: dict[str, Floats]) -> str:
    """List the first of the nodes ``who``, those with the largest ``by`` on top."""
    order = np.flatnonzero(who)[np.argsort(-by[who], kind="stable")]
    rows = [
        (safe(clipped(nodes[node], 24)), *(fixed(column[node]) for column in columns.values()))
        for node in order[:_LISTED]
    ]
    if not rows:
        return ""
    rest = f'<p class="rx-note">and {len(order) - _LISTED:,} more</p>' * (len(order) > _LISTED)
    return table(["node", *columns], rows) + rest


def _still_short(fates: _Fates, nodes: tuple[Label, ...], *, picked: bool) -> str:
    was, short = (fates.vulnerable & (final < fates.safety) for final in fates[:2])
    note = f"of {fates.vulnerable.sum():,} vulnerable" + f"; {was.sum():,} before" * picked
    columns = {"ends at": fates.after, "needs": fates.safety}
    title = f"{short.sum():,} {'still ' * picked}short of safety"
    listed = _worst(nodes, short, fates.safety - fates.after, columns)
    return _card(title, note, listed or '<p class="rx-empty">Everyone is safe.</p>')


def _worse_off(fates: _Fates, nodes: tuple[Label, ...], if_nobody: str) -> str:
    fall = fates.before - fates.after
    worse, columns = fall > EPSILON, {"without": fates.before, "with": fates.after}
    title = f"{worse.sum():,} made worse off"
    listed = _worst(nodes, worse, fall, columns) or f'<p class="rx-empty">{if_nobody}</p>'
    return _card(title, "end lower than without the picks", listed)


def _distribution(fates: _Fates) -> str:
    before, after = (np.histogram(final, _BINS)[0] for final in fates[:2])
    # Most nodes stay near 0, and would flatten every other bar on a linear scale.
    top = np.log10(len(fates.after))
    chart = Chart((_BINS[0], _BINS[-1]), (0, top + 0.7))
    chart.y_axis(np.arange(int(top) + 1) + 0.5, lambda y: _POWERS[int(y)])
    chart.x_axis((-1, 0, 1))
    heights = [np.log10(np.maximum(count, 10**-0.5)) + 0.5 for count in (before, after)]
    for low, high, height, count in zip(_BINS, _BINS[1:], heights[1], after, strict=False):
        look = "rx-negative" if high < 0 else "rx-positive" if low > 0 else "rx-other"
        chart.area((low + 0.008, high - 0.008), (0, height), look, tip=f"{count:,} nodes")
    chart.line(np.repeat(_BINS, 2)[1:-1], np.repeat(heights[0], 2), "rx-curve rx-thin")
    note = "Nodes by final state (line: no picks)"
    return f'<div class="rx-note">{note}</div><div class="rx-grow">{chart.html()}</div>'
