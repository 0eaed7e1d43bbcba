import numpy as np
import pytest

import rash_explorer as rx
from rash_explorer.scenarios import as_scenario


def test_each_cell_is_the_run_at_its_own_two_values():
    mill = as_scenario()
    grid = mill.sweep("adaptation", "threshold", steps=5)
    assert grid.reversals.any()
    for alpha, theta, reversals, harm in grid.to_frame().itertuples(index=False):
        model = rx.Rash(mill.network, adaptation=alpha, threshold=theta, horizon=20)
        run = model.simulate(["Ana"], negative_seeds=["Rex"])
        assert (reversals, harm) == (run.reversals[-1], rx.Harm()(run))
    assert grid.at(1, 4) == mill.replace(adaptation=1, threshold=0.25)


def test_a_cancelled_sweep_keeps_its_finished_cells():
    seen = []

    def cancel(partial):
        seen.append(partial)
        if len(seen) == 4:
            raise KeyboardInterrupt

    grid = as_scenario().sweep(steps=4, progress=cancel)
    assert [partial.fraction for partial in seen] == [1 / 16, 2 / 16, 3 / 16, 4 / 16]
    assert np.isnan(grid.harm).tolist() == [[False] * 4] + [[True] * 4] * 3
    assert "25% finished" in repr(grid)


def test_a_sweep_that_could_show_nothing_is_refused():
    with pytest.raises(rx.InputError, match="two different"):
        as_scenario().sweep("threshold", "threshold")
    with pytest.raises(rx.InputError, match="SNIC has no threshold"):
        as_scenario().replace(diffusion="snic").sweep()


def test_the_limits_follow_the_work_that_is_asked_for():
    long = as_scenario().replace(horizon=100_000)
    with pytest.raises(rx.InputError, match="sweep is too long: 10,201 runs of 100,000 steps"):
        long.sweep(steps=101)
    with pytest.raises(rx.InputError, match="too long"):
        long.replace(horizon=10**9)
