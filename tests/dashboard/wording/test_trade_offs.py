from dataclasses import replace

import numpy as np

from dashboard.wording.text import measure_name
from dashboard.wording.trade_offs import describe_difference, describe_plan, describe_priorities
from solver import Machine
from solver.decision.ranking import Ranking
from solver.decision.scoring import Scale, as_rows, weight_vector
from tests.shops import MONDAY, job, shop_of

SHOP = replace(shop_of(job("A", {"m": 1}, due=9), start=MONDAY), machines=(Machine("m", 50),))
VALUES = as_rows([[100, 9, 0, 9, 9, 8000, 0, 0], [76, 9, 5, 9, 9, 6100, 2, 0], [101, 8, 0, 9, 9, 8000, 0, 0]])
SCALE = Scale("shop", np.zeros(10), np.array([100, 10, 50, 10, 10, 1000, 1, 1, np.inf, np.inf]))
RANKING = Ranking(VALUES, SCALE, weight_vector({"total_tardiness": 2, "cost": 1}))


def test_a_trade_off_is_told_in_orders_money_and_days():
    assert describe_difference(RANKING, 1, 0, SHOP) == "2 more orders late, 1,900 cheaper, ends a day sooner"
    assert describe_plan(VALUES[0], SHOP).startswith("no order late, costs 8,000, ends ")


def test_a_plan_that_only_loses_on_the_main_measures_says_what_it_gains():
    assert describe_difference(RANKING, 2, 0, SHOP) == "ends 1 h later, orders take 1 h less"


def test_priorities_are_told_as_a_price():
    assert describe_priorities(RANKING, SHOP) == "You would pay about 40 to save an hour of lateness."


def test_tardiness_says_when_it_is_weighted():
    heavy = replace(SHOP, jobs=(replace(SHOP.jobs[0], weight=2),))
    assert [measure_name("total_tardiness", shop) for shop in (SHOP, heavy)] == [
        "Total tardiness",
        "Weighted tardiness",
    ]


def test_if_times_vary_the_lateness_told_is_the_expected_one():
    values = VALUES.copy()
    values[:, 8] = [3.5, 2.0, 3.51]
    ranking = Ranking(
        values, replace(SCALE, yardstick=np.append(SCALE.yardstick[:8], [2, 50])), RANKING.weights
    )
    assert (
        describe_difference(ranking, 1, 0, SHOP)
        == "1.5 fewer orders expected late, 1,900 cheaper, ends a day sooner"
    )
    assert "late," not in describe_difference(ranking, 2, 0, SHOP)
    assert describe_plan(values[1], SHOP, expected=True).startswith("2.0 orders expected late (2 on paper)")
    assert describe_priorities(ranking, SHOP).startswith(
        "You would pay about 1,000 to have one order fewer late"
    )
