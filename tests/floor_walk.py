"""Follows a plan a quarter of an hour at a time, as the floor would. It shares nothing with the solver."""

from collections import Counter
from datetime import timedelta

from tests.shops import QUARTER


def is_there(shop, tick, name, parent):
    """`parent` is None for a machine, and its group for a resource."""
    if any(stop.machine in (name, parent) and stop.start <= tick < stop.end for stop in shop.downtime):
        return False
    shifts = [shift for shift in shop.shifts if shift.machine == name]
    if all(shift.dates for shift in shifts):
        shifts += [shift for shift in shop.shifts if shift.machine == parent]
    if all(shift.dates for shift in shifts):
        return True
    moment = shop.start + timedelta(seconds=tick)
    second = moment.hour * 3600 + moment.minute * 60

    def begins_on(shift, day):
        return shift.dates[0] <= day <= shift.dates[1] if shift.dates else day.weekday() in shift.days

    today, yesterday = moment.date(), moment.date() - timedelta(days=1)
    return any(
        begins_on(shift, today) and shift.start <= second < shift.end
        if shift.start < shift.end
        else (begins_on(shift, today) and second >= shift.start)
        or (begins_on(shift, yesterday) and second < shift.end)
        for shift in shifts
    )


def breaches(plan):
    """What goes wrong with the work that is still to do, as a set of words."""
    shop, found, held = plan.shop, set(), Counter()
    rows = {shop.operation_index[row.job, row.operation]: row for row in shop.progress}
    history = {index for index, row in rows.items() if row.status != "pinned"}
    piece_starts, piece_ends, planned_holds = {}, {}, set()
    for index, (job, operation) in enumerate(shop.operations):
        machine, option = shop.machines[plan.machine[index]], _option(plan, index)
        operator, setter, tool = (
            None if who[index] < 0 else shop.resources[who[index]]
            for who in (plan.operator, plan.setter, plan.tool)
        )
        setup_start, setup_end, start, end = (
            int(times[index]) for times in (plan.setup_start, plan.setup_end, plan.start, plan.end)
        )
        setup_start = start if index in history else setup_start

        def working(low, high, *crew, machine=machine):
            return [
                tick
                for tick in range(low, high, QUARTER)
                if is_there(shop, tick, machine.name, None)
                and all(is_there(shop, tick, who.name, who.group) for who in crew if who)
            ]

        spans = [
            (machine, setup_start, end),
            (tool, setup_start, end),
            (setter, setup_start, setup_end),
            (operator, start if setter else setup_start, end),
        ]
        holds = [
            (who, tick)
            for who, low, high in spans
            if who
            for tick in range(max(low, shop.now), high, QUARTER)
        ]
        held.update(holds)
        counted = rows[index].quantity_done if index in rows else None
        made = int(min(operation.quantity_done if counted is None else counted, job.quantity))
        pace, ticks = round(option.time / machine.efficiency / QUARTER), working(start, end, operator, tool)
        if index in history and counted is not None:
            ticks = [tick for tick in ticks if tick >= shop.now]
        if index not in history:
            planned_holds.update(holds)
            if len(ticks) != pace * (job.quantity - made):
                found.add("run time")
            if len(
                working(setup_start, setup_end, setter or operator, tool)
            ) * QUARTER != option.setup + _changeover(plan, index):
                found.add("setup time")
            if start < (operation.earliest or start) or any(
                start < _done(plan, other) for other in _linked(shop, index)
            ):
                found.add("too early")
        if index in history and counted is not None:  # a run that is starved makes its pieces last
            ticks = ticks[max(len(ticks) - pace * int(job.quantity - made), 0) :]
        if index not in history or counted is not None:
            pieces = (
                range(made, int(job.quantity)) if pace and len(ticks) == pace * (job.quantity - made) else ()
            )
            piece_starts[index] = {piece: ticks[(piece - made) * pace] for piece in pieces}
            piece_ends[index] = {piece: ticks[(piece - made + 1) * pace - 1] + QUARTER for piece in pieces}
    if any(held[who, tick] > getattr(who, "count", 1) for who, tick in planned_holds):
        found.add("held twice")
    running = {index for index, row in rows.items() if row.status == "running"}
    for index in running - set(shop.first_operation):
        if index - 1 in running and plan.end[index] < _done(plan, index - 1) > shop.now:
            found.add("ends before its pieces come")
    for index, (job, _) in enumerate(shop.operations):
        if index not in piece_starts or index in shop.first_operation or index - 1 not in piece_ends:
            continue
        if index in history and not shop.operations[index - 1][1].transfer:
            continue
        size, wait = (
            int(shop.operations[index - 1][1].transfer or job.quantity),
            _option(plan, index - 1).wait,
        )
        for piece, reached in piece_starts[index].items():
            last_of_batch = min((piece // size + 1) * size, int(job.quantity)) - 1
            if (
                last_of_batch in piece_ends[index - 1]
                and reached < piece_ends[index - 1][last_of_batch] + wait
            ):
                found.add("part not there")
    return found


def _option(plan, index):
    shop, operator = plan.shop, plan.operator[index]
    there = [
        way
        for way in shop.operations[index][1].options
        if way.machine == shop.machines[plan.machine[index]].name
    ]
    return next(
        (way for way in there if operator >= 0 and shop.resources[operator].name in way.operator), there[0]
    )


def _done(plan, index):
    return plan.end[index] + _option(plan, index).wait


def _changeover(plan, index):
    shop = plan.shop
    line = [other for other in plan.sequence.tolist() if plan.machine[other] == plan.machine[index]]
    if line[0] == index:
        return 0
    families = (shop.operations[each][0].family for each in (line[line.index(index) - 1], index))
    return shop.changeover_time(shop.machines[plan.machine[index]].name, *families)


def _linked(shop, index):
    job, operation = shop.operations[index]
    rules = [(other, "", "") for other in job.after]
    rules += [
        (rule.after_job, rule.after_operation, rule.operation)
        for rule in shop.precedence
        if rule.job == job.name
    ]
    return [
        shop.operation_index[other, step or shop.jobs[shop.job_index[other]].operations[-1].label]
        for other, step, own in rules
        if (own or job.operations[0].label) == operation.label
    ]
