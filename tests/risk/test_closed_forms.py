"""The replay against what can be worked out on paper."""

import math
from dataclasses import replace
from statistics import NormalDist

import pytest

from solver import Progress, Resource, Schedule, Shift, assess_risk
from solver.model.shop import HOUR
from solver.search.carry_over import carry_over
from solver.search.replayer import Replayer
from tests.shops import MONDAY, WEEKDAYS, job, shop_of

RUNS = 40_000
SIGMA = math.sqrt(math.log(1 + 0.2**2))
LOG_FACTOR = NormalDist(-(SIGMA**2) / 2, SIGMA)


def within(hours, mean):
    return LOG_FACTOR.cdf(math.log(hours / mean))


def quantile(share, mean):
    return mean * math.exp(LOG_FACTOR.inv_cdf(share))


def in_order(*jobs, **fields):
    """The jobs one after another, each as early as it can be."""
    return carry_over(Schedule(()), shop_of(*jobs, **fields))


def last_job(plan):
    return assess_risk(plan, runs=RUNS).jobs[-1]


def test_one_operation_is_lognormal_while_its_setup_and_wait_stay():
    risk = last_job(in_order(job("A", {"M": 10}, setup=2, wait=3, due=16 * HOUR)))
    assert risk.planned == 15 * HOUR
    assert risk.p50 / HOUR - 5 == pytest.approx(quantile(0.5, 10), rel=0.005)
    assert risk.p90 / HOUR - 5 == pytest.approx(quantile(0.9, 10), rel=0.005)
    assert risk.on_time_chance == pytest.approx(within(11, 10), abs=0.01)


def test_a_chain_adds_up_its_means_and_its_variances():
    plan = in_order(job("A", {"M1": 3}, {"M2": 4}, {"M1": 12}))
    hours = Replayer(plan).sample(0.5, RUNS, 0).completions / HOUR
    assert hours.mean() == pytest.approx(19, rel=0.005)
    assert hours.std() == pytest.approx(0.5 * 13, rel=0.03)


def test_an_assembly_waits_for_the_later_of_two_parts():
    parts = job("A", {"M1": 10}), job("B", {"M2": 10})
    risk = last_job(in_order(*parts, job("C", {"M3": 0}, after=("A", "B"), due=11 * HOUR)))
    assert risk.on_time_chance == pytest.approx(within(11, 10) ** 2, abs=0.01)
    assert risk.p90 / HOUR == pytest.approx(quantile(math.sqrt(0.9), 10), rel=0.005)


def test_a_run_that_overruns_its_shift_loses_the_night():
    days = (Shift(WEEKDAYS, 8 * HOUR, 16 * HOUR),)
    risk = last_job(in_order(job("A", {"M": 7.5}, due=24 * HOUR), start=MONDAY, shifts=days))
    assert risk.on_time_chance == pytest.approx(within(8, 7.5), abs=0.01)
    assert risk.p90 / HOUR == pytest.approx(32 + quantile(0.9, 7.5) - 8, abs=0.05)


def test_done_work_stays_and_only_the_rest_of_running_work_varies():
    progress = (Progress("A", "1", "done", "M1", 0, 9 * HOUR), Progress("B", "1", "running", "M2", 0))
    plan = in_order(job("A", {"M1": 4}), job("B", {"M2": 30}), progress=progress, now=20 * HOUR)
    done, running = assess_risk(plan, runs=RUNS).jobs
    assert done.p50 == done.p90 == 9 * HOUR
    assert running.p90 / HOUR - 20 == pytest.approx(quantile(0.9, 10), rel=0.005)


def test_a_pin_never_starts_early_but_slips_with_the_work_before_it():
    pin = Progress("B", "1", "pinned", "M", 11 * HOUR)
    plan = in_order(job("A", {"M": 10}), job("B", {"M": 0}, due=11 * HOUR), progress=(pin,))
    risk = last_job(plan)
    assert risk.p50 == 11 * HOUR
    assert risk.on_time_chance == pytest.approx(within(11, 10), abs=0.01)


def test_the_expected_late_orders_add_up_the_chances_of_those_with_a_due_date():
    jobs = job("A", {"M1": 10}, due=10 * HOUR), job("B", {"M2": 10}, due=9 * HOUR), job("C", {"M3": 1})
    risk = assess_risk(in_order(*jobs, job("D", {"M4": 1}, due=9 * HOUR)), runs=RUNS)
    assert risk.expected_late == pytest.approx(2 - within(10, 10) - within(9, 10), abs=0.015)
    assert [each.job for each in risk.at_risk] == ["B", "A"]
    assert risk.jobs[2].on_time_chance is None


def test_the_cause_is_the_machine_whose_queue_holds_the_order_up():
    plan = in_order(job("A", {"Mill": 20}), job("B", {"Saw": 3}, {"Mill": 1}, {"Paint": 2}, due=24 * HOUR))
    assert last_job(plan).cause == "Mill"


def needing_ann(made):
    (step,) = made.operations
    return replace(made, operations=(replace(step, options=(replace(step.options[0], operator=("Ann",)),)),))


def test_the_cause_is_a_person_for_whom_the_order_waits():
    jobs = map(needing_ann, (job("A", {"M1": 10}), job("B", {"M2": 1}, due=12 * HOUR)))
    assert last_job(in_order(*jobs, resources=(Resource("Ann"),))).cause == "Ann"


def test_work_takes_whichever_unit_of_a_pool_is_free_first():
    jobs = map(needing_ann, (job("A", {"M1": 10}), job("B", {"M2": 10}), job("C", {"M3": 1})))
    replayer = Replayer(in_order(*jobs, resources=(Resource("Ann", 2),)))
    assert replayer.completions([2, 0.5, 1])[2] == replayer.completions([0.5, 2, 1])[2] == 6 * HOUR
