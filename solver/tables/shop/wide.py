"""Which columns of a wide table are machines. An unrelated column never becomes one in silence."""

import re
from collections import Counter
from statistics import median

from solver.model.problems import listing
from solver.model.shop import ROLES
from solver.tables.headers.columns import claim_rare_columns, rare_meaning
from solver.tables.headers.time_columns import is_strange_rate
from solver.tables.questions import Question
from solver.tables.schema.headings import (
    has_machine_word,
    is_machine_like,
    is_unrelated,
    machine_heading,
    resembles_ours,
)
from solver.tables.schema.spelling import words_of
from solver.tables.schema.time_basis import parse_basis
from solver.tables.schema.vocabulary import UNRELATED
from solver.tables.sheet import Stored, Unreadable, is_blank
from solver.tables.shop.machines import MachineList
from solver.tables.table import Table
from solver.tables.values.numbers import looks_like_time

_OUTLIER_RATIO = 30
_SMALLEST_OUTLIER = 1000
_LIST_THEM = "List the machines in a machines table, or put # before the header to leave the column out."


class _Column:
    """What the header and the cells of one candidate column look like."""

    def __init__(self, table: Table, position: int, machines: MachineList) -> None:
        self.position, self.header = position, str(table.header[position])
        self.is_listed = self.header in machines.names.exact
        self.name, self.unit = (self.header, None) if self.is_listed else machine_heading(self.header)
        self.pattern = re.sub(r"\d+", "0", self.name)
        cells = Counter(table.filled(position))
        self.filled = sum(count for cell, count in cells.items() if not is_blank(cell))
        self.times = sum(count for cell, count in cells.items() if _may_be_a_time(cell))
        self.size = median([float(cell) for cell in cells if cell.isdecimal()] or [0])
        self.is_machine_like = is_machine_like(self.header)
        self.is_unrelated = is_unrelated(self.name) or resembles_ours(self.name)
        self.rare_key = rare_meaning(table, position)


def _may_be_a_time(cell: str) -> bool:
    """A column of failed formulas must be reported, not left out as text."""
    return isinstance(cell, Stored | Unreadable) or looks_like_time(cell)


