"""A search gives a GPU its wide batches, and outlives it. The GPU is a stand-in."""

import numpy as np
import pytest

import rash_explorer as rx
from rash_explorer.backends.cupy_engine.gpu import GpuEngine
from rash_explorer.backends.engine import trial_count
from rash_explorer.selection import progress
from rash_explorer.selection.methods import greedy
from tests import oracle

MODEL = oracle.random_case(2, 400, hostile="oppose").model()


@pytest.fixture
def batches(fake_cupy, monkeypatch):
    """The width and precision of each batch that the GPU runs, with the shortcuts switched on."""
    monkeypatch.setattr(greedy, "_SCREEN_FROM", 0)
    monkeypatch.setattr(greedy, "_BOUND_FROM", 0)
    seen, advance = [], GpuEngine.advance

    def watched(engine, start, nodes, trials, mode):
        final = advance(engine, start, nodes, trials, mode)
        seen.append((trial_count(trials), final.dtype))
        return final

    monkeypatch.setattr(GpuEngine, "advance", watched)
    return seen


@pytest.mark.parametrize("objective", [rx.Harm(), rx.Harm(p=3), rx.Harm(p=np.inf), rx.Blocking()])
@pytest.mark.parametrize("hostile", ["relay", "oppose"])
def test_a_small_gpu_gives_the_cpus_picks(fake_cupy, batches, objective, hostile):
    fake_cupy.free_memory = 400 * 8 * 8 * 130
    model = MODEL.replace(hostile=hostile)
    picks = [rx.select_seeds(model, 3, objective=objective, backend=b) for b in ("cupy", "numba")]
    assert picks[0].seeds == picks[1].seeds
    assert picks[0].values.tolist() == picks[1].values.tolist()


def test_under_oppose_it_gets_wide_float32_batches_only(batches):
    rx.select_seeds(MODEL, 3, backend="cupy")
    assert batches
    assert all(width > 200 and dtype == np.float32 for width, dtype in batches)


def test_the_network_goes_up_once_and_states_never_come_down(fake_cupy, batches):
    large = []
    for k in (1, 4):
        fake_cupy.traffic.up.clear()
        rx.select_seeds(MODEL, k, backend="cupy")
        large.append(sum(size > 400 for size in fake_cupy.traffic.up))
    assert 0 < large[0] == large[1]
    assert max(fake_cupy.traffic.down) <= 400


@pytest.mark.parametrize("method", ["greedy", "thorough"])
@pytest.mark.parametrize("error", [MemoryError("out of memory"), RuntimeError("launch failure")])
def test_a_gpu_that_fails_midway_loses_nothing(fake_cupy, batches, method, error):
    fake_cupy.free_memory = 400 * 8 * 4 * 130  # so that it fails within a round
    zeros = fake_cupy.zeros

    def failing(*args, **kwargs):
        if len(batches) >= 4:
            raise error
        return zeros(*args, **kwargs)

    fake_cupy.zeros = fake_cupy.empty = failing
    with pytest.warns(rx.InputWarning, match=f"GPU failed .*{error}.*with the CPU") as warned:
        pick = rx.select_seeds(MODEL, 3, method=method, backend="cupy")
    expected = rx.select_seeds(MODEL, 3, method=method, backend="numba")
    assert (len(warned), pick.seeds, pick.ceiling) == (1, expected.seeds, expected.ceiling)


def test_a_gpu_without_room_hands_over_at_once(fake_cupy, batches):
    fake_cupy.free_memory = 1000
    with pytest.warns(rx.InputWarning, match="GPU failed"):
        pick = rx.select_seeds(MODEL, 2, backend="cupy")
    assert pick.seeds == rx.select_seeds(MODEL, 2).seeds


def test_an_error_in_a_callback_is_not_blamed_on_the_gpu(fake_cupy, batches, monkeypatch):
    monkeypatch.setattr(progress, "_INTERVAL", 0)

    def callback(now):
        if max(fake_cupy.traffic.up, default=0) > 400 and not batches:
            raise LookupError("the caller's own")

    with pytest.raises(LookupError, match="the caller's own"):
        rx.select_seeds(MODEL, 2, backend="cupy", progress=callback)
