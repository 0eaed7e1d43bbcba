"""The puzzle as a tab. It has a state of its own, so the user's scenario stays as it is."""

from typing import ClassVar

from ...lessons.levels import levels
from ..components.view import View
from ..puzzle.game import Board
from ..state.observable import State


class PuzzleTab(View):
    """Passes the board's errors, speech, level and stars on to the explorer's state."""

    watches: ClassVar[set[str]] = set()

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-layers rx-puzzle-tab")
        self._game = State(levels()[state.puzzle_level - 1].scenario)
        self._game.update(step=0)
        self.board = Board(self._game, state.puzzle_level)
        self.board.earned.update(state.puzzle_stars)
        self.board.redraw()
        self._game.listeners.append(self._pass_on)
        self.mount(self.board)

    def draw(self, changed: set[str]) -> None:
        """Do nothing: the board follows its own state."""

    def _pass_on(self, changed: set[str]) -> None:
        news = {name: getattr(self._game, name) for name in changed & {"message", "announcement"}}
        if "scenario" in changed:
            news |= {"puzzle_level": self.board.number, "puzzle_stars": dict(self.board.earned)}
        if news:
            self.state.update(**news)
