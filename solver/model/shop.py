"""The shop as immutable data.

Durations are seconds, and points in time are whole seconds after time 0. Make a changed copy with
`dataclasses.replace`.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import cached_property, wraps
from itertools import accumulate
from typing import Literal, NamedTuple, TypeVar, cast

TimeUnit = Literal["h", "min", "s"]
Status = Literal["done", "running", "pinned"]
Origin = Literal["typed", "exported", "assumed"]
Derived = TypeVar("Derived")

ROLES = ("operator", "setter", "tool")
HOUR = 3600
DAY = 24 * HOUR
WEEK = 7 * DAY
SECONDS_PER_UNIT: dict[str, int] = {"h": HOUR, "min": 60, "s": 1}
LARGEST_TIME = 36525 * DAY  # 100 years, for a duration and for a point either side of time 0
MOST_VARIATION = 10.0


@dataclass(frozen=True, slots=True)
class Option:
    """One machine that can do an operation.

    `time` is per piece and may hold a fraction of a second; only the lot's run time is rounded.
    `operator`, `setter` and `tool` each list resources or groups of them, of which one is needed.
    """

    machine: str
    time: float
    setup: int = 0
    wait: int = 0
    operator: tuple[str, ...] = ()
    setter: tuple[str, ...] = ()
    tool: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Operation:
    """A step of a job. `label` is unique in its job, such as "10"; `name` describes the work.

    Its run cannot start before `earliest`. With a `transfer`, the lot moves on in batches of that many
    pieces. `quantity_done` pieces are made already, and only the others are planned.
    """

    label: str
    options: tuple[Option, ...]
    name: str = ""
    earliest: int | None = None
    transfer: float | None = None
    quantity_done: float = 0.0

    def option_on(self, machine: str) -> Option | None:
        """The first way to do this on the named machine, if it can be done there."""
        return next((option for option in self.options if option.machine == machine), None)


@dataclass(frozen=True, slots=True)
class Job:
    """An order, whose operations run in the order given.

    The jobs named in `after` must be complete before its first run. `details` holds the planner's other
    columns, as pairs of header and text.
    """

    name: str
    operations: tuple[Operation, ...]
    release: int = 0
    due: int | None = None
    material_cost: float = 0.0
    quantity: float = 1.0
    weight: float = 1.0
    family: str = ""
    part: str = ""
    customer: str = ""
    after: tuple[str, ...] = ()
    details: tuple[tuple[str, str], ...] = ()

    def run_time(self, option: Option) -> int:
        """Seconds that the whole lot runs for, at full efficiency."""
        return int(option.time * self.quantity + 0.5)


@dataclass(frozen=True, slots=True)
class Machine:
    """A machine. `rate` is money per hour, whatever the time unit; `group` names its work centre.

    `operator` and `setter` serve the operations that name none. Run times are divided by `efficiency`.
    A `variation` of its own takes the place of the shop's.
    """

    name: str
    rate: float = 0.0
    group: str = ""
    operator: tuple[str, ...] = ()
    setter: tuple[str, ...] = ()
    efficiency: float = 1.0
    variation: float | None = None


@dataclass(frozen=True, slots=True)
class Resource:
    """A person or tool, or a pool of like ones, that can serve `count` operations at once."""

    name: str
    count: int = 1
    rate: float = 0.0
    group: str = ""


@dataclass(frozen=True, slots=True)
class Routing:
    """The operations by which a part is made, from which a new order can take its own."""

    part: str
    operations: tuple[Operation, ...]


@dataclass(frozen=True, slots=True)
class Precedence:
    """A run that must wait for one of another job. Blank means the job's first, and the other's last."""

    job: str
    after_job: str
    operation: str = ""
    after_operation: str = ""


@dataclass(frozen=True, slots=True)
class Shift:
    """Weekly working hours: `days` counts from Monday as 0; `start` and `end` are seconds of the day.

    A shift that ends at or before its start runs past midnight. One with no days never works. One
    with no machine serves every machine that has no weekly shifts of its own. `machine` may also name a
    resource or a group of them.

    With `dates`, a first and a last day, it is overtime: it comes on top of the weekly hours on each of
    those days, `days` is not used, and `cost` is added once to every plan's cost.
    """

    days: tuple[int, ...]
    start: int
    end: int
    machine: str | None = None
    dates: tuple[date, date] | None = None
    cost: float = 0.0


@dataclass(frozen=True, slots=True)
class Downtime:
    """Time off for a machine, a resource or a group of resources or, with none named, for every machine."""

    start: int
    end: int
    machine: str | None = None
    reason: str = ""


@dataclass(frozen=True, slots=True)
class Changeover:
    """Extra setup between two job families. A machine's own row beats a row with no machine."""

    from_family: str
    to_family: str
    time: int
    machine: str | None = None


class Origins(NamedTuple):
    """Where each fact of a `Progress` row came from. One that is assumed was only filled in from a plan."""

    status: Origin = "typed"
    quantity_done: Origin = "typed"
    machine: Origin = "typed"
    start: Origin = "typed"
    end: Origin = "typed"

    def __str__(self) -> str:
        """The status's origin, then the facts with another, as in "exported; assumed: start, end"."""
        others = (
            f"{origin}: " + ", ".join(fact for fact, its in self._asdict().items() if its == origin)
            for origin in dict.fromkeys(self)
            if origin != self.status
        )
        return "; ".join([self.status, *others])


