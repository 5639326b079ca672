"""Who and what an operation needs besides its machine, and when."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from solver.model.caching import per_shop
from solver.model.calendar import Calendar, Span
from solver.model.shop import Option, Shop
from solver.model.working_hours import joint_calendar

NONE = (-1,)


class Crew(NamedTuple):
    """The resources that serve one operation, as positions in `shop.resources`, or -1."""

    operator: int = -1
    setter: int = -1
    tool: int = -1

    def setup_calendar(self, shop: Shop, machine: int) -> Calendar:
        """A setter takes the operator's place."""
        return joint_calendar(shop, machine, self.setter if self.setter >= 0 else self.operator, self.tool)

    def run_calendar(self, shop: Shop, machine: int) -> Calendar:
        """When the run can go on."""
        return joint_calendar(shop, machine, self.operator, self.tool)

    def spans(self, setup_start: int, setup_end: int, start: int, end: int) -> tuple[Span, ...]:
        """For each role, from when and until when it is held."""
        return (start if self.setter >= 0 else setup_start, end), (setup_start, setup_end), (setup_start, end)

    def holds(self, setup_start: int, setup_end: int, start: int, end: int) -> list[tuple[int, int, int]]:
        """Each resource that is held for some time, with from when and until when."""
        spans = self.spans(setup_start, setup_end, start, end)
        return [(who, *span) for who, span in zip(self, spans, strict=True) if who >= 0 and span[0] < span[1]]


NOBODY = Crew()


@per_shop
def resources_by_name(shop: Shop) -> dict[str, tuple[int, ...]]:
    """What each name in a cell stands for. A resource's own name beats a group's."""
    groups: dict[str, tuple[int, ...]] = {}
    for index, resource in enumerate(shop.resources):
        if resource.group:
            groups[resource.group] = (*groups.get(resource.group, ()), index)
    return groups | {name: (index,) for name, index in shop.resource_index.items()}


def alternatives(shop: Shop, option: Option) -> tuple[tuple[int, ...], ...]:
    """For each role, the resources of which the option needs one; `NONE` where it needs nobody."""
    if not shop.resources:
        return NONE, NONE, NONE
    machine = shop.machines[shop.machine_index[option.machine]]
    cells, known = (
        (option.operator or machine.operator, option.setter or machine.setter, option.tool),
        _resolved(shop),
    )
    if cells not in known:
        named = resources_by_name(shop)
        known[cells] = tuple(
            tuple(dict.fromkeys(who for name in cell for who in named.get(name, ()))) or NONE
            for cell in cells
        )
    return known[cells]


def crews(shop: Shop, option: Option) -> Iterator[Crew]:
    """Every choice of resources for the option, whether or not their hours allow it."""
    for crew in map(Crew._make, product(*alternatives(shop, option))):
        if crew.tool < 0 or crew.tool not in (crew.operator, crew.setter):
            yield crew


def can_work(shop: Shop, machine: int, crew: Crew) -> bool:
    """Whether any time is left in which the machine and the crew work together."""
    hours = crew.setup_calendar(shop, machine), crew.run_calendar(shop, machine)
    known = _works_after_now(shop)
    for calendar in hours:
        if calendar not in known:
            known[calendar] = calendar.works_after(shop.now)
    return all(known[calendar] for calendar in hours)


@per_shop
def _resolved(shop: Shop) -> dict[tuple[tuple[str, ...], ...], tuple[tuple[int, ...], ...]]:
    return {}


@per_shop
def _works_after_now(shop: Shop) -> dict[Calendar, bool]:
    return {}
