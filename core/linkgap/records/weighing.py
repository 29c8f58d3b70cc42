"""The rules on direction, repeats and weights, over the records of several files."""

from typing import NamedTuple

import numpy as np

from linkgap.files.building.rules import Repeats, adds_up
from linkgap.model.network import Ints, pair_keys
from linkgap.model.wording import count, listing
from linkgap.records.collection import Records
from linkgap.records.file import RecordFile
from linkgap.records.shaping import Shaping

_ONE = 0
"""The code of the weight 1 in `Records.weight_values`."""


class Weighed(NamedTuple):
    """The entries whose weights add up to the network's."""

    firsts: Ints
    seconds: Ints
    weight_codes: Ints
    notes: list[str]


def gives_weights(file: RecordFile) -> bool:
    """A file that was read without weights was never checked for bad ones, so it stays without."""
    return file.weighted and not file.choices.get("unweighted")


def weigh(records: Records, shaping: Shaping, ends: tuple[Ints, Ints], at: Ints, people: int) -> Weighed:
    """Weigh the records numbered in `at`, as one file's entries are weighed."""
    firsts, seconds = ends[0][at], ends[1][at]
    keys = pair_keys(firsts, seconds, people)
    codes = np.where(records.from_files(gives_weights)[at] & (not shaping.unweighted), records.weight_codes[at], _ONE)
    rules = shaping.rules
    adding = records.from_files(lambda file: adds_up(gives_weights(file), rules))[at]
    counted = adding.copy()
    notes = []

    plain = np.flatnonzero(~adding)
    _, first_of_pair = np.unique(keys[plain], return_index=True)
    counted[plain[first_of_pair]] = True
    if repeats := len(plain) - len(first_of_pair):
        notes.append(f"{count(repeats, 'record repeats', 'records repeat')} a pair, which counts once.")

    if shaping.both_directions is None:
        symmetric = records.remember("symmetric", None, lambda: {f.key for f in records.files if _is_symmetric(f)})
        one_way = adding & records.from_files(lambda file: file.key in symmetric)[at]
        keys = keys * len(records.files) + records.file_of[at]
        outcome = f"Every pair is given in both directions in {_titles(records, symmetric)}; each counts once there."
    else:
        one_way = adding & (shaping.both_directions == "once")
        outcome = "Where a pair is given in both directions (A–B and B–A), the heavier direction counts."
    if one_way.any():
        amounts = np.array(records.weight_values, dtype=float)[codes[one_way]]
        counted[one_way] = Repeats(keys[one_way], (firsts < seconds)[one_way], amounts).in_heavier_direction
        notes.append(outcome)

    without = {file.key for file in records.files if len(file) and not gives_weights(file)}
    if without and any(map(gives_weights, records.files)) and not shaping.unweighted:
        each = "record" if adds_up(False, rules) else "pair"
        notes.append(f"Some files give weights, but not {_titles(records, without)}. There each {each} weighs 1.")
    return Weighed(firsts[counted], seconds[counted], codes[counted], notes)


def _is_symmetric(file: RecordFile) -> bool:
    if not gives_weights(file):
        return False
    firsts, seconds = file.firsts.astype(np.int64), file.seconds.astype(np.int64)
    amounts = np.array([float(weight) for weight in file.weights.values])[file.weights.codes]
    return Repeats(pair_keys(firsts, seconds, len(file.people)), firsts < seconds, amounts).is_symmetric


def _titles(records: Records, keys: set[str]) -> str:
    return listing(file.title for file in records.files if file.key in keys)
