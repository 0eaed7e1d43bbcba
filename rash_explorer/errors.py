"""The one error and the one warning that the package raises about its input."""

import inspect
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

_PACKAGE = str(Path(__file__).parent)


class InputError(ValueError):
    """An argument or a file cannot be used. The message names the cause and the way out."""


class InputWarning(UserWarning):
    """The input was accepted, but the result may not be what was meant."""


def warn(message: str) -> None:
    """Issue an `InputWarning` that points at the caller's own code."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


@contextmanager
def ignoring_warnings() -> Iterator[None]:
    """Hide another library's warnings. Use this in place of `warnings.catch_warnings`.

    That swaps filters which all threads share, and so does Numba while it compiles for an explorer.
    If the two overlapped, every later warning could be lost, so this waits for the compiler.
    """
    locks = sys.modules.get("numba.core.compiler_lock")
    compiler = getattr(locks, "global_compiler_lock", nullcontext())
    with compiler, warnings.catch_warnings(action="ignore"):
        yield
