"""Three lists of nodes: the picks, those still short of safety, and those made worse off."""

from typing import ClassVar

import numpy as np

from ...._arrays import Floats, Mask
from ....diffusion.explanation import EPSILON
from ....diffusion.rash import follows_rash
from ....networks.labels import Label
from ...components.parts import html, reveal, segments
from ...components.text import brief, clipped, fixed, safe, table
from ...components.view import View
from ...state.answers import Result
from ...state.observable import State
from ...state.searches import RESULT_INPUTS
from .end_states import EndState, EndStates
from .reduction_chart import percent

_LISTED = 50


class NodeLists(View):
    """One of the three lists. Before there are picks, the nodes that are most at risk."""

    watches: ClassVar[set[str]] = RESULT_INPUTS - {"searching"}

    def __init__(self, state: State, ends: EndStates) -> None:
        super().__init__(state, "rx-card rx-column rx-lists")
        self._ends = ends
        lists = segments({"Picks": "picks", "Short of safety": "short", "Worse off": "worse"})
        self._which = self.on_change(lists, lambda _: self.redraw())
        self._title = html("Most at risk", "rx-title")
        self._note, self._table = html(classes="rx-note"), html(classes="rx-grow rx-scroll")
        self.mount(self._title, self._which, self._note, self._table)

    def draw(self, changed: set[str]) -> None:
        end = self._ends.current()
        reveal(self._title, not end.result)
        reveal(self._which, end.result)
        if end.result is None or self._which.value == "short":
            note, listed = _short_of_safety(end)
        elif self._which.value == "worse":
            note, listed = _worse_off(end, end.result)
        else:
            note, listed = "", _picks(end.result)
        self._note.value, self._table.value = note, listed
        reveal(self._note, note)


def _picks(result: Result) -> str:
    picks, network = result.selection, result.scenario.network
    if picks.reductions is None:
        gains = [brief(gain) for gain in picks.gains]
    else:
        gains = [percent(gain, 1 if abs(gain) >= 10 else 2) for gain in np.diff(picks.reductions)]
    rows = [
        (
            f"<small>{count}</small>{safe(clipped(seed, 24))}",
            gain,
            f"{network.in_degree[node]:,}",
            f"{network.out_degree[node]:,}",
            fixed(picks.model.susceptibility[node]),
        )
        for count, (seed, gain) in enumerate(zip(picks.seeds, gains, strict=True), 1)
        for node in [network.index(seed)]
    ]
    degrees = [f'<abbr title="{way}-degree">{way}</abbr>' for way in ("in", "out")]
    return table(["seed", "gain", *degrees, "λ"], rows)


def _short_of_safety(end: EndState) -> tuple[str, str]:
    picture = end.picture
    weights, safety = picture.levels
    before, after = picture.reference.states[-1], picture.run.states[-1]
    was, short = ((weights > 0) & (final < safety) for final in (before, after))
    note = f"{short.sum():,} of {len(picture.at_risk):,} at risk end short of safety"
    note += f"; {was.sum():,} without the picks." if end.result else "."
    columns = {"ends at": after, "needs": safety, "weight": weights}
    listed = _worst(picture.network.nodes, short, picture.values("harm", -1), columns)
    return note, listed or '<p class="rx-empty">Everyone is safe.</p>'


def _worse_off(end: EndState, result: Result) -> tuple[str, str]:
    before, after = end.picture.reference.states[-1], end.picture.run.states[-1]
    worse = before - after > EPSILON
    note = f"{worse.sum():,} of any weight end lower than without the picks."
    columns = {"without": before, "with": after}
    listed = _worst(end.picture.network.nodes, worse, before - after, columns)
    relayed = follows_rash(result.scenario.model()) and result.scenario.hostile == "relay"
    why = "While foes relay, a seed cannot lower anyone. When they oppose, it can."
    return note, listed or f'<p class="rx-empty">{why if relayed else "Nobody."}</p>'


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
