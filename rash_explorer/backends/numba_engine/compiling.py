"""How the kernels are compiled, which is mostly about compiling them quickly.

No kernel allocates memory: each is handed all its arrays. Numba's reference counting can then be
switched off, which saves both compile time and run time.
"""

from collections.abc import Callable
from typing import Any

import numba

_njit: Any = numba.njit  # its annotations leave out the options below


def kernel(function: Callable[..., Any]) -> Any:
    """Compile on first use, to run without the GIL, and keep the result on disk if possible."""
    options = {"nogil": True, "no_cfunc_wrapper": True, "error_model": "numpy", "_nrt": False}
    try:
        return _njit(cache=True, **options)(function)
    except RuntimeError:  # there is nowhere to keep the cache
        return _njit(**options)(function)


# A function that only kernels call, and that becomes part of each kernel that does.
inlined = _njit(
    forceinline=True,
    no_cpython_wrapper=True,
    no_cfunc_wrapper=True,
    error_model="numpy",
    _nrt=False,
)
