"""Choosing machines with no regard to order: the cheapest loads that all stay under a level.

A move costs a few nanoseconds, since nothing is timed. Each machine's penalty for overload rises while
it is over the level and falls while it is not, so the search keeps crossing the boundary.
"""

import math
from typing import NamedTuple

from solver.search.kernels.compiling import inline, kernel
from solver.search.kernels.moves.proposals import other_mode
from solver.search.kernels.random_stream import below, fraction
from solver.search.kernels.references import by_reference
from solver.search.kernels.schedule.records import Array, ShopArrays, at, record

MOVE_EFFORT = 4
PENALTY_RISE, PENALTY_FALL, PENALTY_RANGE = 1.04, 0.99, 1e4
MOST_PROBES, PROBE_STRIDE = 100, 7  # in looking for a task to move off a machine
BALANCE = record(
    whole="effort length",
    real="level first_temperature last_temperature least_penalty least_overload least_price",
)


@by_reference
class BalancingState(NamedTuple):
    """The state of a load-balancing search, whose `best` has the least overload, then price.

    `prices` and `penalties` are per second on each machine.
    """

    state: Array
    choices: Array
    best: Array
    loads: Array
    prices: Array
    penalties: Array
    stream: Array


@inline
def _add_load(balancing: BalancingState, machine: int, work: int) -> float:
    """Returns the change in price and penalty."""
    excess = at(balancing.loads, machine) - balancing.state[0].level
    balancing.loads[machine] += work
    overload = max(excess + work, 0.0) - max(excess, 0.0)
    return float(at(balancing.prices, machine) * work + at(balancing.penalties, machine) * overload)


@inline
def _switch(arrays: ShopArrays, balancing: BalancingState, choice: int) -> float:
    new = at(arrays.modes, choice)
    old = at(arrays.modes, at(balancing.choices, new.task))
    balancing.choices[new.task] = choice
    return _add_load(balancing, old.machine, -old.run - old.setup) + _add_load(
        balancing, new.machine, new.run + new.setup
    )


@inline
def _alternative(arrays: ShopArrays, balancing: BalancingState, task: int) -> int:
    details, current = at(arrays.tasks, task), at(balancing.choices, task)
    if details.mode_end - details.first_mode == 1:
        return -1
    return other_mode(arrays, task, current, balancing.stream)


@inline
def _evicted(arrays: ShopArrays, balancing: BalancingState, machine: int) -> int:
    """Another mode for some task on the machine, or -1."""
    task = below(balancing.stream, len(balancing.choices))
    for _ in range(min(2 * len(balancing.loads), MOST_PROBES)):
        if at(arrays.modes, at(balancing.choices, task)).machine == machine:
            return _alternative(arrays, balancing, task)
        task = (task + PROBE_STRIDE) % len(balancing.choices)
    return -1


@inline
def _try_move(arrays: ShopArrays, balancing: BalancingState, temperature: float) -> bool:
    task = below(balancing.stream, len(balancing.choices))
    choice, old_choice = _alternative(arrays, balancing, task), at(balancing.choices, task)
    if choice < 0:
        return False
    bar = -temperature * math.log(1.0 - fraction(balancing.stream))
    machine = at(arrays.modes, choice).machine
    change = _switch(arrays, balancing, choice)
    if change > bar and at(balancing.loads, machine) > balancing.state[0].level:
        balancing.state[0].effort += MOVE_EFFORT
        eviction = _evicted(arrays, balancing, machine)
        if eviction >= 0:
            stayed = at(balancing.choices, at(arrays.modes, eviction).task)
            change += _switch(arrays, balancing, eviction)
            if change > bar:
                _switch(arrays, balancing, stayed)
    if change > bar:
        _switch(arrays, balancing, old_choice)
    return change <= bar


@inline
def _keep_if_best(balancing: BalancingState) -> None:
    state, overload, price = balancing.state[0], 0.0, 0.0
    for machine in range(len(balancing.loads)):
        overload += max(balancing.loads[machine] - state.level, 0.0)
        price += balancing.prices[machine] * balancing.loads[machine]
    state.effort += len(balancing.loads) // 4
    if (overload, price) < (state.least_overload, state.least_price):
        state.least_overload, state.least_price = overload, price
        for task in range(len(balancing.choices)):
            balancing.best[task] = balancing.choices[task]


@kernel
def balance(arrays: ShopArrays, balancing: BalancingState, until: int) -> None:
    """Go on until the effort reaches `until`."""
    state = balancing.state[0]
    _keep_if_best(balancing)
    while state.effort < until:
        cooled = state.effort / state.length
        temperature = state.first_temperature * (state.last_temperature / state.first_temperature) ** cooled
        for _ in range(len(balancing.choices)):
            state.effort += MOVE_EFFORT
            if _try_move(arrays, balancing, temperature):
                _keep_if_best(balancing)
        for machine in range(len(balancing.loads)):
            factor = PENALTY_RISE if balancing.loads[machine] > state.level else PENALTY_FALL
            balancing.penalties[machine] = min(
                max(balancing.penalties[machine] * factor, state.least_penalty),
                PENALTY_RANGE * state.least_penalty,
            )
