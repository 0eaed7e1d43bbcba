"""The command line: arguments in, text out."""

from .main import main

__all__ = ["main"]
