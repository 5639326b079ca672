"""The jobs and operations tables as arrays, by which plans are measured without the scheduling model."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.shop import Shop, per_shop, run_time
from solver.model.tasks.crews import NONE, alternatives
from solver.model.tasks.translation import fixed_operations

Seconds = NDArray[np.int64]
Indices = NDArray[np.intp]
Positions = NDArray[np.integer[Any]]


class JobColumns(NamedTuple):
    """The jobs table as arrays, with each job's first and last operation. No due date is infinity."""

    first: Indices
    last: Indices
    release: Seconds
    due: NDArray[np.float64]
    weight: NDArray[np.float64]
    fixed_cost: float  # materials and overtime


@per_shop
def job_columns(shop: Shop) -> JobColumns:
    """The jobs table as arrays."""
    edges = np.array(shop.first_operation, dtype=np.intp)
    return JobColumns(
        edges[:-1],
        edges[1:] - 1,
        np.array([job.release for job in shop.jobs], dtype=np.int64),
        np.array([np.inf if job.due is None else job.due for job in shop.jobs], dtype=np.float64),
        np.array([job.weight for job in shop.jobs], dtype=np.float64),
        sum(job.material_cost for job in shop.jobs) + sum(shift.cost for shift in shop.shifts),
    )


class OptionTimes(NamedTuple):
    """An option's `run`, own `setup` and `wait`, and whether the tables have such an option at all."""

    run: Seconds
    setup: Seconds
    wait: Seconds
    is_allowed: NDArray[np.bool_]


def look_up(shop: Shop, operation: Positions, machine: Positions, crew: Sequence[Positions]) -> OptionTimes:
    """For many choices of machine and crew at once."""
    operator, setter, tool = crew
    keys, (run, setup, wait, setters, tools), members = _table(shop)
    wanted = (operation * len(shop.machines) + machine) * (len(shop.resources) + 1) + operator + 1
    found = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    allowed = keys[found] == wanted
    if shop.resources:
        allowed &= members[setters[found], setter] & members[tools[found], tool]
    return OptionTimes(run[found], setup[found], wait[found], allowed)


@per_shop
def _table(shop: Shop) -> tuple[Seconds, Seconds, NDArray[np.bool_]]:
    """Sorted keys of operation, machine and operator; their times and sets; and the sets' members."""
    sets: dict[tuple[int, ...], int] = {NONE: 0}
    rows = {}

    def add(index: int, machine: int, times: tuple[int, ...], needs: tuple[tuple[int, ...], ...]) -> None:
        operators, setters, tools = needs
        row = (*times, sets.setdefault(setters, len(sets)), sets.setdefault(tools, len(sets)))
        for operator in operators:
            rows[(index * len(shop.machines) + machine) * (len(shop.resources) + 1) + operator + 1] = row

    for index, (_, operation) in enumerate(shop.operations):
        for option in operation.options:
            times = run_time(shop, index, option), option.setup, option.wait
            add(index, shop.machine_index[option.machine], times, alternatives(shop, option))
    for index, fixed in fixed_operations(shop).items():
        add(index, fixed.machine, (fixed.run, fixed.mode.setup, fixed.mode.wait), fixed.crew.pools)
    members = np.zeros((len(sets), len(shop.resources) + 1), bool)
    for resources, number in sets.items():
        members[number, list(resources)] = True
    keys = sorted(rows)
    return np.array(keys, np.int64), np.array([rows[key] for key in keys], np.int64).T.copy(), members
