"""From starting Python to the first picks, against only importing the libraries that they need.

    python -m benchmarks.first_picks

Every run is a new process. "Nothing compiled" gives it an empty kernel cache, as after an install.
The exit status is 1 if a target is missed.
"""

import os
import resource
import subprocess
import sys
import tempfile

import numpy as np

from .timing import header, row, timed

REPEATS = 3
IMPORTS = "import numpy, scipy.sparse, pandas, numba"
SELECT = "import rash_explorer as rx; rx.select_seeds(rx.Rash(rx.load_dataset({!r})), {})"
JOBS = [("rumour-mill", 3, 2), ("bitcoin-alpha", 20, 6)]  # a network, k, and the target


def seconds(code, cache):
    """Return the wall time and the CPU time of a new process."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    command, environment = [sys.executable, "-c", code], os.environ | {"NUMBA_CACHE_DIR": cache}
    wall, _ = timed(lambda: subprocess.run(command, env=environment, check=True))
    return wall, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def measure(code):
    """Time the imports, a job with nothing compiled, and the same job again."""
    with tempfile.TemporaryDirectory() as cache:
        return [seconds(each, cache) for each in (IMPORTS, code, code)]


def main():
    header("Job", "Imports", "Nothing compiled", "Ratio", "In CPU time", "Target", "Next time")
    missed = False
    for name, k, target in JOBS:
        times = [measure(SELECT.format(name, k)) for _ in range(REPEATS)]
        imports, cold, cached = np.median(times, axis=0)
        ratio, cpu_ratio = cold / imports
        row(
            *(f"{name}, k = {k}", f"{imports[0]:.2f} s", f"{cold[0]:.2f} s"),
            *(f"{ratio:.1f}×", f"{cpu_ratio:.1f}×", f"{target}×", f"{cached[0]:.2f} s"),
        )
        missed |= ratio > target
    return bool(missed)


if __name__ == "__main__":
    sys.exit(main())
