"""Understood tables to a checked Shop."""

from collections.abc import Callable, Iterable
from dataclasses import asdict, replace
from typing import Any

from solver.model.checks import check_shop
from solver.model.problems import Problem
from solver.model.shop import Shop, TimeUnit
from solver.tables.report import Report
from solver.tables.shop.changeovers import read_changeovers
from solver.tables.shop.downtime import read_downtime
from solver.tables.shop.jobs import JobsReader
from solver.tables.shop.machine_types import find_group_column
from solver.tables.shop.machines import MachineList
from solver.tables.shop.operations import OperationsReader
from solver.tables.shop.own_shifts import check_own_shifts
from solver.tables.shop.progress import read_progress
from solver.tables.shop.settings import read_settings
from solver.tables.shop.shifts import read_shifts
from solver.tables.shop.units import describe_units
from solver.tables.shop.unused_columns import describe_columns
from solver.tables.shop.zeros import settle_zeros
from solver.tables.table import Origin, Table
from solver.tables.values.cells import Cells
from solver.tables.values.notation import Notation


def assemble(tables: list[Table], report: Report, time_unit: TimeUnit = "h") -> Shop:
    """Reads every table before it raises, so that all problems are told at once."""
    by_kind = {table.kind: table for table in tables}
    cells = Cells(report, Notation(tables, report))
    settings = read_settings(by_kind.get("settings"), cells, time_unit)
    if "machines" in by_kind:
        find_group_column(by_kind["machines"], by_kind["operations"])
    machines = MachineList(by_kind.get("machines"), cells)
    listed_jobs = set(by_kind["jobs"].filled("job")) if "jobs" in by_kind else set()
    operations = OperationsReader(by_kind["operations"], cells, machines, listed_jobs)
    if not operations.table.rows:
        message = "The operations table has no rows, so the shop is empty."
        report.add(operations.table.problem((), "", message, "Add at least one job with one operation."))
    jobs = JobsReader(operations, by_kind.get("jobs"), cells)

    readers: dict[str, Callable[[Table], Iterable[tuple[Any, int]]]] = {
        "shifts": lambda table: read_shifts(table, cells, machines),
        "downtime": lambda table: read_downtime(table, cells, machines),
        "changeovers": lambda table: read_changeovers(table, cells, machines, jobs.families),
        "progress": lambda table: read_progress(table, cells, operations),
    }
    records: dict[str, Any] = dict.fromkeys(readers, ())
    origins: dict[str, list[Origin]] = {kind: [] for kind in readers}
    for kind, reader in readers.items():
        for table in (table for table in tables if table.kind == kind):
            found = list(reader(table))
            records[kind] += tuple(record for record, _ in found)
            origins[kind] += [(table, row) for _, row in found]
    records["shifts"] = check_own_shifts(records["shifts"], origins["shifts"], report)
    steps = [step for routing in operations.routings.values() for step in routing.steps.values()]
    settle_zeros(steps, operations.table, report)
    machines.drop_totals({name for step in steps for name in step.choices})
    origins["operations"] = [(operations.table, step.row) for step in steps]
    shop = Shop(jobs.jobs(), tuple(machines.machines.values()), **asdict(settings), **records)
    if shop.shifts and shop.start is None and not cells.is_start_broken:
        message = "Shifts need to know which day it is, but the shop has no start."
        fix = "Set start in the settings table, or give --start, to the date and time of time 0."
        table, row = origins["shifts"][0]
        report.add(table.problem(row, "days", message, fix))
    for table in tables:
        describe_columns(table, report)
    describe_units(tables, shop.unit_seconds, cells.is_unit_set or operations.table.is_mapped, report)
    report.stop_on_errors()

    for problem in check_shop(shop):
        report.add(_in_the_file(problem, shop, origins, jobs))
    report.stop_on_errors()
    return shop


def _in_the_file(problem: Problem, shop: Shop, origins: dict[str, list[Origin]], jobs: JobsReader) -> Problem:
    """The model counts rows in its own tuples; the planner needs the file's."""
    if problem.table == "jobs":
        keys = [(shop.jobs[row - 1].name, problem.column) for row in problem.rows]
        places = [jobs.origins[key] for key in keys if key in jobs.origins]
    else:
        places = [origins[problem.table][row - 1] for row in problem.rows if problem.table in origins]
    if not places:
        return problem
    table = places[0][0]
    rows = tuple(row for other, row in places if other is table)
    column = problem.column if problem.column in table.columns else ""
    placed = table.problem(rows, column, problem.message, problem.fix, problem.severity)
    return replace(placed, text=placed.text or problem.text)
