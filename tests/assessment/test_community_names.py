"""One partition has one set of names."""

import random

from linkgap.model.community_names import name_communities


def test_names_depend_on_neither_labels_nor_order():
    rng = random.Random(0)
    communities = {f"P{person}": rng.randrange(8) for person in range(40)}
    groups = {f"P{person}": rng.choice(["A", "B", "Other 2"]) for person in range(12)}
    named = name_communities(groups, communities)
    assert len(set(named.values())) == len(set(zip(named.values(), communities.values(), strict=True))) == 8
    for _ in range(10):
        labels = rng.sample(range(100), 8)
        relabelled = {name: labels[communities[name]] for name in rng.sample(list(communities), 40)}
        assert name_communities(dict(rng.sample(list(groups.items()), 12)), relabelled) == named


def test_the_others_are_numbered_from_the_largest():
    named = name_communities({"a": "crew"}, {"a": 5, "b": 5, "c": 0, "d": 9, "e": 9})
    assert list(named.values()) == ["crew", "crew", "Other 2", "Other 1", "Other 1"]
