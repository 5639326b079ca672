"""Resources as pools of like units, and each option's choices among the pools.

Resources that can stand in for each other everywhere share a pool, so that a group of ten fitters gives an
operation one choice and not ten.
"""

from collections import defaultdict
from itertools import accumulate, product

import numpy as np

from solver.model.fixed import fixed_operations, named_crew
from solver.model.resources import NOBODY, Crew, alternatives, can_work
from solver.model.shop import HOUR, Option, Progress, Shop
from solver.model.working_hours import resource_calendars
from solver.search.arrays.calendars import CalendarTables
from solver.search.kernels.schedule import records
from solver.search.kernels.schedule.records import COST_UNITS, ROLE_COUNT, Array


class CrewTables:
    """A shop's units, and the crews that its options need, numbered as they are asked for."""

    def __init__(self, shop: Shop, calendars: CalendarTables) -> None:
        self._shop, self._calendars = shop, calendars
        self._pool_of = _pools(shop)
        # A machine takes at most one unit at a time, so more than that would never be used.
        most = 2 * len(shop.machines) + 1
        by_pool = sorted(range(len(shop.resources)), key=self._pool_of.__getitem__)
        self.resource_of = np.array(
            [who for who in by_pool for _ in range(min(shop.resources[who].count, most))], np.int32
        )
        self._pool_of_unit = np.array(self._pool_of, np.int32)[self.resource_of]
        self._numbers: dict[tuple[int, Crew], int] = {}
        self._choices: dict[tuple[object, ...], list[int]] = {}

    @property
    def numbered(self) -> list[Crew]:
        """Each crew, with a pool named by its first resource."""
        return [crew for _, crew in self._numbers]

    def choices(self, option: Option, row: Progress | None) -> list[int]:
        """The crews that can serve the option and keep its pin; [-1] if it needs none."""
        shop, key = self._shop, (option.machine, option.operator, option.setter, option.tool, row)
        if key not in self._choices:
            machine, named = shop.machine_index[option.machine], named_crew(shop, row) if row else NOBODY
            pools = (
                dict.fromkeys(
                    self._pool_of[who] if who >= 0 else -1 for who in allowed if wanted in (-1, who)
                )
                for allowed, wanted in zip(alternatives(shop, option), named, strict=True)
            )
            self._choices[key] = [
                -1 if crew == NOBODY else self._numbers.setdefault((machine, crew), len(self._numbers))
                for crew in map(Crew._make, product(*pools))
                if (crew.tool < 0 or crew.tool not in crew[:2]) and can_work(shop, machine, crew)
            ]
        return self._choices[key]

    def pool_of(self, resources: Array) -> Array:
        """Each resource's pool, or -1 for none."""
        return np.array([*self._pool_of, -1])[resources]

    def tables(self) -> tuple[Array, Array, Array, Array]:
        """The crews, their pools' units, the units, and the fixed work on them."""
        shop, number = self._shop, self._calendars.number
        crews = [
            (
                *crew_rates(shop, crew),
                number(crew.setup_calendar(shop, machine)),
                number(crew.run_calendar(shop, machine)),
            )
            for machine, crew in self._numbers
        ]
        # One who sets up and then runs is held all through, as an operator with no setter is.
        pools = np.array(
            [crew._replace(setter=-1) if crew.setter == crew.operator else crew for crew in self.numbered],
            np.int32,
        ).reshape(-1, ROLE_COUNT)
        edges = [np.searchsorted(self._pool_of_unit, pools, side) for side in ("left", "right")]
        return (
            np.array(crews, records.CREW),
            np.stack(edges, axis=2).astype(np.int32),
            *self._book_fixed_work(),
        )

    def _book_fixed_work(self) -> tuple[Array, Array]:
        """Work under way holds the units that then open last. Pins take any that is free, in time order."""
        shop, units = self._shop, np.zeros(len(self.resource_of), records.UNIT)
        free_at, blocks = np.full(len(units), shop.now), defaultdict(list)
        holds = [(work.is_history, *hold) for work in fixed_operations(shop).values() for hold in work.holds]
        under_way = [
            (end, who) for is_history, who, start, end in holds if is_history and start <= shop.now < end
        ]
        for end, who in sorted(under_way, reverse=True):
            own = np.flatnonzero(self.resource_of == who)
            unit = own[free_at[own].argmin()]
            free_at[unit] = max(free_at[unit], end)
        units["opens"] = free_at
        ahead = [
            (start, end, who)
            for is_history, who, start, end in holds
            if shop.now < (start if is_history else end)
        ]
        for start, end, who in sorted(ahead):
            own = np.flatnonzero(self.resource_of == who)
            fitting = own[free_at[own] <= max(start, shop.now)]
            unit = fitting[free_at[fitting].argmax()] if len(fitting) else own[free_at[own].argmin()]
            if end > free_at[unit]:
                blocks[unit].append((max(start, free_at[unit]), end))
                free_at[unit] = end
        edges = list(accumulate((len(blocks[unit]) for unit in range(len(units))), initial=0))
        units["first_block"], units["block_end"] = edges[:-1], edges[1:]
        return units, np.array([span for unit in range(len(units)) for span in blocks[unit]], records.SPAN)


def crew_rates(shop: Shop, crew: Crew) -> tuple[float, float]:
    """What a second of setup costs in resources, and a second of run, in `COST_UNITS`."""
    operator, setter, tool = (
        shop.resources[who].rate * (COST_UNITS / HOUR) if who >= 0 else 0.0 for who in crew
    )
    return (setter if crew.setter >= 0 else operator) + tool, operator + tool


def _pools(shop: Shop) -> list[int]:
    """For each resource, the first one that is like it in hours, rate and the work that it can do."""
    if not shop.resources:
        return []
    needs = {alternatives(shop, option) for _, operation in shop.operations for option in operation.options}
    lists = sorted({allowed for need in needs for allowed in need})
    tools, people = (
        {who for need in needs for who in need[2]},
        {who for need in needs for who in need[0] + need[1]},
    )
    alone = tools & people | {
        who for row in shop.progress if row.start is None for who in named_crew(shop, row)
    }
    first: dict[object, int] = {}
    return [
        who
        if who in alone
        else first.setdefault((hours, resource.rate, *(who in each for each in lists)), who)
        for who, (resource, hours) in enumerate(zip(shop.resources, resource_calendars(shop), strict=True))
    ]
