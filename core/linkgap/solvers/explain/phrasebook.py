"""The words for an instance's people and communities, and for what a rival does to them."""

from collections.abc import Iterable

import numpy as np

from linkgap.model import sentences
from linkgap.model.sentences import MOST_LISTED, Names, Piece, Sentence, sentence
from linkgap.model.wording import spare_labels
from linkgap.solvers.evidence.purposes import Change
from linkgap.solvers.instance import Instance

MOST_MOVED_NAMED = 3


class Phrasebook:
    """Indices become names here, and every sentence that has a name is kept in its parts."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self._belief, self._network = instance, instance.belief, instance.problem.network
        self._said: dict[str, Sentence] = {}

    def say(self, *pieces: Piece | Sentence) -> str:
        """A finished text, which starts with a capital."""
        said = sentence(*pieces).capitalised()
        text = str(said)
        if said.has_names:
            self._said[text] = said
        return text

    @property
    def sentence_parts(self) -> tuple[Sentence, ...]:
        return tuple(self._said.values())

    def groups(self) -> dict[str, str]:
        """Everyone's label in the target. Communities of unknown people are numbered from the largest."""
        target, believed = self.instance.target, self._belief.names
        largest_first = np.argsort(-np.bincount(target), kind="stable")
        others = largest_first[largest_first >= len(believed)].tolist()
        labels = dict(enumerate(believed)) | dict(zip(others, spare_labels("Unplaced", believed), strict=False))
        return {name: labels[label] for name, label in zip(self._network.names, target.tolist(), strict=True)}

    def names(self, people: Iterable[int]) -> tuple[str, ...]:
        return tuple(self._network.names[person] for person in people)

    def people(self, people: Iterable[int], most: int = MOST_LISTED) -> Names:
        return sentences.people(self._network, self.names(people), most)

    def is_group(self, community: int) -> bool:
        return community < self._belief.group_count

    def community(self, community: int) -> Sentence:
        if self.is_group(community):
            return sentences.group(self._belief.names[community])
        return sentence("a community outside your groups")

    def place(self, person: int, community: int) -> Sentence:
        """An unknown person is only ever near a group."""
        if not self.is_group(community):
            return sentence("outside your groups")
        return sentence("in " if self._belief.known[person] else "near ", self.community(community))

    def outcome(self, change: Change) -> Sentence:
        """What keeps happening to the groups."""
        origin, destination = self.community(change.origin), self.community(change.destination)
        moved = self.people(change.people, MOST_MOVED_NAMED)
        if change.kind == "merge":
            return sentence(origin, " and ", destination, " keep merging into one community")
        if change.kind == "split":
            return sentence(origin, " keeps splitting, with ", moved, " standing apart")
        return sentence(moved, " fits " if len(change.people) == 1 else " fit ", destination, " better than ", origin)

    def prevention(self, change: Change) -> Sentence:
        """What a link does, when this happens without it."""
        origin = self.community(change.origin)
        if change.kind == "merge":
            return sentence("keeps ", origin, " from merging with ", self.community(change.destination))
        if change.kind == "split":
            return sentence("keeps ", origin, " from splitting")
        moved, first = self.people(change.people, MOST_MOVED_NAMED), change.people[0]
        here, there = self.place(first, change.origin), self.place(first, change.destination)
        return sentence("helps to place ", moved, " ", here, ", not ", there)
