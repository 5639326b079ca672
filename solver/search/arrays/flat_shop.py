"""All of a shop's arrays, put together."""

from dataclasses import dataclass, replace

import numpy as np

from solver.model.baseline import MoveCounter, Schedule
from solver.model.caching import per_shop
from solver.model.checks import require_possible
from solver.model.fixed import fixed_operations
from solver.model.measure import job_columns
from solver.model.shop import HOUR, WEEK, Shop
from solver.model.working_hours import machine_calendars
from solver.search.arrays.calendars import CalendarTables
from solver.search.arrays.crews import CrewTables
from solver.search.arrays.fixed_work import FixedWork, book_fixed_work, settled_values
from solver.search.arrays.free_work import link_table, operation_tables, transfer_table
from solver.search.kernels.schedule import records
from solver.search.kernels.schedule.records import COST_UNITS, Array, ShopArrays

SLOWEST_PACE = 8  # clock time for a second of the busiest machine's work


@dataclass(frozen=True)
class FlatShop:
    """A shop's arrays, with what it takes to get back from them to the shop."""

    shop: Shop
    arrays: ShopArrays
    free: Array  # each of the arrays' operations as a position in `shop.operations`
    families: Array  # the family code of each of `shop.operations`
    fixed: FixedWork
    fixed_calendars: Array  # for each fixed operation, the calendar of its setup
    crews: CrewTables

    def against(self, baseline: Schedule) -> "FlatShop":
        """The same, counting its moves against the baseline."""
        counter, arrays = MoveCounter(self.shop, baseline), self.arrays
        options, blocks = arrays.options.copy(), arrays.blocks.copy()
        block_machines = np.repeat(
            np.arange(len(arrays.machines)), arrays.machines["block_end"] - arrays.machines["first_block"]
        )
        for table, index, machine in (
            (options, self.free[options["operation"]], options["machine"]),
            (blocks, self.fixed.block_operations, block_machines),
        ):
            table["rank"] = np.where(counter.machine[index] == machine, counter.rank[index], -1)
        movable = int((counter.rank[np.concatenate([self.free, self.fixed.block_operations])] >= 0).sum())
        return replace(self, arrays=arrays._replace(options=options, blocks=blocks, movable=movable))


@per_shop
def flatten(shop: Shop) -> FlatShop:
    """Raises `ShopError` if the shop cannot be planned."""
    require_possible(shop)
    fixed, calendars = fixed_operations(shop), CalendarTables()
    free, crews = (
        [index for index in range(len(shop.operations)) if index not in fixed],
        CrewTables(shop, calendars),
    )
    family_codes = _family_codes(shop)
    families = np.array([family_codes.get(job.family, 0) for job, _ in shop.operations], np.int64)
    operations, options, jobs = operation_tables(shop, families, crews)
    links, transfers = link_table(shop, free, operations), transfer_table(shop, free, operations, calendars)
    machines = np.zeros(len(shop.machines), records.MACHINE)
    machines["rate"] = [machine.rate / HOUR for machine in shop.machines]
    machines["calendar"] = [calendars.number(hours) for hours in machine_calendars(shop)]
    changeovers, machines["changeovers"] = _changeover_tables(shop, family_codes)
    booked = book_fixed_work(shop, families, machines)
    room = (
        np.bincount(options["machine"], minlength=len(machines))
        + machines["block_end"]
        - machines["first_block"]
    )
    machines["first_slot"] = np.cumsum(room) - room
    fixed_calendars = np.array(
        [calendars.number(work.crew.setup_calendar(shop, work.machine)) for work in fixed.values()], np.int64
    )
    crew_tables = crews.tables()
    is_plain = not (
        len(calendars) or len(booked.blocks) or changeovers.any() or shop.resources or len(transfers)
    )
    tables = (
        operations,
        options,
        jobs,
        machines,
        booked.blocks,
        changeovers,
        *calendars.tables(shop.now, _horizon(shop, operations, options)),
        links,
        transfers,
        *crew_tables,
    )
    fixed_cost = float(job_columns(shop).fixed_cost + booked.crew_cost)
    arrays = ShopArrays._make((*tables, is_plain, len(shop.jobs), *settled_values(shop), fixed_cost, 0))
    return FlatShop(shop, arrays, np.array(free, np.intp), families, booked, fixed_calendars, crews)


def _horizon(shop: Shop, operations: Array, options: Array) -> int:
    """A generous guess at how far ahead plans reach. Too short a one only makes timing slower."""
    work = (options["run"] + options["setup"])[operations["first_option"]]
    busiest = np.bincount(options["machine"][operations["first_option"]], work).max(initial=0)
    return int(operations["ready"].max(initial=shop.now) - shop.now + WEEK + SLOWEST_PACE * busiest)


def crew_costs(arrays: ShopArrays) -> Array:
    """What each option costs in resources, with no changeover."""
    options, crews = (
        arrays.options,
        np.append(arrays.crews, np.zeros(1, records.CREW))[arrays.options["crew"]],
    )
    return (options["setup"] * crews["setup_rate"] + options["run"] * crews["run_rate"]) / COST_UNITS


def option_costs(arrays: ShopArrays) -> Array:
    """What each option costs in all, with no changeover."""
    options = arrays.options
    return (options["run"] + options["setup"]) * arrays.machines["rate"][options["machine"]] + crew_costs(
        arrays
    )


def _family_codes(shop: Shop) -> dict[str, int]:
    listed = {family for row in shop.changeovers for family in (row.from_family, row.to_family)}
    return {family: code for code, family in enumerate(sorted(listed & {job.family for job in shop.jobs}), 1)}


def _changeover_tables(shop: Shop, codes: dict[str, int]) -> tuple[Array, list[int]]:
    """Table 0 serves the machines that have no rows of their own."""
    rows = [row for row in shop.changeovers if row.from_family in codes and row.to_family in codes]
    table_of = {
        name: table for table, name in enumerate(dict.fromkeys([None, *(row.machine for row in rows)]))
    }
    tables = np.zeros((len(table_of), len(codes) + 1, len(codes) + 1), np.uint32)
    for row in sorted(rows, key=lambda row: row.machine is not None):
        which = slice(None) if row.machine is None else table_of[row.machine]
        tables[which, codes[row.from_family], codes[row.to_family]] = row.time
    return tables, [table_of.get(machine.name, 0) for machine in shop.machines]
