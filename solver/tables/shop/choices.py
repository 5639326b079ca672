"""One row of a long table to the machines that it offers, each with its times."""

import re
from typing import NamedTuple

from solver.tables.questions import Question
from solver.tables.sheet import Stored, is_blank
from solver.tables.shop.machines import MachineList
from solver.tables.table import Table
from solver.tables.values.cells import Cells, duration, quantity, whole
from solver.tables.values.lists import bracketed_list
from solver.tables.values.notation import CHOICES
from solver.tables.values.numbers import number_readings, significant

_LIST_MARK = re.compile(r"\s*(?:[;|/、，；\n]|,\s)\s*")


class Choice(NamedTuple):
    """A machine's times for one operation, and the cell that gave them. A blank setup or wait is None."""

    time: float
    setup: int | None
    wait: int | None
    row: int
    column: str | int
    is_by_group: bool

    def differs_from(self, other: "Choice") -> str | int | None:
        """The column in which the two disagree."""
        if self.time != other.time:
            return other.column or "job"
        return next(
            (key for key in ("setup", "wait") if (getattr(self, key) or 0) != (getattr(other, key) or 0)),
            None,
        )


class LongChoices:
    """The reader of a long table's machines and times.

    A cell may list several machines; a time is then one for all, or a list of the same length.
    """

    def __init__(self, table: Table, cells: Cells, machines: MachineList) -> None:
        self.table, self.cells, self.machines = table, cells, machines
        self._setup_above: int | None = None
        # Most rows can skip the work of lists, work centres and units.
        is_plain = (
            "machine" in table.columns
            and not table.is_mapped
            and table.columns.keys().isdisjoint(["time_unit", "setup_unit"])
        )
        self._places = (
            [table.columns.get(key, -1) for key in ("machine", "time", "setup", "wait")] if is_plain else []
        )

    def in_row(self, row: int, continues: bool) -> dict[str, Choice] | None:
        """None if the row names no machine. A row that `continues` an operation shares its setup."""
        return (None if continues else self._plain_row(row)) or self._any_row(row, continues)

    def _plain_row(self, row: int) -> dict[str, Choice] | None:
        """One machine by its exact name, with a time."""
        if not self._places:
            return None
        cells = self.table.rows[row]
        machine = self.machines.names.exact.get(cells[self._places[0]])
        if machine is None or is_blank(time_text := cells[self._places[1]]) or time_text[0] in "[{":
            return None
        time, setup, wait = (
            self.cells.read(self.table, row, place, duration) if place >= 0 and cells[place] else None
            for place in self._places[1:]
        )
        self._setup_above = whole(setup)
        return {machine: Choice(time or 0.0, self._setup_above, whole(wait), row, "time", False)}

    def _any_row(self, row: int, continues: bool) -> dict[str, Choice] | None:
        table = self.table
        column = "machine" if table.text(row, "machine") else "group"
        text = table.text(row, column)
        if is_blank(text) and text not in self.machines.names.exact:
            self.cells.seconds(table, row, "time")
            return {} if table.text(row, "time") and not table.text(row, "operation") else None
        entries = self.machines.in_cell(table, row, column)
        time_text = table.text(row, "time")
        if time_text and is_blank(time_text):
            return {}  # as in a wide table, a dash means that it cannot run there
        if not time_text and not (table.is_mapped and table.text(row, "setup")):
            fix = "Enter the time on this machine (0 is allowed), or delete the row."
            self.cells.report.add(table.problem(row, "time", "The time is missing.", fix))
        times, setups, waits = (self._seconds(row, key, len(entries)) for key in ("time", "setup", "wait"))
        pieces = self.cells.read(table, row, "base_quantity", quantity) if table.is_mapped else None
        choices: dict[str, Choice] = {}
        for names, time, setup, wait in zip(entries, times, setups, waits, strict=True):
            self._setup_above = self._setup_above if continues and setup is None else whole(setup)
            each = significant(time / pieces) if time and pieces else time or 0.0
            choice = Choice(each, self._setup_above, whole(wait), row, "time", len(names) > 1)
            for name in names:
                first = choices.setdefault(name, choice)
                if first.is_by_group and not choice.is_by_group:
                    choices[name] = choice
                elif first != choice and first.is_by_group == choice.is_by_group:
                    message = f"{name} is named twice, with different times."
                    self.cells.report.add(table.problem(row, column, message, "Name it once."))
        return choices

    def _seconds(self, row: int, key: str, count: int) -> list[float | None]:
        table, text = self.table, self.table.text(row, key)
        if not text:
            return [None] * count
        parts = (
            self._parts(row, key, count)
            if (count > 1 or text[0] in "[{") and not isinstance(text, Stored)
            else [text]
        )
        values = [self.cells.seconds(table, row, key, part) for part in parts]
        return values if len(values) == count else values[:1] * count

    def _parts(self, row: int, key: str, count: int) -> list[str]:
        text = self.table.text(row, key)
        parts = bracketed_list(text) or _LIST_MARK.split(text)
        if len(parts) == 1 and "," in text and self._commas_separate(row, key, count):
            parts = text.split(",")
        elif len(parts) == 1 and len(words := text.split()) == count and all(map(number_readings, words)):
            parts = [text] if number_readings(text) else words
        if len(parts) not in (1, count) or (key == "time" and len(parts) > 1 and any(map(is_blank, parts))):
            message = f"The row names {count} machines, but this is not a list of {count} times."
            fix = "Give one time for all of them, or one for each, such as 2; 3."
            self.cells.report.add(self.table.problem(row, key, message, fix))
            return [""]
        return parts

    def _commas_separate(self, row: int, key: str, count: int) -> bool:
        """Beside two machines, "2,5" is either two times or two and a half."""
        table, report, text = self.table, self.cells.report, self.table.text(row, key)
        is_number = bool(number_readings(re.sub(r"\s*[^\W\d]+$", "", text)))
        if not is_number or text.count(",") + 1 != count:
            return not is_number
        mark = self.cells.notation.known_decimal(table)
        if mark is None and table.sheet.separator != ";" and not re.search(r",(0|\d{3})", text):
            mark = "point"
        if mark is None or (mark == "point" and re.fullmatch(r"\d{1,3},\d{3}", text)):
            message = "This could be one time for both machines, or a time for each."
            labels = ("A time for each machine", "One time, with a decimal comma")
            question = Question("decimal", f"What is {text} beside two machines?", CHOICES["decimal"], labels)
            fix = "Write a list as 2; 5 and a single time as 2.5."
            report.add(table.problem(row, key, message, fix), None if mark else question)
        elif report.is_new(table, "commas"):
            reading = "a time for each machine" if mark == "point" else "one time for all its machines"
            report.note(f"{table.label}: {text} in row {table.numbers[row]} is read as {reading}.")
        return mark != "comma"
