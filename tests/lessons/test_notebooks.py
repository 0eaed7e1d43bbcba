"""Run each lesson as a student would, with every solution tried after its exercise."""

import re
import runpy

import nbformat
import pytest

from rash_explorer.cli.lab import packaged_notebooks
from rash_explorer.lessons import EXERCISES
from tests.lessons.one_kernel import OFFLINE, executed_in_turn

FOLDER = packaged_notebooks()
LESSONS = sorted(FOLDER.glob("0*.ipynb"))
SOLUTIONS = sorted(FOLDER.glob("solutions/*.ipynb"))
APPS = [FOLDER / "explorer.ipynb", FOLDER / "puzzle.ipynb"]
WIDGET = "application/vnd.jupyter.widget-view+json"


def read(path):
    return nbformat.read(path, as_version=4)


def exercise(cell):
    found = re.search(r'^check\("(\d\.\d)"', cell.source, flags=re.MULTILINE)
    return found[1] if found and cell.cell_type == "code" else None


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def each(paths):
    """Parametrize over notebooks, of which only the fifth may need a real network."""
    cases = [
        pytest.param(path, id=path.stem, marks=[pytest.mark.data] * ("5" in path.stem))
        for path in paths
    ]
    return pytest.mark.parametrize("path", cases)


def with_solutions(path):
    """Return a lesson's code, with the solution after each exercise."""
    solutions = {exercise(c): c.source for file in SOLUTIONS for c in read(file).cells}
    cells = []
    for cell in code_cells(read(path)):
        cells += [cell.source, solutions[exercise(cell)]] if exercise(cell) else [cell.source]
    return cells


def check_lesson(ran):
    said = [cell.outputs[-1].data["text/plain"] for cell in ran if exercise(cell)]
    assert said
    assert all(text.startswith(("Your turn.", "Not yet.")) for text in said[0::2]), said
    assert all(text.startswith("Correct.") for text in said[1::2]), said
    outputs = [output for cell in ran for output in cell.outputs]
    assert not [output.text for output in outputs if output.get("name") == "stderr"]
    assert any(WIDGET in output.get("data", {}) for output in outputs[:2])


def test_lessons_0_to_4_run_offline_and_only_their_solutions_pass(tmp_path):
    ran = executed_in_turn(map(with_solutions, LESSONS[:5]), tmp_path, first=OFFLINE)
    assert len(ran) == 5
    for lesson in ran:
        check_lesson(lesson)


# What lesson 5 tells a student, in its own variables, so that its searches run only once.
LESSON_5_SAYS = """
assert round(picks.reductions[1]) == 40 and picks.reduction - picks.reductions[1] < 3
assert round(picks.reduction - rx.select_seeds(model, 5, method="random").reduction) == 3
assert table.reduction["high-degree"] < -25 and round(table.reduction["greedy"]) == 15
without_foes = (opposed.susceptibility == 0).sum()
assert 1000 < table.negative["greedy"] > 2 * (network.n_nodes - without_foes)
ends = greedy.simulate().states[-1]
assert greedy.reduction < 5 and (ends < -0.001).sum() > 50 * (ends > 0.001).sum()
assert thorough.reductions[8] < 3 and thorough.reductions[9] > 60
assert thorough.head(9).simulate().states[-1].min() > -0.001
"""


@pytest.mark.data
def test_lesson_5_runs_and_what_it_says_is_true(tmp_path):
    (ran,) = executed_in_turn([[*with_solutions(LESSONS[5]), LESSON_5_SAYS]], tmp_path)
    check_lesson(ran)


@each(SOLUTIONS)
def test_the_solutions_run_on_their_own(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code = "\n".join(cell.source for cell in code_cells(read(path)))
    (tmp_path / "solved.py").write_text(re.sub(r"(?m)^check\(", "assert check(", code), "utf-8")
    assert "check" in runpy.run_path("solved.py")


@pytest.mark.parametrize("paths", [LESSONS, SOLUTIONS])
def test_every_exercise_is_set_once_and_solved_once(paths):
    found = [exercise(cell) for path in paths for cell in read(path).cells]
    assert list(filter(None, found)) == list(EXERCISES)


@pytest.mark.parametrize("path", [*LESSONS, *SOLUTIONS, *APPS], ids=lambda path: path.stem)
def test_a_notebook_is_valid_unspoilt_and_links_to_real_files(path):
    notebook = read(path)
    nbformat.validate(notebook)
    assert not any(cell.outputs for cell in code_cells(notebook))
    for cell in notebook.cells:
        for target in re.findall(r"\]\(([^)]+\.ipynb)\)", cell.source):
            assert (path.parent / target).is_file()


@pytest.mark.parametrize(("path", "kind"), list(zip(APPS, ["Explorer", "Puzzle"], strict=True)))
def test_a_voila_notebook_ends_in_its_widget(path, kind):
    (cell,) = read(path).cells
    *setup, last = cell.source.splitlines()
    exec("\n".join(setup), names := {})
    widget = eval(last, names)
    assert type(widget).__name__ == kind
    widget.close()
