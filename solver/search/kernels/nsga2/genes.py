"""The paper's chromosome and its operators (Zhang et al. 2010).

A chromosome has two rows: the job sequence, and each operation's option.
"""

from solver.search.kernels.compiling import inline, kernel
from solver.search.kernels.random_stream import below, fraction
from solver.search.kernels.schedule.records import CHOICE, ORDER, Array, ShopArrays


@inline
def _any_option(arrays: ShopArrays, operation: int, stream: Array) -> int:
    details = arrays.operations[operation]
    return int(details.first_option + below(stream, details.option_end - details.first_option))


@kernel
def random_start(arrays: ShopArrays, genes: Array, faster_chance: float, stream: Array) -> None:
    """A random sequence, and of two machines drawn for each operation, usually the faster."""
    for operation in range(len(arrays.operations)):
        other = below(stream, operation + 1)
        genes[ORDER, operation] = genes[ORDER, other]
        genes[ORDER, other] = arrays.operations[operation].job
        first = second = _any_option(arrays, operation, stream)
        details = arrays.operations[operation]
        while second == first and details.option_end - details.first_option > 1:
            second = _any_option(arrays, operation, stream)
        genes[CHOICE, operation] = (
            min(first, second) if fraction(stream) < faster_chance else max(first, second)
        )


@kernel
def localise(arrays: ShopArrays, genes: Array, visiting_order: Array, loads: Array) -> None:
    """Kacem's start: each operation takes the machine with the least time plus load so far."""
    for machine in range(len(loads)):
        loads[machine] = arrays.machines[machine].fixed_load
    for operation in visiting_order:
        best, least = -1, 0
        for choice in range(
            arrays.operations[operation].first_option, arrays.operations[operation].option_end
        ):
            option = arrays.options[choice]
            load = loads[option.machine] + option.setup + option.run
            if best < 0 or load < least:
                best, least = choice, load
        genes[CHOICE, operation] = best
        loads[arrays.options[best].machine] = least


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
    """Swap the machines of a random half of the operations."""
    for operation in range(first.shape[1]):
        if fraction(stream) < 0.5:
            first[CHOICE, operation], second[CHOICE, operation] = (
                second[CHOICE, operation],
                first[CHOICE, operation],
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
    """Give two random operations a random machine of their own."""
    for _ in range(2):
        operation = below(stream, genes.shape[1])
        genes[CHOICE, operation] = _any_option(arrays, operation, stream)


@inline
def spell_out(arrays: ShopArrays, genes: Array, encoding: Array, next_operation: Array) -> None:
    """Make an encoding: a job's k-th appearance means its k-th operation."""
    for job in range(len(arrays.jobs)):
        next_operation[job] = arrays.jobs[job].first
    for position in range(genes.shape[1]):
        job = genes[ORDER, position]
        encoding[ORDER, position], encoding[CHOICE, position] = next_operation[job], genes[CHOICE, position]
        next_operation[job] += 1
