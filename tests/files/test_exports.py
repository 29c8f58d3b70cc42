"""Each kind of export that used to be misread gives the right network, or one question whose answer does."""

import datetime
import io
import pickle

import numpy as np
import pytest
import xlsxwriter

from linkgap import read_network
from linkgap.files.groups import read_groups
from linkgap.files.options import ChoiceNeeded, ReadOptions
from linkgap.model.errors import InputError
from tests.files.writing import brief, load, notes, read, upload, workbook

CHAIN = "Ann-Bob Bob-Cy Cy-Di"
STAR = "Ann-Bob Ann-Cy Ann-Di"
MAIL = "a@x.org-b@x.org a@x.org-c@x.org b@x.org-c@x.org"


def table(header, *columns, separator=","):
    rows = [header.split(","), *zip(*(column.split() for column in columns), strict=True)]
    return "".join(separator.join(cell.replace("_", " ").strip("~") for cell in row) + "\n" for row in rows)


A, B = "Ann Bob Cy", "Bob Cy Di"

READ = {
    "columns: exchanges": (table("Ingress Gateway,Egress Gateway,Caller,Callee", "G1 G2 G3", "G2 G3 G1", A, B), CHAIN),
    "columns: masts in German": (
        table("Funkzelle A,Funkzelle B,Anrufer,Angerufener", "Z1 Z2 Z3", "Z2 Z3 Z4", "Ann Ann Ann", B, separator=";"),
        STAR,
    ),
    "columns: references": (table("Sender Ref,Recipient Ref,Sender,Recipient", "I1 I2 I3", "R1 R2 R3", A, B), CHAIN),
    "columns: a period": (table("From,To,Subject,Contact", "2001 2002 2003", "2002 2003 2004", A, B), CHAIN),
    "columns: balances": (
        table("Old balance,New balance,Account,Counter Party", "10 20 30", "20 30 40", "71 72 73", "72 73 74"),
        "71-72 72-73 73-74",
    ),
    "columns: a graph database": (table(":ID,:START_ID,:END_ID", "1 2 3", "2 3 5", "3 5 9"), "2-3 3-5 5-9"),
    "columns: phones in unknown words": (
        table(
            "Tarehe,Mpigaji,Mpokeaji,Muda",
            "1.2.2024 " * 3,
            "0711000001 " * 3,
            "0711000002 0711000003 0711000002",
            "5 16 70",
        ),
        "0711000001-0711000002 0711000001-0711000003",
    ),
    "several: semicolons": ("Von,An\nAnn,Bob; Cy\nBob,Cy\nCy,Di\nDi,Bob\n", "Ann-Bob Ann-Cy Bob-Cy Bob-Di Cy-Di"),
    "several: commas": ('From,To\nAnn,"Bob, Cy"\nBob,Cy\n', "Ann-Bob Ann-Cy Bob-Cy"),
    "several: senders": ("From,To\nAnn|Bob,Cy\nAnn,Bob\n", "Ann-Bob Ann-Cy Bob-Cy"),
    "several: addresses": ('From,To\na@x.org,"b@x.org,c@x.org"\nb@x.org,c@x.org\n', MAIL),
    "several: addresses parted by spaces": ("From,To\na@x.org,b@x.org c@x.org\nb@x.org,c@x.org\n", MAIL),
    "several: a JSON list": ('from\tto\na@x.org\t["b@x.org", "c@x.org"]\nb@x.org\t["c@x.org"]\n', MAIL),
    "several: phones": (
        "Caller;Called\n0711000001;0711000002, 0711000003\n",
        "0711000001-0711000002 0711000001-0711000003",
    ),
    "several: with a weight": ("From,To,Count\nAnn,Bob;Cy,2\nBob,Cy,3\n", "Ann-Bob:2 Ann-Cy:2 Bob-Cy:3"),
    "several: after the sample": (
        "From,To\n" + "Ann,Bob\nBob,Cy\n" * 600 + "Di,Ann;Cy\n",
        "Ann-Bob Ann-Di Bob-Cy Cy-Di",
    ),
    "several: a handset's parties": (
        'Time,Participants\n10:01,"From: +4477001 Ann\nTo: +4477002 Bob\nTo: +4477003"\n'
        '10:05,"To: +4477003 Cy\nFrom: +4477002"\n',
        "+4477001-+4477002 +4477001-+4477003 +4477002-+4477003",
    ),
    "several: Cytoscape's edge table": ("interaction,name\npp,Ann (pp) Bob\npp,Bob (pp) Cy\npd,Cy (pd) Di\n", CHAIN),
    "one name: surname first": ('From,To\n"Lee, Ann","Ray, Bob"\n"Ray, Bob",Cy\n', "Cy-Ray, Bob Lee, Ann-Ray, Bob"),
    "one name: a firm": (
        'Payer,Payee\nAnn,"Acme, Inc"\nAnn,Fox & Sons\nAnn,A/7\n',
        "A/7-Ann Acme, Inc-Ann Ann-Fox & Sons",
    ),
    "copies: Bcc first": ("BCC,To,From,Subject\nc@x.org,b@x.org,a@x.org,hi\n,c@x.org,b@x.org,re\n", MAIL),
    "copies: French": ("De;À;Cc;Cci\na@x.org;b@x.org;;c@x.org\nb@x.org;;c@x.org;\n", MAIL),
    "copies: after the sample": (
        "From,To,Cc\n" + "a@x.org,b@x.org,\nb@x.org,c@x.org,\n" * 600 + "a@x.org,,c@x.org\n",
        MAIL,
    ),
    "copies: lettered contacts": ("Name,Contact A,Contact B,Contact C\nAnn,Bob,Cy,Di\nBob,Cy,,\n", STAR + " Bob-Cy"),
    "copies: a further recipient": ("Sender,Recipient,Second recipient\nAnn,Bob,Cy\nAnn,Di,\n", STAR),
    "header: under a banner": ("Parties,,When\nFrom,To,Date\nAnn,Bob,1/2/24\nBob,Cy,2/2/24\nCy,Di,3/2/24\n", CHAIN),
    "header: years": (table("Ego,Alter,2019,2020,2021", A, B, "1 0 1", "1 1 1", "0 0 1"), CHAIN),
    "header: years after unknown words": (table("Kes,Kellega,2019,2020,2021", A, B, "1 2 1", "1 1 3", "4 2 1"), CHAIN),
    "header: months": (table("From,To,2024-01,2024-02", A, B, "1 0 1", "1 1 1"), CHAIN),
    "sparse: a flag for each kind": (
        table(
            "ID,Other ID,Kin,Work,Club,Jail,Gym", "11 12 13", "12 13 14", "1 ~ ~", "~ 1 ~", "~ ~ 1", "~ ~ ~", "~ 1 ~"
        ),
        "11-12 12-13 13-14",
    ),
    "joined: another order": ("From,To,Count\nAnn,Bob,2\nCount,To,From\n3,Cy,Bob\n", "Ann-Bob:2 Bob-Cy:3"),
    "joined: other words": (
        "Payer,Payee,Amount\nAnn,Bob,2\nDatum,Betrag,Von,An\n1.2.2024,3,Bob,Cy\n",
        "Ann-Bob:2 Bob-Cy:3",
    ),
    "money: in and out": (
        table("Holder name,Counterparty,Paid in,Paid out,Balance", A, B, "5 ~ 2.50", "~ 7 ~", "105 98 100.50"),
        "Ann-Bob:5 Bob-Cy:7 Cy-Di:2.5",
    ),
    "money: Soll and Haben": (
        table("Auftraggeber,Empfänger,Soll,Haben", A, B, "-5,50 0,00 0,00", "0,00 7,00 1,00", separator=";"),
        "Ann-Bob:5.5 Bob-Cy:7 Cy-Di",
    ),
    "money: signs": (
        table("Payer,Payee,Importe", A + " Ann", B + " Bob", "-€5 (7) 2- 4_DR"),
        "Ann-Bob:9 Bob-Cy:7 Cy-Di:2",
    ),
    "money: in and out in Dutch": ("Van;Naar;Af;Bij\nAnn;Bob;10,00;\nBob;Cy;;5,50\n", "Ann-Bob:10 Bob-Cy:5.5"),
    "duration: in Finnish": (table("Kes,Kellega,Kesto", A, B, "70 400 12"), CHAIN),
    "copies: under headings with an unknown word": (
        "from_addr,to_addrs,cc_addrs\na@x.org,b@x.org,c@x.org\nb@x.org,c@x.org,\n",
        MAIL,
    ),
    "several: phone numbers parted by a space": (
        "From,To\n+447700900001,+447700900002 +447700900003\n",
        "+447700900001-+447700900002 +447700900001-+447700900003",
    ),
    "several: Chinese marks": (
        table("From,To", "Ann Bob Di", "Bob、Cy Cy Ann；Cy"),
        "Ann-Bob Ann-Cy Ann-Di Bob-Cy Cy-Di",
    ),
    "blanks: idem": (table("Nom,Contact", "Ann idem Idem", B), STAR),
    "errors: in other languages": (table("Von,Nach", A + " #BEZUG! #¡REF! #Н/Д Err:502", B + " Di" * 4), CHAIN),
    "columns: who made the entry": (
        table("Entered by,Name,Knows", "Tom_Hale " * 3, "Ann_Lee Ann_Lee Bob_Ray", "Cy_Fox Di_Poe Cy_Fox"),
        "Ann Lee-Cy Fox Ann Lee-Di Poe Bob Ray-Cy Fox",
    ),
    "columns: only a grade comes twice": (
        table(
            "Mentor,Mentee,Level,Time", "Ann_Lee Bob_Ray Cy_Fox", "Di_Poe Ed_Orr Flo_Kay", "Low High Low", "9:30 " * 3
        ),
        "Ann Lee-Di Poe Bob Ray-Ed Orr Cy Fox-Flo Kay",
    ),
    "columns: only a kind comes twice": (
        table("Author,Coauthor,How", "Ann Bob Cy", "Di Ed Flo", "work kin kin"),
        "Ann-Di Bob-Ed Cy-Flo",
    ),
    "columns: the subject of a mail": (
        table(
            "Subject,From address,To name,To address",
            "Hi Re Yo",
            "a@x.org a@x.org b@x.org",
            "Bob Cy Cy",
            "b@x.org c@x.org c@x.org",
        ),
        MAIL,
    ),
    "columns: letters, then towns": ("A,B,York\nA,C,Leeds\nA,D,Hull\n", "A-B A-C A-D"),
    "columns: wallets beside a place": (
        table("Place,Follower,Followed", "Ely Ely Hull", "0x1a 0xb2 0x1a", "0xc3d 0xc3d 0x44"),
        "0x1a-0x44 0x1a-0xc3d 0xb2-0xc3d",
    ),
    "columns: one firm's customers are no table of people": (
        table("Wholesaler,Customer,Comment", "N1 N1 N1", "N2 N3 N4", "late ~ paid"),
        "N1-N2 N1-N3 N1-N4",
    ),
    "header: unknown words above full names": (
        table("Boss,Deputy", "Ann_Lee Bob_Ray Cy_Fox", "Di_Poe Ed_Orr Flo_Kay"),
        "Ann Lee-Di Poe Bob Ray-Ed Orr Cy Fox-Flo Kay",
    ),
    "header: unknown words above codes": (table("Kes,Kellega", "N1 N2 N3", "N4 N5 N6"), "N1-N4 N2-N5 N3-N6"),
    "header: letters that are also people": ("A,B,Weight\nA,B,5\nB,C,2\n", "A-B:5 B-C:2"),
    "header: none above names of one word or two": (
        "Ann,Bob\nCy Fox,Di\nEd Orr,Flo\nGus Kay,Di\nHal,Ian\n",
        "Ann-Bob Cy Fox-Di Di-Gus Kay Ed Orr-Flo Hal-Ian",
    ),
    "header: a title with as many words as a row": (
        "Links in Operation Heron\n\n" + "Ann Lee\tBob Ray\nBob Ray\tCy Fox\nCy Fox\tDi Poe\n" * 3,
        "Ann Lee-Bob Ray Bob Ray-Cy Fox Cy Fox-Di Poe",
    ),
    "header: with spaces, above rows with tabs": ("weight from to\n2\tAnn\tBob\n3\tBob\tCy\n", "Ann-Bob:2 Bob-Cy:3"),
    "columns: mail addresses are no meeting places": (
        "User,Wrote address\na@x.org,b@x.org\na@x.org,c@x.org\nd@x.org,c@x.org\n",
        "a@x.org-b@x.org a@x.org-c@x.org c@x.org-d@x.org",
    ),
    "matrix: symmetric, without labels or an empty diagonal": ("1,1,0\n1,1,1\n0,1,1\n", "1-2 2-3"),
    "matrix: only 0 and 1, without labels": (
        "1,1,0,0,0\n0,0,1,0,0\n0,0,0,1,0\n0,0,0,0,1\n0,0,0,0,0\n",
        "1-2 2-3 3-4 4-5",
    ),
    "totals: a count of the rows": ("From,To,Calls\nAnn,Bob,3\nBob,Ann,3\nAnn,Bob,3\nBob,Cy,1\n", "Ann-Bob:3 Bob-Cy"),
    "totals: standing orders": (
        "Date,Payer,Payee,Amount\n"
        + "".join(f"1/{month}/24,Ann,Bob,5\n1/{month}/24,Bob,Cy,7\n" for month in (1, 2, 3)),
        "Ann-Bob:15 Bob-Cy:21",
    ),
    "duration: abbreviated": (table("Caller,Called,Call Len", A, B, "30 45 7"), CHAIN),
    "duration: no header": (
        "1/2/24,0711000001,0711000002,65\n2/2/24,0711000002,0711000003,140\n",
        "0711000001-0711000002 0711000002-0711000003",
    ),
    "stand-ins": (
        "Caller,Called\nAnn,Bob\nWITHHELD,Bob\nPrivate number,Cy\nBob,(unknown)\nUnterdrückt,Ann\n",
        "Ann-Bob Cy",
    ),
    "stand-ins: at events": ("Person,Event\nAnn,a\nUnknown male,a\nBob,a\nUnknown male,b\nCy,b\n", "Ann-Bob Cy"),
    "blanks: ditto marks": ("Person,Associate\nAnn,Bob\nditto,Cy\n〃,Di\n", STAR),
    "several: brackets": ('From,To\nAnn,"[Bob, Cy]"\nAnn,[Di]\n', STAR),
    "header: under a title as wide as the table": (
        "Operation Kite,Restricted,Page\n" + table("Kes,Kellega,Mitu", A, B, "1 1 1"),
        CHAIN,
    ),
    "columns: run-together balances": (
        table("nameOrig,oldbalanceOrig,nameDest,oldbalanceDest", A, "5 7 9", B, "7 9 5"),
        CHAIN,
    ),
    "money: signed values": (table("Date,Account,Counterparty,Value", "1/2/24 " * 3, A, B, "-1.00 1.00 1.00"), CHAIN),
    "money: a row of totals": ("Payer,Payee,Debit,Credit\nAnn,Bob,5,\nBob,Cy,,7\nTotal,,5,7\n", "Ann-Bob:5 Bob-Cy:7"),
    "money: credits after the sample": (
        "Payer,Payee,Debit,Credit\n" + "Ann,Bob,1,\n" * 1000 + "Bob,Cy,,7\n",
        "Ann-Bob:1000 Bob-Cy:7",
    ),
    "header: none above a spaced phone number": (
        "0117 4960700,Bob\n+441174960701,Cy\n",
        "0117 4960700-Bob +441174960701-Cy",
    ),
    "columns: a lettered weight": (table("A,B,C", A, B, "5 7 1"), "Ann-Bob:5 Bob-Cy:7 Cy-Di"),
    "money: a qualified amount": (table("Payer,Payee,Transaction Amount", A, B, "5 7 1"), "Ann-Bob:5 Bob-Cy:7 Cy-Di"),
    "blanks: a log's missing callers": ("Caller,Called\nAnn,Bob\n,Cy\nBob,Cy\nAnn,Bob\nBob,Ann\nCy,Di\n", CHAIN),
}

