"""A result with codes in place of the names of people, groups and communities."""

import hashlib
import hmac
import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import count
from typing import TypeVar

from linkgap.model.marks import Mark
from linkgap.model.network import Network
from linkgap.model.problem import Problem
from linkgap.model.result import Answer, Fit, Fix, Link, Result
from linkgap.model.sentences import Sentence
from linkgap.model.settings import Candidate
from linkgap.model.version_1 import NameFinder

CODES_NOTE = "Names are replaced by codes. The people sheet and the notes on reading the files are left out."

Pair = TypeVar("Pair", Candidate, Mark)


@dataclass(frozen=True)
class Codes:
    """The key to an anonymised result. Both mappings lead to a code, and are in the order of the codes."""

    people: Mapping[str, str]
    groups: Mapping[str, str]
    """The labels of groups, and of communities that match no group."""


def codes_for(result: Result) -> Codes:
    """Number people and groups in an order that only someone who has the whole named network can work out.

    The order is that of an HMAC keyed with all the names and links, so every run on one network gives a person the
    same code. The key is not the fingerprint, which reports print.
    """
    network = result.problem.network
    secret = hashlib.sha256(json.dumps(["codes", network.names, list(network.links())]).encode()).digest()
    groups = set(result.groups.values())
    others = {*result.before.communities.values(), *result.after.communities.values()} - groups
    real = {text.upper() for text in (*network.names, *network.labels.values(), *groups, *others)}
    lookalikes = {found[1] for text in real if (found := re.fullmatch("([A-Z]+)[0-9]+", text))}

    def numbered(letter: str, names: Iterable[str]) -> dict[str, str]:
        prefix = next(prefix for extra in count() if (prefix := letter + "X" * extra) not in lookalikes)
        order = sorted(names, key=lambda name: hmac.digest(secret, json.dumps([letter, name]).encode(), "sha256"))
        return {name: f"{prefix}{rank:0{len(str(len(order)))}}" for rank, name in enumerate(order, start=1)}

    return Codes(numbered("P", network.names), numbered("G", groups) | numbered("C", others))


def anonymise(result: Result) -> Result:
    """The same result with no real name in it. Lists are sorted anew, since their order would hint at the names."""
    coder = _Coder(result)
    return replace(
        result,
        problem=coder.problem(result.problem),
        answers=tuple(coder.answer(answer, result) for answer in result.answers),
        groups=coder.partition(result.groups),
        placed=coder.names(result.placed),
        misplaced=coder.names(result.misplaced),
        before=coder.fit(result.before),
        after=coder.fit(result.after),
        fixes=tuple(map(coder.fix, result.fixes)),
        reassignments=tuple(map(coder.fix, result.reassignments)),
        history=tuple(replace(progress, activity=coder.text(progress.activity)) for progress in result.history),
        explanation=coder.text(result.explanation),
        notes=tuple(map(coder.text, result.notes)),
        sentence_parts=tuple(sorted(set(map(coder.sentence, result.sentence_parts)), key=str)),
    )


def is_anonymised(result: Result) -> bool:
    return CODES_NOTE in result.problem.network.notes


class _Coder:
    """Codes of one kind have one length, so sorting them as text gives the network's own order."""

    def __init__(self, result: Result) -> None:
        codes = codes_for(result)
        self.people, self.groups = codes.people, codes.groups
        self._parts_of = {str(sentence): sentence for sentence in result.sentence_parts}
        self._name_finder = NameFinder(result.problem.network, self.groups)

    def sentence(self, sentence: Sentence) -> Sentence:
        return sentence.renamed(self.people, self.groups)

    def text(self, text: str) -> str:
        return str(self.sentence(self._parts_of.get(text) or self._name_finder.sentence(text)))

    def names(self, names: Iterable[str]) -> tuple[str, ...]:
        return tuple(sorted(self.people[name] for name in names))

    def partition(self, labels: Mapping[str, str]) -> dict[str, str]:
        return {code: self.groups[labels[name]] for name, code in self.people.items() if name in labels}

    def pairs(self, rows: Iterable[Pair]) -> tuple[Pair, ...]:
        coded = []
        for row in rows:
            source, target = self.names((row.source, row.target))
            coded.append(row._replace(source=source, target=target))
        return tuple(sorted(coded, key=lambda row: row[:2]))

    def problem(self, problem: Problem) -> Problem:
        links = [
            (self.people[source], self.people[target], weight) for source, target, weight in problem.network.links()
        ]
        network = Network.from_links(links, self.people.values(), notes=[CODES_NOTE])
        shaping = problem.network.shaping and problem.network.shaping.coded()
        network = replace(network, trimmed=problem.network.trimmed, shaping=shaping)
        groups = problem.groups if isinstance(problem.groups, str) else self.partition(problem.groups)
        settings = problem.settings
        if isinstance(settings.candidates, tuple):
            settings = replace(settings, candidates=self.pairs(settings.candidates))
        return replace(problem, network=network, groups=groups, settings=settings, marks=self.pairs(problem.marks))

    def answer(self, answer: Answer, result: Result) -> Answer:
        ranked = [(result.remoteness(link), -link.score, self.link(link)) for link in answer.links]
        ranked.sort(key=lambda row: (row[0], row[1], row[2].source, row[2].target))
        return replace(answer, links=tuple(link for *_, link in ranked))

    def link(self, link: Link) -> Link:
        source, target = self.names((link.source, link.target))
        return Link(source, target, link.weight, self.names(link.shared_contacts), link.score, self.text(link.reason))

    def fit(self, fit: Fit) -> Fit:
        return replace(fit, communities=self.partition(fit.communities))

    def fix(self, fix: Fix) -> Fix:
        groups = tuple(self.groups[label] for label in fix.groups)
        return replace(fix, text=self.text(fix.text), people=self.names(fix.people), groups=groups)
