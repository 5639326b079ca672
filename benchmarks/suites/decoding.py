"""What calendars and changeovers cost the decoder."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import datetime

import numpy as np

from benchmarks.bench import SAMPLES, Bench, print_table
from solver import Changeover, Downtime, Shift, Shop, read_shop
from solver.model.shop import DAY, HOUR
from solver.search.kernels.compiling import inline, kernel
from solver.search.kernels.nsga2.breeding import decode_all
from solver.search.kernels.nsga2.genes import random_start, spell_out
from solver.search.kernels.random_stream import new_stream
from solver.search.kernels.schedule.insertion import Lines
from solver.search.kernels.schedule.records import (
    CHOICE,
    MEASURE_COUNT,
    ORDER,
    Array,
    ScheduleState,
    ShopArrays,
    at,
)
from solver.search.kernels.schedule.timing import part_ready
from solver.search.kernels.schedule.values import schedule_values
from solver.search.plan_builder import PlanBuilder


@inline
def _place_plainly(
    arrays: ShopArrays, schedule: ScheduleState, lines: Lines, operation: int, choice: int
) -> None:
    option = at(arrays.modes, choice)
    ready = part_ready(arrays, schedule.steps, option)
    first, end = at(arrays.machines, option.machine).first_slot, at(lines.ends, option.machine)
    slot = end
    while slot > first and at(lines.slots, slot - 1).start >= ready + option.run:
        slot -= 1
    start = ready if slot == first else max(ready, at(lines.slots, slot - 1).end)
    while slot < end and start + option.run > at(lines.slots, slot).start:
        start, slot = at(lines.slots, slot).end, slot + 1
    for later in range(end, slot, -1):
        lines.slots[np.uint32(later)] = at(lines.slots, later - 1)
    taken, step = at(lines.slots, slot), at(schedule.steps, operation)
    taken.start = step.start = start
    taken.end = step.done = start + option.run
    lines.ends[np.uint32(option.machine)] += 1
    schedule.loads[np.uint32(option.machine)] += option.run


def _decode_plainly(
    arrays: ShopArrays, schedule: ScheduleState, lines: Lines, genes: Array, encodings: Array, values: Array
) -> None:
    """The yardstick: the same decoder with no notion of calendars, setups, waits or fixed work."""
    for plan in range(len(genes)):
        spell_out(arrays, genes[plan], encodings[plan], schedule.spare)
        for machine in range(len(schedule.loads)):
            schedule.loads[machine], lines.ends[machine] = 0, arrays.machines[machine].first_slot
        for operation in encodings[plan, ORDER]:
            _place_plainly(arrays, schedule, lines, operation, at(encodings[plan, CHOICE], operation))
        found = schedule_values(arrays, schedule)
        for objective in range(MEASURE_COUNT):
            values[plan, objective] = found[objective]


def with_calendars(shop: Shop) -> Shop:
    """Two shifts with a break, three holidays, and changeovers between five families."""
    weekdays, families = (0, 1, 2, 3, 4), "ABCDE"
    return replace(
        shop,
        jobs=tuple(replace(job, family=families[number % 5]) for number, job in enumerate(shop.jobs)),
        start=datetime(2027, 1, 4),
        shifts=(Shift(weekdays, 6 * HOUR, 13 * HOUR), Shift(weekdays, 14 * HOUR, 22 * HOUR)),
        downtime=tuple(Downtime(day * DAY, (day + 1) * DAY) for day in (2, 17, 45)),
        changeovers=tuple(
            Changeover(one, other, HOUR) for one in families for other in families if one != other
        ),
    )


def _timer(shop: Shop, decoder: Callable[..., None]) -> Callable[[], tuple[float, Array]]:
    builder, size = PlanBuilder(shop), len(shop.operations)
    genes, stream = np.zeros((500_000 // size, 2, size), np.int32), new_stream(np.random.default_rng(0))
    for chromosome in genes:
        random_start(builder.arrays, chromosome, 0.8, stream)
    encodings, values = np.zeros_like(genes), np.zeros((len(genes), MEASURE_COUNT))

    def nanoseconds_an_operation() -> tuple[float, Array]:
        began = time.perf_counter_ns()
        decoder(builder.arrays, builder.schedule, builder.lines, genes, encodings, values)
        return (time.perf_counter_ns() - began) / (len(genes) * size), values

    return nanoseconds_an_operation


def decoding(bench: Bench) -> None:
    """The least of 30 alternating rounds on the same random chromosomes."""
    yardstick = kernel(_decode_plainly)
    shops = {
        "mould shop": read_shop(SAMPLES / "mould_shop"),
        **{name: bench.shop(name) for name in ("shop_300", "shop_1000")},
    }

    def rows() -> Iterator[list[object]]:
        for name, shop in shops.items():
            timers = (
                _timer(shop, yardstick),
                _timer(shop, decode_all),
                _timer(with_calendars(shop), decode_all),
            )
            np.testing.assert_array_equal(timers[0]()[1], timers[1]()[1])
            bare, plain, full = np.min([[timer()[0] for timer in timers] for _ in range(30)], axis=0)
            yield [
                name,
                f"{bare:.1f}",
                f"{plain:.1f} ({plain / bare:.2f}×)",
                f"{full:.1f} ({full / plain:.2f}×)",
            ]

    header = ["shop", "plain-only decoder", "our decoder", "with calendars and changeovers"]
    print_table("Decoding, nanoseconds an operation", header, rows())
