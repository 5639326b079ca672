import numpy as np
import pytest

from solver import Nsga2Parameters, solve
from solver.search.arrays.flat_shop import flatten
from solver.search.kernels.nsga2 import genes
from solver.search.kernels.nsga2.breeding import Parents, Rates, breed
from solver.search.kernels.nsga2.ranking import choose_survivors
from solver.search.kernels.random_stream import new_stream
from solver.search.nsga2.algorithm import fronts_and_room
from tests.shops import job, mould_shop, shop_of


def stream():
    return new_stream(np.random.default_rng(0))


def chromosome(sequence, choices=None):
    return np.array([sequence, choices or [0] * len(sequence)], np.int32)


def naive_fronts(values):
    fronts, number = np.full(len(values), -1), 0
    while (rest := np.flatnonzero(fronts < 0)).size:
        for plan in rest:
            if not any(
                (values[other] <= values[plan]).all() and (values[other] < values[plan]).any()
                for other in rest
            ):
                fronts[plan] = number
        number += 1
    return fronts


@pytest.mark.parametrize("seed", range(40))
def test_the_quicksort_ranking_agrees_with_the_naive_one(seed):
    rng = np.random.default_rng(seed)
    values = rng.integers(0, 5, (rng.integers(1, 40), rng.integers(1, 7))).astype(float)
    assert fronts_and_room(values)[0].tolist() == naive_fronts(values).tolist()


def test_crowding_is_measured_within_each_front():
    _, room = fronts_and_room(np.array([[0, 10], [1, 6], [4, 5], [10, 0], [5, 6]], float))
    assert room.tolist() == pytest.approx([np.inf, 0.4 + 0.5, 0.9 + 0.6, np.inf, np.inf])


@pytest.mark.parametrize(
    ("places", "expected"), [(12, [*range(9), 10, 11, 12]), (19, [*range(9), *range(10, 19), 9])]
)
def test_each_front_gives_up_a_tenth_unless_the_fronts_run_out(places, expected):
    survivors = np.empty(places, np.int64)
    choose_survivors(np.repeat([0, 1], 10), np.arange(20), 0.9, survivors)
    assert survivors.tolist() == expected


def test_ipox_keeps_one_set_in_place_and_takes_the_rest_in_the_other_parents_order():
    mother, father = chromosome([0, 1, 2, 0, 2, 1]), chromosome([2, 2, 1, 0, 1, 0])
    first, second, in_set = mother.copy(), father.copy(), np.array([True, False, False])
    genes.ipox(mother, father, first, in_set, True)
    genes.ipox(father, mother, second, in_set, False)
    assert (first[0].tolist(), second[0].tolist()) == ([0, 2, 2, 0, 1, 1], [2, 2, 1, 0, 1, 0])


def test_mpx_swaps_some_machines_and_no_sequence():
    first, second = chromosome(range(40), [1] * 40), chromosome(range(40, 0, -1), [2] * 40)
    genes.mpx(first, second, stream())
    assert set(first[1]) == {1, 2}
    assert (first[1] + second[1] == 3).all()
    assert first[0].tolist() == list(range(40))


def test_insert_mutation_moves_one_gene():
    mutant = chromosome(range(30))
    genes.insert_mutation(mutant, stream())
    sequence = mutant[0].tolist()
    assert sorted(sequence) == list(range(30)) != sequence
    assert any(
        [g for g in sequence if g != moved] == [g for g in range(30) if g != moved] for moved in sequence
    )


def test_the_start_takes_the_faster_of_two_machines_four_times_in_five():
    arrays = flatten(shop_of(job("J", *[{"M1": 9, "M2": 1}] * 2000))).arrays
    start = chromosome([0] * 2000)
    genes.random_start(arrays, start, 0.8, stream())
    assert arrays.modes["machine"][start[1]].mean() == pytest.approx(0.8, abs=0.03)


def test_kacems_start_counts_the_load_assigned_so_far():
    arrays, start = flatten(shop_of(job("J", *[{"M1": 2, "M2": 5}] * 4))).arrays, chromosome([0] * 4)
    genes.localise(arrays, start, np.arange(4), np.zeros(2, np.int64))
    assert arrays.modes["machine"][start[1]].tolist() == [0, 0, 1, 0]


@pytest.mark.parametrize(
    ("fronts", "room", "preference", "share"),
    [
        ([1, 0], [9, 1], 0, 0.75),
        ([0, 0], [9, 1], 1, 0.25),
        ([0, 0], [1, 1], 1, 0.75),
        ([0, 0], [1, 1], 0, 0.5),
    ],
)
def test_the_tournament_goes_by_front_then_room_then_preference(fronts, room, preference, share):
    arrays = flatten(shop_of(job("J", {"M1": 1, "M2": 2}))).arrays
    two = np.array([chromosome([0], [0]), chromosome([0], [1])])
    parents = Parents(two, np.array(fronts), np.array(room, float), np.array([5.0, 4.0]))
    children = np.empty((4000, 2, 1), np.int32)
    breed(
        arrays, parents, children, Rates(0.0, 0.0, 0.0, 0.0, float(preference)), np.empty(1, bool), stream()
    )
    assert children[:, 1].mean() == pytest.approx(share, abs=0.03)


def test_the_papers_run_improves_on_its_start():
    start, end = (solve(mould_shop(), algorithm="nsga2", generations=count) for count in (0, None))
    least = [np.min([plan.objectives for plan in result.plans], axis=0) for result in (start, end)]
    assert end.generations == 80
    assert (least[1] < least[0]).all()


@pytest.mark.parametrize("bad", [{"population": 1}, {"ipox_rate": 45}, {"survival_share": -0.1}])
def test_parameters_check_themselves(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        Nsga2Parameters(**bad)
