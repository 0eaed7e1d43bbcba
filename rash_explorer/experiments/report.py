"""Write a reproduction to a folder: its tables, its figures and its ledger."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from ..plots.export import export_file
from .figures import FIGURES, figure
from .ledger_parts import PARTS, chosen_parts, ledger, table_of
from .ledger_text import evidence_text, verdicts_text
from .setting import Setting, as_setting


def reproduce(
    folder: str | os.PathLike[str],
    setting: Setting | str | None = None,
    *,
    parts: Iterable[str] | str | None = None,
    executor: Any = None,
) -> pd.DataFrame:
    """Run the experiments, write them to ``folder``, and return the `ledger`.

    Parameters
    ----------
    folder
        It gets ``tables/*.csv``, ``figures/*.png`` and ``ledger.md``. Files of the same names are
        replaced, and others are left alone.
    setting, parts, executor
        As for `ledger`.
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
    page = (
        f"# The paper's claims, tested\n\n{verdicts_text(claims)}\n\n"
        f"## The evidence\n\n{evidence_text(claims, setting)}\n"
    )
    (folder / "ledger.md").write_text(page, encoding="utf-8")
    return claims
