"""The parts' routings, from the routings table or from a shop that the orders are for."""

import re
from collections.abc import Collection, Iterable
from functools import cached_property

from solver.model.problems import listing
from solver.model.shop import Operation, Routing
from solver.tables.schema.spelling import squeeze
from solver.tables.shop.operations import OperationsReader
from solver.tables.shop.steps import Step, is_per_lot, operation_of
from solver.tables.values.cells import Cells
from solver.tables.values.names import Names, label_key


class Parts:
    """The routings that a job may take. The table's own beat the `known` ones."""

    def __init__(self, reader: OperationsReader | None, known: Iterable[Routing], cells: Cells) -> None:
        self.cells = cells
        self.steps: dict[str, list[Step]] = {
            part: list(rows.steps.values()) for part, rows in (reader.routings if reader else {}).items()
        }
        self.names = Names("part", cells.report, self.steps)
        self.known = {routing.part: routing for routing in known if not self.names.alike(routing.part)}
        for part in self.known:
            self.names.add(part)

    def option_counts(self, part: str) -> list[int]:
        """For each of its steps."""
        if part in self.known:
            return [len(step.options) for step in self.known[part].operations]
        return [len(step.options) for step in self.steps.get(part, ())]

    def warn_of_slips(self, used: Collection[str]) -> None:
        """A mistyped part makes a routing of its own, and the jobs would go without those steps."""
        near: dict[str, list[str]] = {}
        for part in filter(used.__contains__, self.steps):
            for key in _slips(part):
                near.setdefault(key, []).append(part)
        for part, steps in self.steps.items():
            others = () if part in used else (other for key in _slips(part) for other in near.get(key, ()))
            if steps and (meant := next((other for other in others if self._is_slip(part, other)), None)):
                message = (
                    f'No job takes the routing "{part[:80]}", whose name is nearly "{meant[:80]}". The jobs '
                    "are planned without this row."
                )
                fix = f'If it belongs to "{meant[:80]}", correct the name.'
                steps[0].table.warn(steps[0].row, "job", message, fix)

    def _is_slip(self, part: str, other: str) -> bool:
        """Like parts have like names, so this one must also look like a piece of the other's routing."""
        own, its = ({label_key(step.label) for step in self.steps[name]} for name in (part, other))
        if re.findall(r"\d+", part) != re.findall(r"\d+", other):
            return own.isdisjoint(its) and self._are_labels_shared
        return own.isdisjoint(its) or len(own) == 1 < len(its) or squeeze(part) == squeeze(other)

    @cached_property
    def _are_labels_shared(self) -> bool:
        """As where every routing counts 10, 20, 30."""
        labels = [label_key(step.label) for steps in self.steps.values() for step in steps]
        return len(set(labels)) < len(labels)

    def operations(self, part: str, quantity: float) -> tuple[Operation, ...]:
        if part in self.known:
            return self.known[part].operations
        return tuple(operation_of(step, quantity, self.cells) for step in self.steps[part])

    def routings(self) -> tuple[Routing, ...]:
        """A time for the whole lot is no time for a piece, so such a routing serves only today's jobs."""
        per_lot = [
            part
            for part, steps in self.steps.items()
            if any(is_per_lot(step.table, row, self.cells) for step in steps for row in step.rows)
        ]
        if per_lot:
            self.cells.report.note(
                f"The times of {listing(per_lot)} are for a whole lot, so each job keeps its own copy."
            )
        return tuple(Routing(part, self.operations(part, 1.0)) for part in self.steps if part not in per_lot)


def _slips(name: str) -> list[str]:
    """Two names share one of these if a letter was added, dropped, changed or swapped."""
    letters = squeeze(name)[:80]
    return [letters, *(letters[:at] + letters[at + 1 :] for at in range(len(letters)) if len(letters) > 2)]
