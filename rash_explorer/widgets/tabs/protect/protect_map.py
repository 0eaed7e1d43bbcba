"""The map under Protect: where the picks leave every node, against no seeds or other picks."""

from dataclasses import replace
from typing import ClassVar

from ....plots.picture import Picture
from ...components.download_link import Download
from ...components.network_map import NetworkMap
from ...components.parts import box, button, field, html, menu, offer, reveal
from ...components.view import View
from ...state.answers import Result, method_title
from ...state.observable import State, is_small
from ...state.searches import RESULT_INPUTS, shown_results
from .end_states import EndStates
from .reduction_chart import named_curves

_NO_SEEDS = "no seeds"


class ProtectMap(View):
    """The map at the last step, with the picks numbered, and a page of it to take away."""

    watches: ClassVar[set[str]] = (RESULT_INPUTS - {"searching"}) | {"node", "pinned", "opened"}

    def __init__(self, state: State, ends: EndStates) -> None:
        super().__init__(state, "rx-card rx-column rx-protect-map")
        self._ends = ends
        self._map = NetworkMap(on_node=self.select, player=False, color="harm")
        self._drawn: tuple[object, ...] = ()
        self._picture: Picture
        self._clicked = False  # until then no node is ringed, lest it be taken for a pick
        self._caption = html(classes="rx-title")
        methods = menu("The method whose picks are shown", classes="rx-shown-method")
        self._method = self.on_change(methods, lambda method: state.update(detailed=method))
        self._other = self.on_change(menu("Compare with"), self._compare)
        self._against = field("against", self._other, "rx-against")
        self._download = Download(state)
        page = button("Download page", "rx-quiet", "One HTML file that plays this run, anywhere")
        choices = box(self._caption, self._method, self._against, classes="rx-row rx-wrap rx-grow")
        head = box(choices, self.on_click(page, self._download_page), classes="rx-row")
        self.mount(head, box(self._map, classes="rx-column rx-grow rx-map-room"), self._download)

    def draw(self, changed: set[str]) -> None:
        state, end = self.state, self._ends.current()
        self._clicked = "opened" not in changed and (self._clicked or "node" in changed)
        if "opened" in changed:
            self._map.position = "ties" if is_small(state.scenario) else "risk"
        methods = [method for method in state.methods if method in self._shown_methods()]
        chosen = end.result.method if end.result else None
        offer(self._method, [(method_title(method), method) for method in methods], chosen)
        reveal(self._method, end.result and len(methods) > 1)
        self._caption.value = "At the end, with " + (
            "no seeds" if not end.result else "" if len(methods) > 1 else "the picks"
        )
        others = self._comparable(end.result)
        key = self._other.value if self._other.value in others else _NO_SEEDS
        names = [(name, key) for key, (name, _) in others.items()]
        offer(self._other, [(_NO_SEEDS, _NO_SEEDS), *names], key)
        reveal(self._against, others)

        name, other = others.get(key, (_NO_SEEDS, None))
        drawn = end.picture, other and (name, other.question, other.selection.seeds)
        if drawn != self._drawn:
            self._drawn, self._picture = drawn, end.picture
            if other is not None:
                run = other.selection.simulate()
                self._picture = replace(end.picture, against=run, against_name=name)
            self._download.clear()
        elif not changed & {"node", "opened"}:
            return
        self._map.show(self._picture, selected=state.node if self._clicked else None)

    def _shown_methods(self) -> set[str]:
        return {result.method for result in shown_results(self.state)}

    def _comparable(self, shown: Result | None) -> dict[str, tuple[str, Result]]:
        """Return the other results and pins that have the same nodes and steps, with their names.

        The keys outlast a change of the settings, which the names do not.
        """
        if shown is None:
            return {}
        ours, pinned = shown.scenario, self.state.pinned
        return {
            f"pin {pinned.index(result)}" if result in pinned else result.method: (name, result)
            for name, result in named_curves(self.state)
            if result.method != shown.method or result in pinned
            if result.scenario.horizon == ours.horizon
            and result.scenario.network.nodes == ours.network.nodes
        }

    def _compare(self, _: str) -> None:
        self._map.color = "change"
        self.redraw()

    def _download_page(self) -> None:
        from ....plots.web.standalone import html_page

        picture, color, position = self._picture, self._map.color, self._map.position
        self._download.start(
            "picks.html", lambda _: html_page(picture, color=color, position=position).encode()
        )
