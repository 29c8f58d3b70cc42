"""Values as users give them, findings on one pair, and what format 1 meant."""

import io
import itertools
import json
import pkgutil
import re
from inspect import signature
from pathlib import Path
from typing import get_args

import numpy as np
import pytest

import linkgap
from linkgap import InputError
from linkgap.model.anonymous import anonymise
from linkgap.model.documents import result_from_dict, result_to_dict, settings_from_dict
from linkgap.model.marks import Mark, with_marks
from linkgap.model.methods import BACKENDS, Method
from linkgap.model.network import Network
from linkgap.model.problem import Problem
from linkgap.model.settings import SETTINGS, Settings

STAR = [("a", "b"), ("b", "c"), ("b", "d")]
SIDES = {"a": "left", "b": "left", "c": "right", "d": "right"}


def test_every_setting_is_a_keyword_with_the_same_default():
    for task, function in (("add", linkgap.add_links), ("sparsify", linkgap.sparsify)):
        keywords = signature(function).parameters
        for name in (name for name, setting in SETTINGS.items() if setting.task in (None, task)):
            assert keywords[name].default == getattr(Settings(), name)


def test_every_back_end_is_declared_with_a_function_that_exists():
    assert tuple(BACKENDS) == get_args(Method)
    assert all(callable(pkgutil.resolve_name(backend.function)) for backend in BACKENDS.values())


def test_numpy_numbers_are_taken_and_can_be_saved():
    numbers = {"seed": np.int64(3), "alternatives": np.int32(2), "time_limit": np.int64(9), "step": np.float32(1)}
    result = linkgap.add_links(STAR, SIDES, strict=np.False_, resolution=np.float64(1), **numbers)
    assert json.loads(json.dumps(result_to_dict(result)))["settings"]["seed"] == 3
    assert linkgap.find_communities(STAR, seed=np.int64(1), time_limit=np.int64(5)).proven


def test_text_is_no_switch():
    with pytest.raises(InputError, match="strict must be True or False"):
        linkgap.add_links(STAR, SIDES, strict="no")


def test_marks_come_from_an_open_file():
    assert linkgap.add_links(STAR, SIDES, marks=io.StringIO("From,To,Mark\nc,d,confirmed\n")).size == 0


def marked_weight(links, mark, **settings):
    problem = Problem("add", Network.from_links(links), SIDES, Settings(**settings), (mark,))
    return {frozenset(link[:2]): link[2] for link in problem.marked_network.links()}[mark.pair]


def test_a_confirmed_weight_counts_unless_weights_are_ignored():
    plain, heavy = [(*link, 1) for link in STAR], [(*link, 400) for link in STAR]
    assert marked_weight(plain, Mark("c", "d", "confirmed", 3)) == 3
    assert marked_weight(plain, Mark("a", "b", "confirmed")) == 1
    assert marked_weight(heavy, Mark("a", "b", "confirmed", 500)) == 900
    assert marked_weight(heavy, Mark("c", "d", "confirmed", 500), unweighted=True) == 1
    assert marked_weight(heavy, Mark("c", "d", "confirmed", 500), unweighted=True, max_weight=2) == 2


def test_a_confirmed_link_can_be_kept_but_not_also_ruled_out():
    confirmed, kept = Mark("c", "d", "confirmed"), Mark("d", "c", "keep")
    assert with_marks([confirmed], [kept]) == (confirmed, kept)
    assert with_marks([confirmed, kept], [ruled_out := Mark("c", "d", "ruled-out")]) == (ruled_out,)
    result = linkgap.sparsify(STAR, SIDES, marks=[confirmed, kept])
    assert ("c", "d") in [(link.source, link.target) for link in result.links]


def test_settings_that_were_stored_without_a_reading_mean_join():
    assert settings_from_dict({"method": "search"}).unknown == "join"
    assert Settings().unknown == "free"


def test_a_result_in_format_1_keeps_its_meaning_and_can_be_coded():
    case = json.loads((Path(__file__).parents[1] / "cases" / "version_1" / "case.linkgap.json").read_text("utf-8"))
    for stored in (run["result"] for run in case["runs"]):
        result = result_from_dict(stored)
        assert (result.status, result.size, result.resolution) == (stored["status"], stored["size"], 1)
        assert result.problem.settings.unknown == "join"
        assert result.every_placement == (not stored["placed"])
        coded = json.dumps(result_to_dict(anonymise(result)), ensure_ascii=False)
        assert not any(f"“{result.problem.network.display(name)}”" in coded for name in result.groups)


def test_codes_replace_names_that_look_like_the_words_around_them():
    stray = "x” and group “left"
    links = [*itertools.combinations("abcd", 2), *itertools.combinations("efgh", 2), *((stray, to) for to in "aefh")]
    result = linkgap.add_links(links, dict.fromkeys([*"abcd", stray], "left") | dict.fromkeys("efgh", "right"))
    coded = anonymise(result_from_dict(json.loads(json.dumps(result_to_dict(result)))))
    assert re.match("Helps to place “P.” in group “G.”, not in group “G.”. The two", coded.links[0].reason)
