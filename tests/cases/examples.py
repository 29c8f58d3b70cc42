"""A small network and a result for it, made without a solver."""

from linkgap.cases import jobs
from linkgap.files.options import ReadOptions
from linkgap.files.sources import Upload
from linkgap.model.network import Network
from linkgap.model.problem import Problem
from linkgap.model.result import Answer, Fit, Link, Result
from linkgap.model.settings import Settings
from linkgap.records.reading import read_file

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


def calls(name, *rows):
    data = "\n".join(["Date,Caller,Receiver,Mast", *rows]).encode()
    return read_file(Upload(name, data), ReadOptions()).files[0]


FEBRUARY = calls("february.csv", "2025-02-01,Ann,Bo,Hill", "2025-02-02,Bo,Cy,Hill", "2025-02-03,Cy,Ann,Hill")
MARCH = calls("march.csv", "2025-03-01,Annie,Dee,Quayside", "2025-03-02,Dee,Cy,Hill", "2025-03-03,Dee,Taxi,Hill")


def problem(**settings):
    return Problem("add", NETWORK, GROUPS, Settings(**settings))


def result_for(problem, status="verified"):
    groups = {name: problem.groups.get(name, "north") for name in problem.network.names}
    fit = Fit(0.3, 0.3, 0.3, groups)
    answer = Answer((Link("Ann", problem.network.names[-1], 1),), verified=True)
    return Result(problem, status, 1, int(status == "optimal"), (answer,), groups, (), (), fit, fit, 0.1)


def finished_run(database, case_id):
    job_id = jobs.queue_run(database, case_id, problem())
    jobs.save_output(database, job_id, result_for(problem()), final=True)
    return job_id
