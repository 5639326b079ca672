"""The workspace: named scenarios and saved column mappings."""

import itertools
import time
from collections.abc import Collection
from contextlib import AbstractContextManager
from datetime import datetime
from pathlib import Path
from sqlite3 import Connection
from typing import Any, NamedTuple

from dashboard.workspace import database, history
from dashboard.workspace.errors import ConflictError, PlansReplacedError, WorkspaceError
from dashboard.workspace.history import Snapshot
from dashboard.workspace.state import State

LONGEST_NAME = 80
# The planner's work, which no tab may overwrite unseen. The rest of a state follows from it.
GUARDED = ("draft", "priorities", "choice", "issued")


class ScenarioEntry(NamedTuple):
    """A scenario's line in the list of scenarios."""

    id: int
    name: str
    changed: datetime


class Workspace:
    """The store of scenarios. Threads and processes may share it: each method is one transaction."""

    def __init__(self, folder: Path) -> None:
        """Raises WorkspaceError, and writes nothing, if what is there is damaged or too new."""
        self.folder = folder
        self.path = database.prepare(folder)

    def transaction(self, *, write: bool = False) -> AbstractContextManager[Connection]:
        return database.transaction(self.path, write=write)

    def scenarios(self) -> list[ScenarioEntry]:
        """Oldest first."""
        with self.transaction() as connection:
            rows = connection.execute("SELECT id, name, changed FROM scenarios ORDER BY id").fetchall()
        return [ScenarioEntry(key, name, datetime.fromtimestamp(changed)) for key, name, changed in rows]

    def latest(self) -> int | None:
        """The scenario that was opened or changed last."""
        with self.transaction() as connection:
            row = connection.execute("SELECT id FROM scenarios ORDER BY max(opened, changed) DESC").fetchone()
        return row[0] if row else None

    def most_alike(self, scenario: int) -> list[int]:
        """The other scenarios, by how many tables and plans their histories share with this one's."""
        with self.transaction() as connection:
            rows = connection.execute(
                """SELECT id FROM scenarios WHERE id != :own ORDER BY (
                       SELECT count(DISTINCT digest) FROM step_parts WHERE scenario = id
                       AND digest IN (SELECT digest FROM step_parts WHERE scenario = :own)
                   ) DESC, changed DESC""",
                {"own": scenario},
            )
            return [other for (other,) in rows]

    def read(self, scenario: int) -> Snapshot:
        with self.transaction() as connection:
            return history.read(connection, scenario)

    def mark_opened(self, scenario: int) -> None:
        with self.transaction(write=True) as connection:
            connection.execute("UPDATE scenarios SET opened = ? WHERE id = ?", (time.time(), scenario))

    def create(self, name: str, state: State, copied_from: int | None = None) -> int:
        """A name that is taken gets a number after it, and one that is too long is cut."""
        name = _tidy(" ".join(name.split())[:LONGEST_NAME])
        state = state.with_changes({"copied_from": copied_from})  # an imported number is another workspace's
        with self.transaction(write=True) as connection:
            taken = {row[0].casefold() for row in connection.execute("SELECT name FROM scenarios")}
            numbered = (f"{name[: LONGEST_NAME - 6]} ({number})" for number in itertools.count(2))
            free = next(each for each in itertools.chain([name], numbered) if each.casefold() not in taken)
            issues = state.issued.number if state.issued else 0
            connection.execute("INSERT INTO scenarios VALUES (NULL, ?, 0, 0, 0, ?)", (free, issues))
            (scenario,) = connection.execute("SELECT last_insert_rowid()").fetchone()
            history.add_step(connection, scenario, 0, state, "Create the scenario")
        return int(scenario)

    def rename(self, scenario: int, name: str) -> None:
        name = _tidy(name)
        with self.transaction(write=True) as connection:
            others = connection.execute("SELECT name FROM scenarios WHERE id != ?", (scenario,))
            if name.casefold() in {row[0].casefold() for row in others}:
                raise WorkspaceError(f'There is already a scenario called "{name}". Choose another name.')
            connection.execute("UPDATE scenarios SET name = ? WHERE id = ?", (name, scenario))

    def delete(self, scenario: int) -> None:
        with self.transaction(write=True) as connection:
            connection.execute("DELETE FROM scenarios WHERE id = ?", (scenario,))
            history.drop_unused_parts(connection)

    def change(self, scenario: int, seen: State, changes: dict[str, Any], description: str = "") -> Snapshot:
        """Apply `changes`, unless they would replace work that differs from what the tab has `seen`.

        With a description it is a step that can be undone.
        """
        with self.transaction(write=True) as connection:
            stored = history.read(connection, scenario)
            _require_seen(stored.state, seen, changes)
            state = stored.state.with_changes(changes)
            if description:
                history.add_step(connection, scenario, stored.position + 1, state, description)
            else:
                history.rewrite_step(connection, scenario, stored.position, state)
            return history.read(connection, scenario)

    def travel(self, scenario: int, seen: State, *, back: bool) -> Snapshot:
        """Undo or redo one step, unless the tab has not seen the scenario as it is now."""
        with self.transaction(write=True) as connection:
            stored = history.read(connection, scenario)
            _require_seen(stored.state, seen, GUARDED)
            if stored.undo if back else stored.redo:
                history.move_to(connection, scenario, stored.position + (-1 if back else 1))
            return history.read(connection, scenario)

    def next_issue(self, scenario: int, at_least: int) -> int:
        """A number that no plan issued from this scenario has had, even one that was undone."""
        with self.transaction(write=True) as connection:
            connection.execute(
                "UPDATE scenarios SET last_issue = max(last_issue + 1, ?) WHERE id = ?", (at_least, scenario)
            )
            row = connection.execute("SELECT last_issue FROM scenarios WHERE id = ?", (scenario,)).fetchone()
        return int(row[0]) if row else at_least

    def mappings(self) -> dict[str, str]:
        """Column mappings as JSON text, by name."""
        with self.transaction() as connection:
            return dict(connection.execute("SELECT name, mapping FROM mappings ORDER BY name"))

    def save_mapping(self, name: str, mapping: str) -> None:
        with self.transaction(write=True) as connection:
            connection.execute("INSERT OR REPLACE INTO mappings VALUES (?, ?)", (name, mapping))

    def delete_mapping(self, name: str) -> None:
        with self.transaction(write=True) as connection:
            connection.execute("DELETE FROM mappings WHERE name = ?", (name,))


def _require_seen(stored: State, seen: State, fields: Collection[str]) -> None:
    if "choice" in fields and stored.run != seen.run:
        raise PlansReplacedError("New plans have just replaced the ones on show.")
    if any(getattr(stored, field) != getattr(seen, field) for field in GUARDED if field in fields):
        raise ConflictError("This scenario was changed in another tab.")


def _tidy(name: str) -> str:
    name = " ".join(name.split())
    if not name or len(name) > LONGEST_NAME:
        raise WorkspaceError(f"Give the scenario a name of 1 to {LONGEST_NAME} characters.")
    return name