ASKED = {
    "two pairs in unknown words": (
        table("Mji,Mwisho,Kes,Kellega", "Ely Hull York Ely", "Hull York Bath York", A + " Bob", B + " Cy"),
        "source_column",
        {"3+4": CHAIN, "1+2": "Bath-York Ely-Hull Ely-York Hull-York"},
    ),
    "small numbers before numbered people": (
        table("Mitu,Employee,Manager", "1 4 9 1", "2 1 3 4", "3 2 1 1"),
        "source_column",
        {"2+3": "1-2:4 1-3:9 1-4 2-3"},
    ),
    "the same headings twice": (
        table("From,To,From,To", A + " Cy", B + " Ann", "Ely York Ely Ely", "York Hull Hull Bath"),
        "source_column",
        {"1+2": "Ann-Bob Ann-Cy Bob-Cy Cy-Di", "3+4": "Bath-Ely Ely-Hull Ely-York Hull-York"},
    ),
    "two lettered pairs": (
        table("A,B,C,D", A + " Bob", B + " Cy", "Q1 Q2 Q3 Q4", "Q2 Q3 Q4 Q1"),
        "source_column",
        {"1+2": CHAIN, "3+4": "Q1-Q2 Q1-Q4 Q2-Q3 Q3-Q4"},
    ),
    "three columns of names": (
        "Ann,Bob,Cy\nBob,Cy,Di\nDi,Ann,Bob\nAnn,Cy,Bob\n",
        "source_column",
        {"1+2": "Ann-Bob Ann-Cy Ann-Di Bob-Cy", "1+2+3": "Ann-Bob Ann-Cy Ann-Di Bob-Cy Bob-Di"},
    ),
    "a list of strangers": (
        "From,To\nAnn,Bob; Cy\nAnn,Di\nDi,Ed\nEd,Ann\n",
        "several_names",
        {"split": STAR + " Ann-Ed Di-Ed", "keep": "Ann-Bob; Cy Ann-Di Ann-Ed Di-Ed"},
    ),
    "two people or a firm": (
        "From,To\nAnn,Bob and Cy\nBob,Cy\n",
        "several_names",
        {"split": "Ann-Bob Ann-Cy Bob-Cy", "keep": "Ann-Bob and Cy Bob-Cy"},
    ),
    "two people in German": (
        "Von,Nach\nAnn,Bob und Cy\nBob,Cy\n",
        "several_names",
        {"split": "Ann-Bob Ann-Cy Bob-Cy", "keep": "Ann-Bob und Cy Bob-Cy"},
    ),
    "an outline": (
        "Suspect,Contact\nAnn,Bob\n,Cy\n,Di\nBob,Cy\n",
        "blank_names",
        {"above": STAR + " Bob-Cy", "skip": "Ann-Bob Bob-Cy Di"},
    ),
    "an outline of events": (
        "Meeting,Person\nM1,Ann\n,Bob\nM2,Bob\n,Cy\n",
        "blank_names",
        {"above": "Ann-Bob Bob-Cy"},
    ),
    "a total on each row": (
        "From,To,Total calls\nAnn,Bob,9\nAnn,Bob,9\nBob,Cy,4\n",
        "repeated_weights",
        {"once": "Ann-Bob:9 Bob-Cy:4", "add": "Ann-Bob:18 Bob-Cy:4"},
    ),
    "a slip in a matrix": (
        ",Ann,Bob,Cyy,Di\nAnn,0,1,0,0\nBob,1,0,1,0\nCy,0,1,0,1\nDi,0,0,1,0\n",
        "shape",
        {"matrix": CHAIN},
    ),
    "a look-up table": (
        "code,name\n7,Ann Lee\n9,Bob Ray\n12,Cy Day\n",
        "shape",
        {"links": "7-Ann Lee 9-Bob Ray 12-Cy Day"},
    ),
}

