import random

import pytest

from solver.model.checks.verify import verify
from solver.model.plans.measure import measure
from solver.model.shop import HOUR, Changeover
from solver.replanning.names import ReplanError
from solver.replanning.new_orders import rush_job
from solver.replanning.quote import accept, quote
from tests.replanning.plans import SEEDS, any_plan, plan_of, random_plan, two_jobs
from tests.shops import job, shop_of


def test_a_quote_gives_both_finishes_and_who_would_be_late():
    plan = two_jobs()
    answer = quote(plan, rush_job(plan.shop, "B", "Rush", 2))
    assert (answer.untouched.finish / HOUR, answer.untouched.moved, answer.untouched.newly_late) == (
        15,
        0,
        (),
    )
    assert answer.rearranged.finish == 10 * HOUR
    assert answer.rearranged.newly_late == ("A",)
    assert [(change.job, change.verdict) for change in answer.rearranged.late_changes][1] == ("B", "later")


@pytest.mark.parametrize(("changeover", "finish"), [(3, 1), (4, 6)])
def test_a_gap_must_also_hold_the_changeover_of_the_next_job(changeover, finish):
    shop = shop_of(
        job("A", {"oven": 1}, family="red", release=4 * HOUR),
        changeovers=(Changeover("blue", "red", changeover * HOUR),),
    )
    answer = quote(plan_of(shop, ("oven", 4, 5)), job("Rush", {"oven": 1}, family="blue"))
    assert answer.untouched.finish == finish * HOUR


def test_the_order_copies_the_routing_and_the_material_cost_per_piece():
    shop = shop_of(job("A", {"saw": 1}, quantity=4.0, material_cost=100.0, family="red", due=HOUR), now=HOUR)
    order = rush_job(shop, "A", " Rush ", 10)
    assert order == job("Rush", {"saw": 1}, quantity=10, material_cost=250, family="red", release=HOUR)


@pytest.mark.parametrize(
    ("name", "quantity", "message"),
    [("a", 1, "already has a job"), (" ", 1, "a name"), ("R", 0, "more than 0"), ("R", 1e9, "100 years")],
)
def test_a_bad_order_is_refused(name, quantity, message):
    with pytest.raises(ReplanError, match=message):
        rush_job(two_jobs().shop, "A", name, quantity)


def test_an_accepted_order_is_due_when_promised_and_a_held_one_keeps_the_promise():
    plan = two_jobs()
    offer = quote(plan, rush_job(plan.shop, "B", "Rush", 2)).rearranged
    assert accept(offer, hold=False).shop.progress == ()
    shop = accept(offer, hold=True).shop
    assert shop.jobs[-1].due == measure(any_plan(shop)).completion[-1] == 10 * HOUR


@pytest.mark.parametrize("seed", SEEDS)
def test_both_offers_are_verified_plans_that_finish_when_they_say(seed):
    rng, plan = random.Random(seed), random_plan(seed)
    answer = quote(plan, rush_job(plan.shop, rng.choice(plan.shop.jobs).name, "Rush", rng.randint(1, 3)))
    assert answer.rearranged.finish <= answer.untouched.finish
    for offer in (answer.untouched, answer.rearranged):
        assert verify(offer.plan) == verify(accept(offer, hold=True)) == []
        assert measure(offer.plan).completion[-1] == offer.finish
    for column in ("machine", "start", "end"):
        assert (
            getattr(answer.untouched.plan, column)[: len(plan.start)].tolist()
            == getattr(plan, column).tolist()
        )
