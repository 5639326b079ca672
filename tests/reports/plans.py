"""Plans written out by hand."""

from datetime import timedelta

import numpy as np

from solver.decision.ranking import Ranking
from solver.decision.scoring import Scale, weight_vector
from solver.model.checks.verify import require_valid
from solver.model.plans.measure import make_plan, value_rows
from solver.model.shop import HOUR, Shift
from tests.shops import MONDAY, WEEKDAYS, job, shop_of


def plan_of(shop, *rows, sequence=None):
    """Each row is (machine, setup start, start, end), in hours."""
    machines = np.array([shop.machine_index[row[0]] for row in rows])
    times = np.rint(np.array([row[1:] for row in rows]) * HOUR).astype(np.int64)
    return require_valid(make_plan(shop, machines, *times.T, sequence=sequence))


def weekend_plan(name="Gear"):
    """From Friday 08:00, on one shift: the lathe works into Monday, and then the mill."""
    shop = shop_of(
        job(name, {"Lathe": 9}, {"Mill": 1}, setup=1),
        start=MONDAY + timedelta(days=4, hours=8),
        shifts=(Shift(WEEKDAYS, 8 * HOUR, 16 * HOUR),),
    )
    return plan_of(shop, ("Lathe", 0, 1, 74), ("Mill", 74, 75, 76))


def ranking_of(plans):
    values = value_rows(plans)
    return Ranking(values, Scale.over(values), weight_vector({"makespan": 1}))
