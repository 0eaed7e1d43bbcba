"""``rash-explorer lab``: JupyterLab on the user's own copy of the notebooks."""

import argparse
import os
from pathlib import Path
from typing import Any

from ..errors import InputError
from .server import add_server_options, serve

FIRST_NOTEBOOK = "00-start-here.ipynb"
_PACKAGE = Path(__file__).resolve().parents[1]


def register(commands: Any) -> None:
    """Add the ``lab`` command."""
    parser = commands.add_parser(
        "lab",
        help="open the lessons in JupyterLab",
        description="Copy the notebooks to a folder of your own, and open it in JupyterLab. "
        "A file that is already there is never overwritten: delete one to get a fresh copy.",
    )
    parser.add_argument(
        "folder",
        nargs="?",
        type=Path,
        default=Path("~/rash-explorer-notebooks"),
        metavar="FOLDER",
        help="where your copy lives (default: %(default)s)",
    )
    parser.add_argument("--copy-only", action="store_true", help="do not start JupyterLab")
    add_server_options(parser)
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> None:
    folder = args.folder.expanduser()
    copied, changed = copy_notebooks(folder)
    print(f"Your notebooks are in {folder} ({len(copied)} newly copied).", flush=True)
    if changed:
        names = ", ".join(name.as_posix() for name in changed)
        print(f"Kept your own version of {names}. Delete one to get a fresh copy.", flush=True)
    if not args.copy_only:
        serve("lab", folder, notebook=FIRST_NOTEBOOK, port=args.port, browser=not args.no_browser)


def packaged_notebooks() -> Path:
    """Return the folder of notebooks: inside the package in a wheel, beside it in a checkout."""
    for folder in (_PACKAGE / "notebooks", _PACKAGE.parent / "notebooks"):
        if (folder / FIRST_NOTEBOOK).is_file():
            return folder
    raise InputError("This installation has no notebooks. Install rash-explorer again.")


def copy_notebooks(folder: Path) -> tuple[list[Path], list[Path]]:
    """Copy the files that ``folder`` lacks. Return them, and those that are there but differ."""
    source, copied, changed = packaged_notebooks(), [], []
    for name in sorted(path.relative_to(source) for path in source.rglob("*.ipynb")):
        if any(part.startswith(".") for part in name.parts):
            continue
        content, target = (source / name).read_bytes(), folder / name
        if not os.path.lexists(target):
            _create(target, content)
            copied.append(name)
        elif not target.is_file() or target.read_bytes() != content:
            changed.append(name)
    return copied, changed


def _create(target: Path, content: bytes) -> None:
    """Write a new file of the user's own, whatever the permissions of the installed one."""
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        file = target.open("xb")
    except OSError as error:
        raise InputError(
            f"Cannot write to {target.parent}: {error.strerror}. "
            "Name another folder: rash-explorer lab FOLDER."
        ) from None
    try:
        with file:
            file.write(content)
    except BaseException:
        # Half a notebook would pass for the user's own work from now on.
        target.unlink()
        raise
