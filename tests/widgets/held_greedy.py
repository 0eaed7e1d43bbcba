"""Stop exact greedy between two picks, to look at the page in mid-search."""

import threading

from rash_explorer.selection.methods import METHODS
from rash_explorer.widgets.state import searches, worker


class HeldGreedy:
    """Counts greedy's picks, and once holds it when it has made ``hold_at`` of them."""

    def __init__(self, monkeypatch):
        self.count, self.hold_at, self.hints = 0, None, []
        self.held, self.released = threading.Event(), threading.Event()
        self._greedy = METHODS["greedy"]
        monkeypatch.setitem(METHODS, "greedy", self._watched)
        monkeypatch.setattr(worker, "_INTERVAL", 0)
        monkeypatch.setattr(searches, "_WORK_PER_DRAWING", 0)

    def _watched(self, problem):
        self.hints.append([problem.model.network.nodes[node] for node in problem.try_first])
        for pick in self._greedy(problem):
            if self.count == self.hold_at:
                self.hold_at = None
                self.held.set()
                assert self.released.wait(120)
            self.count += 1
            yield pick

    def hold_after(self, picks):
        self.held.clear()
        self.released.clear()
        self.hold_at = self.count + picks

    def wait(self):
        assert self.held.wait(120)
