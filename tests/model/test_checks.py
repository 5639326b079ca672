from dataclasses import replace

import pytest

from solver import Changeover, Downtime, Job, Machine, Progress, Shift, ShopError, solve
from solver.model.checks.shop_checks import check_shop
from solver.model.shop import HOUR, LARGEST_TIME
from tests.shops import MONDAY, WEEKDAYS, job, shop_of

SHOP = shop_of(
    job("A", {"M1": 2}, {"M2": 2}, family="red"),
    job("B", {"M1": 2, "M2": 3}, family="blue", release=HOUR),
    start=MONDAY,
)


def row(name, operation, status, machine, *hours):
    return Progress(name, operation, status, machine, *(hour * HOUR for hour in hours))


def errors(**changes):
    return [problem for problem in check_shop(replace(SHOP, **changes)) if problem.severity == "error"]


@pytest.mark.parametrize(
    ("progress", "rows", "words"),
    [
        ([row("A", "1", "pinned", "M1", 1), row("B", "1", "pinned", "M1", 2)], (1, 2), "overlap"),
        ([row("A", "1", "running", "M1", 0), row("B", "1", "running", "M1", 1)], (1, 2), "overlap"),
        ([row("A", "1", "done", "M1", 0, 5), row("B", "1", "pinned", "M1", 2)], (1, 2), "overlap"),
        ([row("A", "1", "pinned", "M1", 3), row("A", "2", "pinned", "M2", 4)], (1, 2), "is not over until"),
        ([row("A", "2", "pinned", "M2", 4)], (1,), "operation 1 before it is not"),
        ([row("A", "1", "pinned", "M1"), row("A", "2", "done", "M2", 0, 1)], (2,), "before it is not"),
        ([row("B", "1", "pinned", "M1", 0)], (1,), "before the job's release"),
        ([row("C", "1", "pinned", "M1")], (1,), "no job C"),
        ([row("A", "9", "pinned", "M1")], (1,), "no operation 9"),
        ([row("A", "1", "pinned", "M9")], (1,), "no machine M9"),
        ([row("A", "1", "pinned", "M2")], (1,), "no time on M2"),
        ([row("A", "1", "running", "M1")], (1,), "has no start"),
        ([row("A", "1", "done", "M1", 3, 2)], (1,), "ends before it starts"),
        ([row("A", "1", "pinned", "M1"), row("A", "1", "pinned", "M1", 1)], (1, 2), "twice"),
    ],
)
def test_impossible_progress_names_its_rows(progress, rows, words):
    (problem,) = errors(progress=tuple(progress))
    assert (problem.table, problem.rows) == ("progress", rows)
    assert words in problem.message
    assert problem.fix


def test_pins_must_leave_room_for_the_changeover_between_them():
    pins = (row("A", "1", "pinned", "M1", 0), row("B", "1", "pinned", "M1", 3))
    assert not errors(progress=pins, changeovers=(Changeover("red", "blue", HOUR),))
    assert "setup" in errors(progress=pins, changeovers=(Changeover("red", "blue", HOUR + 1),))[0].message


@pytest.mark.parametrize(
    "hours", [{"shifts": (Shift((), 0, 0, "M2"),)}, {"downtime": (Downtime(0, LARGEST_TIME, "M2"),)}]
)
def test_an_operation_is_refused_only_if_none_of_its_machines_ever_works(hours):
    (problem,) = errors(**hours)
    assert (problem.table, problem.rows) == ("operations", (2,))


@pytest.mark.parametrize(
    ("changes", "table"),
    [
        ({"start": None, "shifts": (Shift(WEEKDAYS, 0, HOUR),)}, "shifts"),
        ({"downtime": (Downtime(0, 1, "M9"),)}, "downtime"),
        ({"changeovers": (Changeover("red", "blue", -1),)}, "changeovers"),
        ({"machines": (Machine("M1", float("nan")), Machine("M2"))}, "machines"),
        ({"jobs": (Job("empty", ()),)}, "jobs"),
        ({"jobs": (job("A", {"M1": float("inf")}),)}, "operations"),
        ({"jobs": (job("A", {"M1": 1}, release=0.5),)}, "jobs"),
        ({"jobs": ()}, "operations"),
    ],
)
def test_bad_values_are_refused_before_solving(changes, table):
    with pytest.raises(ShopError) as refusal:
        solve(replace(SHOP, **changes))
    assert [problem.table for problem in refusal.value.problems] == [table]


def test_history_may_disagree_with_the_tables():
    off_shift_slow_and_overlapping = (
        row("A", "1", "done", "M2", 0, 7),
        row("A", "2", "done", "M2", 6, 8),
        row("B", "1", "done", "M1", 0, 1),
    )
    shifts = (Shift(WEEKDAYS, 9 * HOUR, 17 * HOUR),)
    assert not errors(progress=off_shift_slow_and_overlapping, shifts=shifts, now=8 * HOUR)


def test_a_due_date_before_the_release_is_only_a_warning():
    (problem,) = check_shop(shop_of(job("A", {"M1": 1}, release=2 * HOUR, due=HOUR)))
    assert (problem.severity, problem.column) == ("warning", "due")


def test_a_long_cycle_is_told_by_its_first_members_and_a_count():
    jobs = (job(f"J{at}", {"M": 1}, after=(f"J{(at - 1) % 300}",)) for at in range(300))
    (problem,) = check_shop(shop_of(*jobs))
    assert len(problem.rows) == 300 and len(str(problem)) < 320
    assert "6 and 294 more" in problem.place and "operation 1 and 292 more." in problem.message
