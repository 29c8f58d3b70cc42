"""Numba and HiGHS in the states in which a user's machine or program can leave them."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import highspy
import numpy as np
from numba.core.caching import _CacheLocator

from linkgap.modularity.compiled import can_cache, kernel
from linkgap.modularity.detection import detect
from tests.networks import karate

ONE_KERNEL = """
from linkgap.modularity import compiled
print(compiled.uniform(compiled.dice(0)))
"""


def run(program, **environment):
    command = [sys.executable, "-W", "error::RuntimeWarning", "-c", program]
    done = subprocess.run(command, env={**os.environ, **environment}, capture_output=True, text=True, check=False)
    assert not done.returncode, done.stderr
    return done.stdout.split()


def test_a_truncated_cache_is_written_afresh(tmp_path):
    expected = run(ONE_KERNEL, NUMBA_CACHE_DIR=str(tmp_path))
    (index,) = tmp_path.rglob("*.nbi")
    whole = index.read_bytes()
    index.write_bytes(whole[: len(whole) // 2])
    assert run(ONE_KERNEL, NUMBA_CACHE_DIR=str(tmp_path)) == expected
    assert len(index.read_bytes()) > len(whole) // 2


def test_it_is_known_when_there_is_nowhere_to_cache(monkeypatch):
    def refuse(_):
        raise PermissionError

    assert can_cache()
    monkeypatch.setattr(_CacheLocator, "ensure_cache_path", refuse)
    assert not can_cache()
    assert kernel(lambda number: number + 1)(1) == 2


def test_every_kernel_runs_without_compiling():
    program = """
import networkx as nx
from linkgap.model.network import Network
from linkgap.modularity.clock import Clock
from linkgap.modularity.compiled import dice
from linkgap.modularity import rivals
from linkgap.modularity.detection import detect, good_partition
from linkgap.modularity.score import Graph

network = Network.from_links([(str(a), str(b), 1) for a, b in nx.barbell_graph(4, 0).edges])
print(round(detect(network, "exact").modularity, 4))
graph, rivals.FEW_PEOPLE, rivals.PEOPLE_A_CHAIN = Graph.of(network), 0, 1
print(len(rivals.RivalFinder(graph, good_partition(graph, 0, Clock(60)), True, dice(0)).find(4, Clock(60))))
"""
    assert run(program, NUMBA_DISABLE_JIT="1") == [str(round(12 / 13 - 1 / 2, 4)), "0"]


def test_a_proof_finishes_after_a_model_with_two_threads():
    def after_own_model():
        model = highspy.Highs()
        model.setOptionValue("output_flag", False)
        model.setOptionValue("threads", 2)
        model.addVars(1, np.zeros(1), np.ones(1))
        assert model.run() == highspy.HighsStatus.kOk
        return detect(karate()[0], "exact")

    # HiGHS keeps its thread count for each calling thread, so a new thread starts clean and leaves no trace.
    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(after_own_model).result().proven
