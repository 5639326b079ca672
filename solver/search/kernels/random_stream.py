"""A seeded random stream (SplitMix64; Steele, Lea and Flood 2014) that is passed in, never global."""

import numpy as np

from solver.search.kernels.compiling import inline
from solver.search.kernels.schedule.records import Array, private


def new_stream(rng: np.random.Generator) -> Array:
    """The state for `fraction` and `below`."""
    stream = private(1, np.uint64)
    stream[0] = rng.integers(2**63)
    return stream


@inline
def fraction(stream: Array) -> float:
    """Uniform from 0 up to, but not including, 1."""
    stream[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = stream[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(11))) * 2.0**-53


@inline
def below(stream: Array, limit: int) -> int:
    """Uniform from 0 to `limit` - 1."""
    return int(fraction(stream) * limit)
