"""The one timing step, as Python runs it and as the kernels do."""

import numpy as np
import pytest

from solver import solve
from solver.model.shop import HOUR
from solver.model.tasks import translation
from solver.model.timing import step
from solver.search.arrays.flat_shop import flatten
from solver.search.hybrid.local_search import LocalSearch
from solver.search.kernels.random_stream import below, new_stream
from solver.search.kernels.schedule import timing
from solver.search.kernels.schedule.records import at
from tests.shops import job, random_shop, shop_of


def test_a_function_that_only_kernels_use_can_be_called_and_checks_its_bounds():
    assert 0 <= below(new_stream(np.random.default_rng(0)), 5) < 5
    with pytest.raises(IndexError):
        at(np.zeros(3), 3)


def test_the_compiled_step_gives_the_times_and_causes_that_python_does():
    rng, causes = np.random.default_rng(0), set()
    for flat in (flatten(random_shop(seed)) for seed in range(12)):
        for hours, number in zip(
            flat.model.hours.machines, flat.arrays.machines["calendar"].tolist(), strict=True
        ):
            setup, run, *free = (rng.integers(0, 30, 7) * HOUR // 2).tolist()
            given = (setup, run, bool(rng.integers(2)), step.Free(*free))
            times = step.earliest_times(hours, hours, *given)
            assert timing.earliest_times((flat.arrays, number), (flat.arrays, number), *given) == times
            causes |= {times.cause, times.setup_cause}
    assert causes == set(range(6))


@pytest.mark.parametrize(
    ("objective", "fast_path"), [("makespan", "tabu"), ("mean_flow_time", "anneal_paths")]
)
def test_a_new_rule_switches_the_fast_paths_off(objective, fast_path, monkeypatch):
    def is_used():
        calls, original = [], getattr(LocalSearch, fast_path)
        shop = shop_of(
            *(
                job(f"J{n}", {"a": 1 + n}, {"b": 9 - n}, {"a": 2 + n % 3}, {"c": 1 + n * 5 % 7})
                for n in range(8)
            )
        )
        solve(shop, generations=0, threads=1)
        with monkeypatch.context() as patch:
            patch.setattr(LocalSearch, fast_path, lambda *given: calls.append(1) or original(*given))
            solve(shop, objectives=[objective], generations=1, threads=1)
        return bool(calls), flatten(shop).arrays.is_plain

    assert is_used() == (True, True)
    monkeypatch.setitem(translation.STEPS, "new rule", lambda shop, model: True)
    assert is_used() == (False, False)
