"""The improved NSGA-II of Zhang, Dong, Wang, Li and Liu (2010)."""

import numpy as np

from solver.search.carry_over import carried_encodings
from solver.search.context import SearchContext
from solver.search.kernels.nsga2.breeding import Parents, Rates, breed, decode_all
from solver.search.kernels.nsga2.genes import localise, random_start
from solver.search.kernels.nsga2.ranking import choose_survivors, crowding_distances, rank_fronts
from solver.search.kernels.random_stream import new_stream
from solver.search.kernels.schedule.records import CHOICE, MEASURE_COUNT, ORDER, Array
from solver.search.nsga2.parameters import Nsga2Parameters
from solver.search.plan_builder import PlanBuilder

# Tasks decoded between two looks at the stop rule. Less than this is not worth a second thread.
BATCH = 20_000


class Nsga2:
    """The paper's algorithm. Threads only share the decoding, so their number changes no result."""

    fills_gaps = True

    def __init__(self, context: SearchContext, parameters: Nsga2Parameters) -> None:
        self.context, self.parameters = context, parameters
        self.builders = [PlanBuilder(context.flat) for _ in range(context.threads)]
        self.arrays = self.builders[0].arrays
        self.stream = new_stream(context.rng)
        self.in_play, self.preferred = context.goal.in_play, int(context.goal.weights.argmax())
        self.genes = np.zeros((0, 2, len(self.arrays.tasks)), np.int32)
        self.values = np.zeros((0, MEASURE_COUNT))

    def begin(self) -> None:
        """A random population: with Kacem's machines for one objective, and up to half from a warm start."""
        genes = np.zeros((self.parameters.population, *self.genes.shape[1:]), np.int32)
        for chromosome in genes:
            random_start(self.arrays, chromosome, float(self.parameters.faster_machine_chance), self.stream)
            if self.in_play.sum() == 1:
                loads = np.empty(len(self.arrays.machines), np.int64)
                localise(self.arrays, chromosome, self.context.rng.permutation(genes.shape[2]), loads)
        earlier = carried_encodings(self.context.warm_start[: len(genes) // 2], self.builders[0])
        for chromosome, encoding in zip(genes, earlier, strict=False):
            chromosome[ORDER] = self.arrays.tasks["job"][encoding[ORDER]]
            chromosome[CHOICE] = encoding[CHOICE]
        self._compete(genes)

    def advance(self) -> None:
        """Breed as many children as there are parents, and let the best of both survive."""
        given = self.parameters
        chances = (
            given.ipox_rate,
            given.mpx_rate,
            given.insert_rate,
            given.machine_mutation_rate,
            given.preference_chance,
        )
        children = np.empty((given.population + given.population % 2, *self.genes.shape[1:]), np.int32)
        in_set = np.empty(len(self.arrays.jobs), bool)
        breed(self.arrays, self.parents, children, Rates(*map(float, chances)), in_set, self.stream)
        self._compete(children[: given.population])

    def _compete(self, newcomers: Array) -> None:
        values = self._decode(newcomers)
        decoded = ~np.isnan(values[:, 0])
        genes = np.concatenate([self.genes, newcomers[decoded]])
        values = np.concatenate([self.values, values[decoded]])
        fronts, room = fronts_and_room(values[:, self.in_play])
        survivors = np.empty(min(self.parameters.population, len(genes)), np.int64)
        choose_survivors(
            fronts, np.lexsort((-room, fronts)), float(self.parameters.survival_share), survivors
        )
        self.genes, self.values = genes[survivors], values[survivors]
        self.parents = Parents(
            self.genes, fronts[survivors], room[survivors], values[survivors, self.preferred]
        )

    def _decode(self, genes: Array) -> Array:
        """The chromosomes' values, which stay NaN for those that an interruption left undone."""
        encodings, values = np.empty_like(genes), np.full((len(genes), MEASURE_COUNT), np.nan)
        size = max(1, BATCH // max(genes.shape[2], 1))
        begins = range(0, len(genes), size)
        threads = min(len(begins), len(self.builders))

        def decode_share(thread: int) -> None:
            builder = self.builders[thread]
            for begin in begins[thread::threads]:
                part = slice(begin, begin + size)
                decode_all(
                    self.arrays, builder.schedule, builder.lines, genes[part], encodings[part], values[part]
                )
                if self.context.stop_rule.interrupts():
                    return

        self.context.on_threads(decode_share, range(threads))
        decoded = ~np.isnan(values[:, 0])
        self.context.archive.add(values[decoded], encodings[decoded])
        return values


def fronts_and_room(values: Array) -> tuple[Array, Array]:
    """Each plan's front, from 0, and its crowding distance."""
    values = np.ascontiguousarray(values)
    fronts, room = np.empty(len(values), np.int64), np.empty(len(values))
    scratch = np.empty((3, len(values)), np.int64)
    rank_fronts(values, fronts, scratch[0])
    crowding_distances(values, fronts, np.argsort(values, axis=0, kind="stable"), room, scratch)
    return fronts, room
