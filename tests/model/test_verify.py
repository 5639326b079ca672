from dataclasses import replace

import numpy as np
import pytest

from solver import Changeover, Downtime, Progress, verify
from solver.model.checks.verify import InvalidPlanError, require_all_valid
from solver.model.plans.measure import make_plan
from solver.model.shop import HOUR
from tests.shops import job, shop_of

SHOP = shop_of(
    job("A", {"M1": 2}, {"M2": 1}, wait=1, family="red", release=HOUR, due=5 * HOUR, weight=3.0),
    job("B", {"M1": 2, "M2": 2}, family="blue"),
    changeovers=(Changeover("red", "blue", HOUR),),
    downtime=(Downtime(5 * HOUR, 6 * HOUR, "M1"),),
)
# machine, setup start, start, end
GOOD = [(0, 1, 1, 3), (1, 4, 4, 5), (0, 3, 4, 7)]


def plan_with(changes=None, shop=SHOP):
    machine, *hours = np.array([(changes or {}).get(index, row) for index, row in enumerate(GOOD)]).T
    return make_plan(shop, machine, *(column * HOUR for column in hours))


def test_a_sound_plan_passes_with_its_values():
    assert verify(plan_with()) == []
    assert plan_with().objectives == (7, 6, 3, 6, 5, 0)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({0: (1, 1, 1, 3)}, "cannot do it"),
        ({0: (0, 0, 0, 2)}, "before its job is ready"),
        ({1: (1, 3, 3, 4)}, "before its job is ready"),
        ({2: (0, 2, 3, 5)}, "overlaps"),
        ({2: (0, 4, 4, 7)}, "setup time"),
        ({2: (0, 3, 4, 6)}, "run time"),
        ({0: (0, 3, 3, 6), 1: (1, 7, 7, 8), 2: (1, 0, 0, 2)}, "ends later than its work"),
        ({2: (1, -2, -2, 0)}, "before now"),
    ],
)
def test_each_broken_rule_is_named(changes, words):
    assert any(words in fault for fault in verify(plan_with(changes)))


@pytest.mark.parametrize(
    ("pin", "words"),
    [
        (Progress("B", "1", "pinned", "M2"), "fixed machine"),
        (Progress("B", "1", "pinned", "M1", 9 * HOUR), "fixed time"),
    ],
)
def test_a_pin_must_hold(pin, words):
    (fault,) = verify(plan_with(shop=replace(SHOP, progress=(pin,))))
    assert words in fault


def test_planned_work_may_not_hide_behind_overlapping_records():
    records = (
        Progress("B", "1", "done", "M1", 3 * HOUR, 4 * HOUR),
        Progress("C", "1", "done", "M1", 0, 5 * HOUR),
    )
    shop = shop_of(*(job(name, {"M1": 1}) for name in "ABC"), progress=records)
    starts, ends = np.array([[1, 3, 0], [2, 4, 5]]) * HOUR
    assert "overlaps planned work" in verify(make_plan(shop, [0, 0, 0], starts, starts, ends))[0]


def test_one_bad_plan_among_many_is_caught():
    require_all_valid([plan_with()] * 5)
    with pytest.raises(InvalidPlanError, match="Job B, operation 1 overlaps"):
        require_all_valid([plan_with(), plan_with(), plan_with({2: (0, 2, 3, 5)}), plan_with()])


def test_wrong_values_and_shapes_are_caught():
    plan = plan_with()
    assert "makespan" in verify(replace(plan, objectives=plan.objectives._replace(makespan=6)))[0]
    assert "once" in verify(replace(plan, sequence=np.zeros(3, np.int32)))[0]
    assert "each operation" in verify(replace(plan, end=plan.end[:2]))[0]
