"""Resources as units that serve one task at a time, and the crews that the modes draw from their pools."""

from collections import defaultdict
from functools import cached_property
from itertools import accumulate

import numpy as np

from solver.model.shop import HOUR
from solver.model.tasks.crews import NO_POOLS, Crew, Pools
from solver.model.tasks.model import Mode, Model
from solver.model.timing.step import ROLE_COUNT
from solver.search.arrays.calendars import CalendarTables
from solver.search.kernels.schedule import records
from solver.search.kernels.schedule.records import COST_UNITS, Array


class CrewTables:
    """A model's units, and the crews that its modes need, numbered as they are asked for."""

    def __init__(self, model: Model, calendars: CalendarTables) -> None:
        self._model, self._calendars = model, calendars
        by_pool = sorted(range(len(model.counts)), key=model.pool_of.__getitem__)
        self.resource_of = np.repeat(by_pool, np.array(unit_counts(model), int)[by_pool]).astype(np.int32)
        self._pool_of_unit = np.array(model.pool_of, np.int32)[self.resource_of]
        self._numbers: dict[tuple[int, Pools], int] = {}
        self._modes: list[Mode] = []  # one for each number

    @cached_property
    def numbered(self) -> list[Crew]:
        """Each crew, with a pool named by its first resource. Ask once all are numbered."""
        pools = [*self._model.pool_of, -1]
        return [Crew._make(pools[who] for who in mode.crew) for mode in self._modes]

    def number(self, mode: Mode) -> int:
        """-1 if it needs nobody."""
        if mode.pools == NO_POOLS:
            return -1
        if (number := self._numbers.setdefault((mode.machine, mode.pools), len(self._modes))) == len(
            self._modes
        ):
            self._modes.append(mode)
        return number

    def pool_of(self, resources: Array) -> Array:
        """Each resource's pool, or -1 for none."""
        return np.array([*self._model.pool_of, -1])[resources]

    def tables(self) -> dict[str, Array]:
        """The crews, their pools' units, the units, and the fixed work on them."""
        number = self._calendars.number
        crews = [
            (*crew_rates(self._model, mode.crew), number(mode.setup_hours), number(mode.run_hours))
            for mode in self._modes
        ]
        # One who sets up and then runs is held all through, as an operator with no setter is.
        pools = np.array(
            [crew._replace(setter=-1) if crew.setter == crew.operator else crew for crew in self.numbered],
            np.int32,
        ).reshape(-1, ROLE_COUNT)
        edges = [np.searchsorted(self._pool_of_unit, pools, side) for side in ("left", "right")]
        units, unit_blocks = self._book_fixed_work()
        return {
            "crews": np.array(crews, records.CREW),
            "pools": np.stack(edges, axis=2).astype(np.int32),
            "units": units,
            "unit_blocks": unit_blocks,
        }

    def _book_fixed_work(self) -> tuple[Array, Array]:
        """Work under way holds the units that then open last. Pins take any that is free, in time order."""
        now, units = self._model.now, np.zeros(len(self.resource_of), records.UNIT)
        free_at, blocks = np.full(len(units), now), defaultdict(list)
        holds = [
            (work.is_history, *hold) for work in self._model.fixed.values() for hold in work.booking.holds
        ]
        under_way = [(end, who) for is_history, who, start, end in holds if is_history and start <= now < end]
        for end, who in sorted(under_way, reverse=True):
            own = np.flatnonzero(self.resource_of == who)
            unit = own[free_at[own].argmin()]
            free_at[unit] = max(free_at[unit], end)
        units["opens"] = free_at
        ahead = [
            (start, end, who) for is_history, who, start, end in holds if now < (start if is_history else end)
        ]
        for start, end, who in sorted(ahead):
            own = np.flatnonzero(self.resource_of == who)
            fitting = own[free_at[own] <= max(start, now)]
            unit = fitting[free_at[fitting].argmax()] if len(fitting) else own[free_at[own].argmin()]
            if end > free_at[unit]:
                blocks[unit].append((max(start, free_at[unit]), end))
                free_at[unit] = end
        edges = list(accumulate((len(blocks[unit]) for unit in range(len(units))), initial=0))
        units["first_block"], units["block_end"] = edges[:-1], edges[1:]
        return units, np.array([span for unit in range(len(units)) for span in blocks[unit]], records.SPAN)


def unit_counts(model: Model) -> list[int]:
    """A machine takes at most two units at a time, so more than that would never be used."""
    return [min(count, 2 * len(model.machine_rates) + 1) for count in model.counts]


def crew_rates(model: Model, crew: Crew) -> tuple[float, float]:
    """What a second of setup costs in resources, and a second of run, in `COST_UNITS`."""
    operator, setter, tool = (
        model.resource_rates[who] * (COST_UNITS / HOUR) if who >= 0 else 0.0 for who in crew
    )
    return (setter if crew.setter >= 0 else operator) + tool, operator + tool
