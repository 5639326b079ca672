"""Writes the stored example of a new workspace format: python -m tests.dashboard.stored_formats

Examples of released formats are never written again.
"""

import json
import shutil
import tempfile
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from dashboard.desk import Desk
from dashboard.office import Office
from dashboard.runs.settings import SolveSettings
from dashboard.workspace import database
from dashboard.workspace.checkpoints import SearchRecord
from dashboard.workspace.exchange import export_scenario
from dashboard.workspace.parts import SavedRun
from solver.decision.ahp import PRESETS
from solver.model.shop import (
    DAY,
    HOUR,
    Changeover,
    Downtime,
    Job,
    Machine,
    Operation,
    Option,
    Progress,
    Shift,
    Shop,
)
from solver.search.parameters import Nsga2Parameters
from solver.tables.headers.mapping import ColumnMapping
from tests.dashboard.desks import solve_now, times

STORED = Path(__file__).parents[1] / "data" / "workspaces"


def every_feature():
    turn = Operation("10", (Option("车床1", 90.5, setup=600), Option("007", 150, setup=300)), "Turn")
    paint = Operation("20", (Option("Booth", 60, wait=2 * HOUR), Option("007", 120, wait=HOUR)), "Paint")
    return Shop(
        jobs=(
            Job("=1+1", (turn, paint), due=DAY, material_cost=12.5, quantity=20, weight=2, family="Steel"),
            Job("NA", (turn, paint), release=HOUR, due=5 * HOUR, quantity=40, family="Brass"),
            Job("J3", (turn, paint), quantity=30, family="Steel"),
            Job("J4", (turn, paint), due=6 * HOUR, quantity=50, family="Brass"),
        ),
        machines=(Machine("车床1", 60, "Lathes"), Machine("007", 20, "Lathes"), Machine("Booth", 45)),
        time_unit="min",
        start=datetime(2026, 3, 2, 6),
        now=HOUR,
        currency="EUR",
        shifts=(Shift((0, 1, 2, 3, 4), 6 * HOUR, 14 * HOUR), Shift((0, 1, 2), 22 * HOUR, 12 * HOUR, "Booth")),
        downtime=(Downtime(3 * HOUR, 4 * HOUR, "007", "Service"), Downtime(2 * DAY, 3 * DAY)),
        changeovers=(Changeover("Steel", "Brass", 900), Changeover("Brass", "Steel", 300, "Booth")),
        progress=(
            Progress("=1+1", "10", "done", "车床1", 600, 2400),
            Progress("=1+1", "20", "running", "Booth", 3000),
            Progress("J3", "10", "pinned", "007"),
        ),
    )


def contents(view):
    """What a planner would miss if it were read wrongly."""
    run = view.run
    found = {
        "tables": {name: frame.to_dict("list") for name, frame in view.tables.items()},
        "priorities": [view.comparisons.tolist(), view.method],
        "settings": [view.settings.algorithm, view.settings.generations, view.settings.nsga2.population],
        "choice": [view.chosen, view.adjustments, view.limits, view.plan and times(view.plan)],
        "previous": view.previous_plan and times(view.previous_plan),
        "run": run and [run.focus, run.interrupted, run.limits, run.result.bounds, len(run.milestones)],
        "plans": run and [[plan.objectives, times(plan)] for plan in run.result.plans],
    }
    return json.loads(json.dumps(found))


def _fill(desk):
    desk.office.workspace.rename(desk.scenario_id, "Every feature")
    desk.save_shop(every_feature(), "Load a shop", fresh=True)
    desk.set_priorities(PRESETS["on-time"], "eigenvector")
    columns = {"job": "Order", "machine": "Work center", "time": "Minutes"}
    desk.save_mapping("ERP export", ColumnMapping(columns, "min", "lot", name="ERP export").to_json())
    solve_now(
        desk,
        SolveSettings(generations=5, algorithm="nsga2", max_plans=7, nsga2=Nsga2Parameters(population=20)),
    )
    desk.set_limits({"cost": (0, 5000)})
    solve_now(desk, SolveSettings(generations=3, threads=1, max_plans=7), focus=True)
    desk.choose(1)
    desk.adjust(desk.result.plans[0], "Move J4")

    draft = Desk(desk.office)
    draft.duplicate("Draft with an error")
    tables = draft.tables
    tables["jobs"].loc[0, "due"] = "soon"
    draft.save_tables(tables, "Edit jobs", fresh=True)

    crashed = desk.office.workspace.create("Interrupted", desk.state)
    record = SearchRecord(desk.office.workspace, crashed, desk.state.previous)
    record.checkpoint(SavedRun.of(replace(desk.run, interrupted=True)))
    return record


def write_example(target):
    target.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as first, tempfile.TemporaryDirectory() as second:
        desk = Desk(Office(Path(first)))
        record = _fill(desk)
        (target / "scenario.shopfront").write_bytes(export_scenario(desk.scenario_name, desk.state))
        for folder in (target, second):
            shutil.copy(desk.office.workspace.path, folder)
        record.close(None)
        desk = Desk(Office(Path(second)))
        expected = {scenario.name: contents(desk.view_of(scenario.id)) for scenario in desk.scenarios()}
        (target / "expected.json").write_text(json.dumps(expected) + "\n", encoding="utf-8")


if __name__ == "__main__":
    write_example(STORED / f"format_{len(database.MIGRATIONS)}")
