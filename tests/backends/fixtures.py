"""The back ends that the conformance suite runs on."""

import sys

import pytest

from rash_explorer.backends.cupy_engine.gpu import gpu_problem
from rash_explorer.selection.parallel import gpu_workers

from . import standin


@pytest.fixture
def fake_cupy(monkeypatch):
    modules = standin.modules()
    for name, module in modules.items():
        monkeypatch.setitem(sys.modules, name, module)
    return modules["cupy"]


@pytest.fixture(params=["numpy", "numba", "stand-in", pytest.param("gpu", marks=pytest.mark.gpu)])
def backend(request, monkeypatch):
    monkeypatch.setattr(gpu_workers, "_FEW_TRIALS", 0)  # or small searches stay on the CPU
    if request.param == "stand-in":
        request.getfixturevalue("fake_cupy")
        return "cupy"
    if request.param == "gpu":
        if problem := gpu_problem():
            pytest.skip(f"needs a GPU: {problem}")
        return "cupy"
    return request.param
