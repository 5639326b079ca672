"""What the annealer keeps between its slices."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.moves.journal import Journal
from solver.search.kernels.moves.scalarisation import zero_scalarisation
from solver.search.kernels.moves.sensitivity import (
    NOTE,
    SENSITIVITY,
)
from solver.search.kernels.references import by_reference
from solver.search.kernels.schedule.records import (
    Array,
    ShopArrays,
    private,
    record,
)

# `parameters` holds the fields of `MoveParameters`, and what the length and temperatures of this run are.
PARAMETERS = record(
    whole="length offer_interval store_interval",
    real="first_temperature last_temperature blind_share arc_share critical_share "
    "return_share mode_share unit_share trust cutoff_margin refresh_interval",
)
PROGRESS = record(
    whole="effort accepted next_refresh next_offer next_store", real="least span_price late_price"
)


@by_reference
class AnnealingState(NamedTuple):
    """One thread's annealer. `best` is the encoding with the least scalar value so far."""

    parameters: Array
    progress: Array
    scalarisation: Array
    sensitivities: Array
    notes: Array
    starts: Array  # the times by which the order was last sorted
    odds: Array
    journal: Journal
    best: Array
    stream: Array

    @staticmethod
    def for_shop(arrays: ShopArrays, stream: Array) -> "AnnealingState":
        """Set `parameters` and `scalarisation`, and load a schedule, before annealing."""
        size = len(arrays.tasks)
        return AnnealingState(
            private(1, PARAMETERS),
            private(1, PROGRESS),
            zero_scalarisation(),
            private(2 * size, SENSITIVITY).reshape(size, 2),
            private(size, NOTE),
            private(size, np.int64),
            private(size, float),
            Journal.for_shop(arrays),
            np.zeros((arrays.encoding_rows, size), np.int32),
            stream,
        )
