"""People, tools, links, batches and overtime, in both algorithms."""

from dataclasses import replace

import numpy as np
import pytest

from solver import Machine, Progress, Shift, assess_risk, solve, verify
from solver.model.checks.shop_checks import check_shop
from solver.model.plans.bookings import with_pins
from solver.model.plans.measure import in_shop
from solver.model.shop import HOUR, Precedence, Resource
from solver.search.carry_over import carry_over
from tests.crewed_shops import busy_shop, crewed_shop
from tests.floor_walk import breaches
from tests.shops import MONDAY, QUARTER, WEEKDAYS, job, shop_of

EVERY_DAY = tuple(range(7))
both = pytest.mark.parametrize("algorithm", ["hybrid", "nsga2"])
pytestmark = pytest.mark.usefixtures("short_generations")


def needing(one, **needs):
    steps = (
        replace(step, options=tuple(replace(way, **needs) for way in step.options)) for step in one.operations
    )
    return replace(one, operations=tuple(steps))


def in_batches(one, size):
    return replace(one, operations=(replace(one.operations[0], transfer=size), *one.operations[1:]))


def fastest(shop, algorithm="hybrid"):
    return solve(shop, algorithm=algorithm, generations=3, threads=1, objectives=["makespan"]).best


@both
def test_one_setter_sets_two_machines_in_turn(algorithm):
    jobs = (needing(job(name, {name.lower(): 2}, setup=1), setter=("Sam",)) for name in "AB")
    plan = fastest(shop_of(*jobs, resources=(Resource("Sam", rate=40),)), algorithm)
    assert (plan.objectives.makespan, plan.objectives.cost, plan.objectives.total_workload) == (4, 80, 6)


