"""The lists of people and groups. Someone whose group is unknown is never shown as a member of one."""

from collections.abc import Sequence

from linkgap.model.anonymous import codes_for
from linkgap.model.network import name_order
from linkgap.model.recurrence import Tally, group_recurrence, people_recurrence
from linkgap.model.result import Result
from linkgap.model.wording import count
from linkgap.views import narrative
from linkgap.views.grid import Field, Grid, yes_or_no


def misplaced_people(result: Result) -> list[str]:
    """Results in format 1 also count people of unknown group, who have no group to be outside of."""
    return [name for name in result.misplaced if name in result.known]


def person_summary(result: Result) -> Grid:
    tallies = people_recurrence(result)
    names = [result.problem.network.display(tally.name) for tally in tallies]
    return _summary("By person", Field("Person", names, False), tallies, len(result.answers))


def group_summary(result: Result) -> Grid:
    tallies = group_recurrence(result)
    return _summary("By group", Field("Group", [tally.name for tally in tallies], False), tallies, len(result.answers))


def _summary(title: str, names: Field, tallies: list[Tally], answers: int) -> Grid:
    fields = {
        "name": names,
        "text": Field("What the answers say", [tally.text for tally in tallies]),
        "answers": Field(f"In how many of {count(answers, 'answer')}", [tally.answers for tally in tallies], False),
        "fewest": Field("Fewest links", [tally.fewest for tally in tallies], False),
        "most": Field("Most links", [tally.most for tally in tallies], False),
    }
    return Grid(title, fields)


def people_table(result: Result) -> Grid:
    """Everyone, with their group and their community."""
    names, misplaced = result.problem.network.names, set(misplaced_people(result))
    fields = {
        **_people_fields(result, names, "Group"),
        "community": Field("Community before", [result.before.communities[name] for name in names]),
        "misplaced": Field("Misplaced", [yes_or_no(name in misplaced) for name in names]),
        "placed": Field("Group was unknown", [yes_or_no(name not in result.known) for name in names]),
    }
    return Grid("People", fields)


def misplaced_table(result: Result) -> Grid:
    names = misplaced_people(result)
    communities = Field("The links put them with", [result.before.communities[name] for name in names])
    fields = {**_people_fields(result, names, "Your group"), "community": communities}
    return Grid("Misplaced people", fields, "The links as they stand put these people outside their group.")


def near_table(result: Result) -> Grid:
    names = sorted(result.near, key=lambda name: (name_order(result.near[name]), name_order(name)))
    return Grid("People near your groups", _people_fields(result, names, "Where they land"), narrative.NEAR)


def _people_fields(result: Result, names: Sequence[str], group_title: str) -> dict[str, Field]:
    network = result.problem.network
    return {
        **({"id": Field("ID", names, False)} if network.labels else {}),
        "person": Field("Person", list(map(network.display, names))),
        "group": Field(group_title, list(map(result.group_of, names))),
    }


def key_table(result: Result) -> Grid:
    """Which name each code stands for. It undoes `anonymise`, so it is in no other export."""
    codes, network = codes_for(result), result.problem.network
    fields = {
        "code": Field("Code", [*codes.people.values(), *codes.groups.values()]),
        "name": Field("Name", [*codes.people, *codes.groups]),
        "label": Field("Label", [network.labels.get(name, "") for name in codes.people] + [""] * len(codes.groups)),
        "kind": Field("Kind", ["person"] * len(codes.people) + ["group"] * len(codes.groups)),
    }
    return Grid("Key", fields)
