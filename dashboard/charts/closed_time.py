"""When a shop is closed, and on which days it works."""

from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from solver.model.plan import Plan
from solver.model.shop import DAY
from solver.model.tasks.crews import Crew
from solver.model.timing.calendar import ALL_WEEK, Calendar, Span, merge_spans
from solver.model.timing.working_hours import machine_calendars
from solver.reports.times import first_midnight


class Stint(NamedTuple):
    """An operation's setup or its run, and the hours that this keeps."""

    operation: int
    start: int
    end: int
    hours: Calendar


def stints(plan: Plan) -> list[Stint]:
    """Each setup and each run that takes time."""
    shop, found = plan.shop, []
    crews = map(Crew, plan.operator.tolist(), plan.setter.tolist(), plan.tool.tolist())
    places = list(zip(plan.machine.tolist(), crews, strict=True))
    for start, end, hours_of in (
        (plan.setup_start, plan.setup_end, Crew.setup_calendar),
        (plan.start, plan.end, Crew.run_calendar),
    ):
        hours = {(machine, crew): hours_of(crew, shop, machine) for machine, crew in set(places)}
        spans = enumerate(zip(start.tolist(), end.tolist(), strict=True))
        found += [Stint(at, low, high, hours[places[at]]) for at, (low, high) in spans if low < high]
    return found


class OpeningHours:
    """The `shifts` of a plan's shop within a span, overtime included, and the work done outside them.

    Where most work keeps to shifts, a machine that never stops, such as a furnace, does not count among
    the `shifts`, and keeps the shop open only while it has work.
    """

    def __init__(self, plan: Plan, span: Span) -> None:
        self._plan, self._span, self._stints = plan, span, stints(plan)
        calendars = {*machine_calendars(plan.shop), *(stint.hours for stint in self._stints)}
        if 2 * sum(stint.hours.weekly != ALL_WEEK for stint in self._stints) > len(self._stints):
            calendars = {hours for hours in calendars if hours.weekly != ALL_WEEK}
        self._calendars = calendars
        self.shifts = working_time(calendars, span)

    def day_starts(self) -> list[int]:
        """When work begins on each day that has a shift."""
        midnight = first_midnight(self._plan.shop)
        starts: dict[int, int] = {}
        for start, end in self.shifts:
            for day in range((start - midnight) // DAY, (end - 1 - midnight) // DAY + 1):
                starts.setdefault(day, max(start, midnight + day * DAY))
        return list(starts.values())

    def other_work(self) -> Iterator[Span]:
        """All that may be done outside the shifts."""
        now = self._plan.shop.now
        for _, start, end, hours in self._stints:
            if hours not in self._calendars:
                yield from working_time([hours], (start, end))
            if end <= now and end - start < DAY and not hours.work_between(start, end):
                yield start, end  # a record of work done out of hours


def working_time(calendars: Collection[Calendar], span: Span) -> tuple[Span, ...]:
    """Where any of them works."""
    return merge_spans(gap for hours in calendars for gap in gaps(hours.time_off(*span), span))


def gaps(spans: Iterable[Span], within: Span) -> list[Span]:
    """What sorted, separate spans leave free."""
    edges = [within[0], *(min(max(edge, within[0]), within[1]) for span in spans for edge in span), within[1]]
    return [(low, high) for low, high in zip(edges[::2], edges[1::2], strict=True) if low < high]


def longest(spans: Iterable[Span], count: int) -> list[Span]:
    """In order of time."""
    return sorted(sorted(spans, key=lambda span: span[0] - span[1])[:count])
