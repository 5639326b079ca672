"""Past work whose times nobody recorded. A plan must put it somewhere, but a chart should not draw that."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.shop import Shop, per_shop


class UnknownTimes(NamedTuple):
    """For each operation, whether the time of its run is unknown, and whether that of its setup is."""

    run: NDArray[np.bool_]
    setup: NDArray[np.bool_]


@per_shop
def unknown_times(shop: Shop) -> UnknownTimes:
    """An export says what is done or running, but seldom since when."""
    run, setup = np.zeros((2, len(shop.operations)), dtype=bool)
    for row in shop.progress:
        if row.status != "pinned" and row.start is None:
            index = shop.operation_index[row.job, row.operation]
            setup[index], run[index] = True, row.status == "done" and row.end is None
    return UnknownTimes(run & ~run.all(), setup)  # a chart needs something to show
