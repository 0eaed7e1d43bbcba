"""On large networks, Numba's kernel for a lone run fetches states ahead of its sums."""

import numpy as np
from numpy.testing import assert_allclose
from scipy import sparse

import rash_explorer as rx
from rash_explorer.backends.numba_engine.kernel_dynamics import FAR_AHEAD, for_one_run
from rash_explorer.backends.numba_engine.rollouts import MOST_CACHED_STATES


def test_a_run_too_large_for_the_caches_agrees_with_numpy():
    rng, n = np.random.default_rng(0), MOST_CACHED_STATES + 1
    ends = np.divmod(np.unique(rng.integers(n * n, size=2 * n)), n)
    signs = rng.choice([1.0, -1.0], len(ends[0]))
    network = rx.SignedNetwork.from_scipy(sparse.coo_array((signs, ends), (n, n)))
    model, seeds = rx.Rash(network, horizon=3), list(range(0, n, 20))
    plain, compiled = (model.simulate(seeds, backend=name).states for name in ("numpy", "numba"))
    assert np.count_nonzero(plain[-1]) > 2 * len(seeds)
    assert_allclose(compiled, plain, rtol=0, atol=1e-12)


def test_fetching_ahead_of_the_last_edge_stays_inside_the_arrays():
    model = rx.Rash(rx.SignedNetwork.from_edges([("a", "b", 1), ("b", "c", -1)]))
    dynamics, _ = for_one_run(model._dynamics)
    assert len(dynamics.sources) >= dynamics.starts[-1] + FAR_AHEAD
