"""Networks, problems and results as plain JSON data, and back. This is the stored and exported form."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, replace
from typing import Any

from linkgap.model import version_1
from linkgap.model.checks import check_resolution
from linkgap.model.errors import InputError
from linkgap.model.marks import Mark
from linkgap.model.network import Network
from linkgap.model.problem import Problem
from linkgap.model.recurrence import group_recurrence, link_recurrence, people_recurrence
from linkgap.model.result import CAUTION, Answer, Communities, Fit, Fix, Link, Progress, Result, Stage
from linkgap.model.sentences import Label, Names, Piece, Sentence
from linkgap.model.settings import Candidate, Settings
from linkgap.model.shaping import ShapingFacts

Document = dict[str, Any]

RESULT_FORMAT = "linkgap-result"
RESULT_VERSION = 2


@contextmanager
def reading(what: str) -> Iterator[None]:
    """Turn whatever a malformed document raises into one message."""
    try:
        yield
    except InputError:
        raise
    except (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError) as error:
        raise InputError(f"The {what} is damaged and cannot be read. Use another copy, or export it again.") from error


def network_to_dict(network: Network) -> Document:
    return {
        "nodes": list(network.names),
        "links": [{"source": source, "target": target, "weight": weight} for source, target, weight in network.links()],
        "labels": dict(network.labels),
        "attributes": {column: dict(values) for column, values in network.attributes.items()},
        "notes": list(network.notes),
        "trimmed": network.trimmed,
        "shaping": network.shaping and network.shaping.to_dict(),
    }


def network_from_dict(data: Mapping[str, Any]) -> Network:
    with reading("network"):
        network = Network.from_links(
            [(link["source"], link["target"], link["weight"]) for link in data["links"]],
            data["nodes"],
            labels=_texts(data["labels"]),
            attributes={column: _texts(values) for column, values in data["attributes"].items()},
            notes=map(str, data["notes"]),
        )
        shaping = ShapingFacts.from_dict(data["shaping"]) if data.get("shaping") else None
        return replace(network, trimmed=bool(data.get("trimmed")), shaping=shaping)


def settings_to_dict(settings: Settings) -> Document:
    data = dict(vars(settings))
    if isinstance(settings.candidates, tuple):
        data["candidates"] = [candidate._asdict() for candidate in settings.candidates]
    return data


def settings_from_dict(data: Mapping[str, Any]) -> Settings:
    with reading("list of settings"):
        candidates = data.get("candidates")
        if isinstance(candidates, list):
            candidates = tuple(Candidate(**candidate) for candidate in candidates)
        return Settings(**{**version_1.IMPLIED_SETTINGS, **data, "candidates": candidates})


def problem_to_dict(problem: Problem) -> Document:
    return {
        "task": problem.task,
        "network": network_to_dict(problem.network),
        "groups": problem.groups if isinstance(problem.groups, str) else dict(problem.groups),
        "settings": settings_to_dict(problem.settings),
        "marks": [mark._asdict() for mark in problem.marks],
        "groups_from": problem.groups_from,
        "groups_left_out": problem.groups_left_out,
    }


def problem_from_dict(data: Mapping[str, Any]) -> Problem:
    with reading("problem"):
        groups: Any = data["groups"] if isinstance(data["groups"], str) else _texts(data["groups"])
        marks = tuple(Mark(**mark) for mark in data["marks"])
        network, settings = network_from_dict(data["network"]), settings_from_dict(data["settings"])
        left_out = int(data.get("groups_left_out", 0))
        return Problem(data["task"], network, groups, settings, marks, data.get("groups_from"), left_out)


def fingerprint(problem: Problem) -> str:
    """SHA-256 of the people, links, groups, marks and listed candidates, whatever order they came in."""
    rows: list[Mark | Candidate] = [
        *problem.marks,
        *(() if isinstance(problem.candidates, str) else problem.candidates),
    ]
    content = [
        problem.network.names,
        list(problem.network.links()),
        problem.groups if isinstance(problem.groups, str) else sorted(problem.groups.items()),
        sorted(json.dumps([*sorted([row.source, row.target]), *row[2:]]) for row in rows),
    ]
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()


def communities_to_dict(communities: Communities) -> Document:
    return {**vars(communities), "groups": dict(communities.groups), "notes": list(communities.notes)}


def communities_from_dict(data: Mapping[str, Any]) -> Communities:
    with reading("list of communities"):
        return Communities(**{**data, "groups": _texts(data["groups"]), "notes": tuple(data["notes"])})


def used_settings(problem: Problem) -> Document:
    """The settings with every default filled in."""
    return settings_to_dict(
        replace(problem.settings, candidates=problem.candidates, max_weight=problem.cap, step=problem.step)
    )


def result_to_dict(result: Result) -> Document:
    """The whole result, with the problem that it answers."""
    recurs = link_recurrence(result)
    answers = [
        {
            "verified": answer.verified,
            "links": [
                {
                    **vars(link),
                    "shared_contacts": list(link.shared_contacts),
                    "recurs": recurs[link.source, link.target],
                }
                for link in answer.links
            ],
        }
        for answer in result.answers
    ]
    return {
        "format": RESULT_FORMAT,
        "format_version": RESULT_VERSION,
        "version": result.version,
        "task": result.problem.task,
        "status": result.status,
        "sentence": result.sentence,
        "caution": CAUTION,
        "size": result.size,
        "lower_bound": result.lower_bound,
        "restricted": result.restricted,
        "every_placement": result.every_placement,
        "out_of_proportion": result.out_of_proportion,
        "resolution": result.resolution,
        "links": answers[0]["links"] if answers else [],
        "alternatives": answers[1:],
        "by_person": [vars(tally) for tally in people_recurrence(result)],
        "by_group": [vars(tally) for tally in group_recurrence(result)],
        "groups": dict(result.groups),
        "placed": list(result.placed),
        "near": dict(result.near),
        "misplaced": list(result.misplaced),
        "before": {**vars(result.before), "communities": dict(result.before.communities)},
        "after": {**vars(result.after), "communities": dict(result.after.communities)},
        "stages": [asdict(stage) for stage in result.stages],
        "history": [asdict(progress) for progress in result.history],
        "explanation": result.explanation,
        "fixes": [_fix_to_dict(fix) for fix in result.fixes],
        "reassignments": [_fix_to_dict(fix) for fix in result.reassignments],
        "statistics": dict(result.statistics),
        "notes": [*result.problem.network.notes, *result.notes],
        "seconds": result.seconds,
        "settings": used_settings(result.problem),
        "sentence_parts": [_sentence_to_list(sentence) for sentence in result.sentence_parts],
        "fingerprint": fingerprint(result.problem),
        "problem": problem_to_dict(result.problem),
    }


def result_from_dict(data: Mapping[str, Any]) -> Result:
    with reading("result"):
        if not isinstance(data, Mapping) or data.get("format") != RESULT_FORMAT:
            raise InputError("This is not a linkgap result. Use a result that was exported as JSON.")
        if data["format_version"] > RESULT_VERSION:
            raise InputError("This result was written by a newer linkgap. Upgrade linkgap to open it.")
        if data["format_version"] == 1:
            data = version_1.upgraded_result(data)
        problem = problem_from_dict(data["problem"])
        first = [] if data["size"] is None else [{"links": data["links"], "verified": data["status"] != "unverified"}]
        result = Result(
            problem=problem,
            status=data["status"],
            size=_number(data["size"]) if first else None,
            lower_bound=_number(data["lower_bound"]),
            answers=tuple(_answer(answer) for answer in (*first, *data["alternatives"])),
            groups=_texts(data["groups"]),
            placed=tuple(data["placed"]),
            misplaced=tuple(data["misplaced"]),
            before=_fit(data["before"]),
            after=_fit(data["after"]),
            seconds=_number(data["seconds"]),
            stages=tuple(Stage(**{key: _number(value) for key, value in stage.items()}) for stage in data["stages"]),
            history=tuple(Progress(**progress) for progress in data["history"]),
            restricted=bool(data["restricted"]),
            explanation=str(data["explanation"]),
            fixes=tuple(map(_fix, data["fixes"])),
            reassignments=tuple(map(_fix, data["reassignments"])),
            statistics={key: _number(value) for key, value in data["statistics"].items()},
            notes=tuple(str(note) for note in data["notes"] if note not in problem.network.notes),
            version=str(data["version"]),
            resolution=check_resolution(data["resolution"]),
            every_placement=bool(data["every_placement"]),
            sentence_parts=tuple(_sentence(parts, problem.network) for parts in data["sentence_parts"]),
        )
        _check_people(result)
        return result


def _sentence_to_list(sentence: Sentence) -> list[object]:
    def plain(part: Piece) -> object:
        if isinstance(part, Names):
            return {"people": list(part.names), "more": part.more}
        return {"group": part.label} if isinstance(part, Label) else part

    return [plain(part) for part in sentence.parts]


def _sentence(parts: list[Any], network: Network) -> Sentence:
    def part(data: Any) -> Piece:
        if isinstance(data, str):
            return data
        if "group" in data:
            return Label(str(data["group"]))
        return Names(tuple(data["people"]), tuple(map(network.display, data["people"])), int(data["more"]))

    return Sentence(tuple(map(part, parts)))


def _check_people(result: Result) -> None:
    everyone = set(result.problem.network.names)
    links = [link for answer in result.answers for link in answer.links]
    named = {name for link in links for name in (link.source, link.target, *link.shared_contacts)}
    named.update(result.placed, result.misplaced, *(fix.people for fix in (*result.fixes, *result.reassignments)))
    partitions = (result.groups, result.before.communities, result.after.communities)
    if named - everyone or any(partition.keys() != everyone for partition in partitions):
        raise ValueError("the result and its network name different people")


def _texts(mapping: Mapping[str, Any]) -> dict[str, str]:
    return {key: str(value) for key, value in mapping.items()}


def _number(value: Any) -> Any:
    if not isinstance(value, int | float) or value - value != 0:
        raise TypeError("not a finite number")
    return value


def _answer(data: Mapping[str, Any]) -> Answer:
    links = (
        Link(
            link["source"],
            link["target"],
            _number(link["weight"]),
            tuple(link["shared_contacts"]),
            _number(link["score"]),
            str(link["reason"]),
        )
        for link in data["links"]
    )
    return Answer(tuple(links), bool(data["verified"]))


def _fit(data: Mapping[str, Any]) -> Fit:
    target, best, upper_bound = (_number(data[key]) for key in ("target", "best", "upper_bound"))
    return Fit(target, best, upper_bound, _texts(data["communities"]))


def _fix_to_dict(fix: Fix) -> Document:
    return {**vars(fix), "people": list(fix.people), "groups": list(fix.groups)}


def _fix(data: Mapping[str, Any]) -> Fix:
    return Fix(data["kind"], str(data["text"]), tuple(data["people"]), tuple(data["groups"]), data["value"])
