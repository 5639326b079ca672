"""The clock on the wall, against a shop's own `now`."""

from datetime import datetime

from dashboard.samples import is_sample
from solver.model.shop import HOUR, Shop
from solver.model.timing.working_hours import machine_calendars

STALE_AFTER = 2 * HOUR  # of working time


def wall_time() -> datetime:
    return datetime.now().replace(second=0, microsecond=0)


def seconds_at(moment: datetime, shop: Shop) -> int | None:
    """The moment as a point in the shop's time, if it has dates."""
    return round((moment - shop.start).total_seconds()) if shop.start else None


def overdue_now(shop: Shop, moment: datetime | None = None) -> int | None:
    """What `now` should be, if machines have been at work for hours since. A sample's date is invented."""
    clock = seconds_at(moment or wall_time(), shop)
    if clock is None or clock - shop.now < STALE_AFTER:
        return None
    worked = max(hours.work_between(shop.now, clock) for hours in set(machine_calendars(shop)))
    return clock if worked >= STALE_AFTER and not is_sample(shop) else None
