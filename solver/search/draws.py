"""Random draws that the searches share."""

import math

import numpy as np


def log_uniform(rng: np.random.Generator, low: float, high: float) -> float:
    """A number between the two, as likely in any decade as in another."""
    return low * math.pow(high / low, rng.random())
