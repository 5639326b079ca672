"""All of a shop's arrays, put together."""

from dataclasses import dataclass, replace

import numpy as np

from solver.model.baseline import MoveCounter, Schedule
from solver.model.checks.shop_checks import require_possible
from solver.model.shop import HOUR, WEEK, Shop, per_shop
from solver.model.tasks.model import Model
from solver.model.tasks.translation import translate
from solver.search.arrays.calendars import CalendarTables
from solver.search.arrays.crews import CrewTables
from solver.search.arrays.fixed_work import FixedWork, book_fixed_work, settled_values
from solver.search.arrays.tasks import mode_table, task_tables
from solver.search.kernels.schedule import records
from solver.search.kernels.schedule.records import COST_UNITS, Array, ShopArrays

SLOWEST_PACE = 8  # clock time for a second of the busiest machine's work
# The rules that the timing's short cut knows. Any other, a new one included, switches it off.
PLAIN_RULES = frozenset({"routes", "links", "earliest", "modes", "history"})


@dataclass(frozen=True)
class FlatShop:
    """A shop's arrays, with what it takes to get back from them to the shop."""

    shop: Shop
    model: Model
    arrays: ShopArrays
    free: Array  # each of the arrays' tasks as a position in `shop.operations`
    families: Array  # the family code of each of `shop.operations`
    fixed: FixedWork
    fixed_calendars: Array  # for each fixed task, the calendar of its setup
    crews: CrewTables

    def against(self, baseline: Schedule) -> "FlatShop":
        """The same, counting its moves against the baseline."""
        counter, arrays = MoveCounter(self.shop, baseline), self.arrays
        modes, blocks = arrays.modes.copy(), arrays.blocks.copy()
        block_machines = np.repeat(
            np.arange(len(arrays.machines)), arrays.machines["block_end"] - arrays.machines["first_block"]
        )
        for table, index, machine in (
            (modes, self.free[modes["task"]], modes["machine"]),
            (blocks, self.fixed.block_tasks, block_machines),
        ):
            table["rank"] = np.where(counter.machine[index] == machine, counter.rank[index], -1)
        movable = int((counter.rank[np.concatenate([self.free, self.fixed.block_tasks])] >= 0).sum())
        return replace(self, arrays=arrays._replace(modes=modes, blocks=blocks, movable=movable))


@per_shop
def flatten(shop: Shop) -> FlatShop:
    """Raises `ShopError` if the shop cannot be planned."""
    model, calendars = translate(require_possible(shop)), CalendarTables()
    free = [index for index in range(len(model.tasks)) if index not in model.fixed]
    crews = CrewTables(model, calendars)
    machines = np.zeros(len(model.machine_rates), records.MACHINE)
    machines["rate"] = np.array(model.machine_rates) / HOUR
    machines["calendar"] = [calendars.number(hours) for hours in model.hours.machines]
    families, changeovers, machines["changeovers"] = _changeover_tables(model)
    tables = task_tables(model, free, calendars)
    tasks, booked = tables["tasks"], book_fixed_work(model, families, machines)
    tasks["family"], modes = families[free], mode_table(model, free, tasks, crews)
    room = (
        np.bincount(modes["machine"], minlength=len(machines))
        + machines["block_end"]
        - machines["first_block"]
    )
    machines["first_slot"] = np.cumsum(room) - room
    fixed_calendars = np.array(
        [calendars.number(work.mode.setup_hours) for work in model.fixed.values()], np.int64
    )
    tables |= crews.tables() | settled_values(model)
    arrays = ShopArrays(
        modes=modes,
        machines=machines,
        blocks=booked.blocks,
        changeovers=changeovers,
        is_plain=model.rules <= PLAIN_RULES,
        job_count=len(model.jobs),
        fixed_cost=float(model.fixed_cost + booked.crew_cost),
        movable=0,
        expectation=np.zeros(0, records.EXPECTATION),
        **tables,
        **calendars.tables(model.now, _horizon(model.now, tasks, modes)),
    )
    return FlatShop(shop, model, arrays, np.array(free, np.intp), families, booked, fixed_calendars, crews)


def _horizon(now: int, tasks: Array, modes: Array) -> int:
    """A generous guess at how far ahead plans reach. Too short a one only makes timing slower."""
    work = (modes["run"] + modes["setup"])[tasks["first_mode"]]
    busiest = np.bincount(modes["machine"][tasks["first_mode"]], work).max(initial=0)
    return int(tasks["ready"].max(initial=now) - now + WEEK + SLOWEST_PACE * busiest)


def least_of_modes(arrays: ShopArrays, per_mode: Array) -> Array:
    """For each task, the least of its modes' values."""
    return np.minimum.reduceat(per_mode, arrays.tasks["first_mode"])


def crew_costs(arrays: ShopArrays) -> Array:
    """What each mode costs in resources, with no changeover."""
    modes = arrays.modes
    crews = np.append(arrays.crews, np.zeros(1, records.CREW))[arrays.modes["crew"]]
    return (modes["setup"] * crews["setup_rate"] + modes["run"] * crews["run_rate"]) / COST_UNITS


def mode_costs(arrays: ShopArrays) -> Array:
    """What each mode costs in all, with no changeover."""
    modes = arrays.modes
    return (modes["run"] + modes["setup"]) * arrays.machines["rate"][modes["machine"]] + crew_costs(arrays)


def _changeover_tables(model: Model) -> tuple[Array, Array, list[int]]:
    """Each task's family code, the tables, and each machine's. Table 0 is for those with none."""
    listed = sorted({family for _, *pair in model.changeovers for family in pair})
    codes = {family: code for code, family in enumerate(listed, 1)}
    owners = dict.fromkeys([None, *(machine for machine, _, _ in model.changeovers)])
    table_of = {machine: table for table, machine in enumerate(owners)}
    tables = np.zeros((len(table_of), len(codes) + 1, len(codes) + 1), np.uint32)
    for machine, first, second in sorted(model.changeovers, key=lambda row: row[0] is not None):
        which = slice(None) if machine is None else table_of[machine]
        tables[which, codes[first], codes[second]] = model.changeovers[machine, first, second]
    families = np.array([codes.get(task.family, 0) for task in model.tasks], np.int64)
    return families, tables, [table_of.get(machine, 0) for machine in range(len(model.machine_rates))]
