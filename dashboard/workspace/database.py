"""The SQLite file: its format version, its migrations, and the checks before it is trusted.

Python on Linux uses the system's SQLite, so all SQL in this package keeps to what 3.26 (RHEL 8) knows.
"""

import hashlib
import os
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import chain
from pathlib import Path, PurePath
from urllib.parse import quote

from filelock import FileLock

from dashboard.workspace import history, packing
from dashboard.workspace.errors import WorkspaceError
from dashboard.workspace.state import check_state_json

FILE_NAME = "workspace.sqlite3"
APPLICATION_ID = int.from_bytes(b"Shpf")

# Entry n takes format n to n + 1. Released entries never change; add one instead.
MIGRATIONS: list[tuple[str, ...]] = [
    (
        "CREATE TABLE parts (digest TEXT PRIMARY KEY, data BLOB NOT NULL)",
        """CREATE TABLE scenarios (
            id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL UNIQUE,
            changed REAL NOT NULL, opened REAL NOT NULL, position INTEGER NOT NULL)""",
        """CREATE TABLE steps (
            scenario INTEGER NOT NULL REFERENCES scenarios ON DELETE CASCADE, position INTEGER NOT NULL,
            description TEXT NOT NULL, state TEXT NOT NULL, run TEXT, PRIMARY KEY (scenario, position))""",
        """CREATE TABLE step_parts (
            scenario INTEGER NOT NULL, position INTEGER NOT NULL, digest TEXT NOT NULL REFERENCES parts,
            FOREIGN KEY (scenario, position) REFERENCES steps ON DELETE CASCADE,
            PRIMARY KEY (scenario, position, digest))""",
        "CREATE INDEX step_parts_by_digest ON step_parts (digest)",
        """CREATE TABLE searches (
            id TEXT PRIMARY KEY, scenario INTEGER NOT NULL REFERENCES scenarios ON DELETE CASCADE,
            previous BLOB, checkpoint BLOB)""",
        "CREATE TABLE mappings (name TEXT PRIMARY KEY, mapping TEXT NOT NULL)",
    ),
    # Outside the steps, so that Undo never frees a number that may be on paper.
    ("ALTER TABLE scenarios ADD COLUMN last_issue INTEGER NOT NULL DEFAULT 0",),
    # No table changes, but an older release would take assumed progress for fact, and refuse a varied run.
    (),
]


def file_address(path: PurePath) -> str:
    """A URI that opens the file but never creates it.

    Separators are escaped too: SQLite would take the server in a Windows network path for a host.
    """
    return f"file:{quote(os.fsencode(path), safe='')}?mode=rw"


@contextmanager
def transaction(path: Path, *, write: bool = False) -> Iterator[sqlite3.Connection]:
    """All or nothing, and on the disk before it returns. A connection each, so any thread may call."""
    try:
        address = file_address(path.absolute())
        with closing(sqlite3.connect(address, uri=True, timeout=30, isolation_level=None)) as connection:
            connection.execute("PRAGMA foreign_keys = ON")
            connection.execute("PRAGMA synchronous = FULL")
            connection.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            yield connection
            connection.execute("COMMIT")
    except sqlite3.Error as error:
        action = "written" if write else "read"
        raise WorkspaceError(f"The workspace {path} could not be {action}: {error}.") from error


def prepare(folder: Path) -> Path:
    """Create, check or upgrade the workspace in `folder`, and return its file."""
    path = folder / FILE_NAME
    try:
        if not path.exists():
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            _create(path)
        if _check(path) < len(MIGRATIONS):
            _upgrade(path)
        else:
            with transaction(path) as connection:
                _require_readable(connection, path)
    except OSError as error:
        raise WorkspaceError(
            f"The workspace folder {folder} cannot be used: {error.strerror}. Name another with --workspace."
        ) from error
    return path


def damaged(path: Path, cause: object) -> WorkspaceError:
    return WorkspaceError(
        f"The workspace {path} is damaged ({cause}). It was left untouched. "
        "Restore it from a backup, or start with --workspace and another folder."
    )


