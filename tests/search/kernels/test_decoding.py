from dataclasses import replace

import numpy as np
import pytest

from solver import Machine
from solver.model.shop import HOUR
from solver.model.tasks.translation import fixed_operations
from solver.search.plan_builder import PlanBuilder
from tests.shops import job, random_shop, shop_of
from tests.simulation import simulate


def layout_of(builder, jobs, machines):
    """From a job sequence and each operation's machine, both counted from 0."""
    upcoming, options = builder.arrays.jobs["first"].copy(), builder.arrays.modes
    order = []
    for number in jobs:
        order.append(upcoming[number])
        upcoming[number] += 1
    return np.array(
        [order, np.flatnonzero(options["machine"] == np.array(machines)[options["task"]])], np.int32
    )


def test_the_papers_worked_example():
    """Zhang et al. (2010), with the table's 7 h for the last operation."""

    def on(*times):
        return {f"M{number}": time for number, time in enumerate(times, 1) if time}

    shop = shop_of(
        job("J1", on(12, 18, 0, 18), on(0, 8, 6, 20, 20), on(0, 8, 0, 0, 18), release=6 * HOUR),
        job(
            "J2",
            on(18, 0, 8, 20, 14),
            on(0, 18, 12, 9),
            on(7, 0, 20, 12, 18),
            release=2 * HOUR,
            due=50 * HOUR,
        ),
        job("J3", on(18, 20, 8, 7, 6), on(0, 7, 8, 0, 20), release=2 * HOUR),
    )
    rates = tuple(Machine(f"M{number}", rate) for number, rate in enumerate([6, 8, 7, 4, 5], 1))
    builder = PlanBuilder(replace(shop, machines=rates))
    encoding = layout_of(builder, [1, 0, 1, 0, 2, 0, 1, 2], [0, 2, 1, 2, 3, 4, 3, 1])

    (plan,) = builder.plans([encoding], into_gaps=True)
    assert (plan.start // HOUR).tolist() == [6, 18, 24, 2, 10, 19, 2, 9]
    assert (plan.end // HOUR).tolist() == [18, 24, 32, 10, 19, 37, 9, 16]
    assert plan.objectives == (37, 25, 0, 75, 18, 444)
    assert builder.plans([encoding])[0].objectives.makespan == 39


@pytest.mark.parametrize("seed", range(120))
def test_the_decoder_agrees_with_a_tick_by_tick_simulation(seed):
    shop, rng = random_shop(seed, jobs=4, machines=2), np.random.default_rng(seed)
    builder, names = PlanBuilder(shop), [machine.name for machine in shop.machines]
    operations, free = builder.arrays.tasks, builder.flat.free
    machines = builder.arrays.modes["machine"][rng.integers(operations["first_mode"], operations["mode_end"])]
    encoding = layout_of(builder, rng.permutation(operations["job"]), machines)

    (plan,) = builder.plans([encoding], into_gaps=True)
    fixed = {
        index: (names[work.machine], work.start, work.end) for index, work in fixed_operations(shop).items()
    }
    simulated = simulate(
        shop, [(free[operation], names[machines[operation]]) for operation in encoding[0]], fixed
    )
    assert simulated == {
        index: (names[on], plan.start[index], plan.end[index]) for index, on in enumerate(plan.machine)
    }
