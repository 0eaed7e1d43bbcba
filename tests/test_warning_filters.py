"""All threads share the warning filters, and Numba swaps them as it compiles for an explorer."""

import io
import subprocess
import sys
import threading
import warnings

import openpyxl
import pandas as pd
import pytest
from numba.core.compiler_lock import global_compiler_lock

import rash_explorer as rx
from tests.kernel import executed

WIDGET = "application/vnd.jupyter.widget-view+json"

# Another thread puts the filters back just as the bar's module is being imported.
BAR_WHILE_FILTERS_CHANGE = """
import sys, warnings
import rash_explorer as rx

class PutFiltersBack:
    filters = warnings.filters

    def find_spec(self, name, *_):
        if name == "tqdm.notebook":
            warnings.filters = self.filters

sys.meta_path.insert(0, PutFiltersBack())
picks = rx.select_seeds(rx.Scenario.from_dataset("relapse").model(), 2, progress=True)
"""


def test_a_notebook_gets_a_bar_and_no_warning_about_it(tmp_path):
    (cell,) = executed([BAR_WHILE_FILTERS_CHANGE], tmp_path).cells
    assert [output.text for output in cell.outputs if output.get("name") == "stderr"] == []
    assert [WIDGET in output.data for output in cell.outputs] == [True]


def test_the_explorer_and_the_cache_do_without_the_module_that_warns():
    code = """
import sys
import rash_explorer as rx
from rash_explorer.networks.datasets.download import in_cache

rx.explore()
print(in_cache("no such file", ""), "tqdm.auto" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "None False"


def workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["source", "target", "sign"])
    book.active.append(["a", "b", -1])
    book.save(file)
    return io.BytesIO(file.getvalue())


def dated_edges():
    return io.StringIO("source,target,sign,date\na,b,-1,2020-01-31\n")


@pytest.mark.parametrize(
    ("file", "library", "function"),
    [(workbook, openpyxl, "load_workbook"), (dated_edges, pd, "to_datetime")],
)
def test_reading_a_file_during_a_compilation_loses_no_later_warning(
    file, library, function, monkeypatch
):
    compiling, reading = threading.Event(), threading.Event()

    def compile_as_numba_does():
        with global_compiler_lock, warnings.catch_warnings(record=True):
            compiling.set()
            reading.wait(0.5)

    def outlast_the_compiler(*args, **options):
        reading.set()
        compiler.join()
        return read(*args, **options)

    read, compiler = getattr(library, function), threading.Thread(target=compile_as_numba_does)
    monkeypatch.setattr(library, function, outlast_the_compiler)
    with warnings.catch_warnings(record=True, action="always") as shown:
        compiler.start()
        compiling.wait()
        assert rx.read_network(file()).n_edges == 1
        assert reading.is_set()
        warnings.warn("later", rx.InputWarning, stacklevel=1)
    assert [str(warning.message) for warning in shown] == ["later"]


def test_outside_a_notebook_the_bar_is_text(capsys):
    rx.select_seeds(rx.Scenario.from_dataset("relapse").model(), 2, progress=True)
    assert "%|" in capsys.readouterr().err
