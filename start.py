"""Set up rash-explorer in a virtual environment beside this file, then run it or its tests.

    python3 start.py                  open the explorer
    python3 start.py test [ARGS]      run the tests; ARGS go to pytest
    python3 start.py COMMAND [ARGS]   run any rash-explorer command, such as lab or select

The first run installs the dependencies. RASH_EXPLORER_VENV names another place for them.
"""

import hashlib
import os
import platform
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parent
OLDEST_PYTHON = (3, 11)
# Take an older wheel rather than compile a newer release, and never set out to compile LLVM.
BINARIES = ["--prefer-binary", "--only-binary", "numba,llvmlite"]


def this_machine() -> str:
    """Name the kind of machine, as far as it decides which wheels exist."""
    if sys.platform == "darwin" and platform.machine() == "x86_64":
        return "an Intel Mac"
    # An x64 Python on an ARM processor takes x64 wheels, so ask about Python's own build.
    return "Windows on ARM" if sysconfig.get_platform() == "win-arm64" else "another machine"


def obstacle(machine: str, python: "tuple[int, int]") -> "str | None":
    """Say why an installation cannot succeed, if that is known in advance."""
    if python < OLDEST_PYTHON:
        return "rash-explorer needs Python {}.{} or newer.".format(*OLDEST_PYTHON)
    if machine == "an Intel Mac" and python > (3, 13):
        usable = "3.11, 3.12 or 3.13"
    elif machine == "Windows on ARM" and not (3, 12) <= python <= (3, 14):
        usable = "3.12, 3.13 or 3.14"
    else:
        return None
    return (
        f"rash-explorer needs Numba, which has no wheel for Python {python[0]}.{python[1]} on "
        f"{machine}. Run this command with Python {usable}."
    )


def prepare(extras: str) -> str:
    """Return the environment's interpreter, installing first if anything has changed."""
    home = Path(os.environ.get("RASH_EXPLORER_VENV") or ROOT / ".venv").resolve()
    python = home / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    recipe = (ROOT / "pyproject.toml").read_bytes() + f"{ROOT}{extras}".encode()
    done = home / f"installed-{hashlib.sha256(recipe).hexdigest()[:16]}"
    if not done.exists():
        print(f"Installing into {home}. This takes a minute or two, once.", file=sys.stderr)
        for command, advice in (
            (
                [sys.executable, "-m", "venv", str(home)],
                "Could not make a virtual environment. On Debian or Ubuntu, install python3-venv.",
            ),
            (
                [str(python), "-m", "pip", "install", "-q", *BINARIES, "-e", f"{ROOT}{extras}"],
                "pip failed, for the reason above. Mend that, and run this command again. If it "
                "found no Numba, this Python may be too new for it: try the release before.",
            ),
        ):
            if subprocess.call(command, stdout=sys.stderr):
                sys.exit(advice)
        done.touch()
    return str(python)


def main(words: "list[str]") -> int:
    """Run what the words ask for, and return its exit status."""
    reason = obstacle(this_machine(), sys.version_info[:2])
    if reason:
        sys.exit(reason)
    if words[:1] == ["test"]:
        command = [prepare("[test]"), "-m", "pytest", "-n", "2", "--dist", "loadfile", *words[1:]]
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads would slow the tests
        os.chdir(ROOT)
    else:
        command = [prepare(""), "-m", "rash_explorer", *words]
    if os.name != "nt":
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C reaches the child, which handles it
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
