from solver.model.shop import HOUR
from solver.replanning.quote import quote_around_frozen
from tests.replanning.plans import two_jobs
from tests.shops import job


def test_a_rush_order_waits_for_frozen_work_and_leaves_no_pin():
    offers = [
        quote_around_frozen(two_jobs(), job("New", {"saw": 1}), hours * HOUR).rearranged for hours in (0, 1)
    ]
    assert [offer.finish for offer in offers] == [HOUR, 3 * HOUR]
    assert offers[1].plan.shop.progress == ()
