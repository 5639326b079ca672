"""The FJSPLIB format for flexible job shops, in the dialects found in public collections."""

from collections.abc import Iterator

from solver.model.shop import Shop
from solver.tables import limits
from solver.tables.files.benchmarks.lines import Line, LineReader, Routings, Step, hours, shop_size, whole
from solver.tables.report import BadCell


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
