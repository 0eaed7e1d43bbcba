"""Keep every test in this folder away from the user's own cache and setting."""

import pytest


@pytest.fixture(autouse=True)
def _own_results(tmp_path, monkeypatch):
    monkeypatch.setenv("RASH_EXPLORER_RESULTS", str(tmp_path / "results"))
    monkeypatch.delenv("RASH_EXPLORER_SETTING", raising=False)
