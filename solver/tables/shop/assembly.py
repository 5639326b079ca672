"""Understood tables to a checked Shop."""

from collections.abc import Callable, Iterable
from dataclasses import asdict
from typing import Any

from solver.model.checks.shop_checks import check_shop
from solver.model.shop import ROLES, Job, Shop, TimeUnit
from solver.tables.report import Report
from solver.tables.schema.shop_tables import STEP_TABLES
from solver.tables.sheet import Sheet
from solver.tables.shop.changeovers import read_changeovers
from solver.tables.shop.downtime import read_downtime
from solver.tables.shop.export_facts import ExportFacts, with_what_routings_need, without_outside_links
from solver.tables.shop.jobs import JobsReader
from solver.tables.shop.like_machines import settle_like_machines
from solver.tables.shop.links import LinksReader
from solver.tables.shop.lost_hours import lost_hours
from solver.tables.shop.machines import MachineList, find_group_column
from solver.tables.shop.open_work import OpenWork
from solver.tables.shop.operations import OperationsReader
from solver.tables.shop.own_shifts import check_own_shifts
from solver.tables.shop.parts import Parts
from solver.tables.shop.places import Finder, Place, in_the_file
from solver.tables.shop.progress import read_progress
from solver.tables.shop.resources import ResourceList
from solver.tables.shop.settings import has_setting, read_settings
from solver.tables.shop.shifts import read_shifts
from solver.tables.shop.steps import settle_zeros
from solver.tables.shop.units import describe_units
from solver.tables.shop.unused_columns import describe_columns
from solver.tables.table import Table
from solver.tables.values.cells import Cells
from solver.tables.values.notation import Notation


def assemble(
    tables: list[Table], report: Report, time_unit: TimeUnit = "h", known: Shop | None = None
) -> tuple[Shop, ExportFacts]:
    """Reads every table before it raises, so that all problems are told at once.

    Orders that are meant for a `known` shop may take its routings and wait for its jobs.
    """
    assembly = _Assembly(tables, report, time_unit, known)
    shop = assembly.shop()
    for table in tables:
        describe_columns(table)
    is_unit_set = assembly.cells.is_unit_set or any(table.is_mapped for table in tables)
    describe_units(tables, shop.unit_seconds, is_unit_set, report)
    report.stop_on_errors()

    checked = without_outside_links(shop) if known else shop
    finders = assembly.finders(checked)
    for problem in check_shop(checked) if shop.jobs else ():
        report.add(in_the_file(problem, finders))
    report.stop_on_errors()
    for problem in lost_hours(shop, assembly.places):
        report.add(problem)
    return shop, assembly.facts()


def _no_operations(report: Report) -> Table:
    keys = ["job", "operation", "machine", "time"]
    columns = {key: position for position, key in enumerate(keys)}
    return Table("operations", Sheet("operations", ""), keys, 0, [], [], report, columns=columns)


