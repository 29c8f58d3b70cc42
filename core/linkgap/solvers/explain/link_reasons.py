"""Turn selections into links with names, each with the reason that it is there."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from linkgap.model.result import Answer, Link
from linkgap.model.wording import capitalise, count, quote, quote_group
from linkgap.modularity.rivals import Rival
from linkgap.solvers.candidates import contacts
from linkgap.solvers.explain.rival_wording import Story
from linkgap.solvers.instance import Instance
from linkgap.solvers.ledger import Entry
from linkgap.solvers.search.pool import Pool

MOST_CONTACTS = 50
INDIRECT = "Helps only indirectly:"


def explain_answers(instance: Instance, entries: Sequence[Entry], rivals: Sequence[Rival]) -> tuple[Answer, ...]:
    """Each answer's links, the direct and plausible first. A link's reason is the rival that wins without it."""
    used = np.unique(np.concatenate([entry.selection for entry in entries]))
    instance = instance.limited_to(used)
    pairs, names, pool = instance.candidates, instance.problem.network.names, Pool(instance, 0)
    pool.learn(rivals)
    links = contacts(instance.network)
    bridges = np.zeros(len(pairs), dtype=bool)

    @cache
    def contacts_of(person: int) -> frozenset[int]:
        return frozenset(links.indices[links.indptr[person] : links.indptr[person + 1]].tolist())

    @cache
    def story(rival: Rival, focus: int | None) -> Story:
        return Story.of(instance, rival, focus)

    def purpose(pair: int, rival: Rival | None, link_counts: np.ndarray) -> str:
        ends = int(pairs.sources[pair]), int(pairs.targets[pair])
        group = quote_group(instance.group_names[instance.target[ends[0]]])
        if pairs.least[pair]:
            return "You marked this link to keep."
        if bridges[pair]:
            lone = [person for person in ends if link_counts[person] == 1]
            if lone:
                return f"The only kept link that ties {quote(instance.display(lone[0]))} to {group}."
            return f"Keeps {group} connected."
        if rival:
            focus = next((person for person in ends if person in rival.people), None)
            told = story(rival, focus)
            if told.concerns({int(instance.target[person]) for person in ends}):
                return f"{capitalise(told.prevention)}."
            return f"{INDIRECT} it shifts the balance between groups, which {told.prevention}."
        return f"Strengthens {group}." if instance.inside[pair] else f"{INDIRECT} it shifts the balance between groups."

    @cache
    def shared_contacts(pair: int) -> list[str]:
        shared = contacts_of(int(pairs.sources[pair])) & contacts_of(int(pairs.targets[pair]))
        return [names[person] for person in sorted(shared)]

    answers = []
    for entry in entries:
        selection = np.searchsorted(used, entry.selection)
        pool.move_to(selection)
        chosen, times = np.unique(selection, return_counts=True)
        if not instance.adding:
            bridges = pool.bridges()
        open_question = chosen[~bridges[chosen]]
        winners = dict(zip(open_question.tolist(), pool.winners_without(open_question), strict=True))
        link_counts = np.bincount(np.append(pairs.sources[chosen], pairs.targets[chosen]))
        rows = []
        for pair, amount in zip(chosen.tolist(), (times * pairs.unit[chosen]).tolist(), strict=True):
            shared, weight = shared_contacts(pair), instance.weight(amount)
            score = float(pairs.score[pair]) if instance.adding else float(weight)
            reason = purpose(pair, winners.get(pair), link_counts)
            reason += f" The two share {count(len(shared), 'contact') if shared else 'no contact'}."
            ends = names[pairs.sources[pair]], names[pairs.targets[pair]]
            rows.append(Link(*ends, weight, tuple(shared[:MOST_CONTACTS]), score, reason))
        answers.append(
            Answer(
                tuple(sorted(rows, key=lambda link: (link.reason.startswith(INDIRECT), -link.score))), entry.verified
            )
        )
    return tuple(answers)
