"""The scheduling model: tasks, each done in one of its modes, and the arcs between them.

The search, the bounds, the replay, repairs and explanations know a shop only as this. Its shape follows
PyJobShop's `ProblemData` (Lan and Berkhout 2025). A task has the position that its operation has in
`shop.operations`, and so do jobs, machines and resources: that is the map back to the planner's names.
"""

from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from solver.model.shop import Status
from solver.model.tasks.crews import Booking, Crew, Pools, ResourceBook
from solver.model.timing.calendar import Calendar
from solver.model.timing.step import Batches, Free, Sender, Times, batches_start, earliest_times
from solver.model.timing.working_hours import WorkingHours


class Mode(NamedTuple):
    """One way to do a task: a machine and one resource from each of the `pools`, with their times and hours.

    `run` covers the pieces that remain, and `whole_run` all of the lot. `wait` follows on the clock.
    """

    task: int
    machine: int
    pools: Pools
    setup_hours: Calendar
    run_hours: Calendar
    setup: int
    run: int
    wait: int
    whole_run: int

    @property
    def crew(self) -> Crew:
        """The first of each pool. The others have the same hours and rate."""
        return Crew._make(pool[0] for pool in self.pools)

    def times(self, setup: int, free: Free) -> Times:
        """As early as can be, with a `setup` that includes the changeover."""
        return earliest_times(self.setup_hours, self.run_hours, setup, self.run, self.crew.setter >= 0, free)

    def booking(self, setup: int, free: Free) -> Booking:
        """Those times, with the first crew."""
        setup_start, setup_end, start, end, *_ = self.times(setup, free)
        return Booking(
            start, end, self.task, self.machine, setup_start, setup_end, end + self.wait, self.crew
        )

    def at(self, start: int, setup: int) -> Booking:
        """With the run from `start` and the setup just before, whatever else goes on."""
        return self.set_up_by(self.booking(0, Free(start, start, start, start, start)), setup, start)

    def set_up_by(self, booking: Booking, setup: int, end: int) -> Booking:
        """The same run, with that many seconds of setup done as late as can be before `end`."""
        if not setup:
            return booking._replace(setup_start=booking.start, setup_end=booking.start)
        start = self.setup_hours.begin(end, setup)
        end = self.setup_hours.finish(start, setup) if booking.crew.setter >= 0 else booking.start
        return booking._replace(setup_start=start, setup_end=end)


class Fixed(NamedTuple):
    """A task that is done, running or pinned in time. `row` is its place in the progress table, from 1.

    `run` is what counts as its workload, and its last pieces are made in the last `work` seconds. A pin with
    a crew has booked it for a changeover of at most `most_changeover`.
    """

    status: Status
    row: int
    mode: Mode
    booking: Booking
    run: int
    work: int
    most_changeover: int = 0

    @property
    def is_history(self) -> bool:
        """History is a record, so it may disagree with the tables. A pin may not."""
        return self.status != "pinned"

    @property
    def start(self) -> int:
        return self.booking.start

    @property
    def end(self) -> int:
        return self.booking.end

    @property
    def machine(self) -> int:
        return self.booking.machine

    @property
    def crew(self) -> Crew:
        return self.booking.crew

    @property
    def sender(self) -> Sender:
        """Its run, as one that sends batches on."""
        return Sender(self.mode.run_hours, self.end, self.work, self.mode.wait)


@dataclass(slots=True)
class Task:
    """A piece of work for one machine. Its run cannot start before `earliest`.

    `arcs` leads back to each task that must have ended and waited first or, with `Batches`, that must
    keep it fed. Machines change over between tasks of unlike `family`.
    """

    job: int
    earliest: int
    family: str = ""
    modes: list[Mode] = field(default_factory=list)
    arcs: dict[int, Batches | None] = field(default_factory=dict)


class Target(NamedTuple):
    """What the objectives need of a job. It is complete when the last of its `tasks` is."""

    tasks: range
    release: int
    due: int | None
    weight: float


@dataclass
class Model:
    """A shop as the search sees it. Rates are money per hour.

    `rules` names the steps of the translation that found something to do, so that a search which knows only
    some rules can tell whether it applies. `fixed` is in the order of the tasks.
    """

    now: int
    jobs: list[Target]
    tasks: list[Task]
    hours: WorkingHours
    machine_rates: list[float]
    resource_rates: list[float]
    counts: list[int]
    fixed_cost: float
    pool_of: list[int] = field(default_factory=list)
    changeovers: dict[tuple[int | None, str, str], int] = field(default_factory=dict)
    fixed: dict[int, Fixed] = field(default_factory=dict)
    rules: set[str] = field(default_factory=set)

    def changeover(self, machine: int, before: int | None, task: int) -> int:
        """Seconds to change the machine over from one task, if any, to the next."""
        if before is None or not self.changeovers:
            return 0
        families = self.tasks[before].family, self.tasks[task].family
        return self.changeovers.get((machine, *families), self.changeovers.get((None, *families), 0))

    def mode_of(self, task: int, machine: int, crew: Crew) -> Mode:
        """The task's mode on that machine, with just that crew."""
        modes = [*([self.fixed[task].mode] if task in self.fixed else ()), *self.tasks[task].modes]
        likest = max(
            modes, key=lambda mode: (mode.machine == machine, *map(tuple.__contains__, mode.pools, crew))
        )
        return likest._replace(pools=crew.pools)

    def arrival(self, sender: Booking, mode: Mode) -> int:
        """When the mode's run may start, as far as this one of its predecessors goes."""
        if not (batches := self.tasks[mode.task].arcs[sender.operation]):
            return sender.ready
        if (fixed := self.fixed.get(sender.operation)) and fixed.is_history:
            lot = fixed.sender
        else:
            sending = self.mode_of(sender.operation, sender.machine, sender.crew)
            lot = Sender(sending.run_hours, sender.end, sending.run, sending.wait)
        if not (lot.hours.week_work and mode.run_hours.week_work):  # which the checks refuse
            return sender.ready
        return min(sender.ready, batches_start(batches, lot, mode.run_hours, mode.run))

    def new_book(self) -> ResourceBook:
        """With no resource taken."""
        return ResourceBook(self.counts, self.now)

    def fixed_by_machine(self) -> dict[int, list[int]]:
        """Each machine's fixed tasks in the order that they end, since history may overlap; ties by row."""
        queues: dict[int, list[int]] = {}
        for work in sorted(self.fixed.values(), key=lambda work: (work.end, work.start, work.row)):
            queues.setdefault(work.machine, []).append(work.booking.operation)
        return queues

    def with_predecessors(
        self, tasks: Iterable[int], settled: Container[int] = (), on_machine: Sequence[int] = ()
    ) -> set[int]:
        """The tasks and all that they wait for, short of the settled ones.

        `on_machine` may give each task's predecessor on its machine, or -1, to be followed too.
        """
        found, waiting = set(), list(tasks)
        while waiting:
            if (task := waiting.pop()) >= 0 and task not in found and task not in settled:
                found.add(task)
                waiting += [*self.tasks[task].arcs, *on_machine[task : task + 1]]
        return found

    def in_working_order(self, tasks: Iterable[int]) -> list[int]:
        """In the order given, but each after those of them that it waits for."""
        waiting = list(tasks)[::-1]
        unseen, order = set(waiting), dict[int, None]()
        while waiting:
            task = waiting[-1]
            if task in unseen:
                unseen.remove(task)
                waiting += [other for other in self.tasks[task].arcs if other in unseen]
            else:
                order[waiting.pop()] = None
        return list(order)
