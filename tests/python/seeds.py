"""The seeds of all random data. PDNET_FIRST_SEED is added to each, which gives other data."""

import os

import numpy as np

FIRST_SEED = int(os.environ.get("PDNET_FIRST_SEED", "0"))


def seeds(count):
    return range(FIRST_SEED, FIRST_SEED + count)


def generator(number):
    """For a test that draws its data from a single seed."""
    return np.random.default_rng(FIRST_SEED + number)
