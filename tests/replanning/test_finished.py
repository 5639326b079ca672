from dataclasses import replace

from solver.model.shop import HOUR, Changeover, Precedence, Progress
from solver.replanning.finished import clearable_jobs, without_jobs
from solver.replanning.progress import errors_in
from tests.replanning.plans import any_plan
from tests.shops import job, shop_of


def two_done(**fields):
    done = tuple(
        Progress(name, "1", "done", "saw", at * HOUR, (at + 1) * HOUR) for at, name in enumerate("AB")
    )
    jobs = [job(name, {"saw": 1}, family=family) for name, family in zip("ABC", "xyx", strict=True)]
    return shop_of(*jobs, now=2 * HOUR, progress=done, **fields)


def test_only_finished_jobs_can_be_cleared():
    assert clearable_jobs(two_done()) == ["A", "B"]


def test_the_job_that_a_machine_is_set_for_stays():
    shop = two_done(changeovers=(Changeover("y", "x", 3 * HOUR),))
    assert clearable_jobs(shop) == ["A"]
    assert any_plan(without_jobs(shop, ["A"])).objectives.makespan == any_plan(shop).objectives.makespan == 6


def test_a_job_that_still_waits_stays():
    shop = two_done()
    drying = replace(shop, jobs=(job("A", {"saw": 1}, wait=5), *shop.jobs[1:]))
    assert clearable_jobs(drying) == ["B"]


def test_links_to_cleared_jobs_go_with_them():
    shop = two_done(precedence=(Precedence("C", "B"),))
    shop = replace(shop, jobs=(*shop.jobs[:2], replace(shop.jobs[2], after=("A",))))
    cleared = without_jobs(shop, clearable_jobs(shop))
    assert (errors_in(cleared), cleared.precedence, cleared.jobs[0].after) == ([], (), ())


def test_a_shop_is_never_left_empty():
    assert clearable_jobs(without_jobs(two_done(), ["C"])) == ["A"]
