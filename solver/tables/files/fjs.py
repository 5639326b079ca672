"""The FJSPLIB benchmark format, in the dialects found in public collections."""

import re
from collections.abc import Iterator

from solver.model.problems import Problem
from solver.model.shop import HOUR, LARGEST_TIME, Job, Machine, Operation, Option, Shop
from solver.tables import limits
from solver.tables.report import BadCell, Report

Step = list[tuple[int, float]]  # machine number and hours
Line = tuple[int, list[str]]
_MEND = "Mend the line, or fetch the file again."


def looks_like_fjs(text: str) -> bool:
    """Nothing but numbers and white space, on more than one line."""
    return bool(re.fullmatch(r"\s*\d[\d. \t]*[\r\n][\d.\s]*\d[\d.\s]*", text[:2000]))


def read_fjs(text: str, source: str, report: Report) -> Shop:
    """Jobs are J1…, operations 1… and machines M1…, also where the file counts machines from 0."""
    limits.require_within(max(text.count("\n"), text.count("\r")), limits.MAX_ROWS, "lines", source)
    numbered = ((number, line.partition("#")[0].split()) for number, line in enumerate(text.splitlines(), 1))
    lines = [line for line in numbered if line[1]] or [(1, [""])]
    reader = _Reader(source, report)
    is_matrix = len(lines) > 2 and len(lines[0][1]) == len(lines[1][1]) == 1
    header = lines[0][1] + lines[1][1] if is_matrix else lines[0][1]
    if len(header) not in (2, 3) or not all(re.fullmatch(r"0*[1-9]\d{0,11}", count) for count in header[:2]):
        reader.fail(lines[0], "The first line must hold the number of jobs and the number of machines.")
        report.stop_on_errors()
    job_count, machine_count = int(header[0]), int(header[1])
    limits.require_within(job_count, limits.MAX_OPERATIONS, "operations", source)
    limits.require_within(machine_count, limits.MAX_MACHINES, "machines", source)

    routings = (reader.matrix if is_matrix else reader.job_lines)(lines, job_count, machine_count)
    first = reader.first_machine(routings, machine_count)
    report.stop_on_errors()
    report.note(
        f"{source}: FJSPLIB{' as a full matrix, where 0 means cannot run' * is_matrix}; times in hours."
    )
    if first == 0:
        report.note(f"{source}: machines are counted from 0, so machine 0 is M1.")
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


class _Reader:
    """The reader of one FJSPLIB file."""

    def __init__(self, source: str, report: Report) -> None:
        self.source, self.report = source, report
        self.operation_count = 0

    def fail(self, line: Line, message: str, fix: str = _MEND) -> None:
        self.report.add(Problem(message, fix, source=f"{self.source}, line {line[0]}"))

    def count_operations(self, count: int) -> int:
        self.operation_count += count
        limits.require_within(self.operation_count, limits.MAX_OPERATIONS, "operations", self.source)
        return count

    def job_lines(
        self, lines: list[Line], job_count: int, machine_count: int
    ) -> list[list[tuple[Line, Step]]]:
        routings = []
        for line in lines[1 : job_count + 1]:
            try:
                routings.append([(line, step) for step in self._steps(iter(line[1]))])
            except BadCell as fault:
                self.fail(line, fault.message)
        self._require_length(lines, job_count + 1, f"{job_count} jobs")
        return routings

    def _steps(self, words: Iterator[str]) -> list[Step]:
        steps = []
        for label in range(1, self.count_operations(_whole(words, "the number of operations", 1)) + 1):
            count = _whole(words, f"the number of machines for operation {label}", 1)
            step = [
                (_whole(words, f"a machine of operation {label}", 0), _hours(words)) for _ in range(count)
            ]
            if len(dict(step)) < len(set(step)):
                raise BadCell(f"Operation {label} lists one machine twice, with different times.")
            steps.append(list(dict.fromkeys(step)))
        if rest := " ".join(words):
            raise BadCell(f'Numbers are left over after the job\'s {len(steps)} operations: "{rest[:40]}".')
        return steps

    def matrix(self, lines: list[Line], job_count: int, machine_count: int) -> list[list[tuple[Line, Step]]]:
        """The third line counts each job's operations; then comes a row of times for each operation."""
        line = lines[2]
        routings = []
        try:
            if len(line[1]) != job_count:
                raise BadCell(
                    f"This line must give the number of operations of each of the {job_count} jobs."
                )
            counts = [_whole(iter([word]), "a number of operations", 1) for word in line[1]]
            total = self.count_operations(sum(counts))
            self._require_length(lines, total + 3, f"{total} operations")
            self.report.stop_on_errors()
            rows = iter(lines[3:])
            for count in counts:
                steps = []
                for _ in range(count):
                    line = next(rows)
                    times = [_hours(iter([word])) for word in line[1]]
                    if len(times) != machine_count or not any(times):
                        raise BadCell(f"This line must hold {machine_count} times, not all of them 0.")
                    steps.append((line, [(number, time) for number, time in enumerate(times, 1) if time]))
                routings.append(steps)
        except BadCell as fault:
            self.fail(line, fault.message)
        return routings

    def _require_length(self, lines: list[Line], length: int, promised: str) -> None:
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

    def first_machine(self, routings: list[list[tuple[Line, Step]]], machine_count: int) -> int:
        """0 if any operation names machine 0, else 1."""
        steps = [step for routing in routings for step in routing]
        first = 0 if any(number == 0 for _, step in steps for number, _ in step) else 1
        last = first + machine_count - 1
        for line, step in steps:
            if (highest := max(step)[0]) > last:
                self.fail(line, f"There is no machine {highest}: this file's are numbered {first} to {last}.")
        return first


def _next_word(words: Iterator[str], what: str) -> str:
    if (word := next(words, None)) is None:
        raise BadCell(f"The line ends where {what} should follow: it was cut short (truncated).")
    return word


def _whole(words: Iterator[str], what: str, least: int) -> int:
    word = _next_word(words, what)
    if not (word.isdecimal() and len(word) < 12 and int(word) >= least):
        raise BadCell(f'"{word[:40]}" stands for {what}, which must be a whole number of {least} or more.')
    return int(word)


def _hours(words: Iterator[str]) -> float:
    word = _next_word(words, "a time")
    if not re.fullmatch(r"\d+(\.\d*)?", word) or float(word) * HOUR > LARGEST_TIME:
        raise BadCell(
            f'"{word[:40]}" stands for a time, which must be from 0 to {LARGEST_TIME // HOUR:,} hours.'
        )
    return float(word)
