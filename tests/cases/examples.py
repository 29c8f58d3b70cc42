"""A small network and a result for it, made without a solver."""

from linkgap.cases import jobs
from linkgap.model.network import Network
from linkgap.model.problem import Problem, Settings
from linkgap.model.result import Answer, Fit, Link, Result

NETWORK = Network.from_links(
    [
        ("Ann", "Bo", 1),
        ("Bo", "Zebedee", 1),
        ("Zebedee", "007", 1),
        ("007", "7", 1),
        ("7", "'); DROP TABLE cases;--", 1),
    ]
)
GROUPS = {name: "north" if name in ("Ann", "Bo", "Zebedee") else "south" for name in NETWORK.names}


def problem(**settings):
    return Problem("add", NETWORK, GROUPS, Settings(**settings))


def result_for(problem, status="verified"):
    fit = Fit(0.3, 0.3, 0.3, GROUPS)
    answer = Answer((Link("Ann", "Zebedee", 1),), verified=True)
    return Result(problem, status, 1, int(status == "optimal"), (answer,), GROUPS, (), (), fit, fit, 0.1)


def finished_run(database, case_id):
    job_id = jobs.queue_run(database, case_id, problem())
    jobs.save_output(database, job_id, result_for(problem()), final=True)
    return job_id
