"""The summary card that results show in a notebook. All text is escaped."""

from collections.abc import Iterable
from html import escape
from typing import Any


def facts_of(subject: Any) -> list[tuple[str, object]]:
    """Return the names and values that a model, a run or an explanation shows on its card."""
    return subject._facts()


def card(title: str, facts: Iterable[tuple[str, object]], notes: Iterable[str] = ()) -> str:
    """Return a titled table of names and values, with notes beneath."""
    rows = "".join(
        f'<tr><th style="text-align:left">{escape(name)}</th>'
        f'<td style="text-align:left">{escape(str(value))}</td></tr>'
        for name, value in facts
    )
    small = "".join(f"<p><em>{escape(note)}</em></p>" for note in notes)
    # The classes keep MathJax away from labels with dollar signs.
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        f"<strong>{escape(title)}</strong><table>{rows}</table>{small}</div>"
    )
