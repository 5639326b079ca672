"""Tables, plans and runs as bytes: MessagePack and zlib, typed on the way back in.

These records are a stored format, and so are the fields of `Shop` inside them. Add fields with a
default; anything else needs a migration.
"""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd
from msgspec import Meta, Struct, msgpack

from dashboard.workspace.settings import MeasureName, ObjectiveName, SolveSettings
from solver.decision.scoring import ScaleName
from solver.model.objectives import MEASURES, ON_PAPER, Objectives
from solver.model.plan import Plan
from solver.model.shop import MOST_VARIATION, Shop
from solver.search.result import Result

Tables = dict[str, pd.DataFrame]
LARGEST_RECORD = 2**29
MOST_PLACEMENTS = 200_000_000  # plans times operations
_ARRAYS = 5
_RESOURCE_ARRAYS = 4  # stored only for a shop that has resources
_Expected = Annotated[float, Meta(ge=0, le=1e300)]


class Milestone(Struct, frozen=True, array_like=True):
    """The least value of each objective at one moment of a search."""

    seconds: float
    generation: int
    best: Objectives


@dataclass(frozen=True)
class Run:
    """A search that is over. `limits` are the upper limits that it was given.

    `baseline` is the plan that it kept close to, against which `result.moved` counts."""

    result: Result
    settings: SolveSettings
    milestones: tuple[Milestone, ...] = ()
    focus: bool = False
    limits: tuple[tuple[MeasureName, float], ...] = ()
    interrupted: bool = False
    baseline: Plan | None = None


class _TableRecord(Struct):
    columns: list[str]
    rows: list[list[str]]


class _PlansRecord(Struct):
    shop: bytes
    plans: list[tuple[Objectives, bytes]]


class _RunRecord(Struct):
    plans: _PlansRecord
    scores: tuple[float, ...]
    objectives: tuple[ObjectiveName, ...]
    bounds: Objectives
    generations: int
    seconds: float
    ended_by: Literal["time", "generations", "stop", "optimal"]
    settings: SolveSettings
    milestones: tuple[Milestone, ...]
    focus: bool
    limits: tuple[tuple[MeasureName, float], ...]
    interrupted: bool
    scale: ScaleName = "range"
    yardsticks: tuple[Annotated[float, Meta(gt=0)], ...] = ()
    within_limits: bool = True
    moved: tuple[Annotated[int, Meta(ge=0)], ...] = ()
    baseline: _PlansRecord | None = None
    still_improving: bool = False
    variation: Annotated[float, Meta(ge=0, le=MOST_VARIATION)] = 0.0
    expected_late: tuple[_Expected, ...] = ()
    expected_tardiness: tuple[_Expected, ...] = ()


def pack_tables(tables: Tables) -> bytes:
    """Every cell is text, so a draft with errors is kept as typed."""
    records = {
        name: _TableRecord(list(map(str, frame.columns)), frame.fillna("").astype(str).to_numpy().tolist())
        for name, frame in tables.items()
    }
    return zlib.compress(_encode(records))


def unpack_tables(data: bytes) -> Tables:
    records = msgpack.decode(_inflate(data, LARGEST_RECORD), type=dict[str, _TableRecord])
    return {
        name: pd.DataFrame(table.rows, columns=table.columns, dtype=str) for name, table in records.items()
    }


def pack_plan(plan: Plan) -> bytes:
    return _encode(_plans_record([plan]))


def unpack_plan(data: bytes) -> Plan:
    return _plans(msgpack.decode(data, type=_PlansRecord))[0]


def pack_run(run: Run) -> bytes:
    result = run.result
    return _encode(
        _RunRecord(
            _plans_record(result.plans),
            result.scores,
            result.objectives,  # type: ignore[arg-type]
            result.bounds,
            result.generations,
            result.seconds,
            result.ended_by,
            run.settings,
            run.milestones,
            run.focus,
            run.limits,
            run.interrupted,
            result.scale,
            result.yardsticks,
            result.within_limits,
            result.moved,
            _plans_record([run.baseline]) if run.baseline else None,
            result.still_improving,
            result.variation,
            result.expected_late,
            result.expected_tardiness,
        )
    )


