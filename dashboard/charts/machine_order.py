"""The order of the machines down a Gantt chart."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import pairwise
from statistics import fmean

from solver.model.shop import Shop, per_shop
from solver.tables.values.names import natural_order

_WORTH_REORDERING = 0.15  # of all handovers; for a lesser gain the alphabet is the easier order


@per_shop
def machine_order(shop: Shop) -> tuple[int, ...]:
    """Positions in `shop.machines`, a work centre at a time. Orders come and go, so they have no say."""
    centres = list(_work_centres(shop).values())
    return tuple(sorted(range(len(centres)), key=lambda machine: centres.index(centres[machine])))


def in_order_of_flow(shop: Shop) -> Shop:
    """For a new shop whose machines nobody has listed: in the order that work clearly flows, if it does."""
    names = list(shop.machine_index)
    if names != sorted(names, key=natural_order) or any(machine.rate for machine in shop.machines):
        return shop
    centre_of = _work_centres(shop)
    routes = [[centre_of[operation.options[0].machine] for operation in job.operations] for job in shop.jobs]
    listed, stage = list(dict.fromkeys(centre_of.values())), _stages(shop, centre_of)
    by_flow = sorted(listed, key=lambda centre: stage.get(centre, 2))
    handovers = Counter(pair for route in routes for pair in pairwise(route) if pair[0] != pair[1])
    if (
        _downwards(handovers, by_flow) - _downwards(handovers, listed)
        <= _WORTH_REORDERING * handovers.total()
    ):
        return shop
    machines = sorted(shop.machines, key=lambda machine: by_flow.index(centre_of[machine.name]))
    return replace(shop, machines=tuple(machines))


def _work_centres(shop: Shop) -> dict[str, str]:
    """A machine's group or else its name less the number, as Lathe 1 and Lathe 2, if that tells any apart."""
    stems = {machine.name: re.sub(r"[\W_]*\d+$", "", machine.name) for machine in shop.machines}
    differ = len(set(stems.values())) > 1
    return {each.name: each.group or (stems[each.name] if differ else each.name) for each in shop.machines}


def _stages(shop: Shop, centre_of: dict[str, str]) -> dict[str, float]:
    """How far through their routes jobs are when they reach each centre, from 0 to 1."""
    shares = defaultdict(list)
    for job in shop.jobs:
        for step, operation in enumerate(job.operations):
            for centre in {centre_of[option.machine] for option in operation.options}:
                shares[centre].append((step + 0.5) / len(job.operations))
    return {centre: fmean(own) for centre, own in shares.items()}


def _downwards(handovers: Counter[tuple[str, str]], centres: list[str]) -> int:
    rank = {centre: place for place, centre in enumerate(centres)}
    return sum(count for (sender, taker), count in handovers.items() if rank[sender] < rank[taker])
