"""`make test` has to fit into CI's ten minutes, so it leaves what is marked `thorough` to `make test-all`."""

import pytest


def seeds(count, *, quick):
    """The seeds below `count`, of which `make test` runs the first few."""
    return [pytest.param(seed, marks=() if seed < quick else pytest.mark.thorough) for seed in range(count)]
