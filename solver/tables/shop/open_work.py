"""An export's statuses to the work that is left: what is over goes, and what has begun becomes progress."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from solver.model.problems import listing
from solver.model.shop import Job, Operation, Progress
from solver.tables.shop.jobs import JobsReader
from solver.tables.shop.places import Place
from solver.tables.shop.steps import OptionKey, Step

_LONGEST_PATH = 500


class Key(NamedTuple):
    """An operation."""

    job: str
    label: str


class _Begun(NamedTuple):
    """An operation that the export calls done or running, and the options by which it may be so."""

    step: Step
    options: list[OptionKey]
    state: str

    @property
    def machines(self) -> list[str]:
        return list(dict.fromkeys(option.machine for option in self.options))

    @property
    def place(self) -> Place:
        row = next((row for row, state in self.step.states.items() if state == self.state), None)
        table = self.step.table
        return Place(table, self.step.row, "quantity_done") if row is None else Place(table, row, "status")


class OpenWork:
    """The `jobs` still to be planned and their `progress`, given the `recorded` rows of a progress table.

    `over` has the state of each job that went, and `left_out` of each operation that went from an open job.
    `assumed` are the operations whose machine the export does not tell.
    """

    def __init__(
        self, reader: JobsReader, jobs: Mapping[str, Job], recorded: Iterable[tuple[Progress, Place]]
    ) -> None:
        self.reader, self.report = reader, reader.report
        self.over, self.left_out, self.assumed = dict(reader.over), dict[Key, str](), list[Key]()
        self.progress = {Key(row.job, row.operation): (row, place) for row, place in recorded}
        self._begun: dict[Key, _Begun] = {}
        self.jobs = {name: left for name, job in jobs.items() if (left := self._what_is_left(job))}
        self.progress = {
            key: row
            for key, row in self.progress.items()
            if key.job in self.jobs and key not in self.left_out
        }
        self._record_all()
        self._tell()

    def _what_is_left(self, job: Job) -> Job | None:
        steps = self.reader.steps[job.name]
        if job.name in self.over:
            return None
        if not any(step.states or "quantity_done" in step.fields for step in steps.values()):
            return job
        job = self._with_usable_counts(job)
        states = {each.label: self._state(job, each, steps[each.label]) for each in job.operations}
        if set(states.values()) <= {"done", "cancelled"}:
            self.over[job.name] = "done" if "done" in states.values() else "cancelled"
            return None
        if (
            len(states) > 1
            and set(states.values()) == {"running"}
            and not any(each.quantity_done for each in job.operations)
        ):
            message = "Every step of this job is called running, so that was taken as the order's status."
            self._warn(steps[job.operations[0].label], message, "Export the status of each operation.")
            return job
        previous = "done"
        for label, state in states.items():
            previous = self._follow(Key(job.name, label), steps[label], state, previous)
        return replace(
            job,
            operations=tuple(each for each in job.operations if (job.name, each.label) not in self.left_out),
        )

    def _with_usable_counts(self, job: Job) -> Job:
        counted = [each for each in job.operations if each.quantity_done > 1]
        if not counted or job.quantity != 1 or (job.name, "quantity") in self.reader.origins:
            return job
        step = self.reader.steps[job.name][counted[0].label]
        message = "The job has no quantity, so it is not known what remains, and this count was not used."
        self._warn(step, message, "Add the job's quantity.", "quantity_done")
        return replace(job, operations=tuple(replace(each, quantity_done=0.0) for each in job.operations))

    def _state(self, job: Job, operation: Operation, step: Step) -> str:
        """With no status, an operation is done once all its pieces are."""
        is_made = operation.quantity_done >= job.quantity > 0 and (job.name, step.label) not in self.progress
        return step.state or ("done" if is_made else "open")

    def _follow(self, key: Key, step: Step, state: str, previous: str) -> str:
        """Take in one step, and return the state that the next one follows."""
        row = self.progress[key][0] if key in self.progress else None
        if row and row.status != "pinned":
            return row.status
        if state == "done" and previous != "done":
            message = (
                "This is done though an earlier step is not. It is left out, and the earlier one is planned."
            )
            self._warn(step, message, "If that one is done too, say so in its status.")
        if state == "cancelled" or (state == "done" and previous != "done"):
            self.left_out[key] = state
            return previous
        if state == "running" and previous not in ("done", "running"):
            message = (
                "This is running though an earlier step has not begun, so its other pieces are planned anew."
            )
            self._warn(step, message, "Correct the status of the earlier step.")
        elif state in ("done", "running"):
            options = [
                option for option, given in step.options.items() if step.states.get(given.row, state) == state
            ]
            told = [option for option in options if step.options[option].row in step.states] or options
            pinned = [option for option in told if row and option.machine == row.machine]
            self._begun[key] = _Begun(step, pinned or told or list(step.options), state)
            return state
        return "open"

    def _warn(self, step: Step, message: str, fix: str, column: str = "status") -> None:
        column = column if column in step.table.columns else "quantity_done"
        step.table.warn(step.row, column, message, fix)

    def _record_all(self) -> None:
        machines = self._running_machines()
        stopped: set[str] = set()
        for key, begun in self._begun.items():
            machine = machines.get(key) if begun.state == "running" else next(iter(begun.machines), None)
            if machine and key.job not in stopped:
                self._record(key, begun, machine)
            elif begun.machines:
                stopped.add(key.job)
                message = "Other running work is in its way, so its remaining pieces are planned anew."
                self._warn(begun.step, message, "Leave one operation running on each machine.")

    def _running_machines(self) -> dict[Key, str]:
        """A machine of its own for as many running operations as can have one, by augmenting paths."""
        busy = {row.machine for row, _ in self.progress.values() if row.status == "running"}
        owners: dict[str, Key] = {}

        def seat(key: Key, seen: set[str]) -> bool:
            for machine in sorted(self._begun[key].machines, key=owners.__contains__):
                if machine not in seen:
                    seen.add(machine)
                    if machine not in owners or (len(seen) < _LONGEST_PATH and seat(owners[machine], seen)):
                        owners[machine] = key
                        return True
            return False

        running = [key for key, begun in self._begun.items() if begun.state == "running"]
        for key in sorted(running, key=lambda key: len(self._begun[key].machines)):
            seat(key, set(busy))
        return {key: machine for machine, key in owners.items()}

    def _record(self, key: Key, begun: _Begun, machine: str) -> None:
        job = self.jobs[key.job]
        made = next(each.quantity_done for each in job.operations if each.label == key.label)
        row = Progress(*key, "done", machine)
        if begun.state == "running":
            row = Progress(*key, "running", machine, quantity_done=made)
        [option, *others] = [option for option in begun.options if option.machine == machine]
        has_rivals = sum(each.machine == machine for each in begun.step.options) > 1
        resources = self.reader.operations.machines.resources.resources
        if has_rivals and not others and len(option.operator) == 1 and option.operator[0] in resources:
            row = replace(row, operator=option.operator[0])
        self.progress[key] = row, begun.place
        self.assumed += [key] * (len(begun.machines) > 1)
        steps = (
            replace(each, quantity_done=0.0) if each.label == key.label else each for each in job.operations
        )
        self.jobs[key.job] = replace(job, operations=tuple(steps))

    def _tell(self) -> None:
        for state, word in (("done", "finished"), ("cancelled", "cancelled")):
            if names := [name for name, each in self.over.items() if each == state]:
                count = f"{len(names):,} jobs are" if len(names) > 1 else "1 job is"
                self.report.note(f"{count} {word}, and not planned again: {listing(names)}.")
        if cancelled := [
            " operation ".join(key) for key, state in self.left_out.items() if state == "cancelled"
        ]:
            self.report.note(f"Cancelled, and not planned: {listing(cancelled)}.")

    def warn_of_assumed_machines(self) -> None:
        if guessed := sorted(self.assumed, key=lambda key: self._begun[key].state != "running"):
            rows = [self.progress[key][0] for key in guessed]
            told = listing(
                [f"{row.job} operation {row.operation} {row.status} on {row.machine}" for row in rows], 4
            )
            message = f"The export does not say which machine has the work, so this was assumed: {told}."
            place = self._begun[guessed[0]].place._replace(column="machine")
            place = place if "machine" in place.table.columns else self._begun[guessed[0]].place
            self.report.add(place.problem(message, "Correct the machines in the progress table.", "warning"))
