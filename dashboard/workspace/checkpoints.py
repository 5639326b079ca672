"""Searches under way, recorded so that a crash leaves a trace and the plans found so far."""

import uuid
import zlib
from contextlib import suppress
from pathlib import Path
from sqlite3 import Connection

from filelock import FileLock, Timeout

from dashboard.workspace import database, history
from dashboard.workspace.errors import WorkspaceError
from dashboard.workspace.parts import SavedPlan, SavedRun
from dashboard.workspace.state import run_changes
from dashboard.workspace.store import Workspace

NOTHING_SAVED = "The last search was interrupted before it had saved any plan: Shopfront was closed."


class SearchRecord:
    """A running search's row in the workspace. Its file lock tells other processes that it is alive."""

    def __init__(self, workspace: Workspace, scenario: int, previous: SavedPlan | None) -> None:
        self._workspace = workspace
        self._id = uuid.uuid4().hex
        self._lock = _lock(workspace, self._id)
        try:
            # Nobody else has this name. Waiting could only hang, on Windows, in an unwritable folder.
            self._lock.acquire(blocking=False)
        except OSError as error:
            raise WorkspaceError(f"The workspace folder {workspace.folder} cannot be written.") from error
        with workspace.transaction(write=True) as connection:
            connection.execute(
                "INSERT INTO searches VALUES (?, ?, ?, NULL)",
                (self._id, scenario, previous and previous.data),
            )

    def checkpoint(self, run: SavedRun) -> bool:
        """False if the scenario has been deleted."""
        with self._workspace.transaction(write=True) as connection:
            saved = connection.execute(
                "UPDATE searches SET checkpoint = ? WHERE id = ?", (run.data, self._id)
            )
            return saved.rowcount > 0

    def close(self, run: SavedRun | None, mishap: str = "") -> None:
        """Make `run`, if any, the scenario's results."""
        try:
            with self._workspace.transaction(write=True) as connection:
                _close(connection, self._id, run, mishap)
        finally:
            _discard(self._lock)


def recover_searches(workspace: Workspace) -> None:
    """Give each scenario whose search died with its process the last checkpoint as its results."""
    with workspace.transaction() as connection:
        searches = connection.execute("SELECT id, checkpoint FROM searches ORDER BY rowid").fetchall()
    for search, checkpoint in searches:
        lock = _lock(workspace, search)
        try:
            lock.acquire(blocking=False)
        except Timeout:
            continue
        run = SavedRun.from_bytes(checkpoint) if checkpoint else None
        try:
            with workspace.transaction(write=True) as connection:
                _close(connection, search, run, "" if run else NOTHING_SAVED)
        except (ValueError, zlib.error) as error:
            raise database.damaged(workspace.path, "a search's checkpoint cannot be read") from error
        finally:
            _discard(lock)


def _close(connection: Connection, search: str, run: SavedRun | None, mishap: str) -> None:
    rows = connection.execute("SELECT scenario, previous FROM searches WHERE id = ?", (search,)).fetchall()
    connection.execute("DELETE FROM searches WHERE id = ?", (search,))
    for scenario, previous in rows:  # none if the scenario was deleted meanwhile
        stored = history.read(connection, scenario)
        changes = run_changes(run, SavedPlan.from_bytes(previous) if previous else None) if run else {}
        state = stored.state.with_changes(changes | {"mishap": mishap})
        if run:
            history.add_step(connection, scenario, stored.position + 1, state, "Solve")
        else:
            history.rewrite_step(connection, scenario, stored.position, state)


def _lock(workspace: Workspace, search: str) -> FileLock:
    return FileLock(workspace.folder / f"search-{uuid.UUID(search).hex}.lock", thread_local=False)


def _discard(lock: FileLock) -> None:
    lock.release()
    with suppress(OSError):  # Windows refuses while another process is looking at it
        Path(lock.lock_file).unlink()