LOGS = {
    "a handset": "Number,Contact name,Direction,Time\n0711000002,Bob,In,10:01\n0711000003,,Out,10:05\n",
    "unknown words": "Tarehe,Namba,Aina,Muda\n1.2.2024,0711000002,Simu,5\n2.2.2024,0711000003,Ujumbe,0\n",
    "with masts": "Date,Other party,First cell,Last cell\n1/2/24,0711000002,C1,C2\n1/2/24,0711000003,C2,C1\n",
    "with a place": "Phone,Type,Location\n0711000002,Incoming,Hull\n0711000003,Missed,Hull\n",
}


@pytest.mark.parametrize(("text", "expected"), READ.values(), ids=READ)
def test_is_read_rightly_and_its_choices_repeat_the_reading(text, expected):
    loaded = load(text)
    assert brief(loaded.network) == expected
    assert read(text, **vars(loaded.choices)) == loaded.network
    assert loaded.report.total == len(list(loaded.opened.sheets[0].rows()))


@pytest.mark.parametrize(("text", "option", "outcomes"), ASKED.values(), ids=ASKED)
def test_one_question_settles_it(text, option, outcomes):
    with pytest.raises(ChoiceNeeded, match="--" + option.replace("_", "-")) as asked:
        read(text)
    need = pickle.loads(pickle.dumps(asked.value))
    assert need.guesses.separator == "comma"
    assert option == "shape" or all(need.samples[answer] for answer in need.answers)
    assert {answer: brief(read(text, **need.options_for(answer))) for answer in outcomes} == outcomes


