"""Work that is running or pinned: when it ends, who serves it, and what the verifier refuses."""

import random
from dataclasses import replace
from itertools import permutations, product

import numpy as np
import pytest

from solver import Downtime, Progress, Resource, Shift, solve, verify
from solver.model.checks import verify as verifier
from solver.model.checks.shop_checks import check_shop
from solver.model.plans.measure import in_shop
from solver.model.shop import HOUR
from solver.model.tasks.translation import fixed_operations
from tests.replanning.plans import needing
from tests.shops import MONDAY, WEEKDAYS, job, shop_of

MINUTE = 60


def best(shop):
    return solve(shop, generations=0, threads=1).best


def warnings(shop):
    problems = check_shop(shop)
    assert all(problem.severity == "warning" for problem in problems)
    return " ".join(map(str, problems))


def in_batches(one, size):
    return replace(one, operations=(replace(one.operations[0], transfer=size), *one.operations[1:]))


def running(name, machine, made, operation="1", **fields):
    return Progress(name, operation, "running", machine, quantity_done=made, **fields)


def faults_if_trusted(plan, monkeypatch, **changes):
    """What the verifier finds in a changed plan, had the translation fixed the running work that way."""
    wrong = in_shop(replace(plan, **{name: np.array(values) for name, values in changes.items()}), plan.shop)
    demands = verifier._demands(plan.shop)._replace(start=wrong.start, end=wrong.end)
    monkeypatch.setattr(verifier, "_demands", lambda _: demands)
    return " ".join(verify(wrong))


def clips(transfer=5, **trim):
    lot = in_batches(
        job("Clip", {"Press": 4 / 60}, {"Trim": 1 / 60}, quantity=50, due=100 * MINUTE), transfer
    )
    rows = running("Clip", "Press", 20), running("Clip", "Trim", 10, "2", **trim)
    return shop_of(lot, progress=rows, time_unit="min")


