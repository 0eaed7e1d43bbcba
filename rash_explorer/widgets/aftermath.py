"""Where the picks leave everyone: who is still short of safety, and who was made worse off."""

from typing import ClassVar, NamedTuple

import numpy as np

from .._arrays import Floats, Mask
from ..diffusion.run import EPSILON
from ..networks.labels import Label
from ..scenarios import Scenario
from .canvas import NetworkCanvas, legend
from .chart import Chart
from .network import NodeChooser, neighbourhood_caption
from .outcome import RESULT_INPUTS
from .parts import box, html, reveal
from .results import Result, shown_results
from .state import State, is_small
from .text import clipped, fixed, safe, table
from .view import View

_LISTED = 50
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
        self._canvas = NetworkCanvas(lambda node: self.act(lambda: state.update(node=node)))
        self._caption, self._chooser = html(classes="rx-title rx-grow"), NodeChooser(state)
        self._short, self._worse, self._spread = (
            html(classes=f"rx-card rx-{name}") for name in ("short", "worse", "spread")
        )
        self._key: object = ()
        self._placed: Scenario = state.scenario
        self.mount(
            box(
                box(self._caption, self._chooser, classes="rx-row"),
                box(self._canvas, html(legend()), classes="rx-stage"),
                classes="rx-card rx-column rx-map",
            ),
            self._short,
            self._worse,
            self._spread,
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
        elif "node" not in changed:
            return
        placed = self._placed
        if state.node in placed.network:
            self._canvas.show(placed, placed.horizon, None if small else state.node)
        reveal(self._chooser, not small)
        whole = "At the end, with the picks" if result else "At the end, with no seeds"
        self._caption.value = whole if small else neighbourhood_caption(state.node, self._canvas)

    def _compare(self, result: Result | None) -> None:
        if result is None:
            unaided = self._placed = self.state.scenario.replace(seeds=())
        else:
            unaided = result.head(0).placed()
            self._placed = result.placed().replace(layout=self.state.scenario.layout)
        weights, safety = unaided._harm()._levels(unaided.model())
        finals = unaided.run().states[-1], self._placed.run().states[-1]
        fates, nodes = _Fates(*finals, safety, weights > 0), unaided.network.nodes
        self._short.value = _still_short(fates, nodes, picked=result is not None)
        self._worse.value = _worse_off(fates, nodes)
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
        return '<p class="rx-empty">Nobody.</p>'
    rest = f'<p class="rx-note">and {len(order) - _LISTED:,} more</p>' * (len(order) > _LISTED)
    return table(["node", *columns], rows) + rest


def _still_short(fates: _Fates, nodes: tuple[Label, ...], *, picked: bool) -> str:
    was, short = (fates.vulnerable & (final < fates.safety) for final in fates[:2])
    note = f"of {fates.vulnerable.sum():,} vulnerable" + f"; {was.sum():,} before" * picked
    columns = {"ends at": fates.after, "needs": fates.safety}
    title = f"{short.sum():,} {'still ' * picked}short of safety"
    return _card(title, note, _worst(nodes, short, fates.safety - fates.after, columns))


def _worse_off(fates: _Fates, nodes: tuple[Label, ...]) -> str:
    fall = fates.before - fates.after
    worse, columns = fall > EPSILON, {"without": fates.before, "with": fates.after}
    title = f"{worse.sum():,} made worse off"
    return _card(title, "end lower than without the picks", _worst(nodes, worse, fall, columns))


def _distribution(fates: _Fates) -> str:
    before, after = (np.histogram(final, _BINS)[0] for final in fates[:2])
    # Most nodes stay near 0, and would flatten every other bar on a linear scale.
    powers = int(np.ceil(np.log10(len(fates.after) + 1)))
    chart = Chart((_BINS[0], _BINS[-1]), (0, powers + 0.5))
    chart.y_axis(
        np.arange(powers + 1) + 0.5,
        lambda y: f"{10 ** int(y) // 1000}k" if y > 3 else str(10 ** int(y)),
    )
    chart.x_axis((-1, 0, 1))
    heights = [np.log10(np.maximum(count, 10**-0.5)) + 0.5 for count in (before, after)]
    for low, high, height, count in zip(_BINS, _BINS[1:], heights[1], after, strict=False):
        look = "rx-negative" if high < 0 else "rx-positive" if low > 0 else "rx-other"
        chart.area((low + 0.008, high - 0.008), (0, height), look, tip=f"{count:,} nodes")
    chart.line(np.repeat(_BINS, 2)[1:-1], np.repeat(heights[0], 2), "rx-curve rx-thin")
    return _card("Final states", "Bars: with the picks. Line: without.", chart.html())
