"""Write Markdown in which users' text stays text."""

import html
import re
from collections.abc import Iterable, Sequence

_MARKUP = re.compile(r"([\\`*_|$\[\]])")


class Markdown(str):
    """Text that a notebook renders."""

    def _repr_markdown_(self) -> str:
        return str(self)

    def __repr__(self) -> str:
        return str(self)


def escape(text: str) -> str:
    """Return text that Markdown, HTML and MathJax all leave as it is."""
    return _MARKUP.sub(r"\\\1", html.escape(" ".join(text.split()), quote=False))


def markdown_table(
    names: Sequence[str], rows: Iterable[Iterable[str]], numeric: Sequence[bool] = ()
) -> str:
    """Lay out cells that are already escaped. The ``numeric`` columns are aligned right."""
    rule = "|".join("--:" if right else ":--" for right in numeric or [False] * len(names))
    header, *lines = (f"| {' | '.join(cells)} |" for cells in [names, *rows])
    return "\n".join([header, f"|{rule}|", *lines])
