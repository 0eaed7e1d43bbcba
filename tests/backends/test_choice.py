"""``backend="auto"`` compiles only for work that repays the wait."""

import pytest

import rash_explorer as rx
from rash_explorer import backends


@pytest.fixture(autouse=True)
def nothing_compiled(monkeypatch):
    monkeypatch.setattr(backends, "_kernels_loaded", lambda batches: False)
    monkeypatch.setattr(backends, "_left_to_numpy", 0.0)


def choices(name, rollouts, count):
    dynamics = rx.Rash(rx.load_dataset(name))._dynamics
    return [backends.choose_backend("auto", dynamics, rollouts) for _ in range(count)]


def test_middling_jobs_are_compiled_once_they_add_up():
    made = choices("ba", 500, 30)
    assert (made[:5], made[-5:]) == (["numpy"] * 5, ["numba"] * 5)


def test_a_toy_never_waits_for_the_compiler():
    assert choices("ba", 500, 30)[-1] == "numba"
    assert set(choices("rumour-mill", 36, 5000)) == {"numpy"}
