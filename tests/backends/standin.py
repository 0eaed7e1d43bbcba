"""A strict stand-in for CuPy, so that the GPU path's logic runs without a GPU.

Its arrays refuse to mix with NumPy's or to convert silently, it offers only the calls listed
here, and it counts what crosses between host and device. Raw kernels are the real CUDA source,
compiled as C++ and run thread by thread. It says nothing of how a real device behaves.
"""

import ctypes
import functools
import operator
import shutil
import subprocess
import tempfile
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType, SimpleNamespace

import numpy as np
from scipy import sparse

from tests.conftest import unavailable

FUNCTIONS = ["arange", "empty", "empty_like", "exp", "full", "full_like", "log", "log1p"]
FUNCTIONS += ["maximum", "minimum", "nextafter", "ones", "stack", "tanh", "where", "zeros"]
METHODS = ["argmax", "astype", "max", "sum"]


def _inner(value):
    if isinstance(value, np.ndarray):
        raise TypeError("A host array met a device array.")
    if isinstance(value, tuple | list):
        return type(value)(map(_inner, value))
    return value.memory if isinstance(value, DeviceArray) else value


def _on_device(function):
    def call(*args, **kwargs):
        options = {name: _inner(value) for name, value in kwargs.items()}
        return DeviceArray(np.asarray(function(*_inner(args), **options)))

    return call


class DeviceArray:
    __array_ufunc__ = None
    traffic = None

    def __init__(self, memory):
        self.memory = memory

    shape = property(lambda self: self.memory.shape)
    size = property(lambda self: self.memory.size)
    dtype = property(lambda self: self.memory.dtype)

    def get(self):
        self.traffic.down.append(self.size)
        return self.memory.copy()

    def __array__(self, *args, **kwargs):
        raise TypeError("A device array was converted to NumPy implicitly.")

    def __len__(self):
        return len(self.memory)

    def __float__(self):
        return float(self.get())

    def __bool__(self):
        raise TypeError("A device array was used as a condition.")

    def __setitem__(self, key, value):
        self.memory[_inner(key)] = _inner(value)


for name in ["add", "sub", "mul", "truediv", "and"]:
    for prefix in ["", "r", "i"]:
        setattr(
            DeviceArray,
            f"__{prefix}{name}__",
            _on_device(getattr(np.ndarray, f"__{prefix}{name}__")),
        )
for name in ["abs", "neg", "ge", "gt", "eq", "getitem"]:
    setattr(DeviceArray, f"__{name}__", _on_device(getattr(operator, name)))
for name in METHODS:
    setattr(DeviceArray, name, _on_device(getattr(np.ndarray, name)))


class CsrMatrix:
    def __init__(self, arg1, shape):
        self.matrix = sparse.csr_array(_inner(arg1), shape=shape)
        assert self.matrix.has_canonical_format

    def __matmul__(self, other):
        return DeviceArray(self.matrix @ _inner(other))


_HOST_PRELUDE = """
#include <math.h>
#define __global__
static struct { unsigned x; } blockIdx, blockDim, threadIdx;
"""
_LAUNCHER = """
template <typename... T, unsigned long... I>
void call(void (*kernel)(T...), void** slots, std::index_sequence<I...>) {
    kernel(*reinterpret_cast<T*>(slots[I])...);
}
template <typename... T> void launch(void (*kernel)(T...), int blocks, int threads, void** slots) {
    blockDim.x = threads;
    for (blockIdx.x = 0; blockIdx.x < blocks; ++blockIdx.x)
        for (threadIdx.x = 0; threadIdx.x < threads; ++threadIdx.x)
            call(kernel, slots, std::index_sequence_for<T...>());
}
"""


@functools.cache
def _compile_for_host(code, names):
    if not (compiler := shutil.which("c++")):
        unavailable("needs a C++ compiler, to run the CUDA source on the CPU")
    entries = "".join(
        f'extern "C" void kernel{i}(int b, int t, void** s) {{ launch({name}, b, t, s); }}\n'
        for i, name in enumerate(names)
    )
    with tempfile.TemporaryDirectory() as folder:
        source, library = Path(folder, "kernel.cpp"), Path(folder, "kernel.so")
        source.write_text(f"#include <utility>\n{_HOST_PRELUDE}{code}{_LAUNCHER}{entries}")
        flags = ["-std=c++14", "-O2", "-ffp-contract=off", "-shared", "-fPIC", "-w"]
        subprocess.run([compiler, *flags, source, "-o", library], check=True)
        return ctypes.CDLL(str(library))


class RawModule:
    def __init__(self, *, code, options, name_expressions):
        self.names = tuple(name_expressions)
        self.library = _compile_for_host(code, self.names)

    def get_function(self, name):
        entry = getattr(self.library, f"kernel{self.names.index(name)}")

        def launch(grid, block, args):
            # As on a device, arguments are raw bytes: a wrong type gives wrong numbers.
            cells = []
            for arg in args:
                if isinstance(arg, DeviceArray):
                    assert arg.memory.flags.c_contiguous
                    arg = np.uint64(arg.memory.ctypes.data)
                assert isinstance(arg, np.generic), "Scalars need an explicit type."
                cells.append(ctypes.create_string_buffer(arg.tobytes(), 8))
            assert grid[0] > 0
            assert 0 < block[0] <= 1024
            entry(grid[0], block[0], (ctypes.c_void_p * len(cells))(*map(ctypes.addressof, cells)))

        return launch


def modules():
    """Return fresh stand-in modules by name. ``cupy.traffic`` holds the sizes of all transfers."""
    cupy, csr = ModuleType("cupy"), ModuleType("cupyx.scipy.sparse")
    cupy.__spec__ = ModuleSpec("cupy", None)
    cupy.traffic = DeviceArray.traffic = SimpleNamespace(up=[], down=[])
    cupy.free_memory = 2**30

    def asarray(a):
        cupy.traffic.up.append(a.size)
        return DeviceArray(a.copy())

    for name in FUNCTIONS:
        setattr(cupy, name, _on_device(getattr(np, name)))
    cupy.asarray, cupy.RawModule, csr.csr_matrix = asarray, RawModule, CsrMatrix
    cupy.cuda = SimpleNamespace(
        runtime=SimpleNamespace(
            memGetInfo=lambda: (cupy.free_memory, 2**33), deviceSynchronize=lambda: None
        )
    )
    cupy.get_default_memory_pool = lambda: SimpleNamespace(free_bytes=lambda: 0)
    return {"cupy": cupy, "cupyx.scipy.sparse": csr}
