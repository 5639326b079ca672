"""The operations that progress fixes in time, with their missing times and resources filled in."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from solver.model.bookings import Hold, ResourceBook
from solver.model.caching import per_shop
from solver.model.lots import pieces_done, run_time
from solver.model.resources import NOBODY, Crew, can_work, crews
from solver.model.shop import ROLES, Option, Progress, Shop, Status


class Fixed(NamedTuple):
    """An operation that is fixed in time.

    `row` is the place in `shop.progress`, from 1. `run`, `setup` and `wait` are the tables' figures. A pin
    with a crew books it from `setup_start` to `setup_end`, which allows a changeover of `most_changeover`.
    """

    status: Status
    machine: int
    start: int
    end: int
    row: int
    run: int
    setup: int
    wait: int
    crew: Crew
    setup_start: int
    setup_end: int
    most_changeover: int = 0

    @property
    def is_history(self) -> bool:
        """History is a record, so it may disagree with the tables. A pin may not."""
        return self.status != "pinned"

    @property
    def holds(self) -> list[Hold]:
        """When it takes its resources."""
        return self.crew.holds(self.setup_start, self.setup_end, self.start, self.end)


@per_shop
def fixed_operations(shop: Shop) -> dict[int, Fixed]:
    """By operation index, in ascending order. The shop's names must have passed `check_shop`."""
    rows = {
        shop.operation_index[row.job, row.operation]: number for number, row in enumerate(shop.progress, 1)
    }
    fixed: dict[int, Fixed] = {}
    book, pins = ResourceBook(shop), []
    for index, number in sorted(rows.items()):
        row, (job, operation) = shop.progress[number - 1], shop.operations[index]
        if row.status != "pinned":
            before = None if operation.label == job.operations[0].label else fixed.get(index - 1)
            ways = _ways(shop, index, number, before.end if before else min(job.release, shop.now))
            fixed[index] = _book(book, index, ways)
        elif row.start is not None:
            pins.append((row.start, any(option.time for option in operation.options), number, index))
    for start, _, number, index in sorted(pins):
        ways = (
            each
            for way in _ways(shop, index, number, start)
            for each in _setups(shop, fixed, book, index, way)
        )
        fixed[index] = _book(book, index, ways)
    for *_, index in pins if shop.resources and shop.changeovers else ():
        roomy = (
            way for way in _longer_setups(shop, index, fixed[index]) if not book.in_the_way(index, way.holds)
        )
        fixed[index] = _book(book, index, iter([next(roomy, fixed[index])]))
    return dict(sorted(fixed.items()))


@per_shop
def fixed_by_machine(shop: Shop) -> dict[int, list[int]]:
    """Each machine's fixed operations in the order that they end, since history may overlap; ties by row."""
    fixed = fixed_operations(shop)
    queues: dict[int, list[int]] = defaultdict(list)
    for index in sorted(fixed, key=lambda index: (fixed[index].end, fixed[index].start, fixed[index].row)):
        queues[fixed[index].machine].append(index)
    return dict(queues)


@per_shop
def open_options(shop: Shop) -> tuple[tuple[Option, ...], ...]:
    """The options left to each operation: those whose machine and crew work, and that keep its pin."""
    rows = {shop.operation_index[row.job, row.operation]: row for row in shop.progress}
    known: dict[tuple[object, ...], bool] = {}

    def is_open(option: Option, row: Progress | None) -> bool:
        key = (option.machine, option.operator, option.setter, option.tool, row)
        if key not in known:
            machine = shop.machine_index[option.machine]
            known[key] = any(can_work(shop, machine, crew) for crew in allowed_crews(shop, option, row))
        return known[key]

    return tuple(
        tuple(option for option in operation.options if is_open(option, rows.get(index)))
        for index, (_, operation) in enumerate(shop.operations)
    )


def allowed_crews(shop: Shop, option: Option, row: Progress | None) -> Iterator[Crew]:
    """The option's crews that agree with the operation's progress row, if it has one."""
    if row is None or row.machine == option.machine:
        named = named_crew(shop, row) if row else NOBODY
        for crew in crews(shop, option):
            if all(wanted in (-1, who) for wanted, who in zip(named, crew, strict=True)):
                yield crew


def named_crew(shop: Shop, row: Progress) -> Crew:
    """The resources that a progress row names."""
    return Crew._make(shop.resource_index.get(getattr(row, role), -1) for role in ROLES)


def _book(book: ResourceBook, index: int, ways: Iterator[Fixed]) -> Fixed:
    """The first way for which the resources are free or, for the checks to report, the very first."""
    first = next(ways)
    if first.crew == NOBODY:
        return first
    is_free = not book.in_the_way(index, first.holds)
    chosen = first if is_free else next((way for way in ways if not book.in_the_way(index, way.holds)), first)
    book.remove(index, chosen.crew)
    book.add(index, chosen.holds)
    return chosen


