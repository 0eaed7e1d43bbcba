"""The ledger in Markdown: one table of verdicts, and the evidence for them part by part."""

import re
from typing import Any

import pandas as pd

from .._version import __version__
from .choices import SIGNS
from .claims.verdict import HOLDS, IN_PART, NOT_REPRODUCED, RULE
from .ledger_parts import PARTS
from .markdown import escape, markdown_table
from .setting import Setting, omission, title_of

_MARKS = {HOLDS: "● **holds**", IN_PART: "◐ in part", NOT_REPRODUCED: "○ not reproduced"}
_TERMS = (
    "The *smaller networks* are BA and the two Bitcoin networks, and the *larger* ones Epinions, "
    "Slashdot and Wiki-RfA. *Our extension* marks a case that the paper does not run."
)


def verdict_table(claims: pd.DataFrame, *, linked: bool = False) -> str:
    """Return a row for each claim. With ``linked``, its counts link to its part's evidence."""
    rows = []
    for part, group in claims.groupby("part", sort=False):
        title = PARTS[str(part)].title
        link = "#" + re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") if linked else ""
        if claims.part.nunique() > 1:
            rows.append([f"**{title}**", "", ""])
        rows += [
            [escape(claim["claim"]), *(_verdict(claim, sign, link) for sign in SIGNS)]
            for claim in group.to_dict("records")
        ]
    return markdown_table(["The paper says", "If foes relay", "If foes oppose"], rows)


def _verdict(claim: dict[Any, Any], sign: str, link: str) -> str:
    verdict, cases = claim[sign], claim[f"{sign}_cases"]
    if verdict not in _MARKS:
        return verdict
    return f"{_MARKS[verdict]}, " + (f"[{escape(cases)}]({link})" if link else escape(cases))


def evidence_table(claims: pd.DataFrame) -> str:
    """Return each claim with its test, beside the cases that pass under each reading."""
    rows = (
        [
            f"**{escape(claim['claim'])}** {escape(claim['test'])}",
            "<br>".join(map(escape, claim["measured"].splitlines())),
        ]
        for claim in claims.to_dict("records")
    )
    return markdown_table(["Claim and test", "Cases that pass"], rows)


def verdicts_text(claims: pd.DataFrame) -> str:
    """Return the rule, and the table of verdicts that links to the headings of `evidence_text`."""
    return f"{RULE} {_TERMS}\n\n{verdict_table(claims, linked=True)}"


def evidence_text(claims: pd.DataFrame, setting: Setting, notebooks: str | None = None) -> str:
    """Return a section for each part. ``notebooks`` is the folder that its links point to."""
    networks = escape(", ".join(map(title_of, setting.networks)))
    sections = [
        f"Computed by rash-explorer {__version__} in the {setting.name} setting, with "
        f"{setting.trials} trials, on {networks}. {omission(setting)}".strip()
    ]
    for part, rows in claims.groupby("part", sort=False):
        title, notebook, _ = PARTS[str(part)]
        file = f"{notebook}.ipynb"
        link = f"[{file}]({notebooks}/{file})" if notebooks else f"`paper/{file}`"
        sections += [f"### {title}", f"Notebook: {link}", evidence_table(rows)]
    return "\n\n".join(sections)
