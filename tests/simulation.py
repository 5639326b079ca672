"""A slow, literal reading of the rules, a quarter of an hour at a time. It shares nothing with the solver."""

from datetime import timedelta
from functools import cache

from tests.shops import QUARTER


def is_working(shop, machine, tick):
    if any(stop.machine in (None, machine) and stop.start <= tick < stop.end for stop in shop.downtime):
        return False
    shifts = [shift for shift in shop.shifts if shift.machine == machine]
    shifts = shifts or [shift for shift in shop.shifts if shift.machine is None]
    if not shifts:
        return True
    moment = shop.start + timedelta(seconds=tick)
    day, second = moment.weekday(), moment.hour * 3600 + moment.minute * 60
    return any(
        day in shift.days and shift.start <= second < shift.end
        if shift.start < shift.end
        else (day in shift.days and second >= shift.start)
        or ((day - 1) % 7 in shift.days and second < shift.end)
        for shift in shifts
    )


def simulate(shop, placements, booked):
    """Start each (operation index, machine name) in turn at the first tick where it disturbs nothing.

    `booked` maps the operations that are fixed to (machine name, start, end); all are returned that way.
    """
    booked = dict(booked)

    @cache
    def works(machine, tick):
        return is_working(shop, machine, tick)

    def work_between(machine, start, end):
        return sum(QUARTER for tick in range(start, end, QUARTER) if works(machine, tick))

    def setup(index, machine, before):
        job, operation = shop.operations[index]
        change = (
            0
            if before is None
            else shop.changeover_time(machine, shop.operations[before][0].family, job.family)
        )
        return operation.option_on(machine).setup + change

    def end_if_it_fits(index, machine, start, run):
        end = start
        while work_between(machine, start, end) < run:
            end += QUARTER
        line = sorted(
            (other for other in booked if booked[other][0] == machine), key=lambda other: booked[other][:0:-1]
        )
        earlier = [other for other in line if booked[other][2] <= start]
        later = line[len(earlier) :]
        free_at = max(shop.now, booked[earlier[-1]][2]) if earlier else shop.now
        if work_between(machine, free_at, start) < setup(index, machine, earlier[-1] if earlier else None):
            return None
        if not later:
            return end
        next_start = min(booked[other][1] for other in later)
        needed = max(run, 1) + setup(later[0], machine, index)
        return end if work_between(machine, start, next_start) >= needed else None

    for index, machine in placements:
        job, operation = shop.operations[index]
        start = max(shop.now, job.release)
        for earlier in range(index - job.operations.index(operation), index):
            on, _, end = booked[earlier]
            start = max(start, end + shop.operations[earlier][1].option_on(on).wait)
        run = job.run_time(operation.option_on(machine))
        while not works(machine, start) or (end := end_if_it_fits(index, machine, start, run)) is None:
            start += QUARTER
        booked[index] = machine, start, end
    return booked