@both
def test_a_setter_can_be_done_before_the_part_arrives(algorithm):
    jobs = (
        needing(job(name, {name.lower(): 2}, setup=1, release=5 * HOUR), setter=("Sam",)) for name in "AB"
    )
    plan = fastest(shop_of(*jobs, resources=(Resource("Sam"),)), algorithm)
    assert (plan.start // HOUR).tolist() == [5, 5]
    assert sorted(plan.setup_end // HOUR) == [4, 5]


@both
def test_work_goes_where_the_operator_is(algorithm):
    hours = (("Olga", 14, 22), ("M1", 6, 14), ("M2", 14, 22))
    shifts = tuple(Shift(EVERY_DAY, start * HOUR, end * HOUR, name) for name, start, end in hours)
    work = needing(job("A", {"M1": 1, "M2": 2}), operator=("Olga",))
    plan = fastest(shop_of(work, start=MONDAY, shifts=shifts, resources=(Resource("Olga"),)), algorithm)
    assert (plan.machine[0], plan.operator[0], plan.objectives.makespan) == (1, 0, 16)


@pytest.mark.parametrize(("count", "makespan"), [(1, 6), (2, 4), (3, 2)])
def test_a_count_says_how_many_operations_a_resource_serves_at_once(count, makespan):
    jobs = (needing(job(name, {name.lower(): 2}), tool=("Jig",)) for name in "ABC")
    assert fastest(shop_of(*jobs, resources=(Resource("Jig", count),))).objectives.makespan == makespan


@both
def test_an_assembly_waits_for_its_parts(algorithm):
    shop = shop_of(job("C", {"c": 2}, after=("A", "B")), job("A", {"a": 3}), job("B", {"b": 5}))
    assert fastest(shop, algorithm).objectives.makespan == 7


def test_precedence_can_name_operations():
    rule = Precedence("B", "A", operation="2", after_operation="1")
    shop = shop_of(job("A", {"a": 3}, {"a": 9}), job("B", {"b": 1}, {"b": 1}), precedence=(rule,))
    assert (fastest(shop).start // HOUR).tolist() == [0, 3, 0, 3]


@both
@pytest.mark.parametrize(("first", "start", "end"), [(1, 5, 105), (2, 105, 205)])
def test_a_lot_moves_on_in_batches(algorithm, first, start, end):
    plan = fastest(
        shop_of(in_batches(job("A", {"a": first / 60}, {"b": 1 / 60}, quantity=100), 5)), algorithm
    )
    assert (plan.start[1], plan.end[1]) == (start * 60, end * 60)


def test_the_next_run_is_not_starved_by_the_senders_night():
    shifts = (Shift(WEEKDAYS, 0, 8 * HOUR, "a"),)
    lot = in_batches(job("A", {"a": 0.01}, {"b": 0.01}, quantity=1000), 1)
    # Piece 801 is made at 24.01, and is 8 h into the second run.
    assert fastest(shop_of(lot, start=MONDAY, shifts=shifts)).start[1] == round(16.01 * HOUR)


def test_efficiency_stretches_the_run_and_not_the_setup():
    shop = replace(shop_of(job("A", {"a": 4}, setup=1)), machines=(Machine("a", efficiency=0.8),))
    assert fastest(shop).objectives.makespan == 6


def test_a_running_operation_makes_its_other_pieces_from_now():
    running = Progress("A", "1", "running", "a", 0, quantity_done=14)
    assert (
        fastest(shop_of(job("A", {"a": 1}, quantity=34), now=20 * HOUR, progress=(running,))).end[0]
        == 40 * HOUR
    )


def test_overtime_comes_on_top_of_the_week_and_is_paid_once():
    saturday = MONDAY.replace(day=9).date()
    shifts = (
        Shift(WEEKDAYS, 8 * HOUR, 16 * HOUR),
        Shift((), 8 * HOUR, 12 * HOUR, "a", (saturday, saturday), 300),
    )
    values = fastest(shop_of(job("A", {"a": 43}), start=MONDAY, shifts=shifts)).objectives
    assert (values.makespan, values.cost) == (5 * 24 + 11, 300)


@both
@pytest.mark.parametrize("seed", range(120))
def test_plans_survive_a_walk_through_the_floor_and_keep_above_the_bounds(algorithm, seed):
    shop = crewed_shop(seed, jobs=3 + seed % 4, machines=1 + seed % 3)
    result = solve(shop, algorithm=algorithm, generations=2, seed=seed, threads=1, max_plans=0)
    assert breaches(result.best) == set()
    values = np.array([plan.objectives for plan in result.plans])
    assert (values >= np.array(result.bounds) - 1e-6).all()
    assert (values[:, None] <= values[None, :]).all(axis=2).sum() == len(values)


@pytest.mark.parametrize("seed", range(150))
def test_running_work_with_batches_and_crews_survives_a_walk_through_the_floor(seed):
    plan = solve(busy_shop(seed), generations=1, seed=seed, threads=1).best
    assert breaches(plan) == set()
    assert assess_risk(plan, variation=0, runs=1).expected_late == plan.late_jobs


@pytest.mark.parametrize("seed", range(40))
def test_the_verifier_refuses_whatever_fails_on_the_floor(seed):
    shop, rng = crewed_shop(seed, jobs=4, machines=2), np.random.default_rng(seed)
    plan = solve(shop, generations=0, threads=1).best
    for _ in range(6):
        shift = (
            (np.arange(len(plan.start)) == rng.integers(len(plan.start)))
            * rng.choice([-4, -1, 1, 4])
            * QUARTER
        )
        times = {name: getattr(plan, name) + shift for name in ("setup_start", "setup_end", "start", "end")}
        shifted = in_shop(replace(plan, **times), shop)
        assert verify(shifted) or not breaches(shifted)


@pytest.mark.parametrize("seed", range(60))
def test_a_plan_can_be_pinned_whole_and_carried_to_any_shop(seed):
    plan = solve(crewed_shop(seed), generations=1, threads=1).best
    begun = {(row.job, row.operation) for row in plan.shop.progress if row.status != "pinned"}
    pinned = with_pins(
        plan.shop, plan, [index for key, index in plan.shop.operation_index.items() if key not in begun]
    )
    assert [problem for problem in check_shop(pinned) if problem.severity == "error"] == []
    assert solve(pinned).best.objectives == plan.objectives
    # Like units can be chained in more than one way, which now and then costs a little time.
    assert carry_over(plan, plan.shop).objectives == pytest.approx(plan.objectives, rel=0.02)
    assert breaches(carry_over(plan, crewed_shop(seed + 1))) == set()