@pytest.mark.parametrize(("transfer", "end"), [(5, 125), (None, 121)])
def test_a_running_step_cannot_end_before_its_last_pieces_have_come(transfer, end):
    plan = best(clips(transfer))
    assert (plan.end // MINUTE).tolist() == [120, end]
    assert plan.objectives.total_tardiness == end - 100


@pytest.mark.parametrize("end", [40, 122])
def test_the_verifier_refuses_a_running_step_that_ends_too_soon(end, monkeypatch):
    faults = faults_if_trusted(best(clips()), monkeypatch, end=[120 * MINUTE, end * MINUTE])
    assert "ends before it can have had all of its pieces" in faults


def test_an_expected_end_stays_unless_it_is_impossible():
    assert best(clips(end=122 * MINUTE)).end[1] == 122 * MINUTE
    assert best(clips(end=40 * MINUTE)).end[1] == 125 * MINUTE
    assert "cannot end at 40 min" in warnings(clips(end=40 * MINUTE))


def test_a_starved_step_with_a_quick_expected_end_sends_its_batches_no_sooner_than_now():
    lot = job("A", {"a": 0.1}, {"b": 1}, {"c": 0.5}, quantity=10)
    lot = replace(lot, operations=tuple(replace(step, transfer=1) for step in lot.operations))
    rows = running("A", "a", 5, start=0), running("A", "b", 1, "2", start=0, end=12 * HOUR)
    assert best(shop_of(lot, now=10 * HOUR, progress=rows)).start[2] >= 10 * HOUR


def test_a_pin_that_takes_batches_on_a_machine_that_never_works_is_refused_in_words():
    rows = running("A", "a", 0), Progress("A", "2", "pinned", "b", 9 * HOUR)
    lot = in_batches(job("A", {"a": 1}, {"b": 1}, quantity=4), 1)
    problems = check_shop(shop_of(lot, start=MONDAY, shifts=(Shift((), 0, 0, "b"),), progress=rows))
    assert "pinned on b, which never works" in str(problems[0])


def test_a_running_assembly_ends_no_sooner_than_its_running_component():
    jobs = job("Bike", {"Bench": 1}, after=("Wheel",)), job("Wheel", {"Lathe": 5})
    assert (
        best(shop_of(*jobs, progress=(running("Bike", "Bench", 0), running("Wheel", "Lathe", 0)))).end[0]
        == 5 * HOUR
    )


def test_a_huge_lot_that_is_handed_on_piece_by_piece_takes_no_time_to_work_out():
    lot = job("A", {"a": 0.001}, {"b": 0.0005}, quantity=1_000_000)
    rows = running("A", "a", 600_000), running("A", "b", 500_000, "2")
    assert fixed_operations(shop_of(lot, progress=rows))[1].end == 400 * HOUR + 2


@pytest.mark.parametrize("start", [0, None])
def test_a_count_of_none_done_means_that_no_batch_is_made_yet(start, monkeypatch):
    lot = in_batches(job("A", {"M1": 1}, {"M2": 2}, quantity=10), 5)
    plan = best(shop_of(lot, now=8 * HOUR, progress=(running("A", "M1", 0, start=start),)))
    assert plan.start[1] == 13 * HOUR
    sooner = {name: getattr(plan, name) - [0, 4 * HOUR] for name in ("setup_start", "start", "end")}
    assert "starts before its job is ready" in faults_if_trusted(plan, monkeypatch, **sooner)


def ann_and_bob(order=(0, 1, 2)):
    needs = [("A", 10, ("Ann", "Bob")), ("B", 10, ("Ann",)), ("C", 4, ("Bob",))]
    jobs = [
        needing(job(name, {name.lower(): 1}, quantity=pieces), operator=who) for name, pieces, who in needs
    ]
    rows = running("A", "a", 2), running("B", "b", 2)
    return shop_of(
        *(jobs[each] for each in order), progress=rows, resources=(Resource("Ann"), Resource("Bob"))
    )


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_running_work_gets_free_crews_whatever_the_order_of_the_rows(order):
    plan, places = best(ann_and_bob(order)), np.argsort(order)
    assert plan.operator[places].tolist() == [1, 0, 1]
    assert plan.start[places[2]] == 8 * HOUR
    assert not warnings(plan.shop)


def test_the_verifier_refuses_one_person_on_two_running_jobs_while_another_could_serve(monkeypatch):
    assert "though another is free" in faults_if_trusted(best(ann_and_bob()), monkeypatch, operator=[0, 0, 1])


def test_one_person_who_must_be_on_two_running_jobs_is_a_warning():
    shop = ann_and_bob()
    shop = replace(shop, progress=(replace(shop.progress[0], operator="Ann"), shop.progress[1]))
    assert "Ann cannot serve job A, operation 1 and job B" in warnings(shop)
    assert best(shop).operator.tolist() == [0, 0, 1]


@pytest.mark.parametrize("seed", range(60))
def test_pins_and_running_work_are_served_whenever_they_can_be(seed):
    rng, people = random.Random(seed), ["Ann", "Bob", "Cas", "Dee", "Eli"]
    lists = [tuple(rng.sample(people, rng.randint(1, 3))) for _ in range(rng.randint(2, 5))]
    jobs = [needing(job(f"J{n}", {f"M{n}": 9}), operator=who) for n, who in enumerate(lists)]
    rows = [
        rng.choice(
            [running(f"J{n}", f"M{n}", 0), Progress(f"J{n}", "1", "pinned", f"M{n}", rng.randrange(5) * HOUR)]
        )
        for n in range(len(jobs))
    ]
    shop = shop_of(*jobs, progress=tuple(rows), resources=tuple(map(Resource, people)))
    is_possible = any(len(set(choice)) == len(choice) for choice in product(*lists))
    assert (check_shop(shop) == []) == is_possible


def test_one_pin_can_move_two_others_to_another_operator():
    needs = [("A", 2, 0, ("Ann", "Bob")), ("B", 2, 2, ("Ann", "Bob")), ("C", 4, 1, ("Ann",))]
    jobs = [needing(job(name, {name.lower(): hours}), operator=who) for name, hours, _, who in needs]
    pins = tuple(Progress(name, "1", "pinned", name.lower(), start * HOUR) for name, _, start, _ in needs)
    plan = best(shop_of(*jobs, progress=pins, resources=(Resource("Ann"), Resource("Bob"))))
    assert plan.operator.tolist() == [1, 1, 0]


def test_a_pin_in_time_off_gets_a_warning_with_its_real_start():
    pin = Progress("A", "1", "pinned", "M1", 5 * HOUR)
    shop = shop_of(job("A", {"M1": 2}), progress=(pin,), downtime=(Downtime(4 * HOUR, 10 * HOUR, "M1"),))
    assert "pinned at 5 h, when M1 is not working. It cannot really start until 10 h" in warnings(shop)
    assert not warnings(replace(shop, progress=(replace(pin, start=3 * HOUR),)))


def test_work_that_runs_on_an_unlisted_machine_takes_the_time_of_a_listed_one():
    jobs = job("A", {"M1": 1}, quantity=10), job("B", {"M2": 1}, quantity=10)
    shop = shop_of(*jobs, now=4 * HOUR, progress=(running("A", "M2", 3, start=0),))
    assert "no time on M2" in warnings(shop)
    assert (best(shop).end // HOUR).tolist() == [11, 21]


def crowded(shifts):
    groups = {"operator": "O", "setter": "S", "tool": "T"}
    resources = tuple(Resource(f"{group}{n}", group=group) for group in groups.values() for n in range(200))
    work = needing(job("A", {"M": 1}, setup=1), **{role: (group,) for role, group in groups.items()})
    own = (
        Shift(WEEKDAYS, 5 * HOUR + n % 200 * MINUTE, 15 * HOUR, each.name) for n, each in enumerate(resources)
    )
    return shop_of(work, start=MONDAY, resources=resources, shifts=tuple(own) if shifts else ())


def test_too_many_unlike_crews_are_refused_with_the_limit():
    (problem,) = check_shop(crowded(shifts=True))
    assert "8,000,000 ways" in problem.message and "the limit is 20,000" in problem.message


def test_many_like_resources_are_one_choice_even_for_a_pin():
    shop = replace(crowded(shifts=False), progress=(Progress("A", "1", "pinned", "M", HOUR),))
    assert best(shop).objectives.makespan == 2
