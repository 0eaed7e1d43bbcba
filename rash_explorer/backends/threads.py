"""How many threads to use."""

import math
import os
from pathlib import Path

from ..errors import InputError

_MOST = 32  # each thread holds its own batch, and memory bandwidth runs out first
_CGROUP = Path("/sys/fs/cgroup")


def usable_threads() -> int:
    """Return ``RASH_EXPLORER_THREADS``, or else the CPUs that this process may really use."""
    if setting := os.environ.get("RASH_EXPLORER_THREADS", "").strip():
        if not setting.isdecimal() or int(setting) < 1:
            raise InputError(
                f"RASH_EXPLORER_THREADS must be a whole number, at least 1; got {setting!r}."
            )
        return int(setting)
    affinity = getattr(os, "sched_getaffinity", None)
    cpus = len(affinity(0)) if affinity else os.cpu_count() or 1
    return min(cpus, _quota(), _MOST)


def _quota() -> int:
    """Return a container's CPU limit. Binder shows the host's CPUs but grants one."""
    for names in (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]):
        try:
            quota, period = map(int, " ".join((_CGROUP / n).read_text() for n in names).split())
        except (OSError, ValueError):  # no such file, or "max"
            continue
        if quota > 0:
            return math.ceil(quota / period)
    return _MOST
