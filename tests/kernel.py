"""Run notebooks in a real kernel of this interpreter."""

import os
from unittest import mock

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

from tests.browser.driver import isolated


def executed(notebook, folder):
    """Run a notebook, or a list of cells' sources, in ``folder``. Any error in a cell raises."""
    if isinstance(notebook, list):
        notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, notebook)))
    with mock.patch.dict(os.environ, isolated(folder)):
        os.environ.pop("MPLBACKEND", None)
        # With no folders to search, "python3" is this interpreter.
        manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        client = NotebookClient(notebook, manager, timeout=600, startup_timeout=180)
        client.store_widget_state = False
        return client.execute(cwd=str(folder), cleanup_kc=True)


def pictures(cell):
    """Count the images that a cell shows."""
    return sum("image/png" in output.get("data", {}) for output in cell.get("outputs", []))
