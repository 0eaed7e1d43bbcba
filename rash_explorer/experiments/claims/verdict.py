"""From cases that pass or fail to a verdict."""

from collections.abc import Callable
from typing import Any, NamedTuple

import pandas as pd

HOLDS, CONDITIONAL = "holds", "holds under a stated condition"
NOT_REPRODUCED, NOT_TESTED = "not reproduced", "not tested"
SMALLER = ("ba-0.2", "ba-0.5", "ba-0.8", "bitcoin-alpha", "bitcoin-otc")
LARGER = ("epinions", "slashdot", "wiki-rfa")


class Claim(NamedTuple):
    """What the paper says, how we test it, what each reading gave, and the verdict."""

    claim: str
    test: str
    measured: str
    verdict: str
    condition: str


def judge(
    claim: str,
    test: str,
    cases: pd.DataFrame,
    passed: Any,
    *,
    by: str = "reading",
    detail: Callable[[pd.DataFrame], str] | None = None,
) -> Claim:
    """Judge a claim on cases, grouped into readings by the column ``by``.

    It holds if every case passes, and holds under a condition if every case of some reading does.
    """
    if cases.empty:
        return Claim(
            claim, test, "This setting has none of the networks concerned.", NOT_TESTED, ""
        )
    lines, sound = [], []
    readings = cases.assign(passed=passed).groupby(by, sort=False)
    for reading, rows in readings:
        count = f"{rows.passed.sum():,} of {len(rows):,}"
        lines.append(f"{reading}: {count}" + (f" ({detail(rows)})" if detail else ""))
        if rows.passed.all():
            sound.append(str(reading))
    measured = "\n".join(lines)
    if len(sound) == len(readings):
        return Claim(claim, test, measured, HOLDS, "")
    return Claim(claim, test, measured, CONDITIONAL if sound else NOT_REPRODUCED, "; ".join(sound))


def span(values: pd.Series, digits: int = 0, unit: str = "") -> str:
    """Put the range of some values into words.

    Examples
    --------
    >>> span(pd.Series([-1.26, 1200]), 1, "%"), span(pd.Series([-0.1, 0.2]))
    ('−1.3 to 1,200.0%', '0')
    """
    ends = (
        f"{round(float(end), digits) + 0.0:,.{digits}f}" for end in (values.min(), values.max())
    )
    return " to ".join(dict.fromkeys(ends)).replace("-", "−") + unit
