"""A short trial of a back end: does it give the right states, and how quickly?"""

import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from importlib.util import find_spec

import numpy as np

from .._arrays import Floats, Indices, to_host
from ..errors import warn
from . import open_engine
from .cupy_engine.gpu import gpu_problem
from .dynamics import Dynamics
from .engine import Engine, Mode
from .interrupts import checking

_STEPS = 8
_COMPARED = 8  # trials whose states are compared
_MOST_TIMED = 1024  # trials in the batch that is timed
_FLOAT64_TOLERANCE = 1e-9
_FLOAT32_TOLERANCE = 1e-3
# Rounding to float32 can open or shut a gate, so a few states may differ by much more.
_FLOAT32_QUANTILE = 0.999
# Single runs and rescoring stay on the CPU, so a GPU must be clearly quicker at its own part.
_CLEAR_GAIN = 1.5
# A CPU makes fewer visits of nodes and edges than these before CuPy has loaded and compiled.
_WORTH_A_TRIAL = 2e11


@dataclass(frozen=True)
class Trial:
    """How far an engine's states are from those of a trusted one, and its speed in wide batches."""

    float64_error: float
    float32_error: float
    visits_per_second: float  # of nodes and edges

    @property
    def agrees(self) -> bool:
        """Whether rounding explains the differences."""
        return self.float64_error <= _FLOAT64_TOLERANCE and self.float32_error <= _FLOAT32_TOLERANCE

    def beats(self, other: "Trial") -> bool:
        """Tell whether a search is expected to be right, and quicker than with another engine."""
        return self.agrees and self.visits_per_second > _CLEAR_GAIN * other.visits_per_second


def shortened(dynamics: Dynamics) -> Dynamics:
    """Return the same dynamics over the few steps of a trial."""
    return replace(dynamics, horizon=min(dynamics.horizon, _STEPS))


def run_trial(engine: Engine, trusted: Engine) -> Trial:
    """Compare a batch on two engines of the same `shortened` dynamics, and time the first."""
    # Random states stand for a cascade under way. From a single seed, most gates would stay shut.
    rng = np.random.default_rng(0)
    start = rng.uniform(-1, 1, engine.dynamics.size)
    nodes = rng.integers(len(start), size=min(engine.width(Mode.GUARDED), _MOST_TIMED))
    few = nodes[: min(_COMPARED, engine.width(Mode.EXACT))]
    expected = _states(trusted, start, few, Mode.EXACT)
    errors = [abs(_states(engine, start, few, m) - expected) for m in (Mode.EXACT, Mode.ROUGH)]
    return Trial(
        float(errors[0].max()),
        float(np.quantile(errors[1], _FLOAT32_QUANTILE)),
        engine.threads * len(nodes) * engine.dynamics.work / _seconds(engine, start, nodes),
    )


def gpu_is_quicker(dynamics: Dynamics, rollouts: int) -> bool:
    """Tell, by trying it, whether a GPU is at hand that would speed up a search of so many runs."""
    # Under monotone dynamics, bounds spare nearly every run, and leave no wide batches.
    if rollouts * dynamics.work < _WORTH_A_TRIAL or dynamics.monotone or not find_spec("cupy"):
        return False
    if gpu_problem() is not None:
        return False
    cpu = open_engine("numba", shortened(dynamics))
    try:
        with checking(None):  # so that any error here is the GPU's, and not a callback's
            on_gpu = run_trial(open_engine("cupy", cpu.dynamics), cpu)
    except Exception as error:  # CuPy fails with many unrelated types
        fault = f"failed in a trial ({type(error).__name__}: {error})"
    else:
        if on_gpu.agrees:
            return on_gpu.beats(run_trial(cpu, cpu))
        fault = "disagreed with the CPU in a trial"
    warn(f"The GPU {fault}, so the CPU is used. For details, run: rash-explorer info --check")
    return False


def _states(engine: Engine, start: Floats, nodes: Indices, mode: Mode) -> Floats:
    return to_host(engine.advance(start, nodes, np.arange(len(nodes)), mode)).astype(np.float64)


def _seconds(engine: Engine, start: Floats, nodes: Indices) -> float:
    """Time one batch on each of the engine's threads at once: the best of three attempts."""

    def batch(_: int) -> None:
        to_host(engine.advance(start, nodes, np.arange(len(nodes)), Mode.GUARDED)[:1])

    times = []
    with ThreadPoolExecutor(engine.threads) as pool:
        # A lone batch runs on this thread, because CuPy's choice of device belongs to a thread.
        run_all = map if engine.threads == 1 else pool.map
        for _ in range(3):
            began = time.perf_counter()
            list(run_all(batch, range(engine.threads)))
            times.append(time.perf_counter() - began)
    return min(times)
