"""What can be verified of the GPU path without a GPU. The conformance suite runs on it too."""

import sys
from importlib.util import find_spec

import numpy as np
import pytest

import rash_explorer as rx
from rash_explorer import backends
from rash_explorer.backends.cupy_engine import gpu
from rash_explorer.backends.engine import Mode
from rash_explorer.selection.methods import greedy
from tests import oracle
from tests.conftest import unavailable

from . import standin


@pytest.fixture(scope="module")
def model():
    return oracle.random_case(2, 600).model()


@pytest.fixture
def real_cupy():
    if not find_spec("cupy"):
        unavailable("needs CuPy, though no GPU: pip install cupy-cuda12x nvidia-cuda-nvrtc-cu12")
    import cupy

    return cupy


def test_the_kernel_compiles_to_ptx(real_cupy):
    nvrtc = real_cupy.cuda.nvrtc
    program = nvrtc.createProgram(gpu.SOURCE, "step.cu", (), ())
    try:
        for name in gpu.KERNELS.values():
            nvrtc.addNameExpression(program, name)
        nvrtc.compileProgram(program, (*gpu.OPTIONS, "-arch=compute_75"))
        ptx = nvrtc.getPTX(program).decode()
        for name in gpu.KERNELS.values():
            assert f".entry {nvrtc.getLoweredName(program, name)}(" in ptx
    finally:
        nvrtc.destroyProgram(program)


def test_the_stand_in_offers_nothing_that_cupy_lacks(real_cupy):
    from cupyx.scipy.sparse import csr_matrix

    for name in [*standin.FUNCTIONS, "asarray", "RawModule"]:
        assert callable(getattr(real_cupy, name))
    for name in [*standin.METHODS, "get", "shape", "size", "dtype"]:
        assert hasattr(real_cupy.ndarray, name)
    assert callable(real_cupy.cuda.runtime.memGetInfo)
    assert callable(real_cupy.RawModule.get_function)
    assert callable(real_cupy.get_default_memory_pool().free_bytes)
    assert callable(csr_matrix.__matmul__)


def test_the_stand_in_refuses_to_mix_host_and_device(fake_cupy):
    host, device = np.ones(2), fake_cupy.ones(2)
    for mixing in (
        lambda: host + device,
        lambda: device * host,
        lambda: np.tanh(device),
        lambda: fake_cupy.tanh(host),
        lambda: np.asarray(device),
        lambda: device[np.arange(1)],
    ):
        with pytest.raises(TypeError):
            mixing()


@pytest.mark.parametrize("objective", [rx.Harm(), rx.Harm(p=3), rx.Harm(p=np.inf), rx.Blocking()])
@pytest.mark.parametrize("hostile", ["relay", "oppose"])
def test_the_same_search_drives_small_batches(fake_cupy, monkeypatch, model, objective, hostile):
    monkeypatch.setattr(greedy, "_SCREEN_FROM", 0)
    fake_cupy.free_memory = 600 * 8 * 8 * 40
    model = model.replace(hostile=hostile)
    picks = [rx.select_seeds(model, 3, objective=objective, backend=b) for b in ("cupy", "numba")]
    assert picks[0].seeds == picks[1].seeds


def test_the_network_goes_up_once_and_batches_never_come_down(fake_cupy, model):
    model, large = model.replace(hostile="oppose"), []
    for k in (1, 4):
        fake_cupy.traffic.up.clear()
        rx.select_seeds(model, k, backend="cupy")
        large.append(sum(size > 600 for size in fake_cupy.traffic.up))
    assert 0 < large[0] == large[1]
    assert max(fake_cupy.traffic.down) <= 600


def test_batches_fit_the_free_memory(fake_cupy, model):
    for free, width in [(2**33, 2048), (2**22, 96), (2**18, 6)]:
        fake_cupy.free_memory = free
        assert gpu.open_gpu(model._dynamics).width(Mode.EXACT) == width
    fake_cupy.free_memory = 1000
    with pytest.raises(rx.InputError, match="too little for this network"):
        gpu.open_gpu(model._dynamics)


def test_auto_takes_a_gpu_only_for_a_large_job_and_if_it_works(fake_cupy, model):
    def choose(rollouts):
        return backends.choose_backend("auto", model._dynamics, rollouts)

    assert [choose(1), choose(10**3), choose(10**8)] == ["numpy", "numba", "cupy"]

    def no_driver(*args):
        raise RuntimeError("cudaErrorInsufficientDriver")

    fake_cupy.ones = no_driver
    assert choose(10**8) == "numba"
    with pytest.raises(rx.InputError, match=r"no working GPU \(cudaErrorInsufficientDriver\)"):
        model.simulate([0], backend="cupy")


def test_asking_for_cupy_without_it(monkeypatch, model):
    monkeypatch.setitem(sys.modules, "cupy", None)
    with pytest.raises(rx.InputError, match=r"CuPy is not installed.*cuda12 or cuda13 extra"):
        rx.select_seeds(model, 1, backend="cupy")
