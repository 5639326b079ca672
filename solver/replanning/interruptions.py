"""What an outage does to the work that is running."""

from dataclasses import replace

from solver.model.bookings import ResourceBook
from solver.model.fixed import Fixed, fixed_operations
from solver.model.lots import sent_lot, transfer_start
from solver.model.places import in_batches, mode_of, option_for
from solver.model.resources import alternatives, can_work
from solver.model.shop import Downtime, Progress, Shop
from solver.replanning.progress import with_progress


def interrupted(before: Shop, after: Shop, stop: Downtime) -> Shop:
    """`after`, which has the stop, with its running work paused, handed over, or held up by its batches."""
    for index, work in fixed_operations(before).items():
        if work.status == "running" and work.end > before.now:
            row = _paused(before, after, work)
            after = with_progress(after, [row])
            if fixed_operations(after)[index].end > work.end and stop.start <= before.now:
                after = with_progress(after, [_handed_over(before, after, index, row, stop)])
            if index in in_batches(after):
                after = with_progress(after, [_fed(before, after, index)])
    return after


def _paused(before: Shop, after: Shop, work: Fixed) -> Progress:
    """A row with an expected end loses the outage's working time. The others pause by themselves."""
    row = before.progress[work.row - 1]
    old, new = (work.crew.run_calendar(shop, work.machine) for shop in (before, after))
    if row.end is None:
        return row
    since = before.now if row.start is None else row.start
    lost = old.work_between(since, row.end) - new.work_between(since, row.end)
    return replace(row, end=new.finish(row.end, lost)) if lost > 0 else row


def _handed_over(before: Shop, after: Shop, index: int, row: Progress, stop: Downtime) -> Progress:
    """If its operator is away, to the one who can finish it first and has no other fixed work then."""
    work, fixed = fixed_operations(before)[index], fixed_operations(after)
    if work.crew.operator != after.resource_index.get(str(stop.machine)):
        return row
    book, since = ResourceBook(after), max(work.start, after.now)
    for other, its in fixed.items():
        book.add(other, its.holds)
    own = option_for(after, index, work.machine, work.crew)
    left = mode_of(before, index, work.machine, work.crew).run_hours.work_between(since, work.end)
    best = fixed[index].end, work.crew.operator
    for option in (way for way in after.operations[index][1].options if way.machine == own.machine):
        operators, setters, tools = alternatives(after, option)
        for crew in (work.crew._replace(operator=who) for who in operators if who >= 0):
            if crew.setter in setters and crew.tool in tools and can_work(after, work.machine, crew):
                rest = round(left * option.time / own.time) if own.time else left
                end = crew.run_calendar(after, work.machine).finish(since, rest)
                if end < best[0] and not book.in_the_way(index, [(crew.operator, since, end)]):
                    best = end, crew.operator
    if best[1] == work.crew.operator:
        return row
    return replace(row, start=work.start, end=best[0], operator=after.resources[best[1]].name)


def _fed(before: Shop, after: Shop, index: int) -> Progress:
    """A run cannot end before it has had the batches of a step that is now held up."""
    sender, work = (fixed_operations(after)[each] for each in (index - 1, index))
    row, hours = after.progress[work.row - 1], work.crew.run_calendar(after, work.machine)
    if sender.end <= fixed_operations(before)[index - 1].end or not hours.week_work:
        return row
    sending = sender.crew.run_calendar(after, sender.machine)
    lot = sent_lot(after, index - 1, sending, sender.start, sender.end, sender.wait)
    run = mode_of(after, index, work.machine, work.crew).run
    end = hours.finish(transfer_start(after, index, lot, hours, run), run)
    return replace(row, start=work.start, end=end) if end > work.end else row