def _create(path: Path) -> None:
    """Built under another name, so that a crash never leaves half a workspace."""
    unfinished = path.with_suffix(".new")
    lock = path.with_suffix(".lock")
    lock.touch()  # on Windows, FileLock would wait for ever in a folder that cannot be written
    with FileLock(lock):
        if path.exists():
            return
        unfinished.write_bytes(b"")
        with closing(sqlite3.connect(unfinished)) as connection:
            connection.execute("PRAGMA auto_vacuum = FULL")
            connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        with transaction(unfinished, write=True) as connection:
            _migrate(connection, 0)
        unfinished.replace(path)


def _upgrade(path: Path) -> None:
    """The write lock is held from the backup to the commit, and damage takes both back."""
    with transaction(path, write=True) as connection:
        (version,) = connection.execute("PRAGMA user_version").fetchone()
        if version >= len(MIGRATIONS):  # another process was first
            return
        backup = path.with_name(f"workspace-format-{version}.backup")
        unfinished = backup.with_suffix(".new")
        try:
            _copy_privately(path, unfinished)
            _migrate(connection, version)
            _require_readable(connection, path)
            unfinished.replace(backup)
        finally:
            unfinished.unlink(missing_ok=True)


def _copy_privately(path: Path, copy: Path) -> None:
    """Through SQLite, because closing any other handle on the file would give up this process's lock."""
    copy.unlink(missing_ok=True)
    copy.touch(mode=0o600, exist_ok=False)
    with transaction(path) as source, closing(sqlite3.connect(copy)) as target:
        source.backup(target)


def _migrate(connection: sqlite3.Connection, version: int) -> None:
    for statement in chain(*MIGRATIONS[version:]):
        connection.execute(statement)
    connection.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")


def _require_readable(connection: sqlite3.Connection, path: Path) -> None:
    """All that a launch goes on to read, so that damage is found before anything is written."""
    what = "a scenario in it"
    try:
        for (scenario,) in connection.execute("SELECT id FROM scenarios").fetchall():
            history.read(connection, scenario)
        for (text,) in connection.execute("SELECT state FROM steps").fetchall():
            check_state_json(text)
        what = "a search's checkpoint"
        for previous, checkpoint in connection.execute(
            "SELECT previous, checkpoint FROM searches"
        ).fetchall():
            if checkpoint:
                packing.unpack_run(checkpoint)
            if checkpoint and previous:
                packing.unpack_plan(previous)
    except (ValueError, TypeError, zlib.error, sqlite3.Error, WorkspaceError) as error:
        raise damaged(path, f"{what} cannot be read") from error


def _check(path: Path) -> int:
    """Return the format version, if the file is ours, sound, and not from a later release."""
    try:
        with transaction(path) as connection:
            (application,) = connection.execute("PRAGMA application_id").fetchone()
            (version,) = connection.execute("PRAGMA user_version").fetchone()
            if application != APPLICATION_ID or version < 1:
                raise damaged(path, "it is empty, or not a Shopfront workspace")
            if version > len(MIGRATIONS):
                raise WorkspaceError(
                    f"The workspace {path} was saved by a newer Shopfront (format {version}; this one reads "
                    f"up to {len(MIGRATIONS)}). It was left untouched. Update Shopfront, or start with "
                    "--workspace and another folder."
                )
            if fault := _first_fault(connection, version):
                raise damaged(path, fault)
    except WorkspaceError as error:
        cause = error.__cause__
        if cause is None or getattr(cause, "sqlite_errorname", "") in ("SQLITE_BUSY", "SQLITE_CANTOPEN"):
            raise
        raise damaged(path, cause) from cause
    return int(version)


def _first_fault(connection: sqlite3.Connection, version: int) -> str:
    if connection.execute("PRAGMA integrity_check(1)").fetchone() != ("ok",):
        return "it fails SQLite's integrity check"
    if not _tables_of_format(version) <= _table_names(connection):
        return "a table is missing"
    if connection.execute("PRAGMA foreign_key_check").fetchone():
        return "a record refers to one that is missing"
    for digest, data in connection.execute("SELECT digest, CAST(data AS BLOB) FROM parts"):
        if hashlib.sha256(data).hexdigest() != digest:
            return "stored data does not match its checksum"
    return ""


def _tables_of_format(version: int) -> set[str]:
    with closing(sqlite3.connect(":memory:")) as connection:
        for statement in chain(*MIGRATIONS[:version]):
            connection.execute(statement)
        return _table_names(connection)


def _table_names(connection: sqlite3.Connection) -> set[str]:
    return {name for (name,) in connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'")}
