"""Beat the algorithm: place seeds by hand, and compare with greedy and the true optimum."""

from typing import ClassVar

from ..._checks import whole_number
from ...lessons.levels import Level, levels
from ...networks.labels import Label, listing
from ...plots.picture import Picture
from ..components.network_map import NetworkMap
from ..components.parts import box, button, html, mark, reveal, segments
from ..components.text import counted, safe
from ..components.view import View
from ..sheet import Sheet
from ..state.observable import State
from .scores import people, scoreboard, stars

_RULES = "Leave as little harm as you can. A seed that has arrows pointing at it soon forgets."
_HINT = "Click a node to seed it, or to take that back. A gold arc marks a node at risk."
_WATCHED = {"Your seeds": "yours", "Greedy's": "greedy", "The best": "best"}


class Board(View):
    """One level at a time. The state's scenario holds whichever seeds are being watched."""

    watches: ClassVar[set[str]] = {"scenario", "step"}

    def __init__(self, state: State, number: int) -> None:
        super().__init__(state, "rx-puzzle-board")
        self.number = number
        self.seeds: list[Label] = []
        self.earned: dict[int, int] = {}
        self._tried = self._hinted = False
        self._watching, self._advice = "yours", ""

        self.map = NetworkMap(lambda node: self.act(self._toggle, node), hint=_HINT)
        self.map.observe(lambda change: self.act(self._follow, change.new), "step")
        self._levels = segments({str(n): n for n in range(1, len(levels()) + 1)}, "rx-tabs")
        self.on_change(self._levels, self._open)
        self._watch = self.on_change(segments(_WATCHED), self._play)
        self._run = self.on_click(button("Run", "rx-primary"), lambda: self._play("yours"))
        self._clear = self.on_click(button("Clear"), lambda: self._place([]))
        self._hint = self.on_click(button("Hint"), self._give_hint)
        self._next = self.on_click(button("Next level"), lambda: self._open(self.number + 1))
        self._total, self._brief = html(classes="rx-total"), html(classes="rx-story")
        self._status, self._scores = html(classes="rx-status"), html(classes="rx-scores")
        self._people = html(classes="rx-people")
        brand = html("<b>Beat</b> the algorithm", "rx-brand")
        self.mount(
            box(brand, self._levels, self._total, classes="rx-row rx-wrap rx-header"),
            self._brief,
            box(self.map, classes="rx-card rx-column rx-field"),
            box(
                self._status,
                box(self._run, self._clear, self._hint, self._next, classes="rx-row"),
                self._scores,
                self._watch,
                self._people,
                classes="rx-card rx-column rx-scroll rx-side",
            ),
        )

    @property
    def level(self) -> Level:
        """The level on the page."""
        return levels()[self.number - 1]

    def draw(self, changed: set[str]) -> None:
        scenario, step = self.state.scenario, self.state.step
        picture = None if "scenario" in changed else self.map.picture
        self.map.show(picture or Picture.of(scenario), step)
        self._people.value = people(scenario, step if self._tried else None)
        if changed == {"step"}:
            return
        self._levels.value, self._watch.value = self.number, self._watching
        self._total.value = f"★ <b>{sum(self.earned.values())}</b> of {3 * len(levels())}"
        self._brief.value = (
            f"<b>{self.number}. {safe(scenario.title)}</b>&emsp;{safe(scenario.story)} "
            f'<span class="rx-badge">foes {scenario.hostile}, p = {scenario.p:g}</span>'
        )
        title, text = self._verdict() if self._tried else self._invitation()
        advice = self._advice or f"Hint: {self.level.hint}" * self._hinted
        earned = f"{stars(self.level.verdict(self.seeds)[0])} " if self._tried else ""
        self._status.value = (
            f"<h4>{earned}{safe(title)}</h4><p>{safe(text)}</p>"
            f'<p class="rx-alert">{safe(advice)}</p>'
        )
        self.state.announce(advice or f"{title} {text}")
        self._scores.value = scoreboard(self.level, self.seeds) if self._tried else ""
        self._run.disabled = self._clear.disabled = not self.seeds
        self._hint.disabled = self._hinted
        reveal(self._next, self._tried and self.number < len(levels()))
        reveal(self._watch, self._tried)
        mark(self, "rx-untried", not self._tried)

    def leave(self) -> None:
        self.map.pause()

    def _follow(self, step: int) -> None:
        self.state.update(step=min(step, self.state.scenario.horizon))

    def _invitation(self) -> tuple[str, str]:
        k = self.level.scenario.k
        title = "Press Run" if len(self.seeds) == k else f"Click {counted(k, 'node')} to seed"
        placed = f"{len(self.seeds)} of {k} placed" + f": {listing(self.seeds)}" * bool(self.seeds)
        return title, f"{placed}. {_RULES}"

    def _verdict(self) -> tuple[str, str]:
        earned, words = self.level.verdict(self.seeds)
        after = self.level.moral if earned == 3 else "Click the nodes to try other seeds."
        if self._watching != "yours":
            whose = "greedy's seeds" if self._watching == "greedy" else "the best seeds"
            after = f"You are watching {whose}: {listing(self.state.scenario.seeds)}."
        return words, after

    def _open(self, number: int) -> None:
        self.number, self._hinted = number, False
        self._place([])

    def _toggle(self, node: Label) -> None:
        scenario = self.level.scenario
        if node in scenario.negative_seeds:
            self._place(self.seeds, f"{node} is the rumour source, and will not be persuaded.")
        elif node in self.seeds:
            self._place([seed for seed in self.seeds if seed != node])
        elif len(self.seeds) < scenario.k or scenario.k == 1:
            self._place([*self.seeds, node][-scenario.k :])
        else:
            self._place(self.seeds, f"All {scenario.k} are placed. Click one to take it back.")

    def _place(self, seeds: list[Label], advice: str = "") -> None:
        self.seeds, self._advice, self._tried, self._watching = seeds, advice, False, "yours"
        self.map.pause()
        self.state.change(self.level.scenario.replace(seeds=seeds), step=0)

    def _play(self, whose: str) -> None:
        level = self.level
        self._tried, self._watching, self._advice = True, whose, ""
        earned = level.verdict(self.seeds)[0]
        self._hinted &= earned < 3
        self.earned[self.number] = max(earned, self.earned.get(self.number, 0))
        seeds = {"yours": self.seeds, "greedy": level.greedy, "best": level.best.seeds}[whose]
        self.state.change(level.scenario.replace(seeds=seeds), step=0)
        self.map.playing = True

    def _give_hint(self) -> None:
        self._hinted, self._advice = True, ""
        self.redraw()


class Puzzle(Sheet):
    """The game, as a widget. `puzzle` makes it."""

    def __init__(self, level: int = 1) -> None:
        level = whole_number("level", level, 1, len(levels()))
        state = State(levels()[level - 1].scenario)
        state.update(step=0)
        self._board = Board(state, level)
        super().__init__(state, self._board, "rx-puzzle")

    @property
    def stars(self) -> dict[int, int]:
        """The most stars earned so far, from 0 to 3, on each level that has been tried."""
        return dict(self._board.earned)

    def _figure(self) -> object:
        from ...plots import plot_network

        return plot_network(self._state.scenario, step=self._state.step)


def puzzle(level: int = 1) -> Puzzle:
    """Open Beat the algorithm at a level. Put the call on the last line of a notebook cell.

    Place k seeds by hand, watch them spread, and compare the harm that is left with greedy's and
    with the true optimum, which is found by trying every set.

    Parameters
    ----------
    level
        Where to start, counted from 1.

    Examples
    --------
    >>> import rash_explorer as rx
    >>> game = rx.puzzle(4)
    >>> game.stars
    {}
    >>> game.close()
    """
    return Puzzle(level)
