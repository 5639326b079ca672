"""A machine's own shifts replace the common ones. Finds those that were more likely meant as overtime."""

import math
from collections.abc import Container, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.model.shop import DAY, HOUR, WEEK, Shift
from solver.model.timing.calendar import merge_spans
from solver.tables.questions import FIXED_CHOICES, Question
from solver.tables.report import Report
from solver.tables.shop.places import Place

_QUESTION = Question(
    "own_shifts",
    "A machine has only a few hours of its own. Are they on top of the common shifts?",
    FIXED_CHOICES["own_shifts"],
    ("Yes, add them to the common week", "No, it works only those"),
)


class ShortWeek(NamedTuple):
    """A machine with few hours a week: its `own`, the `common` ones, and the two `joined`."""

    machine: str
    own: float
    common: float
    joined: float


def short_weeks(shifts: Sequence[Shift], machines: Container[str]) -> list[ShortWeek]:
    shifts = [
        shift for shift in shifts if not shift.dates and (not shift.machine or shift.machine in machines)
    ]
    common = [shift for shift in shifts if shift.machine is None]
    usual, weeks = _hours(common), []
    for machine in dict.fromkeys(shift.machine for shift in shifts if shift.machine is not None):
        own = [shift for shift in shifts if shift.machine == machine]
        week = ShortWeek(machine, _hours(own), usual, _hours(own + common))
        is_apart = math.isclose(week.joined, week.own + usual)
        shares_no_day = _days(own).isdisjoint(_days(common))
        # Half days within the common hours are a part-time machine, which is nothing odd.
        is_short = week.own <= usual / (2 if week.joined > usual else 4)
        if week.own and usual and (is_short or shares_no_day or (is_apart and week.own < usual * 0.75)):
            weeks.append(week)
    return weeks


def common_week_for(machine: str, shifts: Iterable[Shift]) -> list[Shift]:
    return [replace(shift, machine=machine) for shift in shifts if shift.machine is None and not shift.dates]


def check_own_shifts(
    shifts: tuple[Shift, ...], origins: list[Place], machines: Container[str], report: Report
) -> tuple[Shift, ...]:
    """The shifts, with the common week added where the planner asked for that. `origins` grows with them."""
    answer, added = report.answers.get("own_shifts"), []
    for week in short_weeks(shifts, machines):
        table, row, _ = next(
            at for shift, at in zip(shifts, origins, strict=False) if shift.machine == week.machine
        )
        if answer == "add" and week.joined > week.common:
            added += (more := common_week_for(week.machine, shifts))
            origins += [Place(table, row)] * len(more)
            report.note(f"{table.label}: {week.machine} works its own shifts on top of the common ones.")
        elif answer != "replace":
            message = (
                f"{week.machine} works only {week.own:.4g} h a week: its own rows replace the common "
                f"{week.common:.4g} h."
            )
            fix = "If they are extra hours, give it the common rows too, or give their date."
            question = _QUESTION if week.joined > week.common else None
            report.add(table.problem(row, "machine", message, fix, "warning"), question)
    return (*shifts, *added)


def _days(shifts: list[Shift]) -> set[int]:
    return {day for shift in shifts for day in shift.days}


def _hours(shifts: list[Shift]) -> float:
    """In one week. The week before may run into it."""
    spans = [
        (opens, opens + ((shift.end - shift.start) % DAY or DAY))
        for shift in shifts
        for day in shift.days
        for opens in (day * DAY + shift.start - WEEK, day * DAY + shift.start)
    ]
    return sum(max(0, min(end, WEEK) - max(start, 0)) for start, end in merge_spans(spans)) / HOUR
