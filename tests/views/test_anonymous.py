import hashlib
import io
import json
import zipfile
from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

from linkgap.model.anonymous import anonymise, codes_for, is_anonymised
from linkgap.model.documents import result_from_dict, result_to_dict
from linkgap.model.network import name_order
from linkgap.model.problem import Problem
from linkgap.model.settings import Settings
from linkgap.model.wording import listing, quote
from linkgap.modularity.score import modularity_of
from linkgap.solvers.solve import solve
from linkgap.solvers.verify import verify
from linkgap.views.exports.formats import FORMATS, export
from linkgap.views.exports.result_sheets import key_workbook
from tests.networks import network_after
from tests.views.results import HOSTILE, HOSTILE_GROUPS, added, every_kind, large, unanswered

# Each holds "qzq", which stands nowhere in the scripts that a report carries.
PEOPLE = ("Aqzq", "Bqzq “the ear”", "Cqzq", "Dqzq”, jr", "Eqzq", "Fqzq", "Gqzq", "Hqzq")
CREWS = ("Aqzq", "South qzq”")


def secret_results():
    answered = added(
        PEOPLE,
        CREWS,
        labels={PEOPLE[3]: "Twin qzq", PEOPLE[4]: "Twin qzq", PEOPLE[2]: "Label qzq"},
        attributes={"Street qzq": {PEOPLE[0]: "1 qzq Lane"}},
        notes=["Read from qzq.xlsx, where “aqzq” and “Aqzq” are one person."],
    )
    communities = {**answered.before.communities, PEOPLE[0]: "Friends of qzq"}
    return replace(answered, before=replace(answered.before, communities=communities)), unanswered(
        "infeasible", PEOPLE, CREWS
    )


def content(data):
    if not data.startswith(b"PK"):
        return data
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return b"".join(map(archive.read, archive.namelist()))


@pytest.mark.parametrize("ending", FORMATS)
def test_no_real_name_is_in_a_coded_export(ending):
    answered, infeasible = secret_results()
    assert b"qzq" in content(export(answered, ending))
    for result in (answered, infeasible):
        assert b"qzq" not in content(export(result, ending, anonymous=True))


def test_sentences_name_the_right_codes():
    result = secret_results()[0]
    codes = codes_for(result)
    assert anonymise(result).notes == (f"A note on “{codes.people[PEOPLE[3]]}” and group “{codes.groups[CREWS[0]]}”.",)


@pytest.mark.parametrize("kind", every_kind())
def test_a_coded_result_is_the_same_result(kind):
    result = every_kind()[kind]
    coded, people = anonymise(result), codes_for(result).people
    assert result_from_dict(json.loads(json.dumps(result_to_dict(coded)))) == coded
    assert (coded.sentence, is_anonymised(coded), is_anonymised(result)) == (result.sentence, True, False)
    for position, answer in enumerate(coded.answers):
        assert all(name_order(link.source) < name_order(link.target) for link in answer.links)
        real, after = network_after(result, position), network_after(coded, position)
        assert set(after.links()) == {(*sorted([people[a], people[b]]), weight) for a, b, weight in real.links()}
        assert modularity_of(after, coded.groups) == pytest.approx(modularity_of(real, result.groups))


@pytest.mark.parametrize("task", ["add", "sparsify"])
def test_a_solved_result_is_coded_whole_and_still_verifies(task):
    problem = secret_results()[0].problem
    result = solve(Problem(task, problem.network, problem.groups, Settings(alternatives=2), problem.marks))
    data = export(result, ".json", anonymous=True)
    assert result.status == "optimal"
    assert b"qzq" not in data and "“…”".encode() not in data
    verdict = verify(result_from_dict(json.loads(data)), 30)
    assert (verdict.validity, verdict.minimality) == ("confirmed", "confirmed")


def test_codes_are_stable_and_follow_neither_names_nor_their_hashes():
    result = large(people=120)
    order = list(codes_for(result).people)
    assert order == list(codes_for(result_from_dict(result_to_dict(result))).people)
    assert order != sorted(order, key=name_order)
    assert order != sorted(order, key=lambda name: hashlib.sha256(name.encode()).digest())
    same_people_other_links = large(people=120, group_size=120)
    assert order != list(codes_for(same_people_other_links).people)


def test_no_list_keeps_the_order_of_the_names():
    result = large(people=240)
    coded = anonymise(replace(result, explanation=listing(map(quote, result.misplaced))))
    assert coded.explanation == listing(map(quote, coded.misplaced))
    for names in (coded.groups, coded.problem.groups, coded.before.communities, coded.misplaced):
        assert list(names) == sorted(names)
    pairs = [(link.source, link.target) for link in coded.links]
    assert pairs == sorted(pairs)


def test_a_code_is_never_someone_s_real_name():
    result = added([f"p{i}" for i in range(1, 9)], ("G1", "G2"))
    codes = codes_for(result)
    assert sorted(codes.people.values()) == [f"PX{i}" for i in range(1, 9)]
    assert sorted(codes.groups.values()) == ["GX1", "GX2"]


def test_the_key_undoes_the_codes():
    result = added(HOSTILE, HOSTILE_GROUPS)
    rows = CalamineWorkbook.from_filelike(io.BytesIO(key_workbook(result))).get_sheet_by_index(0).to_python()
    key = {code: name for code, name, *_ in rows[1:]}
    assert {key[name]: key[label] for name, label in anonymise(result).groups.items()} == result.groups
