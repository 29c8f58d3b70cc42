"""Checks on single values from a user. Each returns the value as plain Python, or says what is wrong with it."""

from collections.abc import Collection
from numbers import Integral, Real
from typing import Any

import numpy as np

from linkgap.model.errors import InputError
from linkgap.model.network import MAX_TOTAL_UNITS, Network, exact

MOST_SEED = 2**32 - 1
# A resolution enters the score as a fraction, so its size and its decimals multiply every coefficient.
MOST_RESOLUTION = 1000
RESOLUTION_DECIMALS = 4


def check_choice(name: str, value: Any, choices: Collection[str]) -> Any:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{value!r} is not a choice for the {name}. Use one of: {', '.join(choices)}.")
    return value


def check_positive(name: str, value: Any) -> float:
    if not _is_number(value) or not 0 < value <= MAX_TOTAL_UNITS:
        raise InputError(f"The {name} must be a number above 0 and at most {MAX_TOTAL_UNITS:,}, not {value}.")
    return int(value) if isinstance(value, Integral) else float(value)


def check_whole(name: str, value: Any, least: int, most: int) -> int:
    if not isinstance(value, Integral) or not least <= int(value) <= most:
        raise InputError(f"The {name} must be a whole number from {least} to {most:,}, not {value}.")
    return int(value)


def check_seed(seed: Any) -> int:
    return check_whole("seed", seed, 0, MOST_SEED)


def check_switch(name: str, value: Any) -> bool:
    """Text is refused, since "no" would count as true."""
    if value is not None and not isinstance(value, Integral | np.bool_):
        raise InputError(f"{name} must be True or False, not {value!r}.")
    return bool(value)


def check_resolution(value: Any) -> float:
    """A resolution as a number, rounded to the decimals that count."""
    finest = 10**-RESOLUTION_DECIMALS
    if isinstance(value, bool) or not _is_number(value) or not finest <= value <= MOST_RESOLUTION:
        raise InputError(
            f"The resolution must be a positive number, from {exact(finest)} to {MOST_RESOLUTION:,}, not {value}. "
            "1 is the usual one, and a higher one favours smaller communities."
        )
    rounded = round(float(value), RESOLUTION_DECIMALS)
    return int(rounded) if rounded.is_integer() else rounded


def check_has_links(network: Network) -> None:
    if not network.link_count:
        raise InputError("The network has no links. Give at least one link between two different people.")


def _is_number(value: Any) -> bool:
    return isinstance(value, Real)
