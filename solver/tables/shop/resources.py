"""The resources table, and the people and tools that a cell in any other table names."""

from collections.abc import Iterable

from solver.model.problems import listing
from solver.model.shop import Resource
from solver.tables.report import BadCell
from solver.tables.schema.description import Kind
from solver.tables.schema.spelling import squeeze, words
from solver.tables.schema.vocabulary import TOTALS
from solver.tables.sheet import is_blank
from solver.tables.shop.places import Place
from solver.tables.table import Table
from solver.tables.values.cells import Cell, Cells
from solver.tables.values.lists import split_names
from solver.tables.values.names import Names, natural_order
from solver.tables.values.parsers import other_columns, read_fields

_NOBODY = frozenset(words("none nobody no na 0 unattended unassigned kein keine aucun ninguno 无 無"))


class ResourceList:
    """The shop's people and tools. Without a resources table, each name in a cell is one."""

    def __init__(self, tables: Iterable[Table], cells: Cells) -> None:
        self.cells, self.report = cells, cells.report
        self.names = Names("resource", self.report)  # and groups
        self.resources: dict[str, Resource] = {}
        self.places: dict[str, Place] = {}
        self._needed: set[str] = set()
        for table in tables:
            for row in range(len(table.rows)):
                self._read_row(table, row)
        self.is_closed = bool(self.resources)
        cells.name_parsers |= {Kind.RESOURCES: self._alternatives, Kind.RESOURCE: self._one}

    def _read_row(self, table: Table, row: int) -> None:
        name, group = (self.cells.name(table, row, key) for key in ("resource", "group"))
        if not name:
            message, fix = "The resource has no name.", "Name it, or delete the row."
            table.fail(row, "resource", message, fix)
            return
        fields = read_fields(table, row, other_columns(table, "resource", "group"), self.cells)
        group = "" if is_blank(group) else self.names.find(group) or self.names.add(group)
        resource = Resource(self.names.add(name), group=group, **fields)
        first = self.places.setdefault(name, Place(table, row, "resource"))
        if self.resources.setdefault(name, resource) != resource:
            rows = (first.row, row) if first.table is table else row
            message = f"{name} is listed twice, and the rows differ."
            fix = "Keep one. Where either of two groups will do, name both in the operation's cell."
            table.fail(rows, "resource", message, fix)

    def _alternatives(self, cell: Cell) -> tuple[str, ...] | None:
        if not self.names.alike(cell.text) and squeeze(cell.text) in _NOBODY:
            return None
        names = [self._named(name, cell) for name in split_names(str(cell.text), self.names.alike)]
        if len(names) > 1:
            cell.note_once(
                "resources", f'"{cell.text[:80]}" is read as alternatives, of which one is needed.'
            )
        return tuple(dict.fromkeys(names))

    def _one(self, cell: Cell) -> str:
        name = self._named(str(cell.text), cell)
        if name not in self.resources:
            raise BadCell(f"{name} is a group.", "Name one of its members, or leave the cell blank.")
        return name

    def _named(self, text: str, cell: Cell) -> str:
        if name := self.names.find(text):
            self._needed.add(name)
            return name
        if self.is_closed:
            fix = self.names.advice(text, "add it to the resources table")
            raise BadCell(f'There is no resource or group "{text[:80]}".', fix)
        self.resources[self.names.add(text)] = Resource(text)
        self.places[text] = Place(cell.table, cell.row, cell.column)
        return text

    def _drop_totals(self) -> None:
        """A last row named "Total" that nothing needs is not a resource."""
        for name, (table, row, _) in self.places.items() if self.is_closed else ():
            is_last = row == len(table.rows) - 1 and not table.sheet.is_grid
            if is_last and squeeze(name) in TOTALS and name not in self._needed:
                self.resources.pop(name, None)
                self.report.note(f"{table.label}: skipped the totals row {table.numbers[row]}.")

    def listed(self) -> tuple[Resource, ...]:
        """In the table's order or, with none, in natural order."""
        self._drop_totals()
        if self.is_closed or not self.resources:
            return tuple(self.resources.values())
        names = sorted(self.resources, key=natural_order)
        self.report.note(f"With no resources table, each serves one operation at a time: {listing(names)}.")
        return tuple(self.resources[name] for name in names)
