"""The yardstick, and the helpers that every speed benchmark shares."""

import resource
import sys
import time

import numpy as np
from scipy import sparse

import rash_explorer as rx


class SciPyLoop:
    """Algorithm 2 as a competent user would write it: one float64 CSR rollout per candidate."""

    def __init__(self, model):
        net, self.model = model.network, model
        lam, sign = model.susceptibility[net.targets], 1 if model.hostile == "relay" else -1
        weights = abs(net.weights) * np.where(net.weights > 0, 1 - lam, sign * lam)
        self.matrix = sparse.csr_array((weights, (net.targets, net.sources)), (net.n_nodes,) * 2)
        levels = rx.Harm().breakdown(model.simulate([]))
        self.weight, self.safety = levels["weight"].to_numpy(), levels["safety"].to_numpy()

    def steps(self, seeds):
        alpha, theta = self.model.adaptation, self.model.threshold
        memory, x = 1 - alpha, np.zeros(len(alpha))
        x[seeds] = 1
        yield x
        for _ in range(self.model.horizon):
            z = np.tanh(self.matrix @ x)
            x = memory * x + alpha * z * (abs(z) >= theta)
            yield x

    def harm(self, seeds):
        for x in self.steps(seeds):  # noqa: B007
            pass
        return (self.weight * np.maximum(self.safety - x, 0)).sum()

    def trajectory(self, seeds):
        states = np.empty((self.model.horizon + 1, len(self.weight)))
        for t, x in enumerate(self.steps(seeds)):
            states[t] = x
        return states

    def seconds_per_rollout(self, picks, budget=1.0):
        """Time random candidates on top of random prefixes of ``picks``, for ``budget`` seconds."""
        rng, times = np.random.default_rng(0), []
        while sum(times) < budget or len(times) < 5:
            seeds = [*picks[: rng.integers(len(picks))], rng.integers(len(self.weight))]
            times.append(timed(lambda seeds=seeds: self.harm(seeds))[0])
        return float(np.median(times))


def timed(work):
    """Return the wall time of a call, and its result."""
    began = time.perf_counter()
    result = work()
    return time.perf_counter() - began, result


def median_seconds(*works, repeats=7):
    """Time several calls in turns, so that a busy spell slows them all alike."""
    return np.median([[timed(work)[0] for work in works] for _ in range(repeats)], axis=0)


def peak_megabytes():
    """Return this process's peak resident memory (Linux and macOS)."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def row(*cells):
    """Print a row of a Markdown table."""
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*names):
    """Start a Markdown table."""
    print()
    row(*names)
    row(*["---"] * len(names))
