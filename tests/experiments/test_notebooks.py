"""The six notebooks run at the quick setting, and are saved at the full one."""

import nbformat
import pytest

from rash_explorer.cli.lab import packaged_notebooks
from rash_explorer.experiments.figures import FIGURES
from rash_explorer.experiments.ledger_parts import PARTS
from tests.kernel import executed, pictures

each_part = pytest.mark.parametrize("part", PARTS)


def read(part):
    return nbformat.read(packaged_notebooks() / "paper" / f"{PARTS[part].notebook}.ipynb", 4)


def check_outputs(notebook, part, setting):
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert all(cell.outputs for cell in code)
    assert f"The {setting} setting" in code[0].outputs[-1].data["text/html"]
    assert sum(map(pictures, code)) == sum(recipe.part == part for recipe in FIGURES.values())
    assert "text/markdown" in code[-1].outputs[-1].data
    assert not [out.text for cell in code for out in cell.outputs if out.get("name") == "stderr"]
    return code


@each_part
def test_a_notebook_runs_at_the_quick_setting(part, tmp_path_factory, tmp_path, monkeypatch):
    # One cache for all six, as a reader would have.
    monkeypatch.setenv("RASH_EXPLORER_RESULTS", str(tmp_path_factory.getbasetemp() / "paper"))
    check_outputs(executed(read(part), tmp_path), part, "quick")


@each_part
def test_a_notebook_is_saved_at_the_full_setting_and_agrees_with_the_ledger(part, pytestconfig):
    notebook = read(part)
    verdicts = check_outputs(notebook, part, "full")[-1].outputs[-1].data["text/markdown"]
    assert "not tested" not in verdicts
    assert verdicts in (pytestconfig.rootpath / "docs" / "reproduction.md").read_text("utf-8")
    saved = nbformat.writes(notebook)
    assert "jupyter.widget" not in saved
    assert len(saved) < 1_500_000
