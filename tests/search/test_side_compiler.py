"""A second process compiles the annealer, and nothing depends on it."""

import subprocess
import sys

import pytest

from solver.search import side_compiler
from solver.search.kernels import compiling
from solver.search.kernels.moves.annealing import anneal
from solver.search.solve import warm_up


@pytest.fixture
def start(monkeypatch):
    """As on a first launch, with two cores."""
    monkeypatch.setattr(side_compiler, "available_cores", lambda: 2)
    monkeypatch.setattr(side_compiler, "awaits_caching", lambda _: True)
    return side_compiler.start.__wrapped__


def test_it_compiles_the_very_kernel_that_a_search_calls():
    warm_up(["hybrid"])
    side_compiler._compile()
    assert len(anneal.signatures) == 1


def test_it_takes_no_module_from_the_users_folder(start, tmp_path, monkeypatch):
    warm_up(["hybrid"])
    (tmp_path / "numpy.py").write_text("raise SystemExit(3)")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [entry for entry in sys.path if entry])
    assert start().wait() == 0


@pytest.mark.parametrize("executable", [None, "", "no-such-python"])
def test_a_python_that_cannot_be_started_is_no_error(start, executable, monkeypatch):
    monkeypatch.setattr(sys, "executable", executable)
    assert start() is None


def test_one_that_hangs_is_ended(monkeypatch):
    process = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
    monkeypatch.setattr(side_compiler, "start", lambda: process)
    monkeypatch.setattr(side_compiler, "MOST_WAIT", 0.01)
    side_compiler.finish()
    assert process.wait(30) != 0


def test_only_an_empty_cache_calls_for_it(tmp_path, monkeypatch):
    def double(number):
        return 2 * number

    monkeypatch.setattr(compiling, "_cache_folder", lambda: None)
    assert not compiling.awaits_caching(compiling.kernel(double))
    monkeypatch.setattr(compiling, "_cache_folder", lambda: str(tmp_path))
    kernel = compiling.kernel(double)
    assert compiling.awaits_caching(kernel)
    kernel(1)
    assert not compiling.awaits_caching(kernel)


def test_it_ends_with_its_parent(start, tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    process = start()
    process.stdout.read(1)
    process.stdout.close()  # all that a killed parent leaves it to see
    assert process.wait(60) == 1
    assert not list(tmp_path.rglob("annealing.anneal*"))
