import pytest

from solver.search.hybrid.parameters import GenerationParameters


@pytest.fixture
def short_generations(monkeypatch):
    """For tests that solve many tiny shops."""
    monkeypatch.setattr("solver.search.hybrid.algorithm.GENERATION", GenerationParameters(effort=150_000))
