"""Write a reproduction to a folder: its tables, its figures and its ledger."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from .._version import __version__
from ..plots.export import export_file
from .claims.verdict import CONDITIONAL, HOLDS, NOT_REPRODUCED, NOT_TESTED
from .figures import FIGURES, figure
from .parts import PARTS, chosen_parts, ledger, table_of
from .setting import Setting, as_setting, title_of
from .tables import escape, show


def reproduce(
    folder: str | os.PathLike[str],
    setting: Setting | str | None = None,
    *,
    parts: Iterable[str] | str | None = None,
    executor: Any = None,
) -> pd.DataFrame:
    """Run the experiments, write them to ``folder``, and return the `ledger`.

    The folder gets ``tables/*.csv``, ``figures/*.png`` and ``ledger.md``. Files of the same names
    are replaced, and others are left alone. ``parts`` is as for `ledger`.
    """
    setting, parts, folder = as_setting(setting), chosen_parts(parts), Path(folder).expanduser()
    # Before any work, so that a folder that cannot be made costs no time.
    for name in ("tables", "figures"):
        (folder / name).mkdir(parents=True, exist_ok=True)
    for part in parts:
        for experiments in PARTS[part].judges.values():
            for experiment in experiments:
                table = table_of(experiment, setting, executor)
                export_file(table, folder / "tables" / f"{experiment.__name__}.csv")
        for name in (name for name, recipe in FIGURES.items() if recipe.part == part):
            export_file(
                figure(name, setting, executor=executor), folder / "figures" / f"{name}.png"
            )
    claims = ledger(setting, parts, executor=executor)
    export_file(claims, folder / "tables" / "ledger.csv")
    page = f"# The paper's claims, tested\n\n{ledger_text(claims, setting)}"
    (folder / "ledger.md").write_text(page, encoding="utf-8")
    return claims


def ledger_text(claims: pd.DataFrame, setting: Setting, notebooks: str | None = None) -> str:
    """Return a ledger as Markdown sections. ``notebooks`` is the folder that links point to."""
    networks = escape(", ".join(map(title_of, setting.networks)))
    verdicts = [HOLDS, CONDITIONAL, NOT_REPRODUCED]
    if (claims.verdict == NOT_TESTED).any():
        verdicts.append(NOT_TESTED)
    tally = pd.crosstab(claims.part, claims.verdict).reindex(
        index=claims.part.unique(), columns=verdicts, fill_value=0
    )
    sections = [
        f"Computed by rash-explorer {__version__} in the {setting.name} setting, with "
        f"{setting.trials} trials, on {networks}. {setting._omission}".strip(),
        show(tally.rename(index=lambda part: PARTS[part].title).rename_axis("claims about")),
        "A claim **holds** if every case of its test passes under every reading. It **holds under "
        "a stated condition** if every case passes under the readings named, and is otherwise "
        "**not reproduced**. The counts are the cases that pass, so a near miss shows as one.",
    ]
    for part, rows in claims.groupby("part", sort=False):
        title, notebook, _ = PARTS[str(part)]
        file = f"{notebook}.ipynb"
        link = f"[{file}]({notebooks}/{file})" if notebooks else f"`paper/{file}`"
        sections += [f"## {title}", f"Notebook: {link}", show(rows)]
    return "\n\n".join(sections) + "\n"
