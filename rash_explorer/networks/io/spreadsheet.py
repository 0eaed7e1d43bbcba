"""CSV in which text stays text when a spreadsheet opens it."""

import os
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

# Apostrophes that are already there count too, so that escaping has an exact inverse.
_FORMULA = re.compile(r"'*(\s*[=+\-@]|[\t\r])")


def escape(value: Any) -> Any:
    """Put an apostrophe before text that starts like a formula. Leave all else alone.

    Examples
    --------
    >>> escape("=1+1"), escape("ana"), escape(-1)
    ("'=1+1", 'ana', -1)
    """
    return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else value


def unescape(text: str) -> str:
    """Undo `escape`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text, 1) else text


def write_csv(frame: "pd.DataFrame", path: str | os.PathLike[str] | None = None) -> str:
    """Return a frame as CSV, without its index, and save it as UTF-8 if a path is given."""
    safe = frame.rename(columns=escape)
    for position, dtype in enumerate(frame.dtypes):
        if dtype.kind == "O":
            cells = frame.iloc[:, position].to_numpy(dtype=object, copy=True)
            cells[:] = [escape(cell) for cell in cells]
            safe.isetitem(position, cells)
    # With these line ends the csv module quotes a cell that holds either character.
    text: str = safe.to_csv(index=False, lineterminator="\r\n")
    if path is not None:
        Path(path).expanduser().write_text(text, encoding="utf-8", newline="")
    return text
