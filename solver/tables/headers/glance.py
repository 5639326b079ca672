"""A look at a sheet's columns, before it is known which table it is."""

from functools import cached_property

from solver.tables.headers.exports import likeliest_header
from solver.tables.schema.header_row import find_header
from solver.tables.schema.headings import meaning
from solver.tables.sheet import Sheet
from solver.tables.values.lists import split_list
from solver.tables.values.names import loose


class Glance:
    """A sheet's likeliest header, and the names under each heading in any case or spacing."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self._names: dict[str, set[str]] = {}

    @cached_property
    def at(self) -> int:
        return likeliest_header(self.sheet)[1]

    @property
    def header(self) -> list[str]:
        return [text for text in self.sheet.rows[self.at][:200] if text]

    @cached_property
    def has_job_steps(self) -> bool:
        return find_header(self.sheet, "operations") is not None

    def headed(self, kind: str, *keys: str) -> list[str]:
        """The headers that mean one of these columns, best first."""
        found = {text: meaning(kind, text) for text in self.header}
        ranks = {text: each.rank for text, each in found.items() if each and each.key in keys}
        return sorted(ranks, key=ranks.__getitem__)

    def cells(self, heading: str) -> list[str]:
        column = self.sheet.rows[self.at].index(heading)
        return [row[column] for row in self.sheet.rows[self.at + 1 :] if column < len(row) and row[column]]

    def names(self, heading: str) -> set[str]:
        if heading not in self._names:
            self._names[heading] = set(map(loose, set(self.cells(heading))))
        return self._names[heading]

    def entries(self, headings: list[str]) -> set[str]:
        """The names, and the entries of cells that are lists."""
        cells = {cell for heading in headings for cell in self.cells(heading)}
        return {loose(part) for cell in cells for part in (cell, *split_list(cell))}

    def is_key(self, heading: str) -> bool:
        """Whether no two rows have the same name."""
        return 0 < len(self.names(heading)) == len(self.cells(heading))


def glances(sheets: list[Sheet]) -> list[Glance]:
    return [Glance(sheet) for sheet in sheets if sheet.rows and not sheet.faults and not sheet.is_hidden]
