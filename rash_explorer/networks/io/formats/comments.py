"""Tell comment lines from edges whose source starts with a comment mark."""

import re
from collections.abc import Sequence

from ...wording import count, quote
from ..cells.rows import BLANKS, Comment, split
from ..cells.values import is_value
from ..read_options import option
from ..table import Report

MARKS = "#%"


def strip_comments(
    text: str, marks: str | None, keep: frozenset[int] = frozenset()
) -> tuple[str, list[Comment]]:
    """Blank the comment lines, other than those in ``keep``, so that line numbers stay."""
    starts = [*MARKS, "//", "```"] if marks is None else [*marks]
    if not (starts := [start for start in starts if start[0] in text]):
        return text, []
    # Comments are mostly at the top, so the search stops at the last line that could be one.
    stop = text.find("\n", max(text.rfind(start[0]) for start in starts)) + 1 or len(text)
    quoted_cell = r'(?<![^\n,;\t|])"(?:[^"]++|"")*+"(?![^\n,;\t|])'
    comment = rf"^[ \t]*+((?:{'|'.join(map(re.escape, starts))}).*)"
    comments: list[Comment] = []
    parts, done, seen, line = [], 0, 0, 1
    for match in re.compile(f"{comment}|{quoted_cell}", re.MULTILINE).finditer(text):
        if match.start() >= stop:
            break
        if match[1]:
            line, seen = line + text.count("\n", seen, match.start()), match.start()
            if line not in keep:
                comments.append((line, match[1]))
                parts.append(text[done : match.start()])
                done = match.end()
        if match.end() + 1 >= stop:
            break
    return "".join([*parts, text[done:]]), comments


def like_rows(comments: Sequence[Comment], delimiter: str) -> list[Comment]:
    """Return the comments that could as well be edges whose source is a hashtag."""
    return [
        (line, text)
        for line, text in comments
        if re.match(r"[#%][^\s#%]", text)
        and len(found := split(text, delimiter)) >= 3
        and any(map(is_value, found[2:]))
    ]


def has_marked_targets(text: str, delimiter: str) -> bool:
    """Tell whether a label that is not first on its line starts with a comment mark."""
    gap = r"[ \t]" if delimiter == BLANKS else re.escape(delimiter)
    return bool(re.search(rf'{gap} ?"?[#%](?!N/A|[A-Z/0]+[!?])\w', text))


def report_like_rows(comments: Sequence[Comment], report: Report) -> None:
    """Say that lines which look like edges were taken for comments."""
    line, text = comments[0]
    report.notices.append(
        f"Skipped as comments: {count(len(comments), 'line')} that could be edges, such as "
        f"{quote(text)} on line {line}. To read them, use {option('comment', '')}."
    )
