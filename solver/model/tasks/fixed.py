"""The tasks that the progress table fixes in time, with the times and resources that it leaves blank."""

from collections.abc import Iterator
from dataclasses import replace

from solver.model.shop import Option, Shop, pieces_done, progress_rows, run_time
from solver.model.tasks.crews import NOBODY, Booking, Crew, Pools, Taken, crew_choices, named_crew
from solver.model.tasks.model import Fixed, Mode, Model
from solver.model.timing.step import SETTER, Batches, batches_start

MOST_HANDOVERS = 50  # operations that change crew in a chain, to free one resource


def mode_for(shop: Shop, index: int, option: Option, pools: Pools) -> Mode:
    """The operation's option, served from these pools."""
    machine, crew = shop.machine_index[option.machine], Crew._make(pool[0] for pool in pools)
    hours = crew.setup_calendar(shop, machine), crew.run_calendar(shop, machine)
    return Mode(index, machine, pools, *hours, *times_of(shop, index, option))


def times_of(shop: Shop, index: int, option: Option) -> tuple[int, int, int, int]:
    """A mode's `setup`, `run`, `wait` and `whole_run`."""
    run = run_time(shop, index, option)
    whole = run_time(shop, index, option, whole_lot=True) if pieces_done(shop)[index] else run
    return option.setup, run, option.wait, whole


def fix_tasks(shop: Shop, model: Model) -> None:
    """Fill `model.fixed`: first the records, each after those that feed it, and then the pins by start."""
    fixer, rows = _Fixer(shop, model), progress_rows(shop)
    records = model.in_working_order(sorted(index for index, row in rows.items() if row.status != "pinned"))
    pins = sorted(
        (index for index, row in rows.items() if row.status == "pinned" and row.start is not None),
        key=lambda index: (rows[index].start, any(mode.run for mode in model.tasks[index].modes)),
    )
    for index in (*records, *pins):
        if not fixer.book(index, {index}):
            fixer.book_anyway(index)
    if shop.resources:
        running = [index for index in records if rows[index].status == "running"]
        for _ in running:  # a change of crew can move an end, and so free or take another resource
            if not sum(map(fixer.book_anyway, running)):
                break
        for index in pins if model.changeovers else ():
            fixer.lengthen_setup(index)
    model.fixed = dict(sorted(model.fixed.items()))


