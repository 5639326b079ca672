"""Other processes compile the kernels, and nothing depends on them."""

import sys

import pytest

from solver import solve
from solver.search import side_compiler, warm_up
from solver.search.kernels import compiling
from tests.shops import mould_shop

WARM_UP = warm_up.__name__


def test_the_steps_compile_the_very_kernels_that_they_name_and_a_search_calls():
    solve(mould_shop(), generations=1, threads=1)
    for algorithm in ("hybrid", "nsga2"):
        warm_up.compile_kernels(algorithm, warm_up._tiny_shop("A"))
    assert {len(kernel.signatures) for step in warm_up._STEPS.values() for kernel in step.kernels} == {1}


def test_the_longest_step_gets_a_process_to_itself(monkeypatch):
    monkeypatch.setattr(warm_up, "available_cores", lambda: 2)
    assert warm_up._shared_out(["shared", "hybrid", "annealing"]) == [["annealing"], ["shared", "hybrid"]]
    assert warm_up._shared_out([]) == []


def test_it_takes_no_module_from_the_users_folder(tmp_path, monkeypatch):
    (tmp_path / "numpy.py").write_text("raise SystemExit(3)")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [entry for entry in sys.path if entry])
    assert side_compiler.start(WARM_UP, []).wait() == 0


@pytest.mark.parametrize("executable", [None, "", "no-such-python"])
def test_a_python_that_cannot_be_started_is_no_error(executable, monkeypatch):
    monkeypatch.setattr(sys, "executable", executable)
    assert side_compiler.start(WARM_UP, []) is None


def test_one_that_hangs_is_ended_and_progress_is_told_meanwhile(monkeypatch):
    process, seen = side_compiler.start("timeit", ["import time; time.sleep(600)"]), []
    wait = process.communicate
    monkeypatch.setattr(side_compiler, "start", lambda *_: process)
    monkeypatch.setattr(side_compiler, "MOST_WAIT", 0.01)
    process.communicate = lambda timeout: seen.append(side_compiler.share_compiled()) or wait(timeout=timeout)
    side_compiler.compile_aside(WARM_UP, [["annealing"]], [lambda: True, lambda: False])
    assert process.wait(30) != 0
    assert (seen, side_compiler.share_compiled()) == ([0.5], None)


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


def test_it_ends_with_its_parent(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    process = side_compiler.start(WARM_UP, ["annealing"])
    process.stdout.read(1)
    process.stdout.close()  # all that a killed parent leaves it to see
    assert process.wait(60) == 1
    assert not list(tmp_path.rglob("annealing.anneal*"))
