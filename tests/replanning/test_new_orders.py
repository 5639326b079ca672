from dataclasses import replace

import pytest

from solver.model.shop import Routing
from solver.replanning.names import ReplanError
from solver.replanning.new_orders import known_parts, part_model, rush_job
from tests.shops import job, shop_of

WHOLE = job("A", {"saw": 1}, {"mill": 2}, part="Gear", family="Steel", customer="Customer A")
SHOP = shop_of(
    WHOLE, job("Rework", {"mill": 2}, part="Gear"), routings=(Routing("Pin", WHOLE.operations[:1]),)
)


def test_a_part_is_made_by_its_routing_or_else_like_its_fullest_job():
    orders = [rush_job(SHOP, part_model(SHOP, part), "New", 5) for part in known_parts(SHOP)]
    assert [(order.part, order.family, order.customer, len(order.operations)) for order in orders] == [
        ("Gear", "Steel", "", 2),
        ("Pin", "", "", 1),
    ]


def test_a_new_order_has_made_nothing_and_waits_for_nothing():
    begun = replace(WHOLE, operations=(replace(WHOLE.operations[0], quantity_done=1, earliest=99),))
    assert rush_job(SHOP, begun, "New", 5).operations == WHOLE.operations[:1]


def test_an_unknown_part_is_refused():
    with pytest.raises(ReplanError, match="no routing"):
        part_model(SHOP, "Nut")
