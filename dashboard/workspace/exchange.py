"""A scenario as one file: a zip of `scenario.json` and the parts that it names."""

import io
import zipfile
import zlib
from collections.abc import Iterator

import msgspec

from dashboard.workspace.errors import WorkspaceError
from dashboard.workspace.state import ANSWERS_TABLE, State, state_from_json, state_to_json
from solver.decision.ahp import check_comparisons
from solver.model.checks.shop_checks import check_shop
from solver.model.checks.verify import verify
from solver.model.plan import Plan
from solver.replanning.validity import as_recorded
from solver.tables.schema.shop_tables import TABLES

EXTENSION = "shopfront"
FORMAT = "shopfront-scenario"
VERSION = 3
LARGEST_UNPACKED = 2**29
_INDEX = "scenario.json"
# The file is anyone's bytes, and the model trusts its callers: a fault may surface as any of these.
_FAULTS = (ValueError, LookupError, ArithmeticError, TypeError, EOFError, OSError, RuntimeError)


class _Heading(msgspec.Struct):
    format: str
    version: int


class _Index(_Heading):
    name: str
    state: msgspec.Raw


def export_scenario(name: str, state: State) -> bytes:
    """The same scenario always gives the same bytes. Its undo history stays behind."""
    index = _Index(FORMAT, VERSION, name, msgspec.Raw(state_to_json(state)))
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(zipfile.ZipInfo(_INDEX), msgspec.json.format(msgspec.json.encode(index)))
        for part in state.parts:
            archive.writestr(zipfile.ZipInfo(f"parts/{part.digest}"), part.data)
    return buffer.getvalue()


def import_scenario(data: bytes) -> tuple[str, State]:
    """The scenario's name and state, once every plan in it has passed the verifier."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            index = _read_index(archive)
            state = state_from_json(bytes(index.state), lambda digest: _read(archive, f"parts/{digest}"))
        _check(state)
    except zipfile.BadZipFile as error:
        raise _not_ours() from error
    except (*_FAULTS, zlib.error) as error:
        raise WorkspaceError(f"This scenario file is damaged: {error}. Export it again.") from error
    return index.name.strip() or "Imported", state


def _not_ours() -> WorkspaceError:
    return WorkspaceError(
        f"This is not a whole scenario file. Choose a .{EXTENSION} file from Export; "
        "a shop's tables go in on the Shop page."
    )


def _read_index(archive: zipfile.ZipFile) -> _Index:
    if _INDEX not in archive.namelist():
        raise _not_ours()
    if sum(entry.file_size for entry in archive.infolist()) > LARGEST_UNPACKED:
        raise WorkspaceError(f"This file unpacks to more than {LARGEST_UNPACKED // 2**20} MB, the limit.")
    text = _read(archive, _INDEX)
    heading = msgspec.json.decode(text, type=_Heading)
    if heading.format != FORMAT:
        raise _not_ours()
    if heading.version > VERSION:
        raise WorkspaceError("This scenario was exported by a newer Shopfront. Update Shopfront to open it.")
    return msgspec.json.decode(text, type=_Index)


def _read(archive: zipfile.ZipFile, name: str) -> bytes:
    """No more than the entry claims to hold is ever unpacked."""
    entry = archive.getinfo(name)
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise _not_ours()
    with archive.open(entry) as file:
        return file.read(entry.file_size)


def _check(state: State) -> None:
    check_comparisons(state.priorities.comparisons)
    for draft, names in ((state.draft, {*TABLES}), (state.last_export, {*TABLES, ANSWERS_TABLE})):
        tables = draft.tables if draft else {}
        if not set(tables) <= names or not all(frame.columns.is_unique for frame in tables.values()):
            raise ValueError("its tables are not those of a shop")
    plans = state.run.run.result.plans if state.run else ()
    if state.choice.index is not None and state.choice.index >= len(plans):
        raise ValueError("the chosen plan is not in it")
    for label, plan in _labelled_plans(state):
        if (fault := _fault(label, plan)) and not _is_only_outdated(plan):
            raise ValueError(fault)


def _fault(label: str, plan: Plan) -> str:
    if errors := [problem for problem in check_shop(plan.shop) if problem.severity == "error"]:
        return f"the shop of {label} is impossible ({errors[0]})"
    return next((f"{label} breaks its shop's rules ({fault})" for fault in verify(plan)), "")


def _is_only_outdated(plan: Plan) -> bool:
    """Earlier releases timed some running work wrongly. Such a plan opens, and is shown as out of date."""
    try:
        return not _fault("", as_recorded(plan))
    except (LookupError, ValueError):  # damaged beyond that
        return False


def _labelled_plans(state: State) -> Iterator[tuple[str, Plan]]:
    for number, plan in enumerate(state.run.run.result.plans if state.run else (), 1):
        yield f"plan {number}", plan
    if state.run and state.run.run.baseline:
        yield "the plan that the search kept close to", state.run.run.baseline
    if state.issued:
        yield "the issued plan", state.issued.plan.plan
    if state.previous:
        yield "the earlier plan", state.previous.plan
    for move in state.choice.adjustments:
        yield "a plan adjusted by hand", move.plan.plan
