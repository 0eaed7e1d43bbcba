"""Check that every dependency has a wheel wherever start.py sets out to install.

    python .ci/check_platforms.py [--download]

uv chooses the versions, because pip would apply this machine's markers to the other platforms.
With --download, `pip download --only-binary` then fetches the compiled ones: about 2 GB in all.
"""

import subprocess
import sys
import tempfile
import tomllib
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

import start  # noqa: E402

PYTHONS = [(3, 11), (3, 12), (3, 13), (3, 14), (3, 15)]
MACHINES = {  # with uv's name for the platform, and pip's
    "an Intel Mac": ("x86_64-apple-darwin", "macosx_13_0_x86_64"),
    "an Apple silicon Mac": ("aarch64-apple-darwin", "macosx_13_0_arm64"),
    "Windows on x64": ("x86_64-pc-windows-msvc", "win_amd64"),
    "Windows on ARM": ("aarch64-pc-windows-msvc", "win_arm64"),
}


def run(*words):
    return subprocess.run([sys.executable, "-m", *words], cwd=ROOT, capture_output=True, text=True)


def compiled_packages(lock):
    for package in tomllib.loads(lock.read_text("utf-8"))["packages"]:
        if not any(wheel["url"].endswith("-none-any.whl") for wheel in package["wheels"]):
            yield f"{package['name']}=={package['version']}"


def missing_wheel(machine, version, download):
    """Return the installer's complaint, or None if wheels alone will do."""
    for_uv, for_pip = MACHINES[machine]
    target = ["--quiet", "--only-binary", ":all:", "--python-version", version]
    with tempfile.TemporaryDirectory() as folder:
        lock = Path(folder, "pylock.toml")
        # pip takes no pre-release unless it is asked to.
        choosing = ["--python-platform", for_uv, "--prerelease", "disallow", "-o", lock]
        here = ["--python", sys.executable]  # or uv would download each version of Python
        done = run("uv", "pip", "compile", "pyproject.toml", *target, *choosing, *here)
        if download and not done.returncode:
            fetching = ["--platform", for_pip, "--no-deps", "--dest", folder]
            done = run("pip", "download", *target, *fetching, *compiled_packages(lock))
    return done.stderr if done.returncode else None


def verdict(machine, python, download):
    complaint = missing_wheel(machine, "{}.{}".format(*python), download)
    if not start.obstacle(machine, python):
        return f"FAILED\n{complaint}" if complaint else "wheels only"
    if complaint:
        return "no wheel, as start.py says"
    # Someone else's new release must not fail a change of ours.
    return "has wheels now, so start.py can stop refusing it"


def main(download):
    cases = list(product(MACHINES, PYTHONS))
    with ThreadPoolExecutor(4) as pool:  # most of the time goes in waiting for the index
        verdicts = list(pool.map(lambda case: verdict(*case, download), cases))
    for (machine, python), said in zip(cases, verdicts, strict=True):
        print("Python {}.{}".format(*python), f"on {machine}: {said}")
    return int(any(said.startswith("FAILED") for said in verdicts))


if __name__ == "__main__":
    sys.exit(main("--download" in sys.argv[1:]))
