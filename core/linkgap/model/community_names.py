"""What communities are called beside believed groups. Every page asks here, so one partition has one set of names."""

from collections import Counter
from collections.abc import Hashable, Mapping

import numpy as np

from linkgap.model.network import name_order
from linkgap.model.partition import encode, match
from linkgap.model.wording import spare_labels


def name_communities(groups: Mapping[str, str], communities: Mapping[str, Hashable]) -> dict[str, str]:
    """Call each person's community after the group that it matches best, and the rest "Other 1", "Other 2", …

    The others are numbered from the largest. Neither the communities' own labels nor any order has a say.

    >>> name_communities({"a": "crew"}, {"a": 5, "b": 5, "c": 0, "d": 9, "e": 9})
    {'a': 'crew', 'b': 'crew', 'c': 'Other 2', 'd': 'Other 1', 'e': 'Other 1'}
    """
    people = sorted(communities, key=name_order)
    numbers = dict(zip(people, encode(communities[name] for name in people).tolist(), strict=True))
    known = [name for name in people if name in groups]
    titles: dict[int, str] = {}
    if known:
        believed = [groups[name] for name in known]
        partners = match(encode(believed), np.array([numbers[name] for name in known])).tolist()
        matched = zip(partners, dict.fromkeys(believed), strict=True)
        titles = {number: group for number, group in matched if number >= 0}
    others = [number for number, _ in Counter(numbers.values()).most_common() if number not in titles]
    titles.update(zip(others, spare_labels("Other", set(groups.values())), strict=False))
    return {name: titles[numbers[name]] for name in communities}
