"""Who is the same person, and what follows a merge."""

import random

import phonenumbers
import pytest

from linkgap.files.text.phones import PhoneReader
from linkgap.model.errors import InputError
from linkgap.model.marks import Mark
from linkgap.model.settings import Candidate
from linkgap.records.following import follow
from linkgap.records.hints import likely_services, one_contact_advice, propose_region
from linkgap.records.name_lists import read_aliases, read_names
from linkgap.records.near_matches import near_matches
from linkgap.records.shaping import Shaping
from tests.files.writing import brief, notes, workbook
from tests.records.writing import derived, links, records_of, upload


def star(*names):
    return "From,To\n" + "".join(f'Hub,"{name}"\n' for name in names)


@pytest.mark.parametrize("region", ["GB", "US", "DE", "IT", "AR", "BR", "RU", "IN", "IS"])
def test_remembered_prefixes_read_numbers_as_the_library_does(region):
    rng, reader, formats = random.Random(region), PhoneReader(region), phonenumbers.PhoneNumberFormat
    for kind in (phonenumbers.PhoneNumberType.MOBILE, phonenumbers.PhoneNumberType.FIXED_LINE):
        for _ in range(20):
            number = phonenumbers.example_number_for_type(region, kind)
            number.national_number = number.national_number // 1000 * 1000 + rng.randrange(1000)
            expected = phonenumbers.format_number(number, formats.E164)
            for form in (formats.E164, formats.NATIONAL, formats.INTERNATIONAL):
                assert reader.read(phonenumbers.format_number(number, form)).number == expected


def test_a_region_joins_phone_numbers_and_leaves_the_rest_alone():
    spellings = ["07700 900123", "+44 7700 900123", "447700900123", "00447700900123", "7700900123", "(07700) 900-123"]
    others = ["121", "20260301", "01234567", "1234567890", "192.168.10.100", "GB29NWBK60161331926819", "Ann"]
    found = derived(star(*spellings, *others, "+33612345678", "33612345678"), region="GB")
    assert set(found.network.names) == {"Hub", "+447700900123", "+33612345678", *others}
    assert len(found.spellings("07700900123")) == len(spellings)


@pytest.mark.parametrize(
    "spelling", ["＋４４７７００９００１２３", "٠٧٧٠٠٩٠٠١٢٣", "4.47700900123E+11", "447700900123.0"]
)
def test_a_number_is_one_person_in_any_script_or_as_a_quantity(spelling):
    found = derived(star("07700900123", spelling), region="GB")
    assert brief(found.network) == "+447700900123-Hub"


def test_callers_with_an_exponent_and_all_their_digits_are_not_taken_for_amounts():
    calls = "Calling number,Called number\n4.47700900123E+11,07700900124\n4.47700900124E+11,07700900125\n"
    assert derived(calls, region="GB").network.names == ("+447700900123", "+447700900124", "+447700900125")
    assert PhoneReader("GB").read("4.47701E+11") is None


def test_without_a_region_a_note_says_so_and_one_is_proposed():
    found = derived(star("07700900123", "447700900123", "07700900124", "+33612345678"))
    assert len(found.network.names) == 5
    assert "count as different people. Give their region (--region GB)" in notes(found.network)
    assert propose_region(found.records) == ("GB", 1)
    assert propose_region(records_of(links("Ann-Bob 1-2"))) is None
    with pytest.raises(InputError, match="“XX” is not a region"):
        Shaping(region="XX")


def test_a_mail_address_is_one_person_with_or_without_its_display_name():
    forms = ["Ann Lee <ann@example.org>", "ANN@example.org", "<ann@example.org>", "mailto:ann@example.org"]
    network = derived(star(*forms, "Ann Lee <lee@example.org>")).network
    assert [name.lower() for name in network.names] == ["ann lee <lee@example.org>", "ann@example.org", "hub"]
    assert network.display(network.names[1]) == "Ann Lee"
    assert len(derived(star(*forms), keep_spellings=True).network.names) == 5


def test_aliases_chain_and_go_by_any_spelling():
    aliases = (("0117 4960700", "Big Al"), ("big al", "Alan"), ("Stranger", "Somebody"))
    found = derived(star("+441174960700", "Big Al") + "Big Al,441174960700\n", region="GB", aliases=aliases)
    assert brief(found.network) == "Alan-Hub"
    assert found.counts.own == 1
    assert found.network.shaping.merges == (("0117 4960700", "Alan"), ("big al", "Alan"))
    assert (found.person("01174960700"), found.person("stranger")) == ("Alan", "Somebody")
    assert "1 of the 3 rows in the alias table names nobody" in notes(found.network)


def test_near_matches_are_suggested_and_never_merged_unasked():
    names = ["Marta Quillhatch", "Marta Quillhatch", "Marta Quilhatch", "José Ruiz", "Ruiz Jose", "M. Quillhatch"]
    text = star(*names, "Suspect A", "Suspect B", "Unit 1201", "Unit 1202", "07700900123", "07700900124")
    found = derived(text)
    assert len(found.network.names) == 12
    assert [match[:2] for match in near_matches(found)] == [
        ("José Ruiz", "Ruiz Jose"),
        ("Marta Quilhatch", "Marta Quillhatch"),
        ("M. Quillhatch", "Marta Quillhatch"),
    ]
    decided = derived(text, merges=(("Marta Quilhatch", "Marta Quillhatch"),), rejected=(("ruiz jose", "José Ruiz"),))
    assert [match.name for match in near_matches(decided)] == ["M. Quillhatch"]


NETWORK = links("Ann-Bob Anne-Bob Anne-Cy Bob-Cy Cy-Di")
MERGED = (("Anne", "Ann"),)


