"""The one error and the one warning that the package raises about its input."""

import inspect
import warnings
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
