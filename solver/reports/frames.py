"""A plan as DataFrames. Durations are in the shop's time unit, and `_at` columns need a shop with a start."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from solver.model.plan import Plan
from solver.model.plans.bookings import booking_in
from solver.model.plans.measure import Measures, measure
from solver.model.shop import HOUR, ROLES, Shop, pieces_done
from solver.model.shop_arrays import Seconds
from solver.model.timing.working_hours import machine_calendars
from solver.reports.order_columns import order_columns
from solver.reports.times import (
    as_dates,
    as_points,
    day_column,
    days_worked,
    due_dates,
    due_seconds,
    in_unit,
    worked,
)

SCHEDULE_TIMES = ("setup_start", "start", "end")


def schedule_frame(plan: Plan) -> pd.DataFrame:
    """The columns of schedule.csv, earliest run first. Ties keep the order in which machines work.

    Work that is done with no times has the numbers at which the plan puts it, but no dates."""
    shop = plan.shop
    order = plan.sequence[np.argsort(plan.start[plan.sequence], kind="stable")]
    columns = _names(plan, order)
    for name in SCHEDULE_TIMES:
        columns[name] = in_unit(getattr(plan, name)[order], shop)
    if shop.start:
        for name in SCHEDULE_TIMES:
            columns[f"{name}_at"] = np.datetime_as_string(as_dates(getattr(plan, name)[order], shop.start))
    if shop.resources:
        columns |= {"setup_end": in_unit(plan.setup_end[order], shop), **_crews(plan, order)}
        if shop.start:
            columns["setup_end_at"] = np.datetime_as_string(as_dates(plan.setup_end[order], shop.start))
    untimed = (row for row in shop.progress if row.status == "done" and row.start is row.end is None)
    is_untimed = np.isin(order, [shop.operation_index[row.job, row.operation] for row in untimed])
    dates = {name: np.where(is_untimed, "", cells) for name, cells in columns.items() if name.endswith("_at")}
    return pd.DataFrame(columns | dates)


def jobs_frame(plan: Plan) -> pd.DataFrame:
    """A row for each of `shop.jobs`. `lateness` is negative for an early job; `tardiness` is unweighted.

    `due_at` holds `due_dates`. The `order_columns` come last.
    """
    shop = plan.shop
    release = np.array([job.release for job in shop.jobs], dtype=np.int64)
    due, completion = due_seconds(shop), measure(plan).completion
    points: dict[str, ArrayLike] = {"release": release, "due": due, "completion": completion}
    frame = pd.DataFrame(
        {
            "job": [job.name for job in shop.jobs],
            "quantity": [job.quantity for job in shop.jobs],
            "weight": [job.weight for job in shop.jobs],
            **{name: in_unit(seconds, shop) for name, seconds in points.items()},
            "flow_time": in_unit(completion - release, shop),
            "lateness": in_unit(completion - due, shop),
            "tardiness": in_unit(np.fmax(completion - due, 0), shop),
            "late": completion > due,
        }
    )
    if shop.start:
        for name, seconds in points.items():
            frame[f"{name}_at"] = as_dates(seconds, shop.start)
        frame["due_at"] = pd.Series(due_dates(shop, shop.start), dtype=object)
    return frame.join(pd.DataFrame(order_columns(shop, frame.columns)))


class WorkAhead(NamedTuple):
    """For each operation, the working seconds from now on, and whether it is not yet over."""

    setup: Seconds
    run: Seconds
    is_open: NDArray[np.bool_]


def work_ahead(plan: Plan, measures: Measures) -> WorkAhead:
    """Work that is under way counts from now."""
    shop, now = plan.shop, plan.shop.now
    is_open = (plan.end > now) | (plan.start >= now)
    setup, run = measures.setup * is_open, measures.run * is_open
    for index in np.flatnonzero(is_open & (plan.setup_start < now)).tolist():
        place = booking_in(plan, index)
        setting = place.crew.setup_calendar(shop, place.machine)
        running = place.crew.run_calendar(shop, place.machine)
        setup[index] = setting.work_between(now, max(place.setup_end, now))
        run[index] = running.work_between(max(place.start, now), place.end)
    return WorkAhead(setup, run, is_open)


def machines_frame(plan: Plan) -> pd.DataFrame:
    """A row for each of `shop.machines`. `cost` is its share of the plan's; the rest counts from now on.

    `available` is the working time up to the plan's end, `busy` the part of it that is taken, and
    `utilisation` their ratio. Besides `setup` and `run`, a machine is busy while it is `held` for a person
    or tool, which costs nothing.
    """
    shop, measures = plan.shop, measure(plan)
    count, ahead = len(shop.machines), work_ahead(plan, measures)
    available, busy = _time_ahead(plan, max(shop.now, int(measures.completion.max(initial=shop.now))))
    setup, run = (np.bincount(plan.machine, seconds, count) for seconds in (ahead.setup, ahead.run))
    rates = np.array([machine.rate for machine in shop.machines], dtype=np.float64)
    return pd.DataFrame(
        {
            "machine": [machine.name for machine in shop.machines],
            "operations": np.bincount(plan.machine[ahead.is_open], minlength=count),
            "setup": in_unit(setup, shop),
            "run": in_unit(run, shop),
            **({"held": in_unit(np.maximum(busy - setup - run, 0), shop)} if shop.resources else {}),
            "busy": in_unit(busy, shop),
            "available": in_unit(available, shop),
            "utilisation": np.minimum(busy / np.maximum(available, 1), 1.0),
            "cost": np.round(measures.busy * rates / HOUR, 6),
        }
    )


def dispatch_frame(plan: Plan) -> pd.DataFrame:
    """The work still to do, by machine and day. An operation is listed on each day that it is worked on.

    Given a start, `day` is a `datetime.date` and the times are dates; else days count from 1 and times
    are numbers. `note` is "running", "pinned", "continued" or blank. `due` holds `due_dates`, and `late` is
    true of the order. Where the shop has them, the `remaining` pieces, crew and `order_columns` follow.
    """
    shop = plan.shop
    status = {shop.operation_index[row.job, row.operation]: row.status for row in shop.progress}
    by_machine = plan.sequence[np.argsort(plan.machine[plan.sequence], kind="stable")]
    to_do = by_machine[[status.get(index) != "done" for index in by_machine.tolist()]]
    order, day = _days_worked(plan, to_do)
    jobs = [shop.operations[index][0] for index in order]
    rows = [shop.job_index[job.name] for job in jobs]
    due = due_dates(shop, shop.start) if shop.start else in_unit(due_seconds(shop), shop)
    continued = np.diff(order, prepend=-1) == 0
    names = _names(plan, order)
    frame = pd.DataFrame(
        {
            "machine": names.pop("machine"),
            "day": day_column(shop, day),
            **names,
            "name": [shop.operations[index][1].name for index in order],
            "quantity": [job.quantity for job in jobs],
            **{name: as_points(getattr(plan, name)[order], shop) for name in SCHEDULE_TIMES},
            "due": pd.Series(due[rows], dtype=due.dtype),
            "next_machine": _next_machines(plan)[order],
            "note": np.where(continued, "continued", [status.get(index, "") for index in order.tolist()]),
            "late": is_late(plan)[rows],
        }
    )
    frame = with_remaining(frame, shop, order.tolist())
    frame = frame.assign(**{role: who for role, who in _crews(plan, order).items() if who.any()})
    orders = pd.DataFrame(order_columns(shop, (*frame.columns, "remaining", "issue", *ROLES)))
    return frame if orders.empty else frame.join(orders.iloc[rows].reset_index(drop=True))


def is_late(plan: Plan) -> NDArray[np.bool_]:
    """For each job, whether it is complete after its due date."""
    return measure(plan).completion > due_seconds(plan.shop)


def with_remaining(frame: pd.DataFrame, shop: Shop, operations: list[int]) -> pd.DataFrame:
    """With a column of the pieces left of each row's operation, if any lot is part made."""
    made = np.array(pieces_done(shop))[operations]
    return frame.assign(remaining=np.round(frame["quantity"] - made, 9)) if made.any() else frame


