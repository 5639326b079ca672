"""A scenario's steps, for undo and redo. Every function works inside its caller's transaction."""

import time
from sqlite3 import Connection
from typing import NamedTuple

from dashboard.workspace.errors import ConflictError
from dashboard.workspace.state import State, state_from_json, state_to_json

STEPS_KEPT = 100
RUNS_KEPT = 5


class Snapshot(NamedTuple):
    """A scenario as stored. `undo` and `redo` describe those steps, and are empty if there is none."""

    name: str
    position: int
    state: State
    undo: str
    redo: str


def read(connection: Connection, scenario: int) -> Snapshot:
    row = connection.execute(
        """SELECT name, position, state FROM scenarios JOIN steps USING (position)
           WHERE id = ? AND scenario = id""",
        (scenario,),
    ).fetchone()
    if row is None:
        raise ConflictError("This scenario was deleted in another tab.")
    name, position, text = row
    steps = dict(
        connection.execute("SELECT position, description FROM steps WHERE scenario = ?", (scenario,))
    )

    def read_part(digest: str) -> bytes:
        found = connection.execute("SELECT data FROM parts WHERE digest = ?", (digest,)).fetchone()
        return bytes(found[0]) if found else b""

    undo = steps[position] if position - 1 in steps else ""
    return Snapshot(name, position, state_from_json(text, read_part), undo, steps.get(position + 1, ""))


def add_step(connection: Connection, scenario: int, position: int, state: State, description: str) -> None:
    """Make this the scenario's newest step, in place of any that were undone."""
    connection.execute("DELETE FROM steps WHERE scenario = ? AND position >= ?", (scenario, position))
    connection.execute("INSERT INTO steps VALUES (?, ?, ?, '', NULL)", (scenario, position, description))
    move_to(connection, scenario, position)
    rewrite_step(connection, scenario, position, state)


def rewrite_step(connection: Connection, scenario: int, position: int, state: State) -> None:
    step = (scenario, position)
    connection.execute(
        "UPDATE steps SET state = ?, run = ? WHERE scenario = ? AND position = ?",
        (state_to_json(state), state.run and state.run.digest, *step),
    )
    connection.execute("DELETE FROM step_parts WHERE scenario = ? AND position = ?", step)
    for part in state.parts:
        if not connection.execute("SELECT 1 FROM parts WHERE digest = ?", (part.digest,)).fetchone():
            connection.execute("INSERT INTO parts VALUES (?, ?)", (part.digest, part.data))
        connection.execute("INSERT INTO step_parts VALUES (?, ?, ?)", (*step, part.digest))
    _forget_old_steps(connection, scenario, position)
    drop_unused_parts(connection)


def move_to(connection: Connection, scenario: int, position: int) -> None:
    connection.execute(
        "UPDATE scenarios SET position = ?, changed = ? WHERE id = ?", (position, time.time(), scenario)
    )


def drop_unused_parts(connection: Connection) -> None:
    connection.execute("DELETE FROM parts WHERE digest NOT IN (SELECT digest FROM step_parts)")


def _forget_old_steps(connection: Connection, scenario: int, position: int) -> None:
    """Runs are large, so undo reaches back through only a few of them."""
    one_run_too_many = connection.execute(
        """SELECT max(position) AS last FROM steps WHERE scenario = ? AND position <= ? AND run IS NOT NULL
           GROUP BY run ORDER BY last DESC LIMIT 1 OFFSET ?""",
        (scenario, position, RUNS_KEPT),
    ).fetchone()
    newest_to_go = max(position - STEPS_KEPT - 1, one_run_too_many[0] if one_run_too_many else -1)
    connection.execute("DELETE FROM steps WHERE scenario = ? AND position <= ?", (scenario, newest_to_go))
