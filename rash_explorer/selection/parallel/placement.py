"""Decide where a search's batches are scored."""

from ..scoring.subnetwork import Scorer, Subnetwork
from .workers import Threads, Workers


def open_workers(subnetwork: Subnetwork, backend: str, executor: object) -> tuple[Scorer, Workers]:
    """Return a scorer on this process's CPU, for single runs, and the workers for batches."""
    gpu = backend == "cupy"
    scorer = Scorer(subnetwork, "numba" if gpu else backend)
    if executor is not None:
        from .cluster import ClusterWorkers

        return scorer, ClusterWorkers(executor, subnetwork, scorer, gpu=gpu)
    if gpu:
        from .gpu_workers import GpuWorkers

        return scorer, GpuWorkers(subnetwork, Threads(scorer))
    return scorer, Threads(scorer)
