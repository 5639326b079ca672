import random
from dataclasses import replace

import pytest

from solver.model.shop import HOUR, Changeover, Progress
from solver.model.tasks.translation import fixed_operations
from solver.replanning.names import ReplanError
from solver.replanning.pins import pin, unpin
from solver.replanning.progress import errors_in
from solver.replanning.replan import replan_from
from tests.replanning.plans import SEEDS, any_plan, plan_of, random_plan, rows, two_jobs
from tests.shops import job, shop_of


def test_pinning_takes_the_jobs_earlier_operations_along():
    assert rows(pin(two_jobs(), 3)) == {"B1": ("pinned", 2, None), "B2": ("pinned", 6, None)}


def test_unpinning_takes_the_jobs_later_operations_along():
    plan = two_jobs()
    shop = pin(plan, 1, pin(plan, 3))
    assert set(rows(unpin(shop, "B", "1"))) == {"A1", "A2"}
    assert set(rows(unpin(shop, "B", "2"))) == {"A1", "A2", "B1"}


def test_history_can_be_neither_pinned_nor_unpinned():
    shop = replan_from(two_jobs(), 3 * HOUR)
    with pytest.raises(ReplanError, match="is done"):
        pin(two_jobs(), 0, shop)
    with pytest.raises(ReplanError, match="is running"):
        unpin(shop, "A", "2")


def test_a_pin_that_collides_with_another_is_refused():
    plan = two_jobs()
    shop = replace(plan.shop, progress=(Progress("B", "1", "pinned", "saw", HOUR),))
    with pytest.raises(ReplanError, match="overlap"):
        pin(plan, 0, shop)


def test_a_pin_that_relies_on_the_family_before_it_pins_that_too():
    jobs = [job(name, {"oven": 1}, family=name) for name in "ABC"]
    shop = shop_of(*jobs, changeovers=(Changeover("A", "C", 5 * HOUR),))
    plan = plan_of(shop, ("oven", 0, 1), ("oven", 1, 2), ("oven", 2, 3))
    assert set(rows(pin(plan, 2, pin(plan, 0)))) == {"A1", "B1", "C1"}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_pin_holds_in_a_new_plan_and_can_be_removed(seed):
    plan = random_plan(seed)
    operation = random.Random(seed).choice(
        sorted(set(range(len(plan.start))) - set(fixed_operations(plan.shop)))
    )
    shop = pin(plan, operation)
    after = any_plan(shop)
    assert (after.machine[operation], after.start[operation]) == (
        plan.machine[operation],
        plan.start[operation],
    )
    order, step = shop.operations[operation]
    freed = unpin(shop, order.name, step.label)
    assert errors_in(freed) == []
    assert operation not in fixed_operations(freed)
