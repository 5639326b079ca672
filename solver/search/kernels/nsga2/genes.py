"""The paper's chromosome and its operators (Zhang et al. 2010).

A chromosome has two rows: the job sequence, and each task's mode.
"""

from solver.search.kernels.compiling import inline, kernel
from solver.search.kernels.random_stream import below, fraction
from solver.search.kernels.schedule.records import CHOICE, ORDER, Array, ShopArrays


@inline
def _any_mode(arrays: ShopArrays, task: int, stream: Array) -> int:
    details = arrays.tasks[task]
    return int(details.first_mode + below(stream, details.mode_end - details.first_mode))


@kernel
def random_start(arrays: ShopArrays, genes: Array, faster_chance: float, stream: Array) -> None:
    """A random sequence, and of two machines drawn for each task, usually the faster."""
    for task in range(len(arrays.tasks)):
        other = below(stream, task + 1)
        genes[ORDER, task] = genes[ORDER, other]
        genes[ORDER, other] = arrays.tasks[task].job
        first = second = _any_mode(arrays, task, stream)
        details = arrays.tasks[task]
        while second == first and details.mode_end - details.first_mode > 1:
            second = _any_mode(arrays, task, stream)
        genes[CHOICE, task] = min(first, second) if fraction(stream) < faster_chance else max(first, second)


@kernel
def localise(arrays: ShopArrays, genes: Array, visiting_order: Array, loads: Array) -> None:
    """Kacem's start: each task takes the machine with the least time plus load so far."""
    for machine in range(len(loads)):
        loads[machine] = arrays.machines[machine].fixed_load
    for task in visiting_order:
        best, least = -1, 0
        for choice in range(arrays.tasks[task].first_mode, arrays.tasks[task].mode_end):
            mode = arrays.modes[choice]
            load = loads[mode.machine] + mode.setup + mode.run
            if best < 0 or load < least:
                best, least = choice, load
        genes[CHOICE, task] = best
        loads[arrays.modes[best].machine] = least


@kernel
def ipox(keeper: Array, donor: Array, child: Array, in_set: Array, kept: bool) -> None:
    """Keep in place the keeper's jobs whose `in_set` is `kept`; fill up in the donor's order."""
    taken = 0
    for position in range(keeper.shape[1]):
        job = keeper[ORDER, position]
        if in_set[job] != kept:
            while in_set[donor[ORDER, taken]] == kept:
                taken += 1
            job = donor[ORDER, taken]
            taken += 1
        child[ORDER, position] = job


@kernel
def mpx(first: Array, second: Array, stream: Array) -> None:
    """Swap the machines of a random half of the tasks."""
    for task in range(first.shape[1]):
        if fraction(stream) < 0.5:
            first[CHOICE, task], second[CHOICE, task] = (
                second[CHOICE, task],
                first[CHOICE, task],
            )


@kernel
def insert_mutation(genes: Array, stream: Array) -> None:
    """Move one sequence gene to a random position."""
    source, target = below(stream, genes.shape[1]), below(stream, genes.shape[1])
    job, way = genes[ORDER, source], 1 if target > source else -1
    for position in range(source, target, way):
        genes[ORDER, position] = genes[ORDER, position + way]
    genes[ORDER, target] = job


@kernel
def machine_mutation(arrays: ShopArrays, genes: Array, stream: Array) -> None:
    """Give two random tasks a random machine of their own."""
    for _ in range(2):
        task = below(stream, genes.shape[1])
        genes[CHOICE, task] = _any_mode(arrays, task, stream)


@inline
def spell_out(arrays: ShopArrays, genes: Array, encoding: Array, next_task: Array) -> None:
    """Make an encoding: a job's k-th appearance means its k-th task."""
    for job in range(len(arrays.jobs)):
        next_task[job] = arrays.jobs[job].first
    for position in range(genes.shape[1]):
        job = genes[ORDER, position]
        encoding[ORDER, position], encoding[CHOICE, position] = next_task[job], genes[CHOICE, position]
        next_task[job] += 1
