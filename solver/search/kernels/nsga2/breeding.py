"""One generation of the improved NSGA-II: selection, crossover, mutation and decoding."""

from typing import NamedTuple

from solver.search.kernels.compiling import inline, kernel
from solver.search.kernels.nsga2.genes import insert_mutation, ipox, machine_mutation, mpx, spell_out
from solver.search.kernels.random_stream import below, fraction
from solver.search.kernels.schedule.encoding import load_encoding, make_workable
from solver.search.kernels.schedule.insertion import Lines, fill_gaps
from solver.search.kernels.schedule.records import MEASURE_COUNT, ORDER, Array, ScheduleState, ShopArrays


class Parents(NamedTuple):
    """`preferred` holds each plan's value on the planner's most important objective."""

    genes: Array
    fronts: Array
    room: Array
    preferred: Array


class Rates(NamedTuple):
    """The chance of each operator."""

    ipox: float
    mpx: float
    insert: float
    machine: float
    preference: float


@inline
def _tournament(parents: Parents, preference: float, stream: Array) -> int:
    first, second = below(stream, len(parents.fronts)), below(stream, len(parents.fronts))
    if parents.fronts[first] != parents.fronts[second]:
        return first if parents.fronts[first] < parents.fronts[second] else second
    if parents.room[first] != parents.room[second]:
        return first if parents.room[first] > parents.room[second] else second
    if fraction(stream) < preference and parents.preferred[second] < parents.preferred[first]:
        return second
    return first


@kernel
def breed(
    arrays: ShopArrays, parents: Parents, children: Array, rates: Rates, in_set: Array, stream: Array
) -> None:
    """Fill `children`, of which there is an even number."""
    for pair in range(0, len(children), 2):
        mother = parents.genes[_tournament(parents, rates.preference, stream)]
        father = parents.genes[_tournament(parents, rates.preference, stream)]
        first, second = children[pair], children[pair + 1]
        for row in range(2):
            for place in range(mother.shape[1]):
                first[row, place], second[row, place] = mother[row, place], father[row, place]
        if fraction(stream) < rates.ipox:
            for job in range(len(in_set)):
                in_set[job] = fraction(stream) < 0.5
            for kept in (True, False):
                ipox(
                    mother if kept else father,
                    father if kept else mother,
                    first if kept else second,
                    in_set,
                    kept,
                )
        if fraction(stream) < rates.mpx:
            mpx(first, second, stream)
        for child in (first, second):
            if fraction(stream) < rates.insert:
                insert_mutation(child, stream)
            if fraction(stream) < rates.machine:
                machine_mutation(arrays, child, stream)


@kernel
def decode_all(
    arrays: ShopArrays, schedule: ScheduleState, lines: Lines, genes: Array, encodings: Array, values: Array
) -> None:
    """Each chromosome's encoding and values."""
    for plan in range(len(genes)):
        spell_out(arrays, genes[plan], encodings[plan], schedule.spare)
        if len(arrays.links):
            make_workable(arrays, encodings[plan, ORDER], schedule.order, schedule.spare)
            for position in range(len(schedule.order)):
                encodings[plan, ORDER, position] = schedule.order[position]
        if len(arrays.units):
            found = load_encoding(arrays, schedule, encodings[plan])
        else:
            found = fill_gaps(arrays, schedule, lines, encodings[plan])
        for objective in range(MEASURE_COUNT):
            values[plan, objective] = found[objective]
