"""The tables of a result, defined once for the page, the report and the spreadsheets."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from linkgap.model.anonymous import codes_for
from linkgap.model.problem import Problem
from linkgap.model.recurrence import Tally, group_recurrence, link_recurrence, people_recurrence
from linkgap.model.result import Answer, Link, Result
from linkgap.model.wording import count, listing, number, quote

Cell = str | float

MARK_MEANINGS = {
    "confirmed": "Confirmed: counted as a real link",
    "ruled-out": "Ruled out: never suggested",
    "keep": "Keep: part of every set of essential links",
    "doubt": "Doubted: treated as absent",
}


class Column(NamedTuple):
    title: str
    cells: Sequence[Cell]
    shown: bool = True
    """Whether it tells a reader anything. Files hold every column."""


@dataclass(frozen=True)
class Table:
    """Columns by the key that a CSV file gives them."""

    title: str
    columns: Mapping[str, Column]
    note: str = ""

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())).cells)

    def shown(self) -> list[Column]:
        return [column for column in self.columns.values() if column.shown]


def rows_of(columns: Iterable[Column]) -> list[tuple[Cell, ...]]:
    return list(zip(*(column.cells for column in columns), strict=True))


def link_table(result: Result, answer: int = 0) -> Table:
    """The links of one answer, each with its reason and how often it recurs."""
    links = result.answers[answer].links if result.answers else ()
    if result.problem.task == "add":
        lacking = "Links" if result.problem.counts_links else "Links and weight"
        title, note = "Links to check", f"{lacking} that the data lacks, the most direct and plausible first."
    else:
        title, note = "Essential links", "Existing links that are enough to carry your groups. Check these first."
    return Table(title, _link_columns(result, links), note)


def alternatives_table(result: Result) -> Table:
    """The links of all answers, one after the other. Empty unless there are several."""
    answers = result.answers if len(result.answers) > 1 else ()
    rows = [(position, answer, link) for position, answer in enumerate(answers, start=1) for link in answer.links]
    columns = {
        "answer": Column("Answer", [position for position, _, _ in rows]),
        "proof": Column("Proof", [_proof(answer) for _, answer, _ in rows]),
        **_link_columns(result, [link for _, _, link in rows]),
    }
    return Table("All answers", columns)


def differences_table(result: Result, answer: int = 0) -> Table:
    """How each of the other answers differs from one of them."""
    display = result.problem.network.display

    def named(links: Iterable[Link], without: Iterable[Link], most: int) -> str:
        common = {(link.source, link.target, link.weight) for link in without}
        return listing(
            (
                f"{quote(display(link.source))} – {quote(display(link.target))}"
                + ("" if result.problem.counts_links else f" ({number(link.weight)})")
                for link in links
                if (link.source, link.target, link.weight) not in common
            ),
            most,
        )

    others = {position + 1: other for position, other in enumerate(result.answers) if position != answer}
    shown = result.answers[answer].links
    columns = {
        "answer": Column("Answer", list(others)),
        "proof": Column("Proof", [_proof(other) for other in others.values()]),
        "has": Column("Has", [named(other.links, shown, 12) for other in others.values()]),
        "lacks": Column("In place of", [named(shown, other.links, 3) for other in others.values()]),
    }
    return Table(f"How the other answers differ from answer {answer + 1}", columns)


def _proof(answer: Answer) -> str:
    return "verified" if answer.verified else "unverified"


def _link_columns(result: Result, links: Sequence[Link]) -> dict[str, Column]:
    problem, groups, recurs = result.problem, result.groups, link_recurrence(result)
    display, labelled, adding = problem.network.display, bool(problem.network.labels), problem.task == "add"
    sources, targets = [link.source for link in links], [link.target for link in links]
    weighed = problem.marked_network.weighted or not problem.counts_links
    columns = {
        "source": Column("Person ID" if labelled else "Person", sources, not labelled),
        "target": Column("Other person ID" if labelled else "Other person", targets, not labelled),
    }
    if labelled:
        columns["source_label"] = Column("Person", list(map(display, sources)))
        columns["target_label"] = Column("Other person", list(map(display, targets)))
    scored = isinstance(problem.candidates, tuple) and any(pair.score is not None for pair in problem.candidates)
    spans = [" – ".join(dict.fromkeys([groups[link.source], groups[link.target]])) for link in links]
    contacts = [listing(map(display, link.shared_contacts), most=4) for link in links]
    reasons = _reasons(problem, links)
    return columns | {
        "weight": Column("Weight added" if adding else "Weight kept", [link.weight for link in links], weighed),
        "group": Column("Group", spans),
        "reason": Column("Why", reasons, any(reasons)),
        "shared_contacts": Column("Shared contacts", contacts, adding and any(contacts)),
        "score": Column("Your score" if scored else "Plausibility", [link.score for link in links], scored and adding),
        "recurs": Column(
            f"In how many of {count(len(result.answers), 'answer')}",
            [recurs[link.source, link.target] for link in links],
            len(result.answers) > 1,
        ),
    }


def _reasons(problem: Problem, links: Sequence[Link]) -> list[str]:
    """Weight can be added to a link that exists, and such a row must not read as a new contact."""
    if problem.task != "add" or problem.counts_links:
        return [link.reason for link in links]
    weights = {frozenset(link[:2]): link[2] for link in problem.marked_network.links()}
    known = [weights.get(frozenset((link.source, link.target))) for link in links]
    return [
        f"Already linked, with a weight of {number(weight)}. {link.reason}".strip() if weight else link.reason
        for link, weight in zip(links, known, strict=True)
    ]


def person_summary(result: Result) -> Table:
    tallies = people_recurrence(result)
    names = [result.problem.network.display(tally.name) for tally in tallies]
    return _summary("By person", Column("Person", names, False), tallies, len(result.answers))


def group_summary(result: Result) -> Table:
    tallies = group_recurrence(result)
    return _summary("By group", Column("Group", [tally.name for tally in tallies], False), tallies, len(result.answers))


def _summary(title: str, names: Column, tallies: list[Tally], answers: int) -> Table:
    columns = {
        "name": names,
        "text": Column("What the answers say", [tally.text for tally in tallies]),
        "answers": Column(f"In how many of {count(answers, 'answer')}", [tally.answers for tally in tallies], False),
        "fewest": Column("Fewest links", [tally.fewest for tally in tallies], False),
        "most": Column("Most links", [tally.most for tally in tallies], False),
    }
    return Table(title, columns)


def people_table(result: Result) -> Table:
    """Everyone, with their group and their community."""
    names, misplaced, placed = result.problem.network.names, set(result.misplaced), set(result.placed)
    columns = {
        **_people_columns(result, names, "Group"),
        "community": Column("Community before", [result.before.communities[name] for name in names]),
        "misplaced": Column("Misplaced", [yes_or_no(name in misplaced) for name in names]),
        "placed": Column("Group was unknown", [yes_or_no(name in placed) for name in names]),
    }
    return Table("People", columns)


def misplaced_table(result: Result) -> Table:
    communities = Column("The links put them with", [result.before.communities[name] for name in result.misplaced])
    columns = {**_people_columns(result, result.misplaced, "Your group"), "community": communities}
    placed = set(result.placed)
    if not placed.isdisjoint(result.misplaced):
        columns["placed"] = Column("That group is a guess", [yes_or_no(name in placed) for name in result.misplaced])
    return Table("Misplaced people", columns, "The links as they stand put these people outside their group.")


def placed_table(result: Result) -> Table:
    note = (
        "Their group was unknown, so each was placed so as to keep the answer small. This is a guess, "
        "and the status and the minimum hold only for this placement."
    )
    return Table("People who were placed", _people_columns(result, result.placed, "Placed in"), note)


def _people_columns(result: Result, names: Sequence[str], group_title: str) -> dict[str, Column]:
    network = result.problem.network
    return {
        **({"id": Column("ID", names, False)} if network.labels else {}),
        "person": Column("Person", list(map(network.display, names))),
        "group": Column(group_title, [result.groups[name] for name in names]),
    }


def marks_table(problem: Problem) -> Table:
    marks, display = problem.marks, problem.network.display
    columns = {
        "source": Column("Person", [display(mark.source) for mark in marks]),
        "target": Column("Other person", [display(mark.target) for mark in marks]),
        "mark": Column("Mark", [MARK_MEANINGS[mark.kind] for mark in marks]),
        "weight": Column("Weight", [mark.weight or "" for mark in marks], any(mark.weight for mark in marks)),
    }
    return Table("Marks", columns, "Findings that were fed back before this run.")


def key_table(result: Result) -> Table:
    """Which name each code stands for. It undoes `anonymise`, so it is in no other export."""
    codes, network = codes_for(result), result.problem.network
    columns = {
        "code": Column("Code", [*codes.people.values(), *codes.groups.values()]),
        "name": Column("Name", [*codes.people, *codes.groups]),
        "label": Column("Label", [network.labels.get(name, "") for name in codes.people] + [""] * len(codes.groups)),
        "kind": Column("Kind", ["person"] * len(codes.people) + ["group"] * len(codes.groups)),
    }
    return Table("Key", columns)


def yes_or_no(flag: bool) -> str:
    return "yes" if flag else "no"
