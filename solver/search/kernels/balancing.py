"""Choosing machines with no regard to order: the cheapest loads that all stay under a level.

A move costs a few nanoseconds, since nothing is timed. Each machine's fine for overload rises while
it is over the level and falls while it is not, so the search keeps crossing the boundary.
"""

import math
from typing import NamedTuple

from solver.search.kernels.chance import below, fraction
from solver.search.kernels.compiling import inline, kernel
from solver.search.kernels.proposals import other_option
from solver.search.kernels.records import Array, Floor, record
from solver.search.kernels.timing import at

MOVE_EFFORT = 4
BALANCE = record(
    whole="effort length",
    real="level first_temperature last_temperature least_fine least_overload least_price",
)


class Scales(NamedTuple):
    """`prices` and `fines` are per second on each machine. `best` has the least overload, then price."""

    state: Array
    choices: Array
    best: Array
    loads: Array
    prices: Array
    fines: Array
    stream: Array


@inline
def _add_load(scales: Scales, machine: int, work: int) -> float:
    """Returns the change in price and fine."""
    excess = at(scales.loads, machine) - scales.state[0].level
    scales.loads[machine] += work
    overload = max(excess + work, 0.0) - max(excess, 0.0)
    return float(at(scales.prices, machine) * work + at(scales.fines, machine) * overload)


@inline
def _switch(floor: Floor, scales: Scales, choice: int) -> float:
    new = at(floor.options, choice)
    old = at(floor.options, at(scales.choices, new.operation))
    scales.choices[new.operation] = choice
    return _add_load(scales, old.machine, -old.run - old.setup) + _add_load(
        scales, new.machine, new.run + new.setup
    )


@inline
def _alternative(floor: Floor, scales: Scales, operation: int) -> int:
    details, current = at(floor.operations, operation), at(scales.choices, operation)
    if details.option_end - details.first_option == 1:
        return -1
    return other_option(floor, operation, current, scales.stream)


@inline
def _evicted(floor: Floor, scales: Scales, machine: int) -> int:
    """Another option for some operation on the machine, or -1."""
    operation = below(scales.stream, len(scales.choices))
    for _ in range(min(2 * len(scales.loads), 100)):
        if at(floor.options, at(scales.choices, operation)).machine == machine:
            return _alternative(floor, scales, operation)
        operation = (operation + 7) % len(scales.choices)
    return -1


@inline
def _try_move(floor: Floor, scales: Scales, temperature: float) -> bool:
    operation = below(scales.stream, len(scales.choices))
    choice, old_choice = _alternative(floor, scales, operation), at(scales.choices, operation)
    if choice < 0:
        return False
    bar, machine = -temperature * math.log(1.0 - fraction(scales.stream)), at(floor.options, choice).machine
    change = _switch(floor, scales, choice)
    if change > bar and at(scales.loads, machine) > scales.state[0].level:
        scales.state[0].effort += MOVE_EFFORT
        eviction = _evicted(floor, scales, machine)
        if eviction >= 0:
            stayed = at(scales.choices, at(floor.options, eviction).operation)
            change += _switch(floor, scales, eviction)
            if change > bar:
                _switch(floor, scales, stayed)
    if change > bar:
        _switch(floor, scales, old_choice)
    return change <= bar


@inline
def _keep_if_best(scales: Scales) -> None:
    state, overload, price = scales.state[0], 0.0, 0.0
    for machine in range(len(scales.loads)):
        overload += max(scales.loads[machine] - state.level, 0.0)
        price += scales.prices[machine] * scales.loads[machine]
    state.effort += len(scales.loads) // 4
    if (overload, price) < (state.least_overload, state.least_price):
        state.least_overload, state.least_price = overload, price
        for operation in range(len(scales.choices)):
            scales.best[operation] = scales.choices[operation]


@kernel
def balance(floor: Floor, scales: Scales, until: int) -> None:
    """Go on until the effort reaches `until`."""
    state = scales.state[0]
    _keep_if_best(scales)
    while state.effort < until:
        cooled = state.effort / state.length
        temperature = state.first_temperature * (state.last_temperature / state.first_temperature) ** cooled
        for _ in range(len(scales.choices)):
            state.effort += MOVE_EFFORT
            if _try_move(floor, scales, temperature):
                _keep_if_best(scales)
        for machine in range(len(scales.loads)):
            factor = 1.04 if scales.loads[machine] > state.level else 0.99
            scales.fines[machine] = min(
                max(scales.fines[machine] * factor, state.least_fine), 1e4 * state.least_fine
            )
