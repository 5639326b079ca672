"""The parts' routings, from the routings table or from a shop that the orders are for."""

from collections.abc import Iterable

from solver.model.problems import listing
from solver.model.shop import Operation, Routing
from solver.tables.shop.operations import OperationsReader
from solver.tables.shop.options import is_per_lot, operation_of
from solver.tables.shop.steps import Step
from solver.tables.values.cells import Cells
from solver.tables.values.names import Names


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
