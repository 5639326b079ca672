"""The improved NSGA-II of Zhang, Dong, Wang, Li and Liu (2010)."""

import numpy as np

from solver.search.brief import Brief
from solver.search.carry_over import carried_layouts
from solver.search.drafting import Drafter
from solver.search.kernels.breeding import Parents, Rates, breed, decode_all
from solver.search.kernels.chance import new_stream
from solver.search.kernels.genes import localise, random_start
from solver.search.kernels.ranking import choose_survivors, crowding_distances, rank_fronts
from solver.search.kernels.records import CHOICE, MEASURE_COUNT, ORDER, Array
from solver.search.parameters import Nsga2Parameters

# Operations decoded between two looks at the stop rule. Less than this is not worth a second thread.
BATCH = 20_000


class Nsga2:
    """Its result does not depend on the number of threads, which only share the decoding."""

    fills_gaps = True

    def __init__(self, brief: Brief, parameters: Nsga2Parameters) -> None:
        self.brief, self.parameters = brief, parameters
        self.drafters = [Drafter(brief.shop) for _ in range(brief.threads)]
        self.floor = self.drafters[0].floor
        self.stream = new_stream(brief.rng)
        self.in_play, self.preferred = brief.goal.in_play, int(brief.goal.weights.argmax())
        self.genes = np.zeros((0, 2, len(self.floor.operations)), np.int32)
        self.values = np.zeros((0, MEASURE_COUNT))

    def begin(self) -> None:
        """A random population: with Kacem's machines for one objective, and up to half from a warm start."""
        genes = np.zeros((self.parameters.population, *self.genes.shape[1:]), np.int32)
        for chromosome in genes:
            random_start(self.floor, chromosome, float(self.parameters.faster_machine_chance), self.stream)
            if self.in_play.sum() == 1:
                loads = np.empty(len(self.floor.machines), np.int64)
                localise(self.floor, chromosome, self.brief.rng.permutation(genes.shape[2]), loads)
        earlier = carried_layouts(self.brief.warm_start[: len(genes) // 2], self.drafters[0])
        for chromosome, layout in zip(genes, earlier, strict=False):
            chromosome[ORDER], chromosome[CHOICE] = (
                self.floor.operations["job"][layout[ORDER]],
                layout[CHOICE],
            )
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
        in_set = np.empty(len(self.floor.jobs), bool)
        breed(self.floor, self.parents, children, Rates(*map(float, chances)), in_set, self.stream)
        self._compete(children[: given.population])

    def _compete(self, newcomers: Array) -> None:
        values = self._decode(newcomers)
        decoded = ~np.isnan(values[:, 0])
        genes, values = (
            np.concatenate([self.genes, newcomers[decoded]]),
            np.concatenate([self.values, values[decoded]]),
        )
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
        layouts, values = np.empty_like(genes), np.full((len(genes), MEASURE_COUNT), np.nan)
        size = max(1, BATCH // max(genes.shape[2], 1))
        begins = range(0, len(genes), size)
        threads = min(len(begins), len(self.drafters))

        def decode_share(thread: int) -> None:
            drafter = self.drafters[thread]
            for begin in begins[thread::threads]:
                part = slice(begin, begin + size)
                decode_all(self.floor, drafter.board, drafter.lines, genes[part], layouts[part], values[part])
                if self.brief.stop_rule.interrupts():
                    return

        self.brief.on_threads(decode_share, range(threads))
        decoded = ~np.isnan(values[:, 0])
        self.brief.archive.add(values[decoded], layouts[decoded])
        return values


def fronts_and_room(values: Array) -> tuple[Array, Array]:
    """Each plan's front, from 0, and its crowding distance."""
    values = np.ascontiguousarray(values)
    fronts, room = np.empty(len(values), np.int64), np.empty(len(values))
    scratch = np.empty((3, len(values)), np.int64)
    rank_fronts(values, fronts, scratch[0])
    crowding_distances(values, fronts, np.argsort(values, axis=0, kind="stable"), room, scratch)
    return fronts, room
