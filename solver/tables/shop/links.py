"""What waits for what: a column "after" of the jobs or the operations, and the precedence table."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from solver.model.problems import listing
from solver.model.shop import Job, Precedence
from solver.tables.sheet import is_blank
from solver.tables.shop.jobs import JobsReader
from solver.tables.shop.places import Place
from solver.tables.shop.progress import step_named
from solver.tables.table import Table
from solver.tables.values.lists import split_names
from solver.tables.values.names import label_key, loose
from solver.tables.values.parsers import other_columns, read_fields

_NOTHING = ("0", "none", "no", "n/a", "[]")


class LinksReader:
    """The reader of links. `elsewhere` are jobs that the upload may name without listing them."""

    def __init__(
        self, reader: JobsReader, jobs: Mapping[str, Job], elsewhere: Collection[str] | None
    ) -> None:
        self.reader, self.jobs, self.elsewhere = reader, jobs, elsewhere
        self.cells, self.report, self.names = reader.cells, reader.report, reader.names
        self.after: dict[str, dict[str, None]] = {}
        self.rules: dict[Precedence, Place] = {}

    def read_jobs(self, table: Table) -> None:
        rows = {row: (name, "") for name, own in self.reader.listed.items() for row in own}
        self._read_column(table, rows)

    def read_operations(self, table: Table) -> None:
        """Beside a later step, the link holds back that step."""
        rows: dict[int, tuple[str, str]] = {}
        for name, routing in self.reader.operations.routings.items() if "after" in table.columns else ():
            rows |= dict.fromkeys(routing.rows, (name, ""))
            for step in list(routing.steps.values())[1:]:
                rows |= dict.fromkeys(step.rows, (name, step.label))
        if not self._read_as_steps(table, rows):
            self._read_column(table, rows)

    def _entries(self, table: Table, row: int, column: str = "after") -> list[str]:
        text = self.cells.name(table, row, column)
        if not self.names.alike(text) and (is_blank(text) or loose(text) in _NOTHING):
            return []
        return split_names(text, lambda name: self.names.alike(name) or name in (self.elsewhere or ()))

    def _read_column(self, table: Table, rows: dict[int, tuple[str, str]]) -> None:
        if "after" not in table.columns:
            return
        entries = {row: self._entries(table, row) for row in rows}
        texts = [text for own in entries.values() for text in own]
        is_ours = loose(table.heading("after")) == "after" or self.elsewhere is not None
        if texts and not is_ours and not any(map(self.names.alike, texts)):
            table.others.append(table.columns.pop("after"))  # it names something else, and gets a warning
            return
        for row, (name, label) in rows.items():
            place = Place(table, row, "after")
            for other in filter(None, (self._job(place, text) for text in entries[row])):
                if not label:
                    self.after.setdefault(name, {})[other] = None
                    self.reader.origins.setdefault((name, "after"), place)
                elif other not in self.after.get(name, ()):
                    self.rules.setdefault(Precedence(name, other, label), place)

    def _read_as_steps(self, table: Table, rows: dict[int, tuple[str, str]]) -> bool:
        """A column of predecessors may name steps: the job's own, or others' that no two jobs share."""
        owners: dict[str, dict[str, str]] = {}
        for job in self.jobs.values() if rows else ():
            for step in job.operations:
                owners.setdefault(label_key(step.label), {})[job.name] = step.label
        entries = [(row, text) for row in rows for text in self._entries(table, row)]
        found = [(row, owners.get(label_key(text), {})) for row, text in entries]
        are_earlier = all(self._is_earlier(*rows[row], steps) for row, steps in found)
        are_jobs = all(self.names.alike(text) for _, text in entries)
        if are_jobs and (not are_earlier or loose(table.heading("after")) == "after"):
            return False
        if not all(rows[row][0] in steps or len(steps) == 1 for row, steps in found):
            return False
        for row, steps in found:
            (name, label), place = rows[row], Place(table, row, "after")
            if name not in steps:
                [(other, its_label)] = steps.items()
                self.rules.setdefault(Precedence(name, other, label, its_label), place)
            elif not self._is_earlier(name, label, steps):
                message = "A job's steps run in the order of their numbers, so this link is not followed."
                self.report.add(place.problem(message, "Renumber the steps.", "warning"))
        self.report.note(
            f'{table.label}: "{table.heading("after")}" names steps. Those of one job run in order.'
        )
        return True

    def _is_earlier(self, name: str, label: str, steps: dict[str, str]) -> bool:
        labels = [step.label for step in self.jobs[name].operations]
        return name in steps and label in labels[labels.index(steps[name]) + 1 :]

    def read_precedence(self, table: Table) -> None:
        others = other_columns(table, "job", "operation", "after_job", "after_operation")
        for row in range(len(table.rows)):
            job = self._job(Place(table, row, "job"), self.cells.name(table, row, "job"))
            label = self._label(Place(table, row, "operation"), job)
            for text in self._entries(table, row, "after_job") or [""]:
                other = self._job(Place(table, row, "after_job"), text)
                its_label = self._label(Place(table, row, "after_operation"), other)
                if job and other:
                    rule = Precedence(
                        job, other, label, its_label, **read_fields(table, row, others, self.cells)
                    )
                    self.rules.setdefault(rule, Place(table, row, "after_job"))

    def _job(self, place: Place, text: str) -> str | None:
        if name := self.names.find(text) or (text in (self.elsewhere or ()) and text):
            return name
        message = f'There is no job "{text[:80]}".' if text else "The row has no job here."
        if text and self.elsewhere is not None:
            self.report.add(place.problem(f"{message} It counts as finished.", "Check the name.", "warning"))
        else:
            self.report.add(place.problem(message, self.names.advice(text, "remove it if it is finished")))
        return None

    def _label(self, place: Place, job: str | None) -> str:
        text = self.cells.name(place.table, place.row, str(place.column))
        if is_blank(text) or job is None or job not in self.jobs or not self.jobs[job].operations:
            return "" if is_blank(text) else text
        if step := step_named(self.jobs[job], text):
            return step.label
        fix = f"Use one of {listing([step.label for step in self.jobs[job].operations])}."
        self.report.add(place.problem(f'Job {job} has no operation "{text[:80]}".', fix))
        return ""

    def among(self, kept: Mapping[str, Job]) -> tuple[tuple[Job, ...], dict[Precedence, Place]]:
        """The jobs that are still to be planned, and their links. One to work that is over is satisfied."""
        over = self.jobs.keys() - kept.keys()
        jobs = tuple(
            replace(job, after=tuple(other for other in self.after[name] if other not in over))
            if name in self.after
            else job
            for name, job in kept.items()
        )
        rules = {}
        for rule, place in self.rules.items():
            if over.isdisjoint((rule.job, rule.after_job)):
                label = next(self._kept_from(rule.job, rule.operation, kept, 1), None)
                its_label = next(self._kept_from(rule.after_job, rule.after_operation, kept, -1), None)
                if label is not None and its_label is not None:
                    rules[replace(rule, operation=label, after_operation=its_label)] = place
        return jobs, rules

    def _kept_from(self, job: str, label: str, kept: Mapping[str, Job], direction: int) -> Iterator[str]:
        """A link to a cancelled step passes to its neighbour."""
        if not label or job not in kept or not self.jobs[job].operations:
            return iter([label])
        labels = [step.label for step in self.jobs[job].operations][::direction]
        left = {step.label for step in kept[job].operations}
        return (each for each in labels[labels.index(label) :] if each in left)
