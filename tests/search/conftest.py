import pytest


@pytest.fixture
def short_generations(monkeypatch):
    """For tests that solve many tiny shops."""
    monkeypatch.setattr("solver.search.hybrid.search.GENERATION_EFFORT", 150_000)