@pytest.mark.parametrize("text", LOGS.values(), ids=LOGS)
def test_a_log_of_one_phone_asks_whose_it_is(text):
    with pytest.raises(ChoiceNeeded, match="--owner"):
        read(text)
    loaded = load(text, owner="Ann")
    assert brief(loaded.network) == "0711000002-Ann 0711000003-Ann"
    assert read(text, **vars(loaded.choices)) == loaded.network


def test_a_statement_of_one_account_has_weights_and_its_title_suggests_the_owner():
    text = "Account 123456789\n\nDate,Counterparty,Debit,Credit\n1/2/24,Bob,5,\n2/2/24,Cy,,7\n"
    with pytest.raises(ChoiceNeeded) as asked:
        read(text)
    assert list(asked.value.answers) == ["123456789"]
    assert brief(read(text, owner="Ann")) == "Ann-Bob:5 Ann-Cy:7"


def test_an_owner_is_ignored_where_both_people_are_named():
    assert brief(read(table("Caller,Called", A, B), owner="Ed")) == CHAIN


def test_notes_say_why_columns_were_chosen_and_name_those_that_were_not():
    text = table("From,To,Witness,Mobile,Site A,Kind", A, B, "Di Ann Ann", "0711000001 " * 3, "S1 S2 S3", "x y z")
    said = notes(read(text))
    assert "“From” and “To” because their headings name the two ends" in said
    assert "more people in “Witness” and “Mobile”, which were not read" in said
    assert "more people in “Cc”" in notes(read("From,To,Cc\nAnn,Bob,Cy\n", target_column="To"))


