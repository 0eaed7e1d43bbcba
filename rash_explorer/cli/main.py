"""Parse the arguments, run a command, and turn failures into one line."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

from .._version import __version__
from . import explorer, info, lab, reproduce, select, simulate

# Each module has ``register(commands)``, which adds a parser whose ``run`` default does the work.
_COMMANDS = (explorer, lab, select, simulate, info, reproduce)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"rash-explorer: error: {message} (see '{self.prog} --help')\n")


def build_parser() -> argparse.ArgumentParser:
    """Return the parser of every command."""
    parser = _Parser(
        prog="rash-explorer",
        description="Diffusion and Harm Minimization on signed social networks. "
        "With no command, the explorer opens in your browser.",
        epilog="Try: rash-explorer select bitcoin-alpha -k 20",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in _COMMANDS:
        command.register(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line, and return the exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "explore")
    args = build_parser().parse_args(words)
    with warnings.catch_warnings():
        warnings.showwarning = _show_warning
        try:
            status = args.run(args) or 0
            sys.stdout.flush()
            return status
        except BrokenPipeError:
            # The reader has gone, as `head` does. Python would complain again as it exits.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 1
        except (ValueError, OSError) as error:
            _say("error", error)
            return 1
        except MemoryError:
            _say("error", "Out of memory. Use a shorter --horizon or a smaller network.")
            return 1
        except KeyboardInterrupt:
            return 130


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    _say("warning", message)


def _say(kind: str, message: object) -> None:
    print(f"rash-explorer: {kind}: {' '.join(str(message).split())}", file=sys.stderr)
