"""The workspace on other systems: an old SQLite, Windows paths, and a folder that cannot be written."""

import ast
import re
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path, PureWindowsPath
from urllib.parse import unquote, urlsplit

import pytest

from dashboard.workspace import database
from dashboard.workspace.checkpoints import SearchRecord
from dashboard.workspace.errors import WorkspaceError
from dashboard.workspace.store import Workspace

STATEMENT = re.compile(r"\s*(SELECT|INSERT|UPDATE|DELETE|CREATE|ALTER|DROP|PRAGMA|WITH|VACUUM)\b")
NEWER_THAN_3_26 = re.compile(
    r"\b(RETURNING|sqlite_(temp_)?schema|STRICT|DROP COLUMN|MATERIALIZED|GENERATED|NULLS (FIRST|LAST)"
    r"|(RIGHT|FULL)( OUTER)? JOIN|DISTINCT FROM|VACUUM INTO|table_list|UPDATE \w+ SET [^(]* FROM)\b|->"
    r"|\b(iif|unixepoch|format|concat|string_agg|jsonb?_\w+|FILTER) ?\(",
    re.IGNORECASE,
)


def test_no_statement_needs_a_newer_sqlite_than_rhel_8_has():
    statements = [
        node.value
        for file in Path(database.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.Constant) and STATEMENT.match(str(node.value))
    ]
    assert len(statements) > 30
    assert list(filter(NEWER_THAN_3_26.search, statements)) == []


@pytest.mark.parametrize("path", [r"\\server\share\plans\w.db", r"\\?\UNC\server\share\w.db", r"C:\a b\w.db"])
def test_sqlite_sees_no_host_in_a_windows_path(path):
    address = urlsplit(database.file_address(PureWindowsPath(path)))
    assert (address.netloc, unquote(address.path), address.query) == ("", path, "mode=rw")


def test_a_folder_may_have_a_uris_signs_in_its_name(tmp_path):
    workspace = Workspace(tmp_path / "100%41 #2 & 车间")
    workspace.save_mapping("ERP", "{}")
    with closing(sqlite3.connect(workspace.path)) as connection:
        assert connection.execute("SELECT name FROM mappings").fetchall() == [("ERP",)]


def test_a_workspace_that_has_gone_is_not_made_again_empty(tmp_path):
    workspace = Workspace(tmp_path)
    workspace.path.unlink()
    with pytest.raises(WorkspaceError, match="could not be read"):
        workspace.scenarios()
    assert not workspace.path.exists()


def test_a_search_that_cannot_take_its_lock_says_so(tmp_path):
    workspace = Workspace(tmp_path / "workspace")
    shutil.rmtree(workspace.folder)
    workspace.folder.touch()
    with pytest.raises(WorkspaceError, match="cannot be written"):
        SearchRecord(workspace, 1, None)
