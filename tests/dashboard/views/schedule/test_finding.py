import pytest

from dashboard.views.schedule.orders import find_orders
from tests.shops import job, shop_of

ORDERS = {
    "WO-1": ("Customer A", "Shaft"),
    "WO-12": ("Customer B", "Shaft"),
    "WO-13": ("Customer AB", "Nozzle (2)"),
    "WO-24": ("Customer A", "Flange"),
    "WO-25": ("North Works Ltd", "Flange"),
    "WO-26": ("North Workshop", "Cover"),
}
SHOP = shop_of(*(job(name, {"M": 1}, customer=who, part=part) for name, (who, part) in ORDERS.items()))


@pytest.mark.parametrize(
    ("typed", "numbers"),
    [
        ("Customer A", [1, 24]),
        (" customer   a ", [1, 24]),
        ("customer a shaft", [1]),
        ("flan customer a", [24]),
        ("Customer Z", []),
        ("north works", [25]),
        ("north wor", [25, 26]),
        ("wo-1", [1]),
        ("wo-2", [24, 25, 26]),
        ("zz", [13]),
        ("(2", [13]),
    ],
)
def test_a_search_finds_what_was_named_and_nothing_else(typed, numbers):
    assert [SHOP.jobs[found].name for found in find_orders(SHOP, typed)] == [f"WO-{n}" for n in numbers]