def test_stand_ins_are_named_and_can_be_kept():
    text = "Caller,Called\nAnn,Bob\nAnonymous,Bob\n"
    assert "may stand for anybody: “Anonymous”" in notes(read(text))
    assert brief(read(text, keep_stand_ins=True)) == "Ann-Bob Anonymous-Bob"


@pytest.mark.parametrize(
    "name",
    ["Private No.", "Not disclosed", "Unbekannter Anrufer", "Appel masqué", "anonymous@anonymous.invalid", "非通知"],
)
def test_stand_ins_in_other_words(name):
    assert brief(read(f"Caller,Called\nAnn,Bob\n{name},Bob\n")) == "Ann-Bob"


def test_json_with_its_attributes_set_apart():
    nodes = '[{"key": "Ann", "attributes": {"crew": "N"}}, {"key": "Bob"}, {"key": "Cy"}]'
    network = read(
        f'{{"nodes": {nodes}, "edges": [{{"source": "Ann", "target": "Bob", "attributes": {{"weight": 4}}}}]}}'
    )
    assert (brief(network), network.attributes) == ("Ann-Bob:4 Cy", {"crew": {"Ann": "N"}})


def test_a_sheet_of_people_under_a_banner_keeps_its_headings():
    people = [[None, "Looks", None, "Own columns"], ["Vertex", "Colour", "Size", "Crew"]]
    people += [[name, None, 2, crew] for name, crew in (("Ann", "N"), ("Bob", "N"), ("Cy", "S"))]
    network = read(workbook({"Edges": [["From", "To"], ["Ann", "Bob"], ["Bob", "Cy"]], "Vertices": people}))
    assert network.attributes["Crew"] == {"Ann": "N", "Bob": "N", "Cy": "S"}