@dataclass(frozen=True, slots=True)
class Progress:
    """An operation that is done, running or pinned. `start` is the run's start, after its setup.

    Running work with a `quantity_done` and no `end` makes its other pieces from `now`. Where it needs
    resources and names none, free ones are taken. `setup_start` and `setup_end` say when a pin holds them
    for its setup, which is otherwise as late as they allow. No plan depends on the `origin`, so rows that
    differ only in it are equal.
    """

    job: str
    operation: str
    status: Status
    machine: str
    start: int | None = None
    end: int | None = None
    quantity_done: float | None = None
    operator: str = ""
    setter: str = ""
    tool: str = ""
    setup_start: int | None = None
    setup_end: int | None = None
    origin: Origins = field(default=Origins(), compare=False)


@dataclass(frozen=True)
class Shop:
    """Everything that a plan must respect. `start` is the wall-clock time of time 0.

    `variation` is the standard deviation of its run times, as a share of each. At 0 they are exact.
    """

    jobs: tuple[Job, ...]
    machines: tuple[Machine, ...]
    time_unit: TimeUnit = "h"
    start: datetime | None = None
    now: int = 0
    currency: str = ""
    shifts: tuple[Shift, ...] = ()
    downtime: tuple[Downtime, ...] = ()
    changeovers: tuple[Changeover, ...] = ()
    progress: tuple[Progress, ...] = ()
    routings: tuple[Routing, ...] = ()
    resources: tuple[Resource, ...] = ()
    precedence: tuple[Precedence, ...] = ()
    variation: float = 0.0

    @property
    def unit_seconds(self) -> int:
        """Seconds in one time unit."""
        return SECONDS_PER_UNIT[self.time_unit]

    @cached_property
    def operations(self) -> tuple[tuple[Job, Operation], ...]:
        """Every operation, job after job. A plan's arrays are in this order."""
        return tuple((job, operation) for job in self.jobs for operation in job.operations)

    @cached_property
    def first_operation(self) -> tuple[int, ...]:
        """Where each job begins in `operations`, and lastly their number."""
        return tuple(accumulate((len(job.operations) for job in self.jobs), initial=0))

    @cached_property
    def operation_index(self) -> dict[tuple[str, str], int]:
        """Position in `operations` by job name and operation label."""
        return {(job.name, operation.label): index for index, (job, operation) in enumerate(self.operations)}

    @cached_property
    def job_index(self) -> dict[str, int]:
        """Position in `jobs` by name."""
        return {job.name: index for index, job in enumerate(self.jobs)}

    @cached_property
    def machine_index(self) -> dict[str, int]:
        """Position in `machines` by name."""
        return {machine.name: index for index, machine in enumerate(self.machines)}

    @cached_property
    def resource_index(self) -> dict[str, int]:
        """Position in `resources` by name."""
        return {resource.name: index for index, resource in enumerate(self.resources)}

    @cached_property
    def _changeover_times(self) -> dict[tuple[str | None, str, str], int]:
        return {(row.machine, row.from_family, row.to_family): row.time for row in self.changeovers}

    def changeover_time(self, machine: str, from_family: str, to_family: str) -> int:
        """Seconds to change the named machine from one family to another."""
        times = self._changeover_times
        return times.get((machine, from_family, to_family), times.get((None, from_family, to_family), 0))

    def describe_time(self, point: int) -> str:
        """A point in time as a planner would write it."""
        if self.start is None or abs(point) > 10 * LARGEST_TIME:
            return f"{point / self.unit_seconds:.10g} {self.time_unit}"
        moment = self.start + timedelta(seconds=int(point))
        return moment.isoformat(" ", "seconds" if moment.second else "minutes")


def describe_due(shop: Shop, due: int) -> str:
    """A due date at midnight is what a planner knows as the end of the day before."""
    text = shop.describe_time(due)
    return f"end of {shop.describe_time(due - 1)[:10]}" if text.endswith(" 00:00") else text


def due_text(shop: Shop, due: int) -> str:
    """For a table's cell: as it is typed, so the end of a day is just that day."""
    return describe_due(shop, due).removeprefix("end of ")


def per_shop(derive: Callable[[Shop], Derived]) -> Callable[[Shop], Derived]:
    """Store the result on the shop, as `cached_property` does: hashing a large shop is slow."""
    key = f"{derive.__module__}.{derive.__qualname__}"

    @wraps(derive)
    def remembered(shop: Shop) -> Derived:
        if key not in vars(shop):
            vars(shop)[key] = derive(shop)
        return cast(Derived, vars(shop)[key])

    return remembered


@per_shop
def progress_rows(shop: Shop) -> dict[int, Progress]:
    """The progress table by position in `shop.operations`. Its names must be sound."""
    return {shop.operation_index[row.job, row.operation]: row for row in shop.progress}


@per_shop
def pieces_done(shop: Shop) -> tuple[float, ...]:
    """For each operation, the pieces that need no more work. A progress row's figure comes first."""
    done = [operation.quantity_done for _, operation in shop.operations]
    for index, row in progress_rows(shop).items():
        if row.quantity_done is not None:
            done[index] = row.quantity_done
    return tuple(min(pieces, job.quantity) for pieces, (job, _) in zip(done, shop.operations, strict=True))


def run_time(shop: Shop, operation: int, option: Option, *, whole_lot: bool = False) -> int:
    """Seconds for the pieces that remain, at the machine's efficiency."""
    pieces = shop.operations[operation][0].quantity - (0 if whole_lot else pieces_done(shop)[operation])
    return int(option.time * pieces / shop.machines[shop.machine_index[option.machine]].efficiency + 0.5)
