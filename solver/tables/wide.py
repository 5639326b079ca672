"""Which columns of a wide table are machines. An unrelated column never becomes one in silence."""

import re
from collections import Counter
from difflib import get_close_matches
from statistics import median

from solver.tables.headers import split_header, squeeze, words_of
from solver.tables.machines import MachineList
from solver.tables.numbers import looks_like_time
from solver.tables.questions import Question
from solver.tables.report import listing
from solver.tables.sheet import is_blank
from solver.tables.table import Table
from solver.tables.vocabulary import COLUMNS, MACHINE_WORDS, UNRELATED, UNRELATED_CHINESE

_OUR_WORDS = frozenset(
    [
        "due",
        "release",
        "setup",
        "wait",
        "time",
        "qty",
        "quantity",
        "weight",
        "deadline",
        "family",
        "job",
        "rate",
    ]
)
_OUTLIER_RATIO = 30


def is_unrelated(header: str) -> bool:
    """Such as "Order no." and "Customer", but not "Machine no. 3" or "Line 2"."""
    if header.startswith("#") and not header[1:].strip().isdecimal():
        return True
    words = words_of(header)
    is_named_machine = has_machine_word(header) and not {"cost", "total", "count", "notes", "id"} & set(words)
    hit = UNRELATED.intersection([*words, squeeze(header)]) or any(
        word in header for word in UNRELATED_CHINESE
    )
    return bool(hit) and not is_named_machine


def has_machine_word(header: str) -> bool:
    words = words_of(header)
    return any(
        any(word.startswith(stem) for word in words) if stem < "\u3000" else stem in header
        for stem in MACHINE_WORDS
    )


def is_machine_like(header: str) -> bool:
    """Such as "M7", "Lathe" or "B"."""
    name = _name_in(header)
    is_coded = len(squeeze(name)) == 1 or bool(re.search(r"\d", name))
    return not is_unrelated(name) and not resembles_ours(name) and (is_coded or has_machine_word(name))


def resembles_ours(header: str, kind: str = "operations") -> bool:
    """Such as "Setup tme" and "Customer due"."""
    keys = [squeeze(key) for key in COLUMNS[kind]]
    return bool(
        _OUR_WORDS.intersection(words_of(header)) or get_close_matches(squeeze(header)[:50], keys, 1, 0.85)
    )


def _name_in(header: str) -> str:
    """The machine in "M1 (min)" or "M1 time"."""
    split = split_header(header)
    name = split.stem if split.unit and header.rstrip()[-1] in ")]）】" else header
    return re.sub(r"(?i)(?<=\d)[ _](time|hours|hrs|min|mins|minutes|h)$", "", name)


