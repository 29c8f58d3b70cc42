"""Jobs in real processes."""

import os
import subprocess
import sys

import psutil
import pytest

from linkgap.cases import analyses, jobs, processes, runner, store
from linkgap.cases.runner import Runner
from linkgap.model.settings import Settings
from tests.app.driving import ROOT, living, wait_until
from tests.cases.examples import problem
from tests.cases.scripted_worker import Script

SCRIPTED = (sys.executable, "-m", "tests.cases.scripted_worker")


@pytest.fixture
def start(database, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    monkeypatch.setattr(runner, "SPARE_DELAY", 600)
    runners = []

    def start(slots=1, command=SCRIPTED):
        runners.append(Runner(database, slots, command))
        return runners[-1]

    yield start
    for started in runners:
        started.close()


@pytest.fixture
def when(database):
    """Waits until a job meets a condition, and returns the job."""
    return lambda job_id, condition: wait_until(lambda: condition(job := jobs.load_job(database, job_id)) and job)


def ended(job):
    return not job.active


def answered(job):
    return job.output_key and job.history


def test_as_many_jobs_run_as_there_are_slots_and_the_rest_queue_in_order(database, case, start, when):
    ids = [jobs.queue_run(database, case.id, problem(seed=Script.WAIT_FOR_STOP)) for _ in range(4)]
    start(slots=2)
    for job_id in ids[:2]:
        when(job_id, answered)
    assert [job.state for job in jobs.active_jobs(database)] == ["running", "running", "queued", "queued"]

    jobs.request_stop(database, ids[0])
    when(ids[2], lambda job: job.state != "queued")
    assert jobs.load_job(database, ids[3]).state == "queued"


@pytest.mark.parametrize(("script", "status"), [(Script.WAIT_FOR_STOP, "optimal"), (Script.IGNORE_STOP, "verified")])
def test_stop_keeps_the_best_answer_whether_or_not_the_solver_listens(database, case, start, when, script, status):
    job_id = jobs.queue_run(database, case.id, problem(seed=script))
    start()
    running = when(job_id, answered)
    assert [progress.seconds for progress in running.history] == [0, 0.99]

    jobs.request_stop(database, job_id)
    job = when(job_id, ended)
    assert (job.state, jobs.load_result(database, job).status) == ("stopped", status)
    wait_until(lambda: not processes.find(running.worker))


def test_a_run_does_not_wait_for_an_analysis_and_its_answer_can_be_loaded_while_it_runs(database, case, start, when):
    store.save_question(database, case.id, "add", Settings(seed=Script.WAIT_FOR_STOP))
    assessing = analyses.queue_assessment(database, store.load_case(database, case.id), 60)
    run_id = jobs.queue_run(database, case.id, problem(seed=Script.WAIT_FOR_STOP))
    start(slots=1)
    run = when(run_id, answered)
    assert (run.state, jobs.load_result(database, run).size) == ("running", 1)
    assert when(assessing, lambda job: job.started).active
    assert psutil.WINDOWS or processes.find(run.worker).nice() >= processes.BACKGROUND_NICENESS


def test_on_a_teams_server_a_worker_gives_way_to_every_page(database, case, start, when, monkeypatch):
    monkeypatch.setenv("LINKGAP_PASSPHRASE", "correct horse")
    run_id = jobs.queue_run(database, case.id, problem(seed=Script.WAIT_FOR_STOP))
    start(slots=1)
    assert psutil.WINDOWS or processes.find(when(run_id, answered).worker).nice() == processes.TEAM_NICENESS


def test_a_job_stopped_in_the_queue_never_runs(database, case):
    job_id = jobs.queue_run(database, case.id, problem())
    jobs.request_stop(database, job_id)
    assert jobs.load_job(database, job_id).state == "stopped"
    assert not jobs.mark_starting(database, job_id, "worker")


def test_the_time_limit_is_enforced_from_outside(database, case, start, when, monkeypatch):
    monkeypatch.setattr(runner, "LIMIT_GRACE", 1)
    job_id = jobs.queue_run(database, case.id, problem(seed=Script.IGNORE_STOP, time_limit=0.5))
    start()
    job = when(job_id, ended)
    assert (job.state, job.status) == ("finished", "verified")
    assert "time limit" in job.message


def test_start_up_does_not_count_against_the_time_limit(database, case, start, when, monkeypatch):
    monkeypatch.setattr(runner, "LIMIT_GRACE", 1)
    monkeypatch.setenv("COMPILE_SECONDS", "1.5")
    job_id = jobs.queue_run(database, case.id, problem(time_limit=0.1))
    start()
    job = when(job_id, ended)
    assert (job.state, job.status, job.message) == ("finished", "optimal", "")


def test_a_killed_worker_leaves_its_best_answer_and_the_queue_goes_on(database, case, start, when):
    first = jobs.queue_run(database, case.id, problem(seed=Script.IGNORE_STOP))
    second = jobs.queue_run(database, case.id, problem())
    start()
    processes.kill(when(first, answered).worker)
    job = when(first, ended)
    assert (job.state, jobs.load_result(database, job).size) == ("interrupted", 1)
    assert when(second, ended).state == "finished"


@pytest.mark.parametrize(("script", "message"), [(Script.REFUSE, "too large"), (Script.CRASH, "error of its own")])
def test_a_failure_is_one_message(database, case, start, when, script, message):
    job_id = jobs.queue_run(database, case.id, problem(seed=script))
    start()
    job = when(job_id, ended)
    assert job.state == "failed"
    assert message in job.message
    assert "secret" not in job.message


def test_deleting_a_case_ends_its_worker(database, case, start, when):
    job_id = jobs.queue_run(database, case.id, problem(seed=Script.IGNORE_STOP))
    start()
    worker = when(job_id, answered).worker
    store.delete_case(database, case.id)
    wait_until(lambda: not processes.find(worker))
    assert b"Zebedee" not in database.path.read_bytes()


def test_closing_interrupts_running_and_queued_jobs(database, case, start, when):
    ids = [jobs.queue_run(database, case.id, problem(seed=Script.IGNORE_STOP)) for _ in range(2)]
    started = start()
    worker = when(ids[0], answered).worker
    started.close()
    assert not processes.find(worker)
    assert [(run.state, run.status) for run in jobs.list_runs(database, case.id)] == [
        ("interrupted", None),
        ("interrupted", "verified"),
    ]


def test_a_second_server_leaves_the_first_one_s_job_until_that_server_is_killed(database, case, start, when):
    program = f"""
import pathlib, time
from linkgap.cases import database, jobs, runner
from tests.cases.examples import problem
store = database.Database(pathlib.Path({str(database.folder)!r}))
jobs.queue_run(store, {case.id!r}, problem(seed={Script.IGNORE_STOP}))
runner.Runner(store, 1, {SCRIPTED!r})
time.sleep(600)
"""
    with subprocess.Popen([sys.executable, "-c", program]) as server:
        try:
            job_id = wait_until(lambda: jobs.active_jobs(database))[0].id
            when(job_id, answered)
            start().close()
            assert jobs.load_job(database, job_id).state == "running"
            workers = psutil.Process(server.pid).children(recursive=True)
        finally:
            server.kill()
    wait_until(lambda: not living(workers))

    start()
    job = jobs.load_job(database, job_id)
    assert (job.state, job.status) == ("interrupted", "verified")


def test_communities_at_a_resolution_and_an_assessment_are_jobs_for_the_real_worker(database, case, start, when):
    job_id = analyses.queue_communities(database, case, "exact", 60, resolution=0.75)
    assessing = analyses.queue_assessment(database, case, 60)
    start(command=runner.WORKER_COMMAND)
    communities = jobs.load_output(database, when(job_id, ended))
    assert communities.proven
    assert communities.modularity == pytest.approx(0.425)  # A path of six, cut in the middle: 4/5 − ¾·2·(1/2)².
    assert [row.group for row in jobs.load_output(database, when(assessing, ended)).by_group] == ["north", "south"]
    assert jobs.list_runs(database, case.id) == []