def _crews(plan: Plan, order: NDArray[Any]) -> dict[str, NDArray[Any]]:
    names = np.array([*(resource.name for resource in plan.shop.resources), ""], dtype=object)
    return {role: names[getattr(plan, role)[order]] for role in ROLES}


def _names(plan: Plan, order: NDArray[Any]) -> dict[str, Any]:
    operations = [plan.shop.operations[index] for index in order.tolist()]
    return {
        "job": [job.name for job, _ in operations],
        "operation": [operation.label for _, operation in operations],
        "machine": [plan.shop.machines[index].name for index in plan.machine[order].tolist()],
    }


def _next_machines(plan: Plan) -> NDArray[Any]:
    """Where the part goes after each operation; blank after a job's last."""
    names = np.array([machine.name for machine in plan.shop.machines], dtype=object)
    following = np.roll(names[plan.machine], -1)
    following[np.array(plan.shop.first_operation[1:], dtype=np.intp) - 1] = ""
    return following


def _time_ahead(plan: Plan, finish: int) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    """Each machine's working seconds from now to `finish`, and how many of them its operations take."""
    now, count, hours = plan.shop.now, len(plan.shop.machines), machine_calendars(plan.shop)
    available = worked(hours, np.arange(count), np.full(count, now), np.full(count, finish))
    each = worked(hours, plan.machine, np.maximum(plan.setup_start, now), np.maximum(plan.end, now))
    return available, np.bincount(plan.machine, each, count).astype(np.float64)


def _days_worked(plan: Plan, operations: NDArray[Any]) -> tuple[NDArray[Any], NDArray[np.int64]]:
    """Each operation repeated for every day from now on that sees its setup or its run, and that day."""
    shop, spans, calendars = plan.shop, [], []
    for position, place in enumerate(booking_in(plan, index) for index in operations.tolist()):
        is_set_apart = place.crew.setter >= 0
        if is_set_apart and max(place.setup_start, shop.now) < place.setup_end:
            spans.append((position, place.setup_start, place.setup_end))
            calendars.append(place.crew.setup_calendar(shop, place.machine))
        spans.append((position, place.start if is_set_apart else place.setup_start, place.end))
        calendars.append(place.crew.run_calendar(shop, place.machine))
    owner, starts, ends = np.array(spans, np.int64).reshape(-1, 3).T
    row, day = days_worked(shop, calendars, starts, ends)
    listed = np.unique(np.column_stack([owner[row], day]), axis=0)
    return operations[listed[:, 0]], listed[:, 1]
