"""Count the runs that a search makes."""

from collections import Counter
from contextlib import contextmanager

import pytest

from rash_explorer.selection.scoring.evaluator import Round
from rash_explorer.selection.scoring.subnetwork import Answer


@contextmanager
def counted_trials():
    counts, trials = Counter(), Round.trials

    def counting(now, nodes, numbers, mode, report, answer=Answer.SCORES):
        counts[answer] += int(numbers[-1]) + 1
        return trials(now, nodes, numbers, mode, report, answer)

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("RASH_EXPLORER_THREADS", "1")
        patch.setattr(Round, "trials", counting)
        yield counts
