"""The calendars of a shop's machines and resources, and of a machine with those that it needs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime, time
from functools import reduce

from solver.model.caching import per_shop
from solver.model.calendar import ALL_WEEK, Calendar, Span, common_hours, merge_spans
from solver.model.shop import DAY, WEEK, Shift, Shop


@per_shop
def machine_calendars(shop: Shop) -> tuple[Calendar, ...]:
    """One calendar for each of `shop.machines`. Those with the same hours share one object."""
    shifts, stops = _rows_by_owner(shop)
    calendars = []
    for machine in shop.machines:
        own = shifts[machine.name]
        has_own_week = any(shift.dates is None for shift in own)
        calendars.append(
            _calendar(shop, own if has_own_week else own + shifts[None], stops[machine.name] + stops[None])
        )
    return tuple(calendars)


@per_shop
def resource_calendars(shop: Shop) -> tuple[Calendar, ...]:
    """One for each of `shop.resources`. Its own weekly shifts replace its group's, as with machines."""
    shifts, stops = _rows_by_owner(shop)
    calendars = []
    for resource in shop.resources:
        own, group = shifts[resource.name], resource.group if resource.group != resource.name else ""
        has_own_week = any(shift.dates is None for shift in own)
        calendars.append(
            _calendar(shop, own if has_own_week else own + shifts[group], stops[resource.name] + stops[group])
        )
    return tuple(calendars)


def joint_calendar(shop: Shop, machine: int, *resources: int) -> Calendar:
    """When the machine and these resources all work. -1 stands for no resource."""
    own = machine_calendars(shop)[machine]
    if not shop.resources:
        return own
    needed = (resource_calendars(shop)[resource] for resource in resources if resource >= 0)
    hours = (own, *(calendar for calendar in needed if not calendar.is_continuous))
    known = _joint_calendars(shop)
    if hours not in known:
        known[hours] = _shared(shop, reduce(common_hours, hours))
    return known[hours]


@per_shop
def _joint_calendars(shop: Shop) -> dict[tuple[Calendar, ...], Calendar]:
    return {}


@per_shop
def _distinct_calendars(shop: Shop) -> dict[tuple[tuple[Span, ...], ...], Calendar]:
    return {}


def _shared(shop: Shop, calendar: Calendar) -> Calendar:
    return _distinct_calendars(shop).setdefault(
        (calendar.weekly, calendar.downtime, calendar.overtime), calendar
    )


def _rows_by_owner(shop: Shop) -> tuple[dict[str | None, list[Shift]], dict[str | None, list[Span]]]:
    shifts: dict[str | None, list[Shift]] = defaultdict(list)
    stops: dict[str | None, list[Span]] = defaultdict(list)
    for shift in shop.shifts:
        shifts[shift.machine].append(shift)
    for stop in shop.downtime:
        stops[stop.machine].append((stop.start, stop.end))
    return shifts, stops


def _calendar(shop: Shop, shifts: Sequence[Shift], stops: Sequence[Span]) -> Calendar:
    weekly = [shift for shift in shifts if shift.dates is None]
    week = merge_spans(_weekly_spans(weekly, shop)) if weekly else ALL_WEEK
    hours = (week, merge_spans(stops), merge_spans(_dated_spans(shifts, shop)))
    return _distinct_calendars(shop).get(hours) or _shared(shop, Calendar(*hours))


def _length(shift: Shift) -> int:
    return (shift.end - shift.start) % DAY or DAY


def _weekly_spans(shifts: Sequence[Shift], shop: Shop) -> Iterator[Span]:
    zero = shop.start
    since_monday = zero.weekday() * DAY + zero.hour * 3600 + zero.minute * 60 + zero.second if zero else 0
    for shift in shifts:
        for day in shift.days:
            opens = (day * DAY + shift.start - since_monday) % WEEK
            yield opens, min(opens + _length(shift), WEEK)
            yield 0, opens + _length(shift) - WEEK


def _dated_spans(shifts: Sequence[Shift], shop: Shop) -> Iterator[Span]:
    for shift in shifts:
        if shift.dates and shop.start:
            first, last = shift.dates
            opens = round((datetime.combine(first, time()) - shop.start).total_seconds()) + shift.start
            for day in range((last - first).days + 1):
                yield opens + day * DAY, opens + day * DAY + _length(shift)
