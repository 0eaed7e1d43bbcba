"""The six notebooks run at the quick setting, and are saved at the full one."""

import re

import nbformat
import pytest

from rash_explorer.cli.lab import packaged_notebooks
from rash_explorer.experiments.figures import FIGURES
from rash_explorer.experiments.ledger_parts import PARTS
from tests.kernel import pictures
from tests.lessons.one_kernel import OFFLINE, executed_in_turn

each_part = pytest.mark.parametrize("part", PARTS)
# A few small networks take every path through the code that more and larger ones would.
SMALLER = """
datasets.barabasi_albert = lambda n, grow=datasets.barabasi_albert, **rest: grow(n=60, **rest)
from rash_explorer.experiments import theory; theory._NETWORKS_PER_CELL = 2
"""
FEWER = 'ex.Setting(networks=["ba-0.5", "ba-0.8"], trials=2)'
BUILT_IN_THE_OPEN = {"three-objectives", "five-stages"}


def read(part):
    return nbformat.read(packaged_notebooks() / "paper" / f"{PARTS[part].notebook}.ipynb", 4)


def code_of(part):
    return [cell for cell in read(part).cells if cell.cell_type == "code"]


def check_outputs(code, setting):
    assert all(cell.outputs for cell in code)
    assert f"The {setting} setting" in code[0].outputs[-1].data["text/html"]
    for cell in code:
        assert pictures(cell) == bool(re.search(r"figure\(|plot", cell.source.split("import")[0]))
    assert "| If foes relay | If foes oppose |" in code[-1].outputs[-1].data["text/markdown"]
    assert not [out.text for cell in code for out in cell.outputs if out.get("name") == "stderr"]


def test_the_notebooks_run_at_the_quick_setting_with_no_download(tmp_path):
    sources = [[c.source.replace("ex.Setting()", FEWER) for c in code_of(part)] for part in PARTS]
    ran = executed_in_turn(sources, tmp_path, first=OFFLINE + SMALLER)
    assert len(ran) == len(PARTS)
    for code in ran:
        check_outputs(code, "quick")


@each_part
def test_a_notebook_leads_with_a_result_that_a_reader_can_change(part):
    cells, (_, lead, *rest) = read(part).cells, code_of(part)
    assert re.search(r"\*\*The paper says\*\* .*\. \*\*We find\*\* ", cells[0].source)
    assert "rx." in lead.source
    assert "ex.figure" not in lead.source
    assert pictures(lead) == 1
    text = "\n".join(cell.source for cell in cells)
    assert re.findall(r"(?m)^## (.*)", text)[-2:] == ["Something to try", "Appendix"]
    shown = {name for cell in rest for name in re.findall(r'ex\.figure\("(.*?)"', cell.source)}
    assert shown == {name for name in FIGURES if FIGURES[name].part == part} - BUILT_IN_THE_OPEN


@each_part
def test_a_notebook_is_saved_at_the_full_setting_and_agrees_with_the_ledger(part, pytestconfig):
    check_outputs(code := code_of(part), "full")
    verdicts, evidence = code[-1].outputs[-1].data["text/markdown"].split("\n\n")
    assert "not tested" not in verdicts
    ledger = (pytestconfig.rootpath / "docs" / "reproduction.md").read_text("utf-8")
    assert evidence in ledger
    assert verdicts.split("\n", 2)[2] in re.sub(r"\[([^]]*)\]\(#.*?\)", r"\1", ledger)
    saved = nbformat.writes(read(part))
    assert "jupyter.widget" not in saved
    assert len(saved) < 1_500_000
    without_images = re.sub(r'"image/png": ".*"', "", saved)
    assert not re.findall(r"""[\s"'(](?:/\w[\w.-]*){2,}|[A-Z]:\\\\""", without_images)