class _Fixer:
    """Turns progress rows into `model.fixed`, with no resource booked twice if there is a way."""

    def __init__(self, shop: Shop, model: Model) -> None:
        self._shop, self._model, self._rows = shop, model, progress_rows(shop)
        self._numbers = {
            shop.operation_index[row.job, row.operation]: n for n, row in enumerate(shop.progress, 1)
        }
        self._book = model.new_book()
        self._undo: list[tuple[int, Fixed | None]] = []

    def book(self, index: int, tried: set[int], depth: int = 0) -> bool:
        """With a free crew. Others change theirs to make room, as along an augmenting path (Kuhn 1955)."""
        in_the_way: dict[int, None] = {}
        for work, blocked in self._staffed(index):
            if not blocked:
                self._put(index, work)
                return True
            in_the_way |= {span.operation: None for spans in blocked.values() for span in spans}
        for other in in_the_way if depth < MOST_HANDOVERS else ():
            if other not in tried:
                tried.add(other)
                mark = len(self._undo)
                self._put(other, None)
                if self.book(index, tried, depth + 1) and self.book(other, tried, depth + 1):
                    return True
                while len(self._undo) > mark:
                    self._set(*self._undo.pop())
        return False

    def book_anyway(self, index: int) -> bool:
        """With as few clashes as can be, which the checks report. Returns whether anything has changed."""
        old = self._model.fixed.get(index)
        choices = list(self._staffed(index))
        if old:  # its own crew wins a tie
            own = self._timed(index, old.mode)
            choices.insert(0, (own, self._book.staffed(own.booking, own.mode.pools)[1]))
        work, _ = min(choices, key=lambda choice: len(choice[1]))
        self._put(index, work)
        return work != old

    def lengthen_setup(self, index: int) -> None:
        """Book a pin's crew for as long a changeover as may come, so that any job can still go before it."""
        model, pin = self._model, self._model.fixed[index]
        if pin.crew != NOBODY and self._rows[index].setup_start is None and pin.mode.setup_hours.week_work:
            times = {model.changeover(pin.machine, job.tasks[0], index) for job in model.jobs}
            for time in sorted((time for time in times if time > pin.most_changeover), reverse=True):
                longer = _with_setup(pin, pin.booking.setup_end, time)
                if not self._book.in_the_way(index, longer.booking.holds):
                    return self._put(index, longer)

    def _put(self, index: int, work: Fixed | None) -> None:
        self._undo.append((index, self._model.fixed.get(index)))
        self._set(index, work)

    def _set(self, index: int, work: Fixed | None) -> None:
        if old := self._model.fixed.pop(index, None):
            self._book.remove(index, old.crew)
        if work:
            self._model.fixed[index] = work
            self._book.add(index, work.booking.holds)

    def _staffed(self, index: int) -> Iterator[tuple[Fixed, dict[int, list[Taken]]]]:
        """Each mode with who is free, and what blocks its other roles. Those who are there come first."""
        row, modes = self._rows[index], self._model.tasks[index].modes or self._modes_on_record(index)
        start = self._shop.now if row.start is None else row.start
        if len(modes) > 1:
            modes = sorted(
                modes, key=lambda mode: mode.run_hours.next_working(start) if mode.run_hours.week_work else 0
            )
        for mode in modes:
            timed = self._timed(index, mode)
            for work in [timed] if timed.is_history else self._with_setups(index, timed):
                booking, blocked = self._book.staffed(work.booking, mode.pools)
                yield (
                    work._replace(booking=booking, mode=work.mode._replace(pools=booking.crew.pools)),
                    blocked,
                )

    def _modes_on_record(self, index: int) -> list[Mode]:
        """For a row that the tables do not allow. Work on an unlisted machine takes a listed one's time."""
        shop, row, options = self._shop, self._rows[index], self._shop.operations[index][1].options
        named, there = named_crew(shop, row), [each for each in options if each.machine == row.machine]
        if not there and row.status == "running" and row.end is None:
            there = [replace(options[0], machine=row.machine)]
        modes = [
            mode_for(shop, index, each, pools) for each in there for pools in crew_choices(shop, each, named)
        ]
        unlisted = Option(row.machine, 0, wait=min(option.wait for option in options))
        working = [mode for mode in modes if self._model.hours.has_time(mode.setup_hours, mode.run_hours)]
        return working or modes or [mode_for(shop, index, there[0] if there else unlisted, named.pools)]

    def _timed(self, index: int, mode: Mode) -> Fixed:
        """The row in that mode, with no setup yet."""
        shop, row, (job, operation) = self._shop, self._rows[index], self._shop.operations[index]
        made, hours, now = pieces_done(shop)[index], mode.run_hours, shop.now
        run = mode.run if row.status == "pinned" else mode.whole_run
        whole, rest = (run, mode.run) if hours.week_work else (0, 0)
        is_counted = row.status != "pinned" and (
            made > 0 or (row.status == "running" and row.quantity_done is not None)
        )
        if row.status == "running" and row.end is None and is_counted:
            start = now if row.start is None else row.start
            end = hours.finish(max(start, now), rest)
        elif row.start is None and row.end is None:
            before = self._model.fixed.get(index - 1) if operation.label != job.operations[0].label else None
            start = end = before.end if before else min(job.release, now)
            # Its wait counts only if that is a real time in the past.
            mode = mode if 0 < end < now else mode._replace(wait=0)
        elif row.end is not None and row.status != "pinned":
            start, end = hours.begin(row.end, whole) if row.start is None else row.start, row.end
        else:
            start = row.start or 0
            end = hours.finish(start, whole)
            end = min(end, now) if row.status == "done" and start <= now and now else end
        fed = self._fed_until(index, mode) if row.status == "running" else None
        end = end if fed is None else max(end, fed)
        work = hours.work_between(min(max(start, now), end) if is_counted else start, end)
        if fed is not None:  # it may stand idle for want of pieces, so they are taken to be made last
            work = min(work, rest)
        if operation.option_on(row.machine) is None and (row.status == "done" or row.end is not None):
            run = end - start  # the record is the only figure there is
        booking = Booking(start, end, index, mode.machine, start, start, end + mode.wait, mode.crew)
        return Fixed(row.status, self._numbers[index], mode, booking, run, work)

    def _fed_until(self, index: int, mode: Mode) -> int | None:
        """The soonest end of a run whose pieces are still to come from recorded work, if any are.

        Two steps of a job that both run with no `transfer` evidently hand their pieces on one by one.
        """
        model, row, ends = self._model, self._rows[index], []
        for other, batches in model.tasks[index].arcs.items():
            sender = model.fixed.get(other)
            if not (sender and sender.booking.ready > model.now and (sender.status == "running" or batches)):
                continue
            if row.end is not None and row.end >= sender.booking.ready:
                ends.append(row.end)
            elif (
                other != index - 1
                or model.tasks[other].job != model.tasks[index].job
                or not mode.run_hours.week_work
            ):
                ends.append(sender.booking.ready)
            else:
                (job, step), done = self._shop.operations[other], pieces_done(self._shop)
                lot = batches or Batches(step.transfer or 1, max(job.quantity, 1), done[other], done[index])
                start = batches_start(lot, sender.sender, mode.run_hours, mode.run)
                ends.append(max(mode.run_hours.finish(start, mode.run), sender.booking.ready))
        return max(ends, default=None)

    def _with_setups(self, index: int, pin: Fixed) -> Iterator[Fixed]:
        """The pin with its setup just before the run and, with a setter, before each of their other jobs."""
        model, row, hours = self._model, self._rows[index], pin.mode.setup_hours
        if pin.crew == NOBODY or not hours.week_work:
            yield pin
            return
        earlier = (
            w
            for i, w in model.fixed.items()
            if w.machine == pin.machine and w.end <= pin.start and i != index
        )
        before = max(earlier, key=lambda work: (work.end, work.start, work.row), default=None)
        changeover = model.changeover(pin.machine, before.booking.operation if before else None, index)
        end = row.setup_end if row.setup_end is not None and pin.crew.setter >= 0 else pin.start
        if row.setup_start is not None:
            changeover = max(changeover, hours.work_between(row.setup_start, end) - pin.mode.setup)
        yield _with_setup(pin, end, changeover)
        other_jobs = {span.start for who in pin.mode.pools[SETTER] for span in self._book.taken[who]}
        for start in sorted((start for start in other_jobs if start < end), reverse=True):
            sooner = _with_setup(pin, start, changeover)
            if sooner.booking.setup_start < max(before.end if before else model.now, model.now):
                break
            yield sooner


def _with_setup(pin: Fixed, end: int, changeover: int) -> Fixed:
    booking = pin.mode.set_up_by(pin.booking, pin.mode.setup + changeover, end)
    return pin._replace(booking=booking, most_changeover=changeover)
