"""What the comments and titles above a table declare about it."""

import re
from collections.abc import Sequence

from ...wording import count, quote
from ..cells.column_names import is_header
from ..cells.rows import BLANKS, Comment, Grid, split, usual
from ..read_options import option
from ..table import Report

_KONECT = re.compile(r"%\s*(sym|asym|bip)\b")
_UNDIRECTED = re.compile(
    r"^\W*(an? )?(signed,? )?undirected\b|\(undirected\)|[:=] *undirected\b"
    r"|\bdirected *[:=] *(false|no|0)\b",
    re.IGNORECASE,
)
_COUNT = re.compile(r"#\s*Nodes: \d+\s+Edges: (\d{1,12})\s*$|%\s*(\d{1,12}) \d+ \d+\s*$")


def konect_kind(comments: Sequence[Comment]) -> str | None:
    """Return ``sym``, ``asym`` or ``bip`` if the comments are a KONECT header."""
    return next((kind[1] for _, text in comments[:5] if (kind := _KONECT.match(text))), None)


def declares_undirected(notes: Sequence[str], report: Report) -> bool:
    """Tell whether the text above a table says that its ties have no direction."""
    if any(_UNDIRECTED.search(note) for note in notes):
        return True
    if mention := next((note for note in notes if "undirected" in note.lower()), None):
        report.notices.append(
            f"Edges were read as directed, though the file says {quote(mention, 70)}. Settle it "
            f"with {option('directed', False)} or {option('directed', True)}."
        )
    return False


def check_count(comments: Sequence[Comment], rows: int, report: Report) -> None:
    """Compare the rows with the number that a SNAP or KONECT header promises."""
    for _, text in comments[:10]:
        if (match := _COUNT.match(text)) and rows < (promised := int(match[1] or match[2])):
            report.notices.append(
                f"The header promises {count(promised, 'edge')}, but the file has "
                f"{count(rows, 'row')}. If it was cut short, get a fresh copy."
            )


def header_in_comments(comments: Sequence[Comment], grid: Grid) -> list[str] | None:
    """Find column names in a comment, where SNAP and NumPy put them."""
    width = usual([len(row.cells) for row in grid.rows])
    for _, comment in reversed(comments):
        text = re.sub(r"^[#%/]+ *(?i:(columns|fields|format): *)?", "", comment)
        for mark in (grid.delimiter or ",", ",", BLANKS):
            for names in (found := split(text, mark), [name for name in found if name]):
                if len(names) == width and is_header(names):
                    return names
    return None
