"""Communities and assessments are found exactly while what they depend on stays the same."""

from dataclasses import replace

import pytest

from linkgap.cases import analyses, jobs, store
from linkgap.model.marks import Mark
from linkgap.model.result import Communities
from linkgap.model.settings import Settings
from tests.cases.examples import GROUPS, NETWORK

WEIGHTED = NETWORK.with_links([*NETWORK.links(), ("Ann", "Bo", 2)])
COMMUNITIES = Communities("louvain", GROUPS, 0.3, 0.8, False, 0.1)


def asking(**settings):
    return lambda database, case_id: store.save_question(database, case_id, "sparsify", Settings(**settings))


def marking(*mark):
    return lambda database, case_id: store.change_marks(database, case_id, add=[Mark(*mark)])


def grouping(groups, network=None):
    return lambda database, case_id: store.save_groups(database, case_id, groups, network)


@pytest.mark.parametrize(
    ("change", "communities_stay", "assessment_stays"),
    [
        (asking(method="search", time_limit=5), True, True),
        (grouping(GROUPS, WEIGHTED), True, True),
        (asking(resolution=2), True, False),
        (grouping({"Ann": "x"}), True, False),
        (asking(unweighted=True), False, False),
        (marking("Ann", "Bo", "doubt"), False, False),
        (marking("Ann", "7", "confirmed"), False, False),
        (grouping({**GROUPS, "New": "x"}, WEIGHTED.with_links(WEIGHTED.links(), ["New"])), False, False),
    ],
)
def test_an_analysis_goes_stale_with_what_it_depends_on(database, change, communities_stay, assessment_stays):
    case = store.create_case(database, "Weighted", WEIGHTED, GROUPS)
    analyses.keep_communities(database, case, COMMUNITIES)
    analyses.queue_assessment(database, case, 60)
    change(database, case.id)
    case = store.load_case(database, case.id)
    assert bool(analyses.community_jobs(database, case)) == communities_stay
    assert bool(analyses.assessment_job(database, case)) == assessment_stays


def test_each_resolution_has_its_own_communities(database, case):
    finer = replace(COMMUNITIES, modularity=0.1, resolution=2)
    for communities in (COMMUNITIES, finer):
        analyses.keep_communities(database, case, communities)
    assert jobs.load_output(database, analyses.community_jobs(database, case, 2.0)["louvain"]) == finer
    assert jobs.load_output(database, analyses.community_jobs(database, case)["louvain"]) == COMMUNITIES
    assert analyses.community_jobs(database, case, 3) == {}


def test_a_new_assessment_ends_the_earlier_one_whatever_the_solve_page_says(database, case):
    store.save_question(database, case.id, "add", Settings(method="published-ip", resolution=2))
    case = store.load_case(database, case.id)
    _, latest = (analyses.queue_assessment(database, case, 60) for _ in range(2))
    assert [job.id for job in jobs.active_jobs(database)] == [latest]
    assert (jobs.list_runs(database, case.id), store.list_cases(database)[0].runs) == ([], 0)