def test_groups_marks_and_candidates_follow_a_merge():
    marks = [Mark("Anne", "Di", "confirmed"), Mark("Ann", "Di", "keep"), Mark("Anne", "Ann", "ruled-out")]
    candidates = [Candidate("Di", "Anne", 2), Candidate("Ann", "Di", 1), Candidate("Ann", "Anne")]
    followed = follow(derived(NETWORK, merges=MERGED), {"Anne": "A", "Ann": "A", "Cy": "B"}, marks, candidates)
    assert followed.groups == {"Ann": "A", "Cy": "B"}
    assert followed.marks == (Mark("Ann", "Di", "confirmed"), Mark("Ann", "Di", "keep"))
    assert followed.candidates == (Candidate("Ann", "Di", 2),)
    assert (followed.waiting_marks, followed.clashes) == ((marks[2],), ())


def test_a_clash_is_reported_and_not_settled():
    groups, marks = {"Anne": "A", "Ann": "B"}, [Mark("Anne", "Bob", "keep"), Mark("Ann", "Bob", "doubt")]
    followed = follow(derived(NETWORK, merges=MERGED), groups, marks)
    assert (followed.groups, followed.marks) == ({}, ())
    assert [clash.people for clash in followed.clashes] == [("Ann",), ("Ann", "Bob")]
    assert "in group “A” as “Anne” and in group “B” as “Ann”" in followed.clashes[0].text
    assert follow(derived(NETWORK), groups, marks).groups == groups


def test_marks_on_what_is_filtered_out_wait():
    text = "From,To,Type\nAnn,Bob,Voice\nBob,Cy,Voice\nAnn,Cy,SMS\nCy,Di,SMS\n"
    marks = [Mark("Ann", "Cy", "keep"), Mark("Ann", "Di", "confirmed"), Mark("Ann", "Bob", "doubt")]
    followed = follow(derived(text, where=(("Type", "Voice"),)), {}, marks)
    assert (followed.marks, followed.waiting_marks) == ((marks[2],), tuple(marks[:2]))


def test_services_are_pointed_out_and_the_phones_themselves_are_not():
    phones = [f"0770090000{phone}" for phone in range(6)]
    files = [
        links(" ".join(f"{phone}-{other}" for other in [*phones, "01174960999", *own] if other != phone))
        for phone in phones
        for own in [[f"07700900{phone[-1]}{one_off + 10}" for one_off in range(6)]]
    ]
    found = derived(*files, links(f"{phones[0]}-121 {phones[1]}-08081570121"), region="GB")
    assert [service[::2] for service in likely_services(found)] == [
        ("+441174960999", "in touch with 6 of the 6 people who have a file of their own"),
        ("121", "a short code"),
        ("+448081570121", "a freephone number"),
    ]
    assert one_contact_advice(found.network).startswith("38 of the 45 people have only one contact")
    assert one_contact_advice(derived(*files, min_contacts=2).network) is None


CAST = records_of(star("Ann Lee", "Lee, Bob", "Person A", "07700900123", "07700900124")).cast(Shaping(region="GB"))


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Ann Lee\nPerson A\n", ("Ann Lee", "Person A")),
        ("Person A\n", ("Person A",)),
        ("Lee, Bob\n", ("Lee, Bob",)),
        ("Zed Absent\nAnn Lee\n", ("Zed Absent", "Ann Lee")),
        ("Number\n07700 900123\n07700 900999\n", ("07700 900123", "07700 900999")),
        ("Dienste\n07700900123\n", ("07700900123",)),
        (
            "To set aside\n\nReason,Number\nvoicemail,+447700900123\ntaxi,07700900124\n",
            ("+447700900123", "07700900124"),
        ),
        ("07700900123,07700900124\n", ("07700900123", "07700900124")),
        (
            "Name\nAnn Lee\nThe Quay Taxi and Private Hire Firm\nTotal: 2\n",
            ("Ann Lee", "The Quay Taxi and Private Hire Firm"),
        ),
        ("Name\n", ()),
    ],
)
def test_lists_of_people_to_set_aside(text, names):
    assert read_names(upload(text), cast=CAST) == names


@pytest.mark.parametrize(
    "source",
    [
        upload("07700900123,Ann Lee\n"),
        upload("alias;really\n07700900123;Ann Lee\n07700900124;\n07700900125;Unknown\n"),
        upload("Number,Subscriber,Checked\n07700900123,Ann Lee,yes\n07700900123,Ann Lee,no\n"),
        workbook({"About": [["Notes on the case"]], "Aliases": [["Name", "Who"], ["07700900123", "Ann Lee"]]}),
        upload("Real name,Alias\nAnn Lee,07700900123\n"),
        {"07700900123": "Ann Lee"},
        [("07700900123", "Ann Lee")],
    ],
)
def test_alias_tables(source):
    assert read_aliases(source, cast=CAST) == (("07700900123", "Ann Lee"),)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (upload("07700900123,Ann\n+447700900123,Bob\n"), "row 2 says that “.447700900123” is “Bob”, but an earlier"),
        (upload("Ann,Bob\nBob,Cy\nCy,Ann\n"), "row 3 says that “Cy” is really “Ann”, but other rows lead"),
        (upload("Alias\nAnn\nBob\n"), "only one column"),
        (upload("Alias,Name\nAl,Ann\n,Bob\n"), "row 3 says who “Bob” is, but not under which name"),
        (["Ann", "Bob"], "Give a file, or a mapping"),
        (5, "Give a file, or a mapping"),
    ],
)
def test_alias_tables_that_cannot_be_used(source, message):
    with pytest.raises(InputError, match=message):
        read_aliases(source, cast=CAST)