def unpack_run(data: bytes) -> Run:
    record = msgpack.decode(data, type=_RunRecord)
    if not record.objectives or len(record.scores) != len(record.plans.plans):
        raise ValueError("a run's scores do not match its plans")
    if len(record.yardsticks) not in (0, ON_PAPER, len(MEASURES)):
        raise ValueError("a run's scale is not whole")
    if len(record.moved) not in (0, len(record.scores)):
        raise ValueError("a run's moves do not match its plans")
    if {len(record.expected_late), len(record.expected_tardiness)} not in ({0}, {len(record.scores)}):
        raise ValueError("a run's expected lateness does not match its plans")
    result = Result(
        plans=_plans(record.plans),
        scores=record.scores,
        objectives=record.objectives,
        bounds=record.bounds,
        generations=record.generations,
        seconds=record.seconds,
        ended_by=record.ended_by,
        scale=record.scale,
        yardsticks=record.yardsticks,
        within_limits=record.within_limits,
        still_improving=record.still_improving,
        moved=record.moved,
        variation=record.variation,
        expected_late=record.expected_late,
        expected_tardiness=record.expected_tardiness,
    )
    baseline = _plans(record.baseline)[0] if record.baseline else None
    return Run(
        result, record.settings, record.milestones, record.focus, record.limits, record.interrupted, baseline
    )


def _plans_record(plans: Sequence[Plan]) -> _PlansRecord:
    shop = zlib.compress(_encode(plans[0].shop))
    return _PlansRecord(shop, [(plan.objectives, _pack_times(plan)) for plan in plans])


def _plans(record: _PlansRecord) -> tuple[Plan, ...]:
    # Not strict, so that a whole number of seconds that was stored as a float still reads.
    shop = msgpack.decode(_inflate(record.shop, LARGEST_RECORD), type=Shop, strict=False)
    if not record.plans or len(record.plans) * len(shop.operations) > MOST_PLACEMENTS:
        raise ValueError("it holds no plan, or too many")
    return tuple(_unpack_times(shop, objectives, times) for objectives, times in record.plans)


def _pack_times(plan: Plan) -> bytes:
    rows = [plan.machine, plan.start, plan.start - plan.setup_start, plan.end - plan.start, plan.sequence]
    if plan.shop.resources:
        rows += [plan.start - plan.setup_end, plan.operator, plan.setter, plan.tool]
    # Like bytes of the numbers side by side: most are zero, so this packs smaller and faster.
    return zlib.compress(np.array(rows, dtype="<i8").view(np.uint8).reshape(-1, 8).T.tobytes(), 1)


def _unpack_times(shop: Shop, objectives: Objectives, data: bytes) -> Plan:
    count, arrays = len(shop.operations), _ARRAYS + (_RESOURCE_ARRAYS if shop.resources else 0)
    planes = np.frombuffer(_inflate(data, 8 * arrays * count), np.uint8).reshape(8, arrays * count)
    machine, start, setup, length, sequence, *others = planes.T.copy().view("<i8").reshape(arrays, count)
    crew = [start - others[0], *(who.astype(np.int32) for who in others[1:])] if others else []
    return Plan(
        shop,
        machine.astype(np.int32),
        start - setup,
        start.astype(np.int64),
        start + length,
        sequence.astype(np.int32),
        objectives,
        *crew,
    )


def _encode(record: object) -> bytes:
    return msgpack.encode(record, enc_hook=_plain_number)


def _plain_number(value: Any) -> Any:
    return value.item()


def _inflate(data: bytes, largest: int) -> bytes:
    inflater = zlib.decompressobj()
    content = inflater.decompress(data, largest + 1)
    if not inflater.eof or len(content) > largest:
        raise ValueError("a record is cut short or too large")
    return content