def _ways(shop: Shop, index: int, number: int, ready: int) -> Iterator[Fixed]:
    """The row with each crew that could serve it; those who are there at its start come first."""
    row, operation = shop.progress[number - 1], shop.operations[index][1]
    machine = shop.machine_index[row.machine]
    ways = [(option, crew) for option in operation.options for crew in allowed_crews(shop, option, row)]

    # Done work with no times is put at `ready`. Its wait counts only if that is a real time in the past.
    is_long_over = row.status == "done" and row.start is None and row.end is None and not 0 < ready < shop.now

    def delay(way: tuple[Option, Crew]) -> int:
        hours, start = way[1].run_calendar(shop, machine), shop.now if row.start is None else row.start
        return hours.next_working(start) if hours.week_work else 0

    ways = [way for way in ways if can_work(shop, machine, way[1])] or ways
    if option := None if ways else operation.option_on(row.machine):
        ways = [(option, named_crew(shop, row))]
    for option, crew in sorted(ways, key=delay) if len(ways) > 1 else ways:
        run = run_time(shop, index, option, whole_lot=row.status != "pinned")
        start, end = _span(shop, index, row, crew, (run, run_time(shop, index, option)), ready)
        wait = 0 if is_long_over else option.wait
        yield Fixed(row.status, machine, start, end, number, run, option.setup, wait, crew, start, start)
    if not ways:  # the tables have no time for this machine, so the record is the only figure there is
        crew, wait = (
            named_crew(shop, row),
            0 if is_long_over else min(other.wait for other in operation.options),
        )
        start, end = _span(shop, index, row, crew, (0, 0), ready)
        yield Fixed(row.status, machine, start, end, number, end - start, 0, wait, crew, start, start)


def _span(
    shop: Shop, index: int, row: Progress, crew: Crew, runs: tuple[int, int], ready: int
) -> tuple[int, int]:
    calendar, now = crew.run_calendar(shop, shop.machine_index[row.machine]), shop.now
    run, rest = runs if calendar.week_work else (0, 0)
    is_counted = row.quantity_done is not None or pieces_done(shop)[index] > 0
    if row.status == "running" and row.end is None and is_counted:
        start = now if row.start is None else row.start
        return start, calendar.finish(max(start, now), rest)
    if row.start is None:
        return (ready, ready) if row.end is None else (calendar.begin(row.end, run), row.end)
    if row.end is not None and row.status != "pinned":
        return row.start, row.end
    end = calendar.finish(row.start, run)
    return row.start, min(end, now) if row.status == "done" and row.start <= now and now else end


def _setups(
    shop: Shop, fixed: dict[int, Fixed], book: ResourceBook, index: int, pin: Fixed
) -> Iterator[Fixed]:
    """The pin with its setup just before the run and, with a setter, before each of their other jobs."""
    row, calendar = shop.progress[pin.row - 1], pin.crew.setup_calendar(shop, pin.machine)
    if pin.crew == NOBODY or not calendar.week_work:
        yield pin
        return
    earlier = [
        (w.end, w.start, w.row, i)
        for i, w in fixed.items()
        if w.machine == pin.machine and w.end <= pin.start
    ]
    free_at, *_, before = max(earlier, default=(shop.now, 0, 0, -1))
    families = shop.operations[before][0].family, shop.operations[index][0].family
    changeover = shop.changeover_time(row.machine, *families) if earlier else 0
    end = row.setup_end if row.setup_end is not None and pin.crew.setter >= 0 else pin.start
    if row.setup_start is not None:
        changeover = max(changeover, calendar.work_between(row.setup_start, end) - pin.setup)
    yield _with_setup(shop, pin, end, changeover)
    for taken in sorted(book.taken[pin.crew.setter], reverse=True):
        sooner = _with_setup(shop, pin, taken.start, changeover)
        if taken.start < end and sooner.setup_start >= max(free_at, shop.now):
            yield sooner


def _longer_setups(shop: Shop, index: int, pin: Fixed) -> Iterator[Fixed]:
    """The pin with room for as long a changeover as may come, so that any job can still go before it."""
    row, family = shop.progress[pin.row - 1], shop.operations[index][0].family
    if (
        pin.crew != NOBODY
        and row.setup_start is None
        and pin.crew.setup_calendar(shop, pin.machine).week_work
    ):
        times = {shop.changeover_time(row.machine, job.family, family) for job in shop.jobs}
        longer = sorted((time for time in times if time > pin.most_changeover), reverse=True)
        yield from (_with_setup(shop, pin, pin.setup_end, time) for time in longer)


def _with_setup(shop: Shop, pin: Fixed, end: int, changeover: int) -> Fixed:
    calendar, work = pin.crew.setup_calendar(shop, pin.machine), pin.setup + changeover
    if not work:
        return pin
    start = calendar.begin(end, work)
    end = calendar.finish(start, work) if pin.crew.setter >= 0 else pin.start
    return pin._replace(setup_start=start, setup_end=end, most_changeover=changeover)
