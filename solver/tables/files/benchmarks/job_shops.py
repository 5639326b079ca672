"""OR-Library's and Taillard's formats for classic job shops, and FJSPLIB's dialects for flexible ones."""

from collections.abc import Iterator

from solver.model.shop import Shop
from solver.tables import limits
from solver.tables.files.benchmarks.lines import Line, LineReader, Routings, Step, hours, shop_size, whole
from solver.tables.report import BadCell


def _is_route(words: list[str], machine_count: int) -> bool:
    """Whether the words name every machine once, counting from 0 or from 1."""
    if len(words) != machine_count or not all(word.isdecimal() and len(word) < 12 for word in words):
        return False
    return sorted(map(int, words)) in (list(range(machine_count)), list(range(1, machine_count + 1)))


def is_or_library(lines: list[Line]) -> bool:
    """Half of the jobs are enough, so that a damaged file is still told in its own format's words."""
    jobs, machines = shop_size(lines[0].words) or (0, 0)
    rows = [line.words for line in lines[1 : jobs + 1]]
    # No FJSPLIB job begins with 0, which would be its number of operations.
    fitting = sum(
        len(row) == 2 * machines and (row[0] == "0" or _is_route(row[::2], machines)) for row in rows
    )
    return 2 * fitting >= len(rows) > 0


def is_taillard(lines: list[Line]) -> bool:
    jobs, machines = shop_size(lines[0].words) or (0, 0)
    rows = [line.words for line in lines[1 : 2 * jobs + 1]]
    has_route = any(_is_route(row, machines) for row in rows)
    return len(rows) > jobs and has_route and 2 * sum(len(row) == machines for row in rows) > len(rows)


class JobShopReader(LineReader):
    """The reader of one classic job shop."""

    def or_library(self, lines: list[Line]) -> Shop:
        """A line for each job, of pairs of a machine and its time."""
        _, machine_count = self._size(lines, rows_a_job=1)
        routings = []
        for line in lines[1:]:
            words = line.words
            if self._has_length(line, 2 * machine_count, "An OR-Library job, in pairs of machine and time,"):
                routings.append(self._routing(Line(line.number, words[::2]), Line(line.number, words[1::2])))
        return self.shop(routings, machine_count, "an OR-Library job shop, in pairs of machine and time")

    def taillard(self, lines: list[Line], machines_first: bool) -> Shop:
        """A line of times for each job, and then a line of machines for each."""
        job_count, machine_count = self._size(lines, rows_a_job=2)
        times, machines = lines[1 : job_count + 1], lines[job_count + 1 :]
        if machines_first or not any(_is_route(words, machine_count) for _, words in machines):
            times, machines = machines, times
        for line in lines[1:]:
            self._has_length(line, machine_count, "A line of a Taillard job shop")
        self.report.stop_on_errors()
        for line in machines:
            if not _is_route(line.words, machine_count):
                self.fail(line, "In a Taillard job shop, this line must name each machine once.")
        routings: Routings = list(map(self._routing, machines, times))
        return self.shop(
            routings, machine_count, "a Taillard job shop, as a matrix of times and one of machines"
        )

    def _size(self, lines: list[Line], rows_a_job: int) -> tuple[int, int]:
        job_count, machine_count = shop_size(lines[0].words) or (0, 0)
        if not job_count:
            self.fail(lines[0], "This line must hold the number of jobs and the number of machines.")
        else:
            self.count_operations(job_count * machine_count)
            self.require_length(lines, rows_a_job * job_count + 1, f"{job_count} jobs")
        self.report.stop_on_errors()
        return job_count, machine_count

    def _has_length(self, line: Line, length: int, what: str) -> bool:
        if len(line.words) != length:
            self.fail(line, f"{what} must have {length} numbers here, not {len(line.words)}.")
        return len(line.words) == length

    def _routing(self, machines: Line, times: Line) -> list[tuple[Line, Step]]:
        line = machines
        try:
            numbers = [whole(iter([word]), "a machine", 0) for word in machines.words]
            line = times
            lengths = [hours(iter([word])) for word in times.words]
        except BadCell as fault:
            self.fail(line, fault.message)
            return []
        return [(machines, [pair]) for pair in zip(numbers, lengths, strict=True)]


class FjsplibReader(LineReader):
    """The reader of one FJSPLIB file."""

    def read(self, lines: list[Line]) -> Shop:
        is_matrix = len(lines) > 2 and len(lines[0].words) == len(lines[1].words) == 1
        header = lines[0].words + lines[1].words if is_matrix else lines[0].words
        size = shop_size(header) if len(header) <= 3 else None
        if size is None:
            self.fail(lines[0], "The first line must hold the number of jobs and the number of machines.")
        self.report.stop_on_errors()
        job_count, machine_count = size or (0, 0)
        limits.require_within(job_count, limits.MAX_OPERATIONS, "operations", self.source)
        limits.require_within(machine_count, limits.MAX_MACHINES, "machines", self.source)
        if is_matrix:
            form = "FJSPLIB as a full matrix, where 0 means cannot run"
            return self.shop(self._matrix(lines, job_count, machine_count), machine_count, form)
        return self.shop(self._job_lines(lines, job_count), machine_count, "FJSPLIB")

    def _job_lines(self, lines: list[Line], job_count: int) -> Routings:
        routings = []
        for line in lines[1 : job_count + 1]:
            try:
                routings.append([(line, step) for step in self._steps(iter(line.words))])
            except BadCell as fault:
                self.fail(line, fault.message)
        self.require_length(lines, job_count + 1, f"{job_count} jobs")
        return routings

    def _steps(self, words: Iterator[str]) -> list[Step]:
        steps = []
        for label in range(1, self.count_operations(whole(words, "the number of operations", 1)) + 1):
            count = whole(words, f"the number of machines for operation {label}", 1)
            step = [(whole(words, f"a machine of operation {label}", 0), hours(words)) for _ in range(count)]
            if len(dict(step)) < len(set(step)):
                raise BadCell(f"Operation {label} lists one machine twice, with different times.")
            steps.append(list(dict.fromkeys(step)))
        if rest := " ".join(words):
            raise BadCell(f'Numbers are left over after the job\'s {len(steps)} operations: "{rest[:40]}".')
        return steps

    def _matrix(self, lines: list[Line], job_count: int, machine_count: int) -> Routings:
        """The third line counts each job's operations; then comes a row of times for each operation."""
        line = lines[2]
        routings = []
        try:
            if len(line.words) != job_count:
                raise BadCell(
                    f"This line must give the number of operations of each of the {job_count} jobs."
                )
            counts = [whole(iter([word]), "a number of operations", 1) for word in line.words]
            total = self.count_operations(sum(counts))
            self.require_length(lines, total + 3, f"{total} operations")
            self.report.stop_on_errors()
            rows = iter(lines[3:])
            for count in counts:
                steps = []
                for _ in range(count):
                    line = next(rows)
                    times = [hours(iter([word])) for word in line.words]
                    if len(times) != machine_count or not any(times):
                        raise BadCell(f"This line must hold {machine_count} times, not all of them 0.")
                    steps.append((line, [(number, time) for number, time in enumerate(times, 1) if time]))
                routings.append(steps)
        except BadCell as fault:
            self.fail(line, fault.message)
        return routings