def test_every_sheet_with_links_can_be_read():
    sheets = {
        "Cover": [["Returns for one case"]],
        "Phone 1": [["Caller", "Called"], ["Ann", "Bob"]],
        "Phone 2": [["Date", "To", "From"], ["1/2/24", "Cy", "Bob"], ["1/2/24", "Di", "Cy"]],
        "People": [["Name", "Group"], ["Ann", "N"], ["Bob", "S"]],
    }
    assert brief(read_network(workbook(sheets), all_sheets=True)) == CHAIN


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("From,To\n4.47701E+11,Ann\n4.47702E+11,Bob\n", "rounded the numbers in “From”"),
        ("Date;A Number;B Number;Mast\n1.2.24;4,9171E+11;4,9171E+11;M1\n1.2.24;4,9171E+11;4,9172E+11;M2\n", "rounded"),
        ("From,To,Count\nAnn,Bob,2\nSource,Target\nBob,Cy\n", "row 3 begins another table.*“Count”"),
        ("Account,Counterparty,Debit,Credit\n,Bob,5,\n,Cy,,5\n,Bob,5,\n", "“Account” is empty"),
        ("From,To,Weight\nAnn,Bob,-2\n", "is negative"),
    ],
)
def test_what_cannot_be_mended_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def groups_of(text, **options):
    return read_groups(upload(text), read(table("From,To", A, B)), ReadOptions(**options))


