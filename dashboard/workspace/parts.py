"""The large pieces of a scenario. Each is stored once under its SHA-256 and unpacked when needed."""

import hashlib
from dataclasses import replace
from functools import cached_property
from typing import Self
from weakref import WeakValueDictionary

import numpy as np
from numpy.typing import NDArray

from dashboard.workspace import packing
from dashboard.workspace.packing import Run, Tables
from solver.model.baseline import MoveCounter, Schedule
from solver.model.plan import Plan
from solver.model.problems import Problem, ShopError
from solver.model.shop import Shop
from solver.replanning.validity import is_same_schedule
from solver.search.result import result_rows
from solver.tables.reading import read_tables

_in_memory: WeakValueDictionary[tuple[type, str], "Part"] = WeakValueDictionary()


class Part:
    """Immutable bytes. Tabs that show the same part share one object, and so unpack it once."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.digest = hashlib.sha256(data).hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Part) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    @classmethod
    def in_memory(cls, digest: str) -> Self | None:
        part = _in_memory.get((cls, digest))
        return part if isinstance(part, cls) else None

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        part = cls(data)
        shared = _in_memory.setdefault((cls, part.digest), part)
        return shared if isinstance(shared, cls) else part


class Draft(Part):
    """The shop's tables as typed, which may have errors. The variation is kept in the state, not here."""

    _varied: Shop | None = None

    @classmethod
    def of(cls, tables: Tables) -> Self:
        return cls.from_bytes(packing.pack_tables(tables))

    @cached_property
    def tables(self) -> Tables:
        return packing.unpack_tables(self.data)

    @cached_property
    def reading(self) -> tuple[Shop | None, tuple[Problem, ...]]:
        """The shop and its warnings, or no shop and every problem."""
        try:
            reading = read_tables({name: frame.copy() for name, frame in self.tables.items()})
        except ShopError as error:
            return None, error.problems
        return reading.shop, tuple(reading.warnings)

    def shop_with(self, variation: float) -> Shop | None:
        """The same object each time, since much is worked out once for each shop."""
        shop, varied = self.reading[0], self._varied
        if shop is None or shop.variation == variation:
            return shop
        if varied is None or varied.variation != variation:
            varied = self._varied = replace(shop, variation=variation)
        return varied


class SavedPlan(Part):
    """One plan, with the shop that it is for."""

    @classmethod
    def of(cls, plan: Plan) -> Self:
        return cls.from_bytes(packing.pack_plan(plan))

    @cached_property
    def plan(self) -> Plan:
        return packing.unpack_plan(self.data)


class SavedRun(Part):
    """A run's plans, with the shop that they are for."""

    _recounted: tuple[SavedPlan, NDArray[np.float64]] | None = None

    @classmethod
    def of(cls, run: Run) -> Self:
        return cls.from_bytes(packing.pack_run(run))

    @cached_property
    def run(self) -> Run:
        return packing.unpack_run(self.data)

    @cached_property
    def values(self) -> NDArray[np.float64]:
        """A row of `MEASURES` for each plan."""
        values = result_rows(self.run.result)
        values.flags.writeable = False
        return values

    def values_against(self, baseline: SavedPlan) -> NDArray[np.float64]:
        """The same, with moves counted against a plan that may have been issued since the run."""
        if self.run.baseline and is_same_schedule(self.run.baseline, baseline.plan):
            return self.values
        if self._recounted is None or self._recounted[0] != baseline:
            result = self.run.result
            counter = MoveCounter(result.shop, Schedule.of(baseline.plan))
            moved = tuple(len(counter.moved(plan)) for plan in result.plans)
            self._recounted = baseline, result_rows(replace(result, moved=moved))
        return self._recounted[1]
