"""The options that a row of operations offers, and how several rows of one step add up."""

import re
from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from solver.model.shop import ROLES
from solver.tables import limits
from solver.tables.questions import Question
from solver.tables.sheet import Stored, is_blank
from solver.tables.shop.machines import MachineList
from solver.tables.shop.steps import OptionKey, OptionRow, Step
from solver.tables.table import Table
from solver.tables.values.cells import duration, quantity, whole
from solver.tables.values.lists import bracketed_list
from solver.tables.values.notation import CHOICES
from solver.tables.values.numbers import number_readings, significant
from solver.tables.values.parsers import other_columns, read_fields

_LIST_MARK = re.compile(r"\s*(?:[;|/、，；\n]|,\s)\s*")


class OptionsReader:
    """The reader of a row's machines, each with its times and the other columns of an `Option`.

    `wide` has the machines of each column of a wide table. In a long one a cell may list several machines;
    a time is then one for all, or a list of the same length.
    """

    def __init__(self, table: Table, machines: MachineList, wide: Mapping[int, tuple[str, ...]]) -> None:
        self.table, self.cells, self.machines, self._wide = table, machines.cells, machines, wide
        self._others = other_columns(table, table.owner, "machine", "time", "setup", "wait")
        self._setup_above: int | None = None
        self._count = 0
        # Most rows can skip the work of lists, work centres and units.
        is_plain = (
            "machine" in table.columns
            and not table.is_mapped
            and table.columns.keys().isdisjoint(["time_unit", "setup_unit"])
        )
        self._places = (
            [table.columns.get(key, -1) for key in ("machine", "time", "setup", "wait")] if is_plain else []
        )

    def add(self, job: str, step: Step, options: dict[str, OptionRow]) -> None:
        """A row for the machine itself beats one for its work centre."""
        self._count += len(options)
        limits.require_within(self._count, limits.MAX_OPTIONS, "machine times", self.table.label)
        for machine, option in options.items():
            others = self._other_fields(option.row)
            key = OptionKey(machine, others.pop("operator", ()))
            option = option._replace(others=others) if others else option
            first = step.options.setdefault(key, option)
            if first.is_by_group and not option.is_by_group:
                step.options[key] = option
            elif first is not option and first.is_by_group == option.is_by_group:
                name = f"{self.table.owner.capitalize()} {job}, operation {step.label}"
                step.options[key] = self._joined(first, option, f"{name} is listed twice for {machine}")

    def _other_fields(self, row: int) -> dict[str, Any]:
        return read_fields(self.table, row, self._others, self.cells) if self._others else {}

    def _joined(self, first: OptionRow, second: OptionRow, what: str) -> OptionRow:
        """Rows that differ only in their setter, or only in their tool, offer either."""
        problem, report = partial(self.table.problem, (first.row, second.row)), self.cells.report
        one, other = first.others, second.others
        times = [second.column or "job"] * (first.time != second.time)
        times += [
            key for key in ("setup", "wait") if (getattr(first, key) or 0) != (getattr(second, key) or 0)
        ]
        differing = [
            each.key for each in self._others if one.get(each.attribute) != other.get(each.attribute)
        ]
        key = next(iter(times + differing), "operation")
        if times:
            fix = "Keep one of the rows, or give each step its own number."
            report.add(problem(key, f"{what}, with different times.", fix))
        elif differing == [key] and key in ROLES and key in one and key in other:
            return first._replace(others={**one, key: tuple(dict.fromkeys(one[key] + other[key]))})
        elif differing:
            fix = "Keep one of the rows, and list alternatives in one cell."
            report.add(problem(key, f"{what}, with another {key}.", fix))
        elif not second.is_by_group:
            fix = "If it is done twice, give each its own number."
            report.add(problem(key, f"{what}, and counts once.", fix, "warning"))
        return first

    def disagrees(self, step: Step, row: int, options: dict[str, OptionRow]) -> bool:
        """A wide table may repeat a step only for another operator."""
        operator = self._other_fields(row).get("operator", ())
        earlier = {key.machine for key in step.options if key.operator == operator}
        is_repeat = bool(earlier) or self.table.columns.keys().isdisjoint(ROLES)
        return is_repeat and "cancelled" not in step.states.values() and earlier != set(options)

    def in_columns(self, row: int, columns: Iterable[int]) -> dict[str, OptionRow] | None:
        """Of a wide table. None if no machine's cell is filled."""
        table, seconds, cells = self.table, self.cells.seconds, self.table.rows[row]
        setup, wait = whole(seconds(table, row, "setup")), whole(seconds(table, row, "wait"))
        filled = [column for column in columns if cells[column] and not is_blank(cells[column])]
        if table.bases:  # a machine that makes no pieces cannot do the work
            filled = [column for column in filled if cells[column] != "0" or not table.holds_rates(column)]
        options: dict[str, OptionRow] = {}
        for column in filled:
            time, names = seconds(table, row, column) or 0.0, self._wide[column]
            for name in names:
                if len(names) == 1 or name not in options:
                    options[name] = OptionRow(time, setup, wait, row, column, len(names) > 1)
        # A column that is still in question may be the row's machine.
        return options if filled or self.cells.report.questions else None

    def in_row(self, row: int, continues: bool) -> dict[str, OptionRow] | None:
        """Of a long table. None if it names no machine. A row that `continues` a step shares its setup."""
        return (None if continues else self._plain_row(row)) or self._any_row(row, continues)

    def _plain_row(self, row: int) -> dict[str, OptionRow] | None:
        """One machine by its exact name, with a time."""
        if not self._places:
            return None
        cells = self.table.rows[row]
        machine_at, time_at, _, _ = self._places
        machine = self.machines.names.exact.get(cells[machine_at])
        if machine is None or is_blank(time_text := cells[time_at]) or time_text[0] in "[{":
            return None
        time, setup, wait = (
            self.cells.read(self.table, row, place, duration) if place >= 0 and cells[place] else None
            for place in self._places[1:]
        )
        self._setup_above = whole(setup)
        return {machine: OptionRow(time or 0.0, self._setup_above, whole(wait), row, "time", False)}

    def _any_row(self, row: int, continues: bool) -> dict[str, OptionRow] | None:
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
            table.fail(row, "time", "The time is missing.", fix)
        times, setups, waits = (self._seconds(row, key, len(entries)) for key in ("time", "setup", "wait"))
        pieces = self.cells.read(table, row, "base_quantity", quantity) if table.is_mapped else None
        options: dict[str, OptionRow] = {}
        for names, time, setup, wait in zip(entries, times, setups, waits, strict=True):
            self._setup_above = self._setup_above if continues and setup is None else whole(setup)
            each = significant(time / pieces) if time and pieces else time or 0.0
            option = OptionRow(each, self._setup_above, whole(wait), row, "time", len(names) > 1)
            for name in names:
                first = options.setdefault(name, option)
                if first.is_by_group and not option.is_by_group:
                    options[name] = option
                elif first != option and first.is_by_group == option.is_by_group:
                    message = f"{name} is named twice, with different times."
                    table.fail(row, column, message, "Name it once.")
        return options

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
            self.table.fail(row, key, message, fix)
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
