"""The checks behind the lessons' exercises.

Examples
--------
>>> from rash_explorer.lessons import check
>>> check("0.1", "Dee")
Not yet. Dee is the first. Press Next reversal once more.
>>> check("0.1", "Eli").correct
True
"""

from typing import Any

from .._checks import choice
from . import greedy, harm, networks, reversal, update
from .feedback import Feedback, judge

__all__ = ["Feedback", "check"]

EXERCISES = {
    "0.1": reversal.second_to_reverse,
    "1.1": update.by_hand,
    "1.2": update.foe_wins,
    "1.3": update.as_code,
    "2.1": reversal.detector,
    "2.2": reversal.stronger_friend,
    "2.3": reversal.without_rumour,
    "3.1": harm.by_hand,
    "3.2": harm.turning_p,
    "3.3": harm.turning_beta,
    "4.1": greedy.two_gains,
    "4.2": greedy.one_round,
    "4.3": greedy.beaten,
    "5.1": networks.vulnerable_nodes,
    "5.2": networks.certified_share,
    "5.3": networks.right_way_round,
}


def check(exercise: str, answer: Any) -> Feedback:
    """Check the answer to an exercise, such as ``"1.2"``. A wrong one gets a hint, not an error."""
    return judge(EXERCISES[choice("exercise", str(exercise), EXERCISES)], answer)
