"""What the benchmark formats share: lines of numbers, and the shop that they make."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from solver.model.problems import Problem
from solver.model.shop import HOUR, LARGEST_TIME, Job, Machine, Operation, Option, Shop
from solver.tables import limits
from solver.tables.report import BadCell, Report

Step = list[tuple[int, float]]  # machine number and hours
Routings = list[list[tuple["Line", Step]]]
MEND = "Mend the line, or fetch the file again."
_COMMENT = re.compile(r"(#|%|//).*")


class Line(NamedTuple):
    """A line that is not empty."""

    number: int
    words: list[str]


def lines_of(text: str) -> list[Line]:
    """Without comments and empty lines."""
    numbered = enumerate(re.split(r"\r\n?|\n", text.rstrip("\x1a")), 1)
    return [Line(number, words) for number, line in numbered if (words := _COMMENT.sub("", line).split())]


def is_numbers(line: Line) -> bool:
    return all(re.fullmatch(r"-?[\d.]+", word) for word in line.words)


def shop_size(header: list[str]) -> tuple[int, int] | None:
    """The numbers of jobs and machines, with which every format begins."""
    is_sound = len(header) > 1 and all(re.fullmatch(r"0*[1-9]\d{0,11}", count) for count in header[:2])
    return (int(header[0]), int(header[1])) if is_sound else None


class LineReader:
    """The base of a format's reader: it reports faults by line, and keeps to the limits."""

    def __init__(self, source: str, report: Report) -> None:
        self.source, self.report = source, report
        self.operation_count = 0

    def fail(self, line: Line, message: str, fix: str = MEND) -> None:
        self.report.add(Problem(message, fix, source=f"{self.source}, line {line.number}"))

    def count_operations(self, count: int) -> int:
        self.operation_count += count
        limits.require_within(self.operation_count, limits.MAX_OPERATIONS, "operations", self.source)
        return count

    def require_length(self, lines: list[Line], length: int, promised: str) -> None:
        if len(lines) < length:
            self.fail(
                lines[-1], f"The file ends here, short of its {promised}: it was cut short (truncated)."
            )
        elif len(lines) > length:
            self.fail(
                lines[length],
                f"More data follows the {promised}, perhaps setup times, and it would be dropped.",
                "Delete these lines if they do not matter, or give the shop as tables with changeovers.",
            )

    def _first_machine(self, routings: Routings, machine_count: int) -> int:
        """0 if any operation names machine 0, else 1."""
        steps = [step for routing in routings for step in routing]
        first = 0 if any(number == 0 for _, step in steps for number, _ in step) else 1
        last = first + machine_count - 1
        for line, step in steps:
            if (highest := max(step)[0]) > last:
                self.fail(line, f"There is no machine {highest}: this file's are numbered {first} to {last}.")
        return first

    def shop(self, routings: Routings, machine_count: int, form: str) -> Shop:
        """Jobs are J1…, operations 1… and machines M1…, also where the file counts machines from 0."""
        limits.require_within(machine_count, limits.MAX_MACHINES, "machines", self.source)
        first = self._first_machine(routings, machine_count)
        self.report.stop_on_errors()
        self.report.note(f"{self.source}: {form}; times in hours.")
        if first == 0:
            self.report.note(f"{self.source}: machines are counted from 0, so machine 0 is M1.")
        machines = tuple(Machine(f"M{number + 1}") for number in range(machine_count))

        def operation(label: int, step: Step) -> Operation:
            options = (
                Option(machines[number - first].name, float(f"{time * HOUR:.12g}")) for number, time in step
            )
            return Operation(str(label), tuple(options))

        jobs = (
            Job(f"J{number}", tuple(operation(label, step) for label, (_, step) in enumerate(steps, 1)))
            for number, steps in enumerate(routings, 1)
        )
        return Shop(tuple(jobs), machines)


def _next_word(words: Iterator[str], what: str) -> str:
    if (word := next(words, None)) is None:
        raise BadCell(f"The line ends where {what} should follow: it was cut short (truncated).")
    return word


def whole(words: Iterator[str], what: str, least: int) -> int:
    word = _next_word(words, what)
    if not (word.isdecimal() and len(word) < 12 and int(word) >= least):
        raise BadCell(f'"{word[:40]}" stands for {what}, which must be a whole number of {least} or more.')
    return int(word)


def hours(words: Iterator[str]) -> float:
    word = _next_word(words, "a time")
    if not re.fullmatch(r"\d+(\.\d*)?", word) or float(word) * HOUR > LARGEST_TIME:
        raise BadCell(
            f'"{word[:40]}" stands for a time, which must be from 0 to {LARGEST_TIME // HOUR:,} hours.'
        )
    return float(word)
