"""The operations table as arrays, in which to look up the times of many choices at once."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.model.caching import per_shop
from solver.model.fixed import fixed_operations
from solver.model.lots import run_time
from solver.model.resources import NONE, alternatives
from solver.model.shop import Shop

Seconds = NDArray[np.int64]
Positions = NDArray[np.integer[Any]]


def look_up(
    shop: Shop,
    operation: Positions,
    machine: Positions,
    operator: Positions,
    setter: Positions,
    tool: Positions,
) -> tuple[Seconds, Seconds, Seconds, NDArray[np.bool_]]:
    """Each choice's run, own setup and wait, and whether the tables allow it."""
    keys, (run, setup, wait, setters, tools), members = _table(shop)
    wanted = (operation * len(shop.machines) + machine) * (len(shop.resources) + 1) + operator + 1
    found = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    allowed = keys[found] == wanted
    if shop.resources:
        allowed &= members[setters[found], setter] & members[tools[found], tool]
    return run[found], setup[found], wait[found], allowed


@per_shop
def _table(shop: Shop) -> tuple[Seconds, Seconds, NDArray[np.bool_]]:
    """Sorted keys of operation, machine and operator; their times and sets; and the sets' members."""
    sets: dict[tuple[int, ...], int] = {NONE: 0}
    rows = {}

    def add(index: int, machine: int, times: tuple[int, ...], needs: tuple[tuple[int, ...], ...]) -> None:
        row = (*times, sets.setdefault(needs[1], len(sets)), sets.setdefault(needs[2], len(sets)))
        for operator in needs[0]:
            rows[(index * len(shop.machines) + machine) * (len(shop.resources) + 1) + operator + 1] = row

    for index, (_, operation) in enumerate(shop.operations):
        for option in operation.options:
            times = run_time(shop, index, option), option.setup, option.wait
            add(index, shop.machine_index[option.machine], times, alternatives(shop, option))
    for index, fixed in fixed_operations(shop).items():
        add(index, fixed.machine, (fixed.run, fixed.setup, fixed.wait), tuple((who,) for who in fixed.crew))
    members = np.zeros((len(sets), len(shop.resources) + 1), bool)
    for resources, number in sets.items():
        members[number, list(resources)] = True
    keys = sorted(rows)
    return np.array(keys, np.int64), np.array([rows[key] for key in keys], np.int64).T.copy(), members
