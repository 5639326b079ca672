"""Writes the stored example of a new workspace format: python -m tests.dashboard.stored_formats

Examples of released formats are never written again.
"""

import json
import shutil
import tempfile
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import numpy as np

from dashboard.scenario.open_scenario import OpenScenario
from dashboard.scenario.services import Services
from dashboard.workspace import database
from dashboard.workspace.checkpoints import SearchRecord
from dashboard.workspace.exchange import export_scenario
from dashboard.workspace.packing import Run
from dashboard.workspace.parts import SavedRun
from dashboard.workspace.settings import SolveSettings
from dashboard.workspace.state import run_changes
from solver.decision.ahp import PRESETS
from solver.model.objectives import OBJECTIVES
from solver.model.plans.measure import make_plan
from solver.model.shop import (
    DAY,
    HOUR,
    ROLES,
    Changeover,
    Downtime,
    Job,
    Machine,
    Operation,
    Option,
    Origins,
    Progress,
    Resource,
    Shift,
    Shop,
)
from solver.search.nsga2.parameters import Nsga2Parameters
from solver.search.result import Result
from solver.tables.headers.mapping import ColumnMapping
from tests.dashboard.scenarios import solve_now, times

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


def round_contents(view):
    """The same for what format 2 added."""
    issued, run, plan = view.state.issued, view.run, view.plan
    found = {
        "issued": issued and [issued.number, str(issued.time), times(issued.plan.plan)],
        "export": view.last_export and view.last_export["jobs"].to_dict("list"),
        "settings": [view.state.priorities.move_weight, view.settings.freeze, view.settings.most_moves],
        "variation": view.state.variation,
        "moves": run and [run.result.moved, run.baseline and times(run.baseline)],
        "crew": plan and [getattr(plan, name).tolist() for name in ("setup_end", *ROLES)],
    }
    return json.loads(json.dumps(found))


def varied_contents(view):
    """The same for what format 3 added."""
    result, rows = view.result, view.shop.progress if view.shop else ()
    found = {
        "expected": result
        and [result.variation, result.expected_late, result.expected_tardiness, result.yardsticks],
        "origins": [str(row.origin) for row in rows],
    }
    return json.loads(json.dumps(found))


def crewed_plan():
    """The setter is done with the second machine an hour before its operator is free."""
    options = [Option(name, 2 * HOUR, HOUR, 0, ("Operator",), ("Setter",)) for name in ("M1", "M2")]
    jobs = tuple(Job(f"J{option.machine}", (Operation("10", (option,)),), part="P") for option in options)
    shop = Shop(jobs, (Machine("M1"), Machine("M2")), resources=(Resource("Setter"), Resource("Operator")))
    hours = np.array([[0, 1], [1, 3], [3, 5], [1, 2]]) * HOUR
    return make_plan(shop, [0, 1], *hours[:3], None, hours[3], [1, 1], [0, 0], [-1, -1])


def _fill_round(scenario):
    scenario.duplicate("Issued, with a crew")
    plan = crewed_plan()
    scenario.save_shop(plan.shop, "Load a shop", fresh=True)
    scenario.set_move_weight(1.5)
    settings = SolveSettings(freeze=8, most_moves=3)
    result = Result((plan,), (1.0,), OBJECTIVES, plan.objectives, 1, 1.0, "time", moved=(0,))
    changes = run_changes(SavedRun.of(Run(result, settings, baseline=plan)))
    changes |= {"settings": settings, "variation": 0.35}
    scenario.services.workspace.change(scenario.id, scenario.state, changes, "Solve")
    scenario.open(scenario.id)
    scenario.issue()


def _fill(scenario):
    scenario.services.workspace.rename(scenario.id, "Every feature")
    scenario.save_shop(replace(every_feature(), variation=0.2), "Load a shop", fresh=True)
    scenario.set_priorities(PRESETS["on-time"], "eigenvector")
    columns = {"job": "Order", "machine": "Work center", "time": "Minutes"}
    scenario.save_mapping("ERP export", ColumnMapping(columns, "min", "lot", name="ERP export").to_json())
    solve_now(
        scenario,
        SolveSettings(generations=5, algorithm="nsga2", max_plans=7, nsga2=Nsga2Parameters(population=20)),
    )
    scenario.set_limits({"cost": (0, 5000)})
    solve_now(scenario, SolveSettings(generations=3, threads=1, max_plans=7), focus=True)
    scenario.choose(1)
    scenario.adjust(scenario.result.plans[0], "Move J4")

    draft = OpenScenario(scenario.services)
    draft.duplicate("Draft with an error")
    tables = draft.tables
    tables["jobs"].loc[0, "due"] = "soon"
    draft.save_tables(tables, "Edit jobs", fresh=True)

    _fill_round(draft)

    draft.duplicate("Assumed progress")
    first, *others = every_feature().progress
    rows = (replace(first, origin=Origins("assumed", "assumed", "exported")), *others)
    draft.save_shop(replace(every_feature(), progress=rows), "Load a shop", fresh=True)

    crashed = scenario.services.workspace.create("Interrupted", scenario.state)
    record = SearchRecord(scenario.services.workspace, crashed, scenario.state.previous)
    record.checkpoint(SavedRun.of(replace(scenario.run, interrupted=True)))
    return record


def write_example(target):
    target.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as first, tempfile.TemporaryDirectory() as second:
        scenario = OpenScenario(Services(Path(first)))
        record = _fill(scenario)
        (target / "scenario.shopfront").write_bytes(export_scenario(scenario.name, scenario.state))
        for folder in (target, second):
            shutil.copy(scenario.services.workspace.path, folder)
        record.close(None)
        scenario = OpenScenario(Services(Path(second)))
        views = [scenario.view_of(entry.id) for entry in scenario.scenarios()]
        for name, describe in (
            ("expected", contents),
            ("expected_round", round_contents),
            ("expected_varied", varied_contents),
        ):
            expected = {view.name: describe(view) for view in views}
            (target / f"{name}.json").write_text(json.dumps(expected) + "\n", encoding="utf-8")


if __name__ == "__main__":
    write_example(STORED / f"format_{len(database.MIGRATIONS)}")
