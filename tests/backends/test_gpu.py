"""What can be verified of the GPU path without a GPU. The conformance suite runs on it too."""

import sys
from importlib.util import find_spec

import numpy as np
import pytest

import rash_explorer as rx
from rash_explorer._arrays import to_host
from rash_explorer.backends import open_engine
from rash_explorer.backends.cupy_engine import gpu
from rash_explorer.backends.engine import Mode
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
    assert callable(real_cupy.cuda.runtime.deviceSynchronize)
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


def test_float32_marks_a_trial_whose_gate_is_in_doubt(fake_cupy):
    net = rx.SignedNetwork.from_edges([("on the edge", "x", 0.4), ("clear", "x", 0.5)])
    model = rx.Rash(net, susceptibility=0, threshold=np.tanh(0.4), horizon=1)
    engine = open_engine("cupy", model._dynamics)
    nodes = np.array([net.index("on the edge"), net.index("clear")])
    final = to_host(engine.advance(np.zeros(3), nodes, np.arange(2), Mode.GUARDED))
    assert final.dtype == np.float32
    assert np.isnan(final).tolist() == [[True, False]] * 3


def test_batches_fit_the_free_memory(fake_cupy, model):
    for free, width in [(2**33, 2048), (2**22, 96), (2**18, 6)]:
        fake_cupy.free_memory = free
        assert gpu.open_gpu(model._dynamics).width(Mode.EXACT) == width
    fake_cupy.free_memory = 1000
    with pytest.raises(rx.InputError, match="too little for this network"):
        gpu.open_gpu(model._dynamics)


def test_asking_for_cupy_without_a_driver(fake_cupy, model):
    def no_driver(*args):
        raise RuntimeError("cudaErrorInsufficientDriver")

    fake_cupy.ones = no_driver
    with pytest.raises(rx.InputError, match=r"no working GPU \(cudaErrorInsufficientDriver\)"):
        model.simulate([0], backend="cupy")


def test_asking_for_cupy_without_it(monkeypatch, model):
    monkeypatch.setitem(sys.modules, "cupy", None)
    with pytest.raises(rx.InputError, match=r"CuPy is not installed.*cuda12 or cuda13 extra"):
        rx.select_seeds(model, 1, backend="cupy")
