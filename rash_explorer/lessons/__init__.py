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
from . import lesson_1, lesson_2, lesson_3, lesson_4, lesson_5
from .feedback import Feedback, judge

__all__ = ["Feedback", "check"]

EXERCISES = {
    "0.1": lesson_2.second_to_reverse,
    "1.1": lesson_1.by_hand,
    "1.2": lesson_1.foe_wins,
    "1.3": lesson_1.as_code,
    "2.1": lesson_2.detector,
    "2.2": lesson_2.stronger_friend,
    "2.3": lesson_2.without_rumour,
    "2.4": lesson_2.final_decisions,
    "3.1": lesson_3.by_hand,
    "3.2": lesson_3.turning_p,
    "3.3": lesson_3.turning_beta,
    "4.1": lesson_4.two_gains,
    "4.2": lesson_4.one_round,
    "4.3": lesson_4.beaten,
    "5.1": lesson_5.vulnerable_nodes,
    "5.2": lesson_5.certified_share,
    "5.3": lesson_5.right_way_round,
}


def check(exercise: str, answer: Any) -> Feedback:
    """Check the answer to an exercise. A wrong one gets a hint, not an error.

    Parameters
    ----------
    exercise
        Its number, such as ``"1.2"``.
    answer
        What the exercise asks for: a number, a name, a function, a scenario or a model class.
    """
    return judge(EXERCISES[choice("exercise", str(exercise), EXERCISES)], answer)