class WideColumns:
    """A wide table's columns of times. `machines` maps each to the machines that it stands for."""

    def __init__(self, table: Table, machine_list: MachineList, rated: set[int]) -> None:
        self.table, self.list, self.report = table, machine_list, machine_list.report
        self.machines: dict[int, tuple[str, ...]] = {}
        self._columns = [_Column(table, position, machine_list) for position in table.others]
        self._timed = [column for column in self._columns if column.times and not column.is_unrelated]
        self._patterns = Counter(column.pattern for column in self._columns if "0" in column.pattern)
        self._are_most_machine_like = sum(c.is_machine_like for c in self._timed) * 2 >= len(self._timed) - 1
        self._has_series = any(self._has_siblings(column) for column in self._timed)
        self._ours: list[int] = []
        for column in self._columns:
            self._place(column, column.position in rated)
        self._refuse_twins()
        headers = [table.header[position] for position in self.machines]
        if table.rows:
            self.report.note(f"{table.label}: the columns of machine times are {listing(headers, 60)}.")
        table.machine_columns = list(self.machines)
        table.others = [position for position in table.others if position not in self.machines]
        claim_rare_columns(table, self._ours)

    def _place(self, column: _Column, has_rate: bool) -> None:
        if isinstance(self.table.header[column.position], Unreadable) and column.times:
            message = "This header is a formula that failed, or was never calculated."
            self.table.fail(
                (),
                column.position,
                message,
                "Open the workbook in Excel, mend it if need be, and save it again.",
            )
        elif not column.header:
            if column.times and not self._is_row_counter(column):
                self.table.fail(
                    (),
                    column.position,
                    "This column holds numbers but has no header.",
                    "Head it with its machine, or delete it.",
                )
        elif self.list.is_closed and (listed := self.list.lookup(column.name)):
            self.machines[column.position] = listed
        elif column.rare_key and not has_rate and self._is_ours(column):
            self._ours.append(column.position)
        elif self.list.is_closed:
            self._place_unlisted(column)
        elif self.table.sheet.is_grid or (has_rate and not column.is_unrelated) or self._is_machine(column):
            self.machines[column.position] = (self.list.add(column.name, self.table.label),)
        if column.position in self.machines and not column.is_listed and is_strange_rate(column.name):
            self.table.warn(
                (), column.position, "This was read as times, not as rates.", 'For rates, write "(pcs/h)".'
            )
        if column.rare_key and column.position in self.machines and not self.list.is_closed:
            fix = f"If it is the {column.rare_key}, list the machines in a machines table."
            self.table.warn(
                (), column.position, "This column holds times, so it was taken for a machine.", fix
            )
        if column.unit and column.position in self.machines:
            self.table.take_unit(
                column.position, column.unit, parse_basis(column.header.removeprefix(column.name))
            )

    def _is_ours(self, column: _Column) -> bool:
        """A column of times that is headed "Transfer" is a machine, unless it is clearly none."""
        if self.list.is_closed or self.table.sheet.is_grid:
            return self.list.is_closed or column.header == column.rare_key
        if f"column:{column.header}" in self.report.answers:
            return False
        if self._is_doubtful(column):
            return column.header == column.rare_key and column.rare_key not in ROLES
        return column.is_unrelated and column.rare_key not in ROLES

    def _place_unlisted(self, column: _Column) -> None:
        message = f'This column holds times, but there is no machine "{column.name}" in the machines table.'
        fix = self.list.names.advice(column.name, "add it to the machines table, or delete the column")
        if column.filled if self.table.sheet.is_grid else column.times and column.is_machine_like:
            self.table.fail((), column.position, message, fix)
            self.machines[column.position] = ()
        elif column.times and not column.is_unrelated:
            self.table.warn((), column.position, message + " It was left out.", fix)

    def _is_machine(self, column: _Column) -> bool:
        if answer := self.report.answers.get(f"column:{column.header}"):
            return answer == "machine"
        if column.header.startswith("#") and column.is_unrelated:
            return False
        if not column.times or (column.times * 2 < column.filled and not column.is_machine_like):
            return self._is_machine_without_times(column)
        if self._is_doubtful(column):
            self._ask(column)
            return False
        is_sparse = column.times < len(self.table.rows)
        if column.is_unrelated and is_sparse and not UNRELATED.issuperset(words_of(column.header)):
            message = "This column holds numbers, but is not named like a machine, so it was left out."
            self.table.warn((), column.position, message, _LIST_THEM)
        elif (
            not (column.is_unrelated or column.is_machine_like or column.rare_key)
            and self._are_most_machine_like
        ):
            self.table.warn((), column.position, "This column was taken for a machine.", _LIST_THEM)
        return not column.is_unrelated

    def _is_machine_without_times(self, column: _Column) -> bool:
        """A little text under a machine is a mistake to report; a column full of it describes the work."""
        if column.is_machine_like and (column.filled <= 2 or self._has_siblings(column)):
            return not column.filled or self._has_siblings(column) or has_machine_word(column.name)
        if column.is_machine_like or (column.times and not column.is_unrelated):
            message = "This column holds text, so it was not taken for a machine."
            self.table.warn((), column.position, message, "If it is one, enter times in it.")
        return False

    def _has_siblings(self, column: _Column) -> bool:
        """Such as M1 beside M2."""
        return self._patterns[column.pattern] > 1

    def _is_doubtful(self, column: _Column) -> bool:
        if column.is_unrelated:
            return self._has_siblings(column) or has_machine_word(column.name)
        if self._has_siblings(column) or has_machine_word(column.name):
            return False
        others = [other for other in self._timed if other is not column]
        # Drawing and order numbers dwarf the times beside them.
        typical = median([other.size for other in others if other.size] or [0])
        if (
            column.size >= _SMALLEST_OUTLIER
            and column.size > _OUTLIER_RATIO * typical > 0
            and not column.unit
        ):
            return True
        if not others or not re.search(r"[a-zA-Z]{3}|[^\x00-\x7f]{2}", column.name):
            return False
        rows = len(self.table.rows)
        if column.times < rows:
            return self._has_series and not column.is_machine_like
        is_only_full_one = rows > 2 and all(other.times < rows for other in others)
        is_odd_name = not column.is_machine_like and self._has_series
        return is_odd_name or self._is_per_job(column) or (is_only_full_one and not column.is_machine_like)

    def _is_per_job(self, column: _Column) -> bool:
        """The same on every row of each job, as an order's number or a customer's code would be."""
        job, rows = self.table.columns["job"], self.table.rows
        jobs = {row[job] for row in rows}
        return len({(row[job], row[column.position]) for row in rows}) == len(jobs) <= len(rows) - 2

    def _is_row_counter(self, column: _Column) -> bool:
        """The index that pandas writes."""
        counts = [row[column.position] for row in self.table.rows]
        return column.position == 0 and all(map(str.isdecimal, counts)) and len(set(counts)) == len(counts)

    def _ask(self, column: _Column) -> None:
        question = Question(
            f"column:{column.header}",
            f'Is the column "{column.header}" a machine?',
            ("machine", "ignore"),
            ("Yes, it holds a machine's times", "No, leave it out"),
        )
        message = f'It is not clear whether "{column.header}" is a machine or an unrelated column.'
        self.report.add(self.table.problem((), column.position, message, _LIST_THEM), question)

    def _refuse_twins(self) -> None:
        first: dict[tuple[str, ...], _Column] = {}
        for column in self._columns:
            machines = self.machines.get(column.position, ())
            is_group = column.name not in machines and self.list.groups.alike(column.name)
            if machines and not is_group and first.setdefault(machines, column) is not column:
                self.table.fail(
                    (),
                    column.position,
                    f"Machine {machines[0]} has two columns.",
                    "Rename or delete one of them.",
                )
                self.machines[column.position] = ()
