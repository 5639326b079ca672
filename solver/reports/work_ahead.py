"""How much of each operation is still to be worked."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.measure import Measures, Seconds
from solver.model.places import booking_in
from solver.model.plan import Plan


class WorkAhead(NamedTuple):
    """For each operation, the working seconds from now on, and whether it is not yet over."""

    setup: Seconds
    run: Seconds
    is_open: NDArray[np.bool_]


def work_ahead(plan: Plan, measures: Measures) -> WorkAhead:
    """Work that is under way counts from now."""
    shop, now = plan.shop, plan.shop.now
    is_open = (plan.end > now) | (plan.start >= now)
    setup, run = measures.setup * is_open, measures.run * is_open
    for index in np.flatnonzero(is_open & (plan.setup_start < now)).tolist():
        place = booking_in(plan, index)
        setting, running = (
            place.crew.setup_calendar(shop, place.machine),
            place.crew.run_calendar(shop, place.machine),
        )
        setup[index] = setting.work_between(now, max(place.setup_end, now))
        run[index] = running.work_between(max(place.start, now), place.end)
    return WorkAhead(setup, run, is_open)
