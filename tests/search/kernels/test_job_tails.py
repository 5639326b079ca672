"""The annealer for classic job shops judges moves by tails alone, so they must be right."""

import random
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from solver import solve, verify
from solver.model.checks.shop_checks import check_shop
from solver.model.shop import HOUR, Precedence
from solver.model.tasks.translation import translate
from solver.search.kernels.compiling import kernel
from solver.search.kernels.moves.critical_path import trace_schedule
from solver.search.kernels.moves.job_tails import DONE, DUE, estimate_shift, retrace_tails
from solver.search.kernels.moves.path_annealing import PathAnnealingState, suits_path_annealing
from solver.search.kernels.moves.scalarisation import WEIGHT, zero_scalarisation
from solver.search.kernels.random_stream import new_stream
from solver.search.kernels.schedule.encoding import load_encoding
from solver.search.kernels.schedule.records import FLOW, MAKESPAN, TARDINESS
from solver.search.plan_builder import PlanBuilder
from tests.shops import job, shop_of


def classic_shop(seed, jobs, machines=4, links=0, shortest=1):
    """Jobs may come back to a machine, and have setups, waits and release dates."""
    rng, made = random.Random(seed), []
    for number in range(jobs):
        steps = [{f"M{rng.randrange(machines)}": rng.randint(shortest, 9)} for _ in range(rng.randint(1, 5))]
        release = rng.randrange(10) * HOUR
        due = rng.choice([None, *[release + rng.randrange(50) * HOUR] * 4])
        times = {"setup": rng.randrange(3), "wait": rng.choice([0, 0, 4]), "release": release, "due": due}
        made.append(job(f"J{number}", *steps, weight=rng.choice([1.0, 2.5]), **times))
    shop = shop_of(*made)
    for _ in range(links):
        (one, step), (other, earlier) = rng.choices(shop.operations, k=2)
        rule = Precedence(one.name, other.name, step.label, earlier.label)
        linked = replace(shop, precedence=(*shop.precedence, rule))
        shop = shop if any(problem.severity == "error" for problem in check_shop(linked)) else linked
    return shop


@kernel
def estimate_swap(arrays, schedule, annealing, first, last):
    trace_schedule(arrays, schedule, annealing.paths)
    retrace_tails(arrays, annealing.paths.nodes, schedule.order, annealing.job_tails, len(schedule.order) - 1)
    return estimate_shift(annealing.paths.nodes, annealing.job_tails, first, last, True, True, True)


@pytest.mark.parametrize("seed", range(20))
def test_a_swaps_estimate_is_a_lower_bound_and_often_exact(seed):
    builder = PlanBuilder(classic_shop(seed, jobs=[6, 16, 21, 40][seed % 4], links=6 * (seed % 3)))
    arrays, schedule, rng = builder.arrays, builder.schedule, np.random.default_rng(seed)
    size, jobs, scalarisation = len(arrays.tasks), arrays.jobs, zero_scalarisation()
    scalarisation[WEIGHT, [FLOW, TARDINESS]] = 1, 2
    annealing, exact = PathAnnealingState.for_shop(arrays, new_stream(rng)), 0
    annealing.aim(arrays, scalarisation, 0.0)
    annealing.job_tails.times[DUE, : len(jobs)] = annealing.targets["due"]

    def load(order):
        values = load_encoding(arrays, schedule, np.array([order, np.arange(size)], np.int32))
        return np.array(values), schedule.steps["done"][jobs["last"]]

    for _ in range(15):
        order = builder.workable(rng.permutation(size))
        for place, (first, last) in enumerate(pairwise(order.tolist())):
            swapped = np.array([*order[:place], last, first, *order[place + 2 :]])
            is_one_machine = arrays.modes["machine"][first] == arrays.modes["machine"][last]
            if is_one_machine and (builder.workable(swapped) == swapped).all():
                (after, done_after), (before, done) = load(swapped), load(order)
                annealing.job_tails.times[DONE, : len(jobs)] = done
                change, makespan = estimate_swap(arrays, schedule, annealing, first, last)
                truth = scalarisation[WEIGHT] @ (after - before)
                assert change <= truth + 0.1
                assert makespan <= after[MAKESPAN]
                if (done_after > done).all() or (change == 0 and makespan == before[MAKESPAN]):
                    assert (change, makespan) == (pytest.approx(truth, abs=0.1), after[MAKESPAN])
                exact += abs(change - truth) < 0.1 < abs(truth)
    assert exact


@pytest.mark.parametrize("seed", range(24))
def test_a_classic_shops_plans_are_valid(seed, short_generations):
    shop = classic_shop(seed, jobs=2 + seed, links=seed % 4 * 3, shortest=seed % 2)
    options = [{}, {"objectives": ["total_tardiness"]}, {"objectives": ["mean_flow_time"]}][seed % 3]
    assert suits_path_annealing(translate(shop).rules, PlanBuilder(shop).arrays)
    assert not any(map(verify, solve(shop, generations=8, threads=2, max_plans=5, **options).plans))


@pytest.mark.parametrize("seed", range(4))
def test_one_machine_gets_its_least_weighted_tardiness(seed):
    rng, count = random.Random(seed), 12
    jobs = [(rng.randint(1, 20), rng.randint(5, 80), rng.randint(1, 5)) for _ in range(count)]
    least = [0]  # for each set of jobs, if they go first
    for chosen in range(1, 2**count):
        members = [number for number in range(count) if chosen >> number & 1]
        end = sum(jobs[number][0] for number in members)
        least.append(min(least[chosen ^ 1 << n] + jobs[n][2] * max(end - jobs[n][1], 0) for n in members))
    shop = shop_of(
        *(job(f"J{n}", {"M": run}, due=due * HOUR, weight=w) for n, (run, due, w) in enumerate(jobs))
    )
    found = solve(shop, objectives=["total_tardiness"], generations=1, threads=1).best
    assert found.objectives.total_tardiness == least[-1]


def test_times_beyond_32_bits_go_to_the_other_annealer():
    shop = shop_of(*(job(name, {"M": 20_000}, {"N": 30_000}, due=0) for name in "ABC"))
    assert not suits_path_annealing(translate(shop).rules, PlanBuilder(shop).arrays)
    assert (
        solve(shop, objectives=["total_tardiness"], generations=1).best.objectives.total_tardiness == 240_000
    )
