"""Stored work opens in every later release, and what cannot be trusted is left alone."""

import json
import os
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from dashboard.scenario.open_scenario import OpenScenario
from dashboard.scenario.services import Services
from dashboard.workspace import database, packing
from dashboard.workspace.errors import WorkspaceError
from dashboard.workspace.exchange import export_scenario, import_scenario
from dashboard.workspace.store import Workspace
from solver.model.checks.verify import verify
from solver.model.plans.measure import make_plan
from solver.model.shop import Job, Machine, Operation, Option, Shop
from solver.tables.headers.mapping import ColumnMapping
from tests.dashboard.scenarios import after_restart, solve_now, times
from tests.dashboard.stored_formats import (
    STORED,
    contents,
    crewed_plan,
    every_feature,
    round_contents,
    varied_contents,
)

FORMATS = sorted(STORED.glob("format_*"))


@pytest.fixture
def stored(tmp_path):
    return Path(shutil.copytree(FORMATS[-1], tmp_path / "stored"))


def files(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def dump(file):
    with closing(sqlite3.connect(file)) as connection:
        marks = [
            connection.execute(f"PRAGMA {name}").fetchone() for name in ("user_version", "application_id")
        ]
        return marks, list(connection.iterdump())


def execute(folder, statement):
    with closing(sqlite3.connect(folder / database.FILE_NAME)) as connection:
        connection.executescript(statement)


def test_the_current_format_has_a_stored_example():
    assert STORED / f"format_{len(database.MIGRATIONS)}" in FORMATS


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_a_workspace_of_each_format_opens_with_all_that_it_held(folder, tmp_path):
    scenario = OpenScenario(Services(shutil.copytree(folder, tmp_path / "copy")), 1)
    views = [scenario.view_of(entry.id) for entry in scenario.scenarios()]
    expected = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    assert {view.name: contents(view) for view in views} == expected
    assert scenario.result.shop == replace(every_feature(), variation=0.2 * (folder in FORMATS[2:]))
    assert scenario.shop == replace(every_feature(), variation=0.2)
    assert not scenario.is_stale
    assert all(verify(plan) == [] for view in views if view.result for plan in view.result.plans)
    assert ColumnMapping.from_json(scenario.mappings()["ERP export"]).columns["job"] == "Order"

    scenario.undo()
    assert not scenario.is_adjusted
    assert verify(solve_now(scenario).plan) == []


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_a_scenario_file_of_each_format_imports(folder, scenario):
    name, state = import_scenario((folder / "scenario.shopfront").read_bytes())
    scenario.open(scenario.services.workspace.create(name, state))
    assert contents(scenario) == json.loads((folder / "expected.json").read_text(encoding="utf-8"))[name]


def test_an_older_workspace_is_backed_up_and_upgraded(stored, monkeypatch):
    before = dump(stored / database.FILE_NAME)
    monkeypatch.setattr(database, "MIGRATIONS", [*database.MIGRATIONS, ("CREATE TABLE notes (text)",)])
    with Workspace(stored).transaction() as connection:
        assert connection.execute("SELECT count(*) FROM notes").fetchone() == (0,)
        assert connection.execute("PRAGMA user_version").fetchone() == (len(database.MIGRATIONS),)
    backup = stored / f"workspace-format-{len(FORMATS)}.backup"
    assert dump(backup) == before
    assert os.name == "nt" or backup.stat().st_mode & 0o077 == 0


def test_nothing_can_be_written_between_the_backup_and_the_upgrade(tmp_path, monkeypatch):
    folder, copy = shutil.copytree(FORMATS[0], tmp_path / "copy"), database._copy_privately

    def copy_and_write(path, backup):
        copy(path, backup)
        with closing(sqlite3.connect(path, timeout=0)) as other, pytest.raises(sqlite3.Error, match="locked"):
            other.execute("DELETE FROM mappings")

    monkeypatch.setattr(database, "_copy_privately", copy_and_write)
    assert Workspace(folder).mappings()


def test_format_1_is_upgraded_with_its_recommendation_and_can_issue_a_plan(tmp_path):
    folder = shutil.copytree(STORED / "format_1", tmp_path / "copy")
    scenario = OpenScenario(Services(folder), 1)
    assert (folder / "workspace-format-1.backup").exists()
    assert (scenario.state.issued, scenario.last_export, scenario.is_stale) == (None, None, False)
    assert scenario.recommended == 0
    scenario.issue()
    assert after_restart(scenario).state.issued.number == 1


@pytest.mark.parametrize("folder", FORMATS[2:], ids=lambda folder: folder.name)
def test_a_runs_expected_lateness_and_the_origins_of_progress_are_kept(folder, tmp_path):
    scenario = OpenScenario(Services(shutil.copytree(folder, tmp_path / "copy")))
    found = {entry.name: varied_contents(scenario.view_of(entry.id)) for entry in scenario.scenarios()}
    assert found == json.loads((folder / "expected_varied.json").read_text(encoding="utf-8"))
    assert found["Every feature"]["expected"][1] and "assumed" in found["Assumed progress"]["origins"][0]


@pytest.mark.parametrize("folder", FORMATS[1:], ids=lambda folder: folder.name)
def test_the_issued_plan_the_last_export_and_the_crew_are_kept(folder, tmp_path):
    scenario = OpenScenario(Services(shutil.copytree(folder, tmp_path / "copy")))
    views = {entry.name: scenario.view_of(entry.id) for entry in scenario.scenarios()}
    expected = json.loads((folder / "expected_round.json").read_text(encoding="utf-8"))
    assert {name: round_contents(view) for name, view in views.items()} == expected

    name = "Issued, with a crew"
    _, state = import_scenario(export_scenario(name, views[name].state))
    assert state == views[name].state
    assert state.issued.plan.plan.setup_end.tolist() == crewed_plan().setup_end.tolist()


def test_an_upgrade_that_fails_changes_nothing(stored, monkeypatch):
    before = (stored / database.FILE_NAME).read_bytes()
    monkeypatch.setattr(database, "MIGRATIONS", [*database.MIGRATIONS, ("DROP TABLE mappings", "nonsense")])
    with pytest.raises(WorkspaceError):
        Workspace(stored)
    assert (stored / database.FILE_NAME).read_bytes() == before


@pytest.mark.parametrize(
    ("statement", "complaint"),
    [
        ("PRAGMA user_version = 999", "newer Shopfront"),
        ("PRAGMA application_id = 7", "not a Shopfront workspace"),
        ("UPDATE parts SET data = x'00' WHERE rowid = 1", "checksum"),
        ("DELETE FROM parts", "missing"),
        ("UPDATE steps SET state = '{'", "cannot be read"),
        ("UPDATE steps SET state = '{}' WHERE rowid = 1", "cannot be read"),
        ("UPDATE searches SET checkpoint = x'00'", "checkpoint"),
        ("DROP TABLE mappings", "damaged"),
        ("DROP TABLE searches", "damaged"),
    ],
)
@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_a_newer_or_altered_workspace_is_refused_untouched(folder, tmp_path, statement, complaint):
    stored = shutil.copytree(folder, tmp_path / "copy")
    execute(stored, statement)
    before = files(stored)
    with pytest.raises(WorkspaceError, match=f"{complaint}.*untouched"):
        Services(stored)
    assert files(stored) == before


@pytest.mark.parametrize(
    "spoil",
    [
        lambda data: b"",
        lambda data: b"job,operation\n" * 100,
        lambda data: data[: len(data) // 2],
        lambda data: data[:8192] + b"\xff" * 8192 + data[16384:],
    ],
    ids=["empty", "text", "cut short", "overwritten"],
)
def test_a_damaged_file_is_refused_untouched(stored, spoil):
    file = stored / database.FILE_NAME
    file.write_bytes(spoil(file.read_bytes()))
    before = files(stored)
    with pytest.raises(WorkspaceError, match="damaged"):
        Services(stored)
    assert files(stored) == before


def test_times_of_a_century_are_stored_exactly():
    shop = Shop((Job("J", (Operation("1", (Option("M", 7, setup=3),)),)),), (Machine("M"),))
    plan = make_plan(shop, [0], [3_000_000_000], [3_000_000_003], [3_000_000_010])
    again = packing.unpack_plan(packing.pack_plan(plan))
    assert (again.shop, again.objectives, times(again)) == (shop, plan.objectives, times(plan))
