"""The one rule that turns cases, which pass or fail, into a verdict under each sign."""

from collections.abc import Callable
from typing import Any, NamedTuple

import pandas as pd

from ..choices import SIGNS

HOLDS, IN_PART, NOT_REPRODUCED, NOT_TESTED = "holds", "in part", "not reproduced", "not tested"
CONDITIONAL = "holds under a stated condition"
EITHER = "either sign"
RULE = (
    "Every claim is judged by one rule. We test it on cases, such as each network at each budget. "
    "It **holds** if all of them pass, holds **in part** if more than half do, and is otherwise "
    "**not reproduced**. Where the paper can be read in several ways, the reading that does best "
    "decides, and is named."
)
# In percentage points: results this near are close, and results this near are equal.
CLOSE, TIE = 5, 1e-6
SMALLER = ("ba-0.2", "ba-0.5", "ba-0.8", "bitcoin-alpha", "bitcoin-otc")
LARGER = ("epinions", "slashdot", "wiki-rfa")


class Claim(NamedTuple):
    """A row of the ledger. `rash_explorer.experiments.ledger` describes the fields."""

    claim: str
    test: str
    measured: str
    verdict: str
    condition: str
    relay: str
    relay_cases: str
    oppose: str
    oppose_cases: str


def judge(
    claim: str,
    test: str,
    cases: pd.DataFrame,
    passed: Any,
    *,
    counted: Any = True,
    detail: Callable[[pd.DataFrame], str] | None = None,
) -> Claim:
    """Judge a claim by `RULE`, under each sign.

    Parameters
    ----------
    claim, test
        What the paper says, and what a case must do to pass.
    cases
        A row for each case. Its column ``hostile`` names the sign; without one, a case counts under
        both. Its column ``reading``, if any, names a way to fill in what the paper leaves open.
        A reading must never be a mere subset of the cases, or any claim could be made to hold.
    passed
        Whether each case passes.
    counted
        False for cases that go beyond the claim. They are reported, and decide nothing.
    detail
        Puts the measurements of some cases into words.
    """
    unnamed = {"hostile": EITHER, "reading": ""}
    cases = cases.assign(
        **{name: blank for name, blank in unnamed.items() if name not in cases},
        passed=passed,
        counted=counted,
    )
    lines = []
    for (hostile, reading), rows in cases.groupby(["hostile", "reading"], sort=False):
        name = ", ".join(filter(None, [str(hostile), str(reading)]))
        aside = "" if rows.counted.all() else ", not counted"
        lines.append(f"{name}{aside}: {_count(rows)}" + (f" ({detail(rows)})" if detail else ""))
    measured = "\n".join(lines) or "This setting has none of the networks concerned."
    relay, oppose = (
        _under_one_sign(cases[cases.counted & cases.hostile.isin([sign, EITHER])]) for sign in SIGNS
    )
    return Claim(claim, test, measured, *_under_both_signs(relay[0], oppose[0]), *relay, *oppose)


def _count(cases: pd.DataFrame) -> str:
    return f"{cases.passed.sum():,} of {len(cases):,}"


def _under_one_sign(cases: pd.DataFrame) -> tuple[str, str]:
    """Return the verdict, and the count behind it. Of equally good readings, the first decides."""
    if cases.empty:
        return NOT_TESTED, ""
    shares = cases.groupby("reading", sort=False).passed.mean()
    reading, share = str(shares.idxmax()), shares.max()
    verdict = HOLDS if share == 1 else IN_PART if share > 0.5 else NOT_REPRODUCED
    return verdict, ", ".join(filter(None, [_count(cases[cases.reading == reading]), reading]))


def _under_both_signs(relay: str, oppose: str) -> tuple[str, str]:
    """Sum up two verdicts as one, with the condition under which the claim holds."""
    if relay == oppose != IN_PART:
        return relay, ""
    conditions = [
        sign if verdict == HOLDS else f"{sign}, in part"
        for sign, verdict in zip(SIGNS, (relay, oppose), strict=True)
        if verdict in (HOLDS, IN_PART)
    ]
    return CONDITIONAL if conditions else NOT_REPRODUCED, "; ".join(conditions)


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