class _Assembly:
    """The readers of one shop's tables, each run after those whose names it needs."""

    def __init__(self, tables: list[Table], report: Report, time_unit: TimeUnit, known: Shop | None) -> None:
        self.tables, self.report, self.known = tables, report, known
        self.by_kind = {table.kind: table for table in tables}
        self.cells = Cells(report, Notation(tables, report))
        self.settings = read_settings(self.by_kind.get("settings"), self.cells, time_unit)
        self.places: dict[str, list[Place]] = {}
        self.resources = ResourceList(self._of("resources"), self.cells)
        for table in (table for table in tables if table.kind in STEP_TABLES and "machines" in self.by_kind):
            find_group_column(self.by_kind["machines"], table)
        self.machines = MachineList(
            self.by_kind.get("machines"), self.cells, self.resources, known.machines if known else ()
        )
        self.reader = self._read_jobs()
        self.jobs = self.reader.jobs()
        self.links = self._read_links()
        self.work = self._read_progress()

    def _of(self, kind: str) -> list[Table]:
        return [table for table in self.tables if table.kind == kind]

    def _read_jobs(self) -> JobsReader:
        orders = self.by_kind.get("jobs")
        steps = {"operations": _no_operations(self.report)} | self.by_kind
        readers = {
            kind: OperationsReader(
                steps[kind], self.cells, self.machines, set(orders.filled(key) if orders else ())
            )
            for kind, key in (("operations", "job"), ("routings", "part"))
            if kind in steps
        }
        used: set[str] = set()
        for reader in readers.values():
            found = [step for routing in reader.routings.values() for step in routing.steps.values()]
            settle_zeros(found, reader.table)
            used |= {key.machine for step in found for key in step.options}
        self.machines.drop_totals(used)
        parts = Parts(readers.get("routings"), self.known.routings if self.known else (), self.cells)
        return JobsReader(readers["operations"], parts, orders, self.known.jobs if self.known else ())

    def _read_links(self) -> LinksReader:
        links = LinksReader(self.reader, self.jobs, self.known.job_index if self.known else None)
        for table in self._of("jobs"):
            links.read_jobs(table)
        links.read_operations(self.reader.operations.table)
        for table in self._of("precedence"):
            links.read_precedence(table)
        return links

    def _records(self, kind: str, reader: Callable[[Table], Iterable[tuple[Any, int]]]) -> tuple[Any, ...]:
        found = [(record, Place(table, row)) for table in self._of(kind) for record, row in reader(table)]
        self.places[kind] = [place for _, place in found]
        return tuple(record for record, _ in found)

    def _read_progress(self) -> OpenWork:
        rows = self._records(
            "progress",
            lambda table: read_progress(table, self.cells, self.machines, self.jobs, self.reader.names),
        )
        settled = settle_like_machines(list(rows), self.jobs, self.machines, self.settings.now)
        work = OpenWork(self.reader, self.jobs, zip(settled, self.places["progress"], strict=True))
        if not self.known:  # which may know better
            work.warn_of_assumed_machines()
        self.places["progress"] = [place for _, place in work.progress.values()]
        return work

    def shop(self) -> Shop:
        cells, machines = self.cells, self.machines
        shifts = self._records("shifts", lambda table: read_shifts(table, cells, machines))
        jobs, self.rules = self.links.among(self.work.jobs)
        shop = Shop(
            jobs,
            tuple(machines.machines.values()),
            **asdict(self.settings),
            shifts=check_own_shifts(shifts, self.places["shifts"], machines.machines, self.report),
            downtime=self._records("downtime", lambda table: read_downtime(table, cells, machines)),
            changeovers=self._records(
                "changeovers", lambda table: read_changeovers(table, cells, machines, self.reader.families)
            ),
            progress=tuple(row for row, _ in self.work.progress.values()),
            routings=self.reader.parts.routings(),
            resources=self.resources.listed(),
            precedence=tuple(self.rules),
        )
        self._require_jobs(jobs)
        if shop.shifts and shop.start is None and not cells.is_start_broken:
            message = "Shifts need to know which day it is, but the shop has no start."
            fix = "Set start in the settings table, or give --start, to the date and time of time 0."
            self.report.add(self.places["shifts"][0]._replace(column="days").problem(message, fix))
        return with_what_routings_need(shop, self.known) if self.known else shop

    def _require_jobs(self, jobs: tuple[Job, ...]) -> None:
        table = self.reader.operations.table
        if not self.jobs and not table.rows:
            message = "The operations table has no rows, so the shop is empty."
            table.fail((), "", message, "Add at least one job with one operation.")
        elif self.jobs and not jobs and not self.known:
            table = self.reader.origins[next(iter(self.jobs)), "job"].table
            message = "Every job is finished or cancelled, so there is nothing to plan."
            table.fail((), "", message, "Add an open job, or check the statuses.")

    def facts(self) -> ExportFacts:
        over = self.work.over
        return ExportFacts(
            tuple(name for name in over if over[name] == "done"),
            tuple(name for name in over if over[name] == "cancelled"),
            {(key.job, key.label): state for key, state in self.work.left_out.items()},
            frozenset(self.work.assumed),
            {table.kind: frozenset(table.columns) for table in self.tables},
            self.reader.priorities,
            frozenset(name for name, steps in self.reader.steps.items() if not steps),
            any(has_setting(table, "variation") for table in self._of("settings")),
        )

    def finders(self, shop: Shop) -> dict[str, Finder]:
        def listed(places: list[Place]) -> Finder:
            return lambda at, _: places[at]

        def job(at: int, column: str) -> Place | None:
            name, origins = shop.jobs[at].name, self.reader.origins
            return origins.get((name, column)) or origins.get((name, "job"))

        return {kind: listed(places) for kind, places in self.places.items()} | {
            "jobs": job,
            "operations": lambda at, column: self._step_place(shop, at, column),
            "machines": lambda at, _: self._machine_place(shop.machines[at].name),
            "resources": lambda at, _: self.resources.places.get(shop.resources[at].name),
            "precedence": lambda at, _: self.rules[shop.precedence[at]],
        }

    def _machine_place(self, name: str, column: str = "") -> Place | None:
        table, rows = self.machines.table, self.machines.rows
        return Place(table, rows[name], column) if table and name in rows else None

    def _step_place(self, shop: Shop, at: int, column: str) -> Place | None:
        """An operator who is not named beside the step is its machine's."""
        job, operation = shop.operations[at]
        if (step := self.reader.steps[job.name].get(operation.label)) is None:
            return self.reader.origins.get((job.name, "part"))
        row = next((row for row in step.rows if step.table.text(row, column)), None)
        for option in operation.options if row is None and column in ROLES else ():
            if getattr(self.machines.machines[option.machine], column, None):
                return self._machine_place(option.machine, column)
        return Place(step.table, step.row if row is None else row)
