"""What a check says, and the tests of an answer's form that all checks share.

A check takes an answer, and returns a sentence of praise or raises `Hint`.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from html import escape
from numbers import Real
from typing import Any

from .._checks import describe_range
from ..errors import InputError

_LOOKS = {
    "correct": ("Correct.", "#12967a"),
    "wrong": ("Not yet.", "#d95f1e"),
    "blank": ("Your turn.", "#868d96"),
}


class Hint(Exception):
    """The answer is wrong, and this is what to try."""


class Blank(Exception):
    """The answer still holds the ``...`` that the exercise began with."""


@dataclass(frozen=True, repr=False)
class Feedback:
    """The outcome of `check`: ``"correct"``, ``"wrong"`` or ``"blank"``, with a message.

    Parameters
    ----------
    outcome
        One of those three words.
    message
        Praise, or a hint.
    """

    outcome: str
    message: str

    @property
    def correct(self) -> bool:
        """Whether the answer is right."""
        return self.outcome == "correct"

    def __bool__(self) -> bool:
        return self.correct

    def __repr__(self) -> str:
        return f"{_LOOKS[self.outcome][0]} {self.message}"

    def _repr_html_(self) -> str:
        word, colour = _LOOKS[self.outcome]
        style = f"padding:8px 12px;border-left:4px solid {colour};background:{colour}1c"
        return (
            f'<div class="tex2jax_ignore mathjax_ignore" style="{style}">'
            f"<strong>{word}</strong> {escape(self.message)}</div>"
        )


def judge(test: Callable[[Any], str], answer: Any) -> Feedback:
    """Run a check on an answer."""
    try:
        return Feedback("correct", test(filled(answer)))
    except Blank:
        return Feedback("blank", "Replace each ... with your answer, and run the cell again.")
    except (Hint, InputError) as hint:
        return Feedback("wrong", str(hint))


def filled(answer: Any) -> Any:
    """Return an answer, unless it or one of its items is still ``...``."""
    parts = answer if isinstance(answer, list | tuple) else [answer]
    if any(part is ... for part in parts):
        raise Blank
    return answer


def as_number(
    answer: Any, low: float = -math.inf, high: float = math.inf, *, what: str = "The answer"
) -> float:
    """Return an answer that is a number in [low, high]."""
    if isinstance(answer, tuple):
        raise Hint(f"{what} should be one number. Write decimals with a point, as in 0.5.")
    if isinstance(answer, bool) or not isinstance(answer, Real) or answer != answer:
        quotes = " Leave out the quotes." * isinstance(answer, str)
        raise Hint(f"{what} should be a number, not {answer!r:.60}.{quotes}")
    if not low <= float(answer) <= high:
        raise Hint(f"{what} should be {describe_range(low, high)}.")
    return float(answer)


def compare(
    value: float, right: float, slips: Mapping[float, str], otherwise: str, within: float = 0.006
) -> None:
    """Accept a value that is ``within`` reach of the right one, or name the slip that gives it."""
    if abs(value - right) > within:
        known = (hint for wrong, hint in slips.items() if abs(value - wrong) <= within)
        raise Hint(next(known, otherwise))


def called(function: Any, *arguments: Any) -> Any:
    """Call a student's function, and turn whatever goes wrong into a hint."""
    if not callable(function):
        raise Hint("Pass the function itself to check: its name, with no brackets after it.")
    try:
        result = function(*arguments)
    except Exception as error:
        raise Hint(f"Your code raised {type(error).__name__}: {error}") from error
    if result is None:
        raise Hint("Your function gave nothing back. End it with a return statement.")
    return filled(result)
