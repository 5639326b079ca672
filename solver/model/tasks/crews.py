"""Who and what a task needs besides its machine, and keeping count of when they are taken."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from solver.model.shop import ROLES, Option, Progress, Shop, per_shop
from solver.model.timing.calendar import Calendar, Span
from solver.model.timing.step import held_spans
from solver.model.timing.working_hours import working_hours

Pools = tuple[tuple[int, ...], ...]  # for each role, the resources of which one is needed
NONE = (-1,)  # in place of those, where nobody is
NO_POOLS: Pools = (NONE,) * len(ROLES)


class Hold(NamedTuple):
    """A span in which a resource is taken."""

    resource: int
    start: int
    end: int


class Crew(NamedTuple):
    """The resources that serve one task, as positions in `shop.resources`, or -1."""

    operator: int = -1
    setter: int = -1
    tool: int = -1

    def setup_calendar(self, shop: Shop, machine: int) -> Calendar:
        """A setter takes the operator's place."""
        return working_hours(shop).joint(
            machine, self.setter if self.setter >= 0 else self.operator, self.tool
        )

    def run_calendar(self, shop: Shop, machine: int) -> Calendar:
        """When the run can go on."""
        return working_hours(shop).joint(machine, self.operator, self.tool)

    @property
    def pools(self) -> Pools:
        """As a choice that leaves nobody else."""
        return tuple((who,) for who in self)


NOBODY = Crew()


class Booking(NamedTuple):
    """Where, when and by whom a task is done. `ready` is when its whole lot can go on, after any wait."""

    start: int
    end: int
    operation: int
    machine: int
    setup_start: int
    setup_end: int
    ready: int
    crew: Crew

    @property
    def spans(self) -> tuple[Span, ...]:
        """For each role, from when and until when it is held."""
        return held_spans(self.crew.setter >= 0, self.setup_start, self.setup_end, self.start, self.end)

    @property
    def holds(self) -> list[Hold]:
        """Each resource that is held for some time."""
        spans = zip(self.crew, self.spans, strict=True)
        return [Hold(who, start, end) for who, (start, end) in spans if who >= 0 and start < end]


class Taken(NamedTuple):
    """A span in which an operation holds a resource."""

    start: int
    end: int
    operation: int


class Clash(NamedTuple):
    """A resource that has no room, and the spans that fill it."""

    resource: int
    taken: list[Taken]


class ResourceBook:
    """The spans in which each resource is held. What is over by `now` cannot clash, and is left out."""

    def __init__(self, counts: Sequence[int], now: int) -> None:
        self.counts, self.now = counts, now
        self.taken: dict[int, list[Taken]] = defaultdict(list)

    def copy(self) -> "ResourceBook":
        """One that can be changed on its own."""
        other = ResourceBook(self.counts, self.now)
        other.taken.update((resource, spans.copy()) for resource, spans in self.taken.items())
        return other

    def add(self, operation: int, holds: Iterable[Hold]) -> None:
        """Book without asking whether there is room."""
        for resource, start, end in holds:
            if end > self.now:
                self.taken[resource].append(Taken(max(start, self.now), end, operation))

    def remove(self, operation: int, resources: Iterable[int]) -> None:
        """Free what the operation holds of these."""
        for resource in resources:
            self.taken[resource] = [span for span in self.taken[resource] if span.operation != operation]

    def in_the_way(self, operation: int, holds: Iterable[Hold]) -> Clash | None:
        """The first of the holds for which other operations leave no room."""
        for resource, start, end in holds:
            start = max(start, self.now)
            near = [
                t
                for t in self.taken[resource]
                if t.start < end and t.end > start and t.operation != operation
            ]
            for moment in sorted({max(span.start, start) for span in near if start < end}):
                busy = [span for span in near if span.start <= moment < span.end]
                if len(busy) >= self.counts[resource]:
                    return Clash(resource, busy)
        return None

    def staffed(self, booking: Booking, pools: Pools) -> tuple[Booking, dict[int, list[Taken]]]:
        """With the first of each pool that is free; and for each role with none, all that is in the way."""
        crew, blocked = list(booking.crew), {}
        for role, (pool, span) in enumerate(zip(pools, booking.spans, strict=True)):
            in_the_way = []
            for who in pool:
                if not (clash := self.in_the_way(booking.operation, [Hold(who, *span)])):
                    crew[role] = who
                    break
                in_the_way += clash.taken
            else:
                blocked[role] = in_the_way
        return booking._replace(crew=Crew._make(crew)), blocked


@per_shop
def resources_by_name(shop: Shop) -> dict[str, tuple[int, ...]]:
    """What each name in a cell stands for. A resource's own name beats a group's."""
    groups: dict[str, tuple[int, ...]] = {}
    for index, resource in enumerate(shop.resources):
        if resource.group:
            groups[resource.group] = (*groups.get(resource.group, ()), index)
    return groups | {name: (index,) for name, index in shop.resource_index.items()}


def alternatives(shop: Shop, option: Option) -> Pools:
    """For each role, all the resources that the option allows. Its machine's serve where it names none."""
    if not shop.resources:
        return NO_POOLS
    machine, known = shop.machines[shop.machine_index[option.machine]], _resolved(shop)
    cells = (option.operator or machine.operator, option.setter or machine.setter, option.tool)
    if cells not in known:
        named = resources_by_name(shop)
        known[cells] = tuple(
            tuple(dict.fromkeys(who for name in cell for who in named.get(name, ()))) or NONE
            for cell in cells
        )
    return known[cells]


@per_shop
def _resolved(shop: Shop) -> dict[tuple[tuple[str, ...], ...], Pools]:
    return {}


def named_crew(shop: Shop, row: Progress | None) -> Crew:
    """The resources that a progress row names."""
    return Crew._make(shop.resource_index.get(getattr(row, role), -1) for role in ROLES) if row else NOBODY


@per_shop
def pool_of(shop: Shop) -> list[int]:
    """For each resource, the first one that is like it in hours, rate and the work that it can do.

    Like resources share a pool, so that a group of ten fitters gives a task one mode and not ten.
    """
    if not shop.resources:
        return []
    needs = {alternatives(shop, option) for _, operation in shop.operations for option in operation.options}
    lists = {frozenset(allowed) for need in needs for allowed in need}
    tools = {who for *_, tools in needs for who in tools}
    people = {who for operators, setters, _ in needs for who in operators + setters}
    pinned = {who for row in shop.progress if row.start is None for who in named_crew(shop, row)}
    alone, first = tools & people | pinned, dict[object, int]()
    return [
        who
        if who in alone
        else first.setdefault((hours, resource.rate, *(who in each for each in lists)), who)
        for who, (resource, hours) in enumerate(
            zip(shop.resources, working_hours(shop).resources, strict=True)
        )
    ]


def pools_by_role(shop: Shop, option: Option, named: Crew = NOBODY) -> Iterator[list[tuple[int, ...]]]:
    """For each role, the pools into which the option's resources fall, or just the one that is `named`."""
    for allowed, wanted in zip(alternatives(shop, option), named, strict=True):
        pools = defaultdict(list)
        for who in allowed:
            if wanted in (-1, who):
                pools[pool_of(shop)[who] if who >= 0 else -1].append(who)
        yield list(map(tuple, pools.values()))


def crew_choices(shop: Shop, option: Option, named: Crew) -> Iterator[Pools]:
    """Each choice of a pool for every role, whether or not their hours allow it. Nobody is their own tool."""
    for operators, setters, tools in product(*pools_by_role(shop, option, named)):
        if tools == NONE or tools not in (operators, setters):
            yield operators, setters, tools