class WideColumns:
    """`machines` maps each column of times to the machines that it stands for."""

    def __init__(self, table: Table, machine_list: MachineList, rated: set[int]) -> None:
        self.table, self.list, self.report = table, machine_list, machine_list.report
        self.machines: dict[int, tuple[str, ...]] = {}
        self._cells = {column: Counter(table.filled(column)) for column in table.others}
        self._times = {
            column: Counter({cell: count for cell, count in cells.items() if looks_like_time(cell)})
            for column, cells in self._cells.items()
        }
        self._coded = sum(is_machine_like(table.header[column]) for column in table.others)
        self._typical = median([size for column in table.others if (size := self._size(column))] or [0])
        for column in table.others:
            self._place(column, column in rated)
        self._refuse_twins()
        self.report.note(
            f"{table.label}: the columns of machine times are "
            f"{listing([table.header[c] for c in self.machines])}."
        )
        table.others = [column for column in table.others if column not in self.machines]

    def _place(self, column: int, has_rate: bool) -> None:
        header = self.table.header[column]
        name = str(header if header in self.list.names.exact else _name_in(header))
        if name != header and (unit := split_header(f"time {header.removeprefix(name)}").unit):
            self.table.units[column] = unit
        if not header:
            if self._times[column] and not self._is_row_counter(column):
                message = "This column holds numbers but has no header."
                self.report.add(
                    self.table.problem((), column, message, "Head it with its machine, or delete it.")
                )
        elif self.list.is_closed and (listed := self.list.lookup(name)):
            self.machines[column] = listed
        elif self.list.is_closed:
            self._place_unlisted(column, name)
        elif has_rate or self.table.sheet.is_grid or self._is_machine(column):
            self.machines[column] = (self.list.add(name, self.table.label),)

    def _place_unlisted(self, column: int, name: str) -> None:
        is_grid = self.table.sheet.is_grid
        if is_grid and not self._cells[column]:
            return
        if is_grid or (self._times[column] and not is_unrelated(name) and not resembles_ours(name)):
            message = f'This column holds times, but there is no machine "{name}" in the machines table.'
            fix = self.list.names.advice(name, "add it to the machines table, or delete the column")
            if is_grid or is_machine_like(name):
                self.report.add(self.table.problem((), column, message, fix))
                self.machines[column] = ()
            else:
                self.report.add(self.table.problem((), column, message + " It was left out.", fix, "warning"))

    def _is_machine(self, column: int) -> bool:
        header, times = self.table.header[column], self._times[column].total()
        filled = sum(count for cell, count in self._cells[column].items() if not is_blank(cell))
        if answer := self.report.answers.get(f"column:{header}"):
            return answer == "machine"
        if is_unrelated(header) or resembles_ours(_name_in(header)):
            if times and times < len(self.table.rows) and not UNRELATED.issuperset(words_of(header)):
                message = (
                    "This column holds numbers, but its header does not look like a machine, "
                    "so it was left out."
                )
                self.report.add(
                    self.table.problem(
                        (), column, message, "If it is one, list all machines in a machines table.", "warning"
                    )
                )
            return False
        if is_machine_like(header):
            # Text all down a column that is named like its neighbours is a mistake to report.
            return (times > 0 or not filled or self._has_siblings(header)) and not self._is_outlier(column)
        if times * 2 < filled or not filled:
            return False
        if self._is_outlier(column):
            return False
        is_odd_name = (
            self._coded >= 2 and self._coded * 3 >= len(self.table.others) and self._are_names_numbered()
        )
        if is_odd_name or (times == len(self.table.rows) and self._looks_like_a_property(column)):
            self._ask(column)
            return False
        return True

    def _has_siblings(self, header: str) -> bool:
        stems = Counter(re.sub(r"\d+", "0", self.table.header[column]) for column in self.table.others)
        return stems[re.sub(r"\d+", "0", header)] > 1

    def _are_names_numbered(self) -> bool:
        return sum(self._has_siblings(self.table.header[column]) for column in self.table.others[:20]) >= 2

    def _size(self, column: int) -> float:
        return median([float(cell) for cell in self._times[column] if cell.isdecimal()] or [0])

    def _is_outlier(self, column: int) -> bool:
        """Drawing and order numbers dwarf the times beside them. Such a column is asked about."""
        is_large = self._size(column) > _OUTLIER_RATIO * self._typical > 0 and self._size(column) >= 1000
        if is_large and not self._has_siblings(self.table.header[column]) and column not in self.table.units:
            self._ask(column)
            return True
        return False

    def _is_row_counter(self, column: int) -> bool:
        counts = [row[column] for row in self.table.rows]
        return column == 0 and any(counts == [str(n + first) for n in range(len(counts))] for first in (0, 1))

    def _looks_like_a_property(self, column: int) -> bool:
        """Filled in every row, and the same throughout each job or unlike the other columns."""
        job, rows = self.table.columns["job"], self.table.rows
        jobs = {row[job] for row in rows}
        is_per_job = len({(row[job], row[column]) for row in rows}) == len(jobs) < len(rows)
        others = [times.total() for other, times in self._times.items() if other != column and times]
        return (
            is_per_job
            or not others
            or (len(rows) > 2 and max(others) < len(rows))
            or self._coded == len(others)
        )

    def _ask(self, column: int) -> None:
        header = self.table.header[column]
        question = Question(
            f"column:{header}",
            f'Is the column "{header}" a machine?',
            ("machine", "ignore"),
            ("Yes, it holds a machine's times", "No, leave it out"),
        )
        message = f'It is not clear whether "{header}" is a machine or an unrelated column.'
        fix = "List the machines in a machines table, or put # before the header to leave the column out."
        self.report.add(self.table.problem((), column, message, fix), question)

    def _refuse_twins(self) -> None:
        first: dict[tuple[str, ...], int] = {}
        for column, machines in self.machines.items():
            if len(machines) == 1 and first.setdefault(machines, column) != column:
                is_group = any(
                    self.list.groups.alike(self.table.header[at]) for at in (column, first[machines])
                )
                if not is_group:
                    message = f"Machine {machines[0]} has two columns."
                    self.report.add(self.table.problem((), column, message, "Rename or delete one of them."))
                    self.machines[column] = ()
