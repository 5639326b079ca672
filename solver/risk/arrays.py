"""A plan as the arrays that the replay kernel reads. Every operation is in them, under its own number."""

import numpy as np

from solver.model.fixed import fixed_operations
from solver.model.lots import overlapping, sent_lot
from solver.model.measure import Measures, job_columns, measure
from solver.model.plan import Plan
from solver.model.precedence import predecessors
from solver.model.shop import Shop
from solver.risk.holds import Holds, PlanCalendars
from solver.risk.kernel import EVENT, NO_CAUSE, SERVER, TASK, Replay
from solver.search.arrays.calendars import CalendarTables
from solver.search.arrays.flat_shop import flatten
from solver.search.arrays.free_work import link_table, transfer_table
from solver.search.kernels.schedule import records
from solver.search.kernels.schedule.records import NEVER, Array, ShopArrays
from solver.search.unit_chains import topological_order


def replay_arrays(plan: Plan) -> tuple[ShopArrays, Replay]:
    """The kernel writes to both, so one thread may use them at a time. The plan must be valid."""
    shop, measures, hours = plan.shop, measure(plan), PlanCalendars(plan)
    tasks = _tasks(plan, measures, hours)
    is_begun = tasks["is_begun"] > 0
    arrays, holds = _shop_arrays(plan, measures, hours, tasks), Holds(plan, is_begun)
    events, steps = np.zeros(2 * len(tasks), EVENT), np.zeros(len(tasks), records.STEP)
    events["held_until"], events["cause"] = holds.unexplained_waits(hours).ravel(), NO_CAUSE
    events["work"][::2] = arrays.options["setup"]
    steps["option"], steps["done"] = np.arange(len(tasks)), plan.end + measures.wait
    # A machine takes at most two units at a time, so more than that would never be used.
    counts = [min(resource.count, 2 * len(shop.machines) + 1) for resource in shop.resources]
    first_unit = np.cumsum([len(shop.machines), *counts], dtype=np.int64)
    return arrays, Replay(
        _event_order(plan, is_begun),
        tasks,
        holds.needs,
        first_unit,
        int(shop.now),
        events,
        steps,
        np.zeros(first_unit[-1], SERVER),
        np.full(holds.needs.shape, -1, np.int32),
    )


def _tasks(plan: Plan, measures: Measures, hours: PlanCalendars) -> Array:
    shop, tasks = plan.shop, np.zeros(len(plan.start), TASK)
    tasks["varied"], tasks["start"], tasks["end"] = measures.run, plan.start, plan.end
    tasks["has_setter"], tasks["opens"] = plan.setter >= 0, shop.now
    for index, work in fixed_operations(shop).items():
        if work.is_history or work.start < shop.now:
            task, calendar, since = tasks[index], hours.of_run(index), max(work.start, shop.now)
            is_over = work.status == "done" or work.end <= since
            task["is_begun"], task["has_setter"], task["start"] = True, False, since
            task["varied"] = 0 if is_over else calendar.work_between(since, work.end)
            if index + 1 in overlapping(shop):
                lot = sent_lot(shop, index, calendar, work.start, work.end, work.wait)
                task["past"] = lot.work - task["varied"]
        elif plan.setter[index] >= 0:  # a pin books its setter too
            tasks["opens"][index] = max(plan.setup_start[index], shop.now)
    return tasks


def _shop_arrays(plan: Plan, measures: Measures, hours: PlanCalendars, tasks: Array) -> ShopArrays:
    shop, size, calendars = plan.shop, len(tasks), CalendarTables()
    columns, everything = job_columns(shop), list(range(size))
    operations, options = np.zeros(size, records.OPERATION), np.zeros(size, records.OPTION)
    operations["ready"], operations["transfer"] = _ready_times(plan), -1
    operations["job_before"] = np.where(np.isin(everything, columns.first), -1, np.arange(size) - 1)
    options["operation"] = options["crew"] = everything
    options["machine"], options["wait"] = plan.machine, measures.wait
    options["run"] = tasks["past"] + tasks["varied"]
    options["setup"] = np.where(tasks["is_begun"], 0, _setups_left(plan, measures, hours))
    crews, jobs = np.zeros(size, records.CREW), np.zeros(len(shop.jobs), records.JOB)
    numbers = np.array([calendars.number(calendar) for calendar in hours.distinct])
    crews["setup_calendar"], crews["run_calendar"] = numbers[hours.setup], numbers[hours.run]
    jobs["last"], jobs["due"] = columns.last, np.minimum(columns.due, NEVER)
    links = link_table(shop, everything, operations)
    transfers = transfer_table(shop, everything, operations, calendars)
    names = ("calendars", "shifts", "exceptions", "shift_hints", "clock_stretches", "work_stretches")
    horizon = 2 * max(int(plan.end.max()) - shop.now, 0)
    tables = dict(zip(names, calendars.tables(shop.now, horizon), strict=True))
    return flatten(shop).arrays._replace(
        operations=operations,
        options=options,
        jobs=jobs,
        links=links,
        transfers=transfers,
        crews=crews,
        **tables,
    )


def _setups_left(plan: Plan, measures: Measures, hours: PlanCalendars) -> Array:
    """A pin's setup may have begun before now."""
    now = np.full(len(plan.start), plan.shop.now)
    if not (plan.setup_start < now).any():
        return measures.setup
    left = hours.work_between(hours.setup, now, np.maximum(plan.setup_end, now))
    return np.where(plan.setup_start < now, left, measures.setup)


def _ready_times(plan: Plan) -> Array:
    """The times that no replay moves: release, material, a pin, and the job's recorded work."""
    shop, fixed, in_batches = plan.shop, fixed_operations(plan.shop), overlapping(plan.shop)
    times = []
    for job, first in zip(shop.jobs, shop.first_operation, strict=False):
        ready = max(job.release, shop.now)
        for index, operation in enumerate(job.operations, first):
            # Records may be out of order, so that the last of them is not the last to end.
            earlier = fixed.get(index - 2) if index - 2 >= first and index - 1 not in in_batches else None
            if earlier and earlier.is_history and index - 1 in fixed:
                ready = max(ready, earlier.end + earlier.wait)
            earliest = ready if operation.earliest is None else operation.earliest
            times.append(fixed[index].start if index in fixed else max(ready, earliest))
    return np.minimum(times, plan.start)


def _event_order(plan: Plan, is_begun: Array) -> Array:
    """By planned time. Among events at one moment, those that free a machine or a resource come first."""
    times = np.column_stack([np.where(is_begun, plan.start, plan.setup_start), plan.start])
    ties = (np.argsort(plan.sequence), plan.end)
    order = np.lexsort((*(np.repeat(key, 2) for key in ties), times.ravel()))
    place, arcs = np.argsort(order), _job_arcs(plan.shop)
    arcs = arcs[~is_begun[arcs[:, 1] >> 1]]
    if (place[arcs[:, 0]] > place[arcs[:, 1]]).any():
        own = [(event, event + 1) for event in range(0, len(order), 2)]
        order = np.array(topological_order(order.tolist(), [*own, *map(tuple, arcs.tolist())]))
    is_over = is_begun & (plan.end <= plan.shop.now)
    return order[~is_over[order >> 1]].astype(np.int64)


def _job_arcs(shop: Shop) -> Array:
    """Pairs of run events, of which the second waits for the first."""
    pairs = [(first, second) for second, firsts in enumerate(predecessors(shop)) for first in firsts]
    return 2 * np.array(pairs, np.int64).reshape(-1, 2) + 1
