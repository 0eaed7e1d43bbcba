"""Set up rash-explorer in a virtual environment beside this file, then run it or its tests.

    python3 start.py                  open the explorer
    python3 start.py test [ARGS]      run the tests; ARGS go to pytest
    python3 start.py COMMAND [ARGS]   run any rash-explorer command, such as lab or select

The first run installs the dependencies. RASH_EXPLORER_VENV names another place for them.
"""

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
OLDEST_PYTHON = (3, 11)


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
                [str(python), "-m", "pip", "install", "--quiet", "--editable", f"{ROOT}{extras}"],
                "pip failed, for the reason above. Mend that, and run this command again.",
            ),
        ):
            if subprocess.call(command, stdout=sys.stderr):
                sys.exit(advice)
        done.touch()
    return str(python)


def main(words: "list[str]") -> int:
    """Run what the words ask for, and return its exit status."""
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("rash-explorer needs Python {}.{} or newer.".format(*OLDEST_PYTHON))
    if words[:1] == ["test"]:
        command = [prepare("[test]"), "-m", "pytest", "-n", "2", "--dist", "loadfile", *words[1:]]
        os.chdir(ROOT)
    else:
        command = [prepare(""), "-m", "rash_explorer", *words]
    if os.name != "nt":
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C reaches the child, which handles it
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