def test_missing_values_in_a_group_table_are_neither_people_nor_groups():
    network, groups = groups_of("Name,Group\nAnn,North\nBob,NA\nCy,unknown\nNA,North\nNA,South\nDi,South\n")
    assert (groups, len(network.names)) == ({"Ann": "North", "Di": "South"}, 4)
    assert groups_of("Name,Group\nAnn,EU\nBob,NA\n")[1] == {"Ann": "EU", "Bob": "NA"}


@pytest.mark.parametrize("cell", ["North; South", "North/South", '"South, North"', "North and South", "North|East"])
def test_two_groups_in_a_cell_are_refused(cell):
    with pytest.raises(InputError, match="“Cy” has two groups"):
        groups_of(f"Name,Group\nAnn,North\nBob,South\nCy,{cell}\n")


def test_a_group_may_have_a_mark_in_its_name():
    assert groups_of("Name,Group\nAnn,Sales\nBob,Sales & Loans\n")[1]["Bob"] == "Sales & Loans"


@pytest.mark.parametrize(
    ("written", "seconds"),
    [("00:01:30.5", 90.5), ("26:00:00", 93600), ("1 days 02:00:00", 93600), ('"1 day, 0:00:01.25"', 86401.25)],
)
def test_durations_as_text(written, seconds):
    assert read(f"From,To,Duration\nAnn,Bob,{written}\n", weight_column=3).total_weight == seconds


def test_durations_in_a_workbook():
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for row, names in enumerate([["From", "To", "Duration"], ["Ann", "Bob"], ["Bob", "Cy"], ["Cy", "Di"]]):
            sheet.write_row(row, 0, names)
        for row, (seconds, style) in enumerate([(90.5, "mm:ss.0"), (93600, "[h]:mm:ss"), (0.25, "[h]:mm:ss.00")], 1):
            sheet.write_datetime(row, 2, datetime.timedelta(seconds=seconds), book.add_format({"num_format": style}))
    assert brief(read(buffer.getvalue(), weight_column=3)) == "Ann-Bob:90.5 Bob-Cy:93600 Cy-Di:0.25"


def test_numpy_values_serve_as_options_and_a_word_is_no_switch():
    text = "x,y,z\nAnn,Bob,3\n"
    numbers = dict(zip(["header_row", "source_column", "target_column"], np.array([1, 1, 2]), strict=True))
    assert brief(read(text, **numbers, unweighted=np.True_)) == "Ann-Bob"
    with pytest.raises(InputError, match="unweighted must be True or False"):
        read(text, unweighted="no")
