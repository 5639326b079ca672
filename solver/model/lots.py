"""How long a lot runs, and when its transfer batches let the next operation start."""

import math
from typing import NamedTuple

import numpy as np

from solver.model.caching import per_shop
from solver.model.calendar import Calendar
from solver.model.shop import Option, Shop

FLOAT_NOISE = 1e-4  # seconds


@per_shop
def pieces_done(shop: Shop) -> tuple[float, ...]:
    """For each operation, the pieces that need no more work. A progress row's figure comes first."""
    done = [operation.quantity_done for _, operation in shop.operations]
    for row in shop.progress:
        if row.quantity_done is not None:
            done[shop.operation_index[row.job, row.operation]] = row.quantity_done
    return tuple(min(pieces, job.quantity) for pieces, (job, _) in zip(done, shop.operations, strict=True))


def run_time(shop: Shop, operation: int, option: Option, *, whole_lot: bool = False) -> int:
    """Seconds for the pieces that remain, at the machine's efficiency."""
    pieces = shop.operations[operation][0].quantity - (0 if whole_lot else pieces_done(shop)[operation])
    return int(option.time * pieces / shop.machines[shop.machine_index[option.machine]].efficiency + 0.5)


@per_shop
def overlapping(shop: Shop) -> frozenset[int]:
    """The operations whose lot reaches them in more than one batch."""
    firsts = set(shop.first_operation)
    return frozenset(
        index + 1
        for index, (job, operation) in enumerate(shop.operations)
        if operation.transfer and operation.transfer < job.quantity and index + 1 not in firsts
    )


class SentLot(NamedTuple):
    """A run that sends batches on: its calendar, its end, the working seconds of its pieces, and its wait."""

    calendar: Calendar
    end: int
    work: int
    wait: int


def sent_lot(shop: Shop, operation: int, calendar: Calendar, start: int, end: int, wait: int) -> SentLot:
    """The pieces that remain are made at an even pace over the run, from now if some are done already."""
    since = (
        min(max(start, shop.now), end)
        if pieces_done(shop)[operation] and operation in _begun(shop)
        else start
    )
    return SentLot(calendar, end, calendar.work_between(since, end), wait)


@per_shop
def _begun(shop: Shop) -> set[int]:
    return {shop.operation_index[row.job, row.operation] for row in shop.progress if row.status != "pinned"}


def transfer_start(shop: Shop, operation: int, sender: SentLot, calendar: Calendar, run: int) -> int:
    """The earliest start at which a run of an `overlapping` operation reaches no batch too soon."""
    hours, end, work, wait = sender
    if not work:
        return calendar.next_working(end + wait)
    job, previous = shop.operations[operation - 1]
    size, made, taken = previous.transfer or job.quantity, *pieces_done(shop)[operation - 1 : operation + 1]
    firsts = np.arange(math.ceil(job.quantity / size - 1e-9)) * size
    lasts = np.minimum(firsts + size, job.quantity)
    # A batch that is made already counts as leaving when the rest of the run begins.
    before_end = np.minimum((job.quantity - lasts) / max(job.quantity - made, 1e-9), 1) * work
    whole = np.floor(before_end + FLOAT_NOISE).astype(np.int64)
    leaves = np.where(whole > 0, hours.reaches_at(hours.worked(end) - whole), end)
    leaves = np.where(whole < work, leaves, hours.begin(end, work))
    arrived = calendar.worked(leaves + wait)
    arrived = arrived - (before_end - whole) * (arrived - calendar.worked(leaves + wait - 1))
    reached = np.maximum(firsts - taken, 0) / max(job.quantity - taken, 1e-9) * run
    least = math.ceil((arrived - reached).max() - FLOAT_NOISE)
    return int(calendar.resumes_at(least))
