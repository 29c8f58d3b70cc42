"""Tables of every shape are recognised with no options."""

import pytest

from linkgap.files.options import ChoiceNeeded
from linkgap.model.errors import InputError
from tests.files.writing import brief, load, notes, read

TRIANGLE = "Ann-Bob Ann-Cy Bob-Cy"
WEIGHTED = "Ann-Bob:3 Ann-Cy Bob-Cy:2"
PAIRS = "Ann,Bob\nBob,Cy\nCy,Ann\n"
TRIPLES = "Ann,Bob,3\nBob,Cy,2\nCy,Ann,1\n"

LINK_LISTS = {
    "no header": (PAIRS, TRIANGLE),
    "one link": ("Ann,Bob", "Ann-Bob"),
    "letters": ("A,B\nC,D\nE,F\nC,E\nD,F\n", "A-B C-D C-E D-F E-F"),
    "letters as the header": ("A,B\n" + PAIRS + "Di,Ann\n" * 2, "Ann-Bob Ann-Cy Ann-Di Bob-Cy"),
    "numbers": ("1,2\n2,3\n3,1\n", "1-2 1-3 2-3"),
    "three rows of three numbers": ("1,2,3\n2,3,1\n3,1,1\n", "1-2:3 1-3 2-3"),
    "numbers from zero": ("0 1 2\n0 2 1\n1 2 5\n2 3 1\n", "0-1:2 0-2 1-2:5 2-3"),
    "a header over three rows of numbers": ("source,target,weight\n0,1,1\n1,0,1\n1,2,0\n", "0-1 2"),
    "names like headings": (
        "Person 1,Person 2\nPerson 3,Person 4\nPerson 4,Person 5\n",
        "Person 1-Person 2 Person 3-Person 4 Person 4-Person 5",
    ),
    "twin headings": ("Person 1,Person 2\n" + PAIRS, TRIANGLE),
    "twin headings over numbers": ("node1,node2\n1,2\n2,3\n", "1-2 2-3"),
    "capitals": ("SOURCE,TARGET,WEIGHT\n" + TRIPLES, WEIGHTED),
    "German": ("Von,Nach,Gewicht\n" + TRIPLES, WEIGHTED),
    "Russian": ("Источник,Цель,Вес\n" + TRIPLES, WEIGHTED),
    "Chinese": ("主叫号码,被叫号码,次数\n" + TRIPLES, WEIGHTED),
    "unknown words over weights": ("Chanzo,Lengo,Uzito\n" + TRIPLES, WEIGHTED),
    "unknown words over names": ("Chanzo,Lengo\n" + PAIRS + "Di,Ann\n", "Ann-Bob Ann-Cy Ann-Di Bob-Cy"),
    "weight first": ("weight,target,source\n3,Bob,Ann\n2,Cy,Bob\n1,Ann,Cy\n", WEIGHTED),
    "Gephi": (
        "Source,Target,Type,Id,Label,timeset,Weight\nAnn,Bob,Undirected,0,,,3.0\nBob,Cy,Undirected,1,,,2.0\n"
        "Cy,Ann,Undirected,2,,,1.0\n",
        WEIGHTED,
    ),
    "pandas index": (",source,target\n0,5,6\n1,6,7\n2,7,5\n", "5-6 5-7 6-7"),
    "pandas without names": (",0,1\n0,Ann,Bob\n1,Bob,Cy\n2,Cy,Ann\n", TRIANGLE),
    "R row numbers": ('"from" "to"\n"1" "Ann" "Bob"\n"2" "Bob" "Cy"\n"3" "Cy" "Ann"\n', TRIANGLE),
    "R default names": ('"","V1","V2"\n"1",4,5\n"2",5,6\n"3",6,4\n', "4-5 4-6 5-6"),
    "source of information": ("Source,Person A,Person B\nTip,Ann,Bob\nTap,Bob,Cy\nTip,Cy,Ann\n", TRIANGLE),
    "attributes of both ends": ("From,From gang,To,To gang\nAnn,N,Bob,S\nBob,S,Cy,N\nCy,N,Ann,N\n", TRIANGLE),
    "a kind between the names": ("Ann,knows,Bob\nBob,pays,Cy\nCy,knows,Ann\n", TRIANGLE),
    "call log": (
        "Date,Time,A-Number,B-Number,Duration\n2024-01-05,10:01,0711,0722,65\n2024-01-05,11:30,0722,0733,0\n"
        "2024-01-06,09:00,0722,0711,8\n",
        "0711-0722 0722-0733",
    ),
    "call log without a header": (
        "05/01/2024 10:01,+4411,+4422\n05/01/2024 10:01,+4422,+4433\n",
        "+4411-+4422 +4422-+4433",
    ),
    "call log in unknown words": (
        "Tarehe,Mpigaji,Mpokeaji,Muda\n5.1.2024,11,22,65\n5.1.2024,22,33,40\n6.1.2024,33,11,8\n",
        "11-22 11-33 22-33",
    ),
    "Unix times first": ("1700000020 11 22\n1700000040 22 33\n1700000090 33 11\n", "11-22 11-33 22-33"),
    "Unix times last": ("11 22 1700000020\n22 33 1700000040\n", "11-22 22-33"),
    "years": ("from,to,year\nAnn,Bob,2019\nBob,Cy,2020\n", "Ann-Bob Bob-Cy"),
    "payments": (
        'Ref,Date,Payer,Payee,Amount\n17,2024-01-05,Ann,Bob,"$1,250,000.50"\n18,2024-01-06,Bob,Cy,$20\n',
        "Ann-Bob:1250000.5 Bob-Cy:20",
    ),
    "accounts and their banks": (
        "From bank,From account,To bank,To account\nX,11,Y,22\nY,22,X,33\nX,33,X,44\n",
        "11-22 22-33 33-44",
    ),
    "a block of titles": ("Operation X\nCase,4711\n\nNani,Na nani,Mara\n" + TRIPLES, WEIGHTED),
    "a Markdown fence": ("```csv\nfrom,to\n" + PAIRS + "```\n", TRIANGLE),
    "a numbered star": ("1,2,5\n1,3,2\n1,4,3\n1,5,4\n", "1-2:5 1-3:2 1-4:3 1-5:4"),
    "flags beside the links": ("from,to,phone,email\nAnn,Bob,1,0\nBob,Cy,0,1\nCy,Ann,1,1\n", TRIANGLE),
    "SNAP comments": ("# Undirected graph\n# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n0\t1\n1\t2\n", "0-1 1-2"),
    "KONECT comments": ("% sym posweighted\n% 2 3 3\n1 2 4\n2 3  5 \n", "1-2:4 2-3:5"),
    "networkx edge list": ("Ann Bob {'weight': 3}\nBob Cy {'weight': 2}\nCy Ann {}\n", WEIGHTED),
    "arrows": ("Ann Lee -> Bob\nBob -> Cy van Dam\n", "Ann Lee-Bob Bob-Cy van Dam"),
    "aligned columns": (
        "From      To       Count\nAnn Lee   Bob      3\nBob       Cy Day   2\n",
        "Ann Lee-Bob:3 Bob-Cy Day:2",
    ),
    "Markdown": ("| From | To |\n| --- | --- |\n| Ann | Bob |\n| Bob | Cy |\n", "Ann-Bob Bob-Cy"),
    "commas in names": ("Lee, Ann;Ray, Bob\nRay, Bob;Day, Cy\n", "Day, Cy-Ray, Bob Lee, Ann-Ray, Bob"),
    "decimal commas": ("Ann;Bob;1,5\nBob;Cy;0,25\n", "Ann-Bob:1.5 Bob-Cy:0.25"),
    "decimal commas after spaces": ("Ann Bob 1,5\nBob Cy 0,25\n", "Ann-Bob:1.5 Bob-Cy:0.25"),
    "titles and a total": (
        "Contacts, March\nExported:,2024-04-01\n\nfrom,to,weight\n" + TRIPLES + "Total,,6\n",
        WEIGHTED,
    ),
    "a title over no header": ("Operation X\n\n" + TRIPLES, WEIGHTED),
    "a footer": ("from,to\n" + PAIRS + "\n(3 rows affected)\n", TRIANGLE),
    "a person alone": ("from,to\n" + PAIRS + "Di,\n", TRIANGLE + " Di"),
    "joined exports": ("from,to\nAnn,Bob\nfrom,to\nBob,Cy\nCy,Ann\n", TRIANGLE),
    "empty columns": (",,,\n,from,,to\n,Ann,,Bob\n,,,\n,Bob,,Cy\n", "Ann-Bob Bob-Cy"),
    "a star": ("name,contact\nAnn,Bob\nAnn,Cy\nAnn,Di\n", "Ann-Bob Ann-Cy Ann-Di"),
    "a chain of command": ("Name,Reports to\nBob,Ann\nCy,Ann\nDi,Bob\n", "Ann-Bob Ann-Cy Bob-Di"),
    "pandas without names or index": ("0,1,2\n" + TRIPLES, WEIGHTED),
    "pandas without names, over numbers": (",0,1\n0,1,2\n1,2,3\n2,1,3\n3,3,4\n", "1-2 1-3 2-3 3-4"),
    "a target, an associate and an informant": (
        "Target,Associate,Source\nAnn,Bob,Tip\nBob,Cy,Tap\nCy,Ann,Tip\n",
        TRIANGLE,
    ),
    "a star with a third person": ("Source,Target,Friend\nAnn,Bob,X\nAnn,Cy,Y\n", "Ann-Bob Ann-Cy"),
    "a star with a row counter": ("1,Ann,Bob\n2,Ann,Cy\n3,Ann,Di\n", "Ann-Bob Ann-Cy Ann-Di"),
    "one phone's calls with a row counter": (
        "1,0770001,0770005\n2,0770001,0770003\n3,0770001,0770009\n",
        "0770001-0770003 0770001-0770005 0770001-0770009",
    ),
    "a star in unknown words": (
        "Jrk,Kes,Kellega,Koht\n1,Ann,Bob,Riga\n2,Ann,Cy,Oslo\n3,Ann,Di,Riga\n",
        "Ann-Bob Ann-Cy Ann-Di",
    ),
    "namesakes with identifiers": (
        "From name,From ID,To name,To ID\nAnn,11,Bob,12\nAnn,13,Cy,14\nBob,12,Cy,14\n",
        "11-12 12-14 13-14",
    ),
    "a header of two rows": (
        "Caller,,Receiver,\nName,Number,Name,Number\nAnn,71,Bob,72\nBob,72,Cy,73\nCy,73,Ann,71\n",
        TRIANGLE,
    ),
    "a numbered chain in unknown words": ("Kes,Kellega,Mitu\n1,2,3\n2,3,2\n3,4,2\n4,5,4\n", "1-2:3 2-3:2 3-4:2 4-5:4"),
    "a numbered star from pandas": (",0,1,2\n0,1,2,4\n1,1,3,2\n2,1,4,5\n3,1,5,3\n", "1-2:4 1-3:2 1-4:5 1-5:3"),
    "a signature": ("from,to\n" + PAIRS + "\nPrinted by,J Smith\n", TRIANGLE),
    "a total under the names": ("from,to\n" + PAIRS + "Total,3\n", TRIANGLE),
    "a total of calls": ("from,to,calls\n" + TRIPLES + "Total calls,,6\n", WEIGHTED),
    "a firm called Total": ("from,to\nAnn,Bob\n\nTotal,Ann\n", "Ann-Bob Ann-Total"),
    "notes over two lines": ('from,to,note\nAnn,Bob,"one\ntwo"\nBob,Cy,\n', "Ann-Bob Bob-Cy"),
}

MATRICES = {
    "symmetric": (",Ann,Bob,Cy\nAnn,0,3,1\nBob,3,0,2\nCy,1,2,0\n", WEIGHTED),
    "directed": ("who,Ann,Bob,Cy\nAnn,0,1,1\nBob,2,0,0\nCy,0,2,0\n", WEIGHTED),
    "directed, 0 and 1": (",Ann,Bob,Cy\nAnn,9,1,1\nBob,1,0,0\nCy,0,1,0\n", TRIANGLE),
    "two people": (",Ann,Bob\nAnn,0,2\nBob,2,0\n", "Ann-Bob:2"),
    "upper half": (",Ann,Bob,Cy\nAnn,-,3,1\nBob,,-,2\nCy,,,-\n", WEIGHTED),
    "ragged lower half": ("\tAnn\tBob\tCy\nAnn\nBob\t3\nCy\t1\t2\n", WEIGHTED),
    "half without its empty edges": (",Ann,Bob\nBob,3,\nCy,1,2\n", WEIGHTED),
    "columns in another order": (",Cy,Ann,Bob\nAnn,1,0,3\nBob,2,3,0\nCy,0,1,2\n", WEIGHTED),
    "ticks": (",Ann,Bob,Cy,Di\nAnn,,x,X,\nBob,,,x,\nCy,,,,\nDi,,,,\n", TRIANGLE + " Di"),
    "no corner": ("Ann Bob Cy\nAnn 0 3 1\nBob 3 0 2\nCy 1 2 0\n", WEIGHTED),
    "numbers and no corner": ("7 8 9\n7 0 3 1\n8 3 0 2\n9 1 2 0\n", "7-8:3 7-9 8-9:2"),
    "a zero in the corner": ("0,7,8,9\n7,0,3,1\n8,3,0,2\n9,1,2,0\n", "7-8:3 7-9 8-9:2"),
    "no labels": ("0,3,1\n3,0,2\n1,2,0\n", "1-2:3 1-3 2-3:2"),
    "numpy": ("0.0e+00 3.0e+00 1.0e+00\n3.0e+00 0.0e+00 2.0e+00\n1.0e+00 2.0e+00 0.0e+00\n", "1-2:3 1-3 2-3:2"),
    "column labels only": ("Ann,Bob,Cy\n0,3,1\n3,0,2\n1,2,0\n", WEIGHTED),
    "row labels only": ("Ann,0,3,1\nBob,3,0,2\nCy,1,2,0\n", WEIGHTED),
    "numbered columns": (",1,2,3\nAnn,0,3,1\nBob,3,0,2\nCy,1,2,0\n", WEIGHTED),
    "numbered rows too": (",,1,2,3\n1,Ann,0,3,1\n2,Bob,3,0,2\n3,Cy,1,2,0\n", WEIGHTED),
    "R's column names": (",X7,X8,X9\n7,0,1,1\n8,2,0,0\n9,0,2,0\n", "7-8:3 7-9 8-9:2"),
    "titles and totals": (
        "Contacts\n\n,,Ann,Bob,Cy,Total\n,Ann,0,3,1,4\n,Bob,3,0,2,5\n,Cy,1,2,0,3\n,Total,4,5,3,12\nSource: files\n",
        WEIGHTED,
    ),
    "remarks after the cells": (",Ann,Bob,Cy,Remarks\nAnn,0,3,1,seen\nBob,3,0,2,seen\nCy,1,2,0,new\n", WEIGHTED),
    "labels last": ("Cy,Bob,Ann,\n1,3,0,Ann\n2,0,3,Bob\n0,2,1,Cy\n", WEIGHTED),
    "a column of roles": ("Name,Role,Ann,Bob,Cy\nAnn,boss,0,3,1\nBob,aide,3,0,2\nCy,aide,1,2,0\n", WEIGHTED),
    "decimal commas": (";Ann;Bob;Cy\nAnn;0;0,5;0\nBob;0,5;0;1,25\nCy;0;1,25;0\n", "Ann-Bob:0.5 Bob-Cy:1.25"),
}

SHARED = "Ann-Bob:2 Ann-Cy Bob-Cy"
OTHERS = {
    "event table": (",E1,E2\nAnn,1,1\nBob,1,1\nCy,0,1\nDi,0,0\n", SHARED + " Di"),
    "event table of ticks": ("Name,Pub,Docks,Gym,Park\nAnn,x,x,,\nBob,x,x,,\nCy,,x,x,\n", SHARED),
    "square event table": ("Name,Meeting 1,Meeting 2,Meeting 3\nAnn,1,1,0\nBob,1,1,0\nCy,0,1,1\n", SHARED),
    "event table by date": ("Name,Role,2024-01-05,2024-02-01\nAnn,boss,1,1\nBob,aide,1,1\nCy,aide,0,1\n", SHARED),
    "an event called Party": ("Name,Party,Wedding,Funeral\nAnn,1,1,0\nBob,1,1,0\nCy,0,1,1\nDi,0,0,0\n", SHARED + " Di"),
    "event list in unknown words": (
        "Isik,Sündmus\nAnn,Meeting 1\nBob,Meeting 1\nAnn,Meeting 2\nBob,Meeting 2\nCy,Meeting 2\n",
        SHARED,
    ),
    "short adjacency list": ("Ann Bob Cy\nBob Cy\nCy Di\nDi\n", TRIANGLE + " Cy-Di"),
    "events as rows": ("Meeting,Ann,Bob,Cy\nM1,1,1,0\nM2,1,1,1\n", SHARED),
    "event list": ("Person,Event\nAnn,a\nBob,a\nAnn,b\nBob,b\nCy,b\nCy,b\n", SHARED),
    "event list, event first": (
        "Incident no,Date,Suspect,Role\n1,5/1/24,Ann,x\n1,5/1/24,Bob,y\n2,9/1/24,Ann,x\n"
        "2,9/1/24,Bob,x\n2,9/1/24,Cy,y\n",
        SHARED,
    ),
    "numbered event list": ("person_id,event_id\n1,1\n2,1\n1,2\n2,2\n3,2\n", "1-2:2 1-3 2-3"),
    "event list without a header": (
        "Ann,Meeting 1\nBob,Meeting 1\nAnn,Meeting 2\nBob,Meeting 2\nCy,Meeting 2\n",
        SHARED,
    ),
    "people in one cell": ("Meeting,Participants\nM1,Ann; Bob\nM2,Ann; Bob; Cy\n", SHARED),
    "people in numbered columns": ("Event,Person 1,Person 2,Person 3\nM1,Ann,Bob,\nM2,Ann,Bob,Cy\n", SHARED),
    "contact columns": ("Name,Friend 1,Friend 2\nAnn,Bob,Cy\nBob,Cy,Ann\nCy,Ann,\nDi,,\n", TRIANGLE + " Di"),
    "contacts in one cell": ("Name,Contacts\nAnn,Bob; Cy\nBob,Cy\nDi,\n", TRIANGLE + " Di"),
    "adjacency list": ("1 2 3 4\n2 3\n3 4 1\n4\n5\n", "1-2 1-3 1-4 2-3 3-4 5"),
    "people sheet with a bare first column": (",Age,Prison,Music\n1,20,1,0\n2,31,1,1\n3,25,2,1\n4,22,1,1\n", "1 2 3 4"),
    "people sheet": ("Id,Age,Arrests,Convictions\n1,20,3,1\n2,31,1,1\n3,25,3,2\n4,25,2,0\n5,19,1,3\n", "1 2 3 4 5"),
}

CASES = {
    f"{kind}: {name}": case
    for kind, cases in (("list", LINK_LISTS), ("matrix", MATRICES), ("other", OTHERS))
    for name, case in cases.items()
}


@pytest.mark.parametrize(("text", "expected"), CASES.values(), ids=CASES)
def test_is_read_without_options_and_every_row_is_accounted_for(text, expected):
    loaded = load(text)
    assert brief(loaded.network) == expected
    assert loaded.report.total == len(text.replace("one\ntwo", "").splitlines())


@pytest.mark.parametrize("text", [text for text, _ in CASES.values()], ids=CASES)
def test_the_reported_choices_repeat_the_reading(text):
    loaded = load(text)
    assert read(text, **vars(loaded.choices)) == loaded.network


def test_unused_numbers_are_named_and_can_be_chosen():
    text = LINK_LISTS["call log"][0]
    assert "“Duration” were not used" in notes(read(text))
    assert brief(read(text, weight_column="duration")) == "0711-0722:73 0733"
    assert brief(read(text, count_repeats=True)) == "0711-0722:2 0722-0733"


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("from,to,amount\nAnn,Bob,€5\nBob,Cy,7 USD\n", "several currencies (USD and €)"),
        ("from,to,amount,currency\nAnn,Bob,5,EUR\nBob,Cy,7,USD\n", "several currencies in “currency”"),
        ("from,to,strength\nAnn,Bob,high\nBob,Cy,low\n", "“strength” are not numbers"),
        (
            "From name,To name,From phone,To phone\nAnn,Bob,71,72\nBob,Cy,72,73\nCy,Ann,73,74\n",
            "“From phone” and “To phone” tell more people apart",
        ),
    ],
)
def test_doubts_are_noted(text, note):
    assert note in notes(read(text))


@pytest.mark.parametrize("row", ["{},{}\n", "{1},{0}\n"])
def test_names_beside_shared_codes_are_a_question(row):
    pairs = [("Ann", "M1"), ("Bob", "M1"), ("Ann", "M2"), ("Bob", "M2"), ("Cy", "M2")]
    text = "".join(row.format(*pair) for pair in pairs)
    with pytest.raises(ChoiceNeeded, match=r"nobody is in both.*--shape"):
        read(text)
    assert brief(read(text, shape="event-list")) == SHARED
    assert read(text, shape="links").link_count == 5


def test_every_guess_can_be_overruled():
    text = "a,b,c\nAnn,Bob,Cy\nBob,Di,Ann\n"
    assert brief(read(text, header_row=1, source_column="a", target_column=3)) == "Ann-Bob Ann-Cy"
    assert brief(read(text, header_row=0, source_column=1, target_column="2")) == "a-b Ann-Bob Bob-Di"
    assert brief(read("from,to,weight\n" + TRIPLES, weight_column="none")) == TRIANGLE
    assert brief(read("Ann,x\nBob,x\n", shape="event-list")) == "Ann-Bob"
    assert brief(read("Ann:Bob\nBob:Cy\n", separator=":")) == "Ann-Bob Bob-Cy"


def test_matrix_labels_that_differ_are_a_question():
    text = ",Ann,Bob,Cy\nAnn,0,1,1\nBob,1,0,0\nSy,1,0,0\n"
    with pytest.raises(ChoiceNeeded, match=r"only the rows name “Sy”.*only the columns name “Cy”.*--shape"):
        read(text)
    assert brief(read(text, shape="matrix")) == "Ann-Bob Ann-Sy"


def test_numbered_people_by_numbered_events_are_a_question():
    text = ",1,2\n1,1,1\n2,1,1\n3,0,1\n"
    with pytest.raises(ChoiceNeeded, match="--shape"):
        read(text)
    assert brief(read(text, shape="event-table")) == "1-2:2 1-3 2-3"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",Ann,Bob,Cy,Ann\nAnn,0,1,1,0\nBob,1,0,0,1\nCy,1,0,0,0\nAnn,0,1,0,0\n", "two rows are labelled “Ann”"),
        (",Ann,Bob,Cy\nAnn,0,1,1,5\nBob,1,0,0\nCy,1,0,0\n", "row 2, column 5 has values but no label"),
        (",Ann,Bob,Cy\nAnn,0,1,lots\nBob,1,0,0\nCy,1,0,0\n", "row 2, column “Cy”: the weight “lots” is not a number"),
        ("from,to\nAnn,Bob\nLee, Ann,Cy\nBob,Cy\n", "row 3 has 3 cells where the table has 2"),
        ("from,to,weight\nAnn,Bob,1\nBob,Cy,1,5\nCy,Di,2\n", "row 3 has 4 cells"),
        ('from,to\nAnn,Bob\n"Bob,Cy\nCy,Di\nDi,Ed\n', "line 3: a quotation mark"),
        ("Ann\nBob\nCy\n", "only one column"),
        ("from,to,weight\nAnn,Bob,x\nBob,Cy,3\n", "row 2, column “weight”: the weight “x” is not a number"),
        (TRIPLES + "Cy,Di,1O\n", "row 4, column 3: the weight “1O”"),
        ("From forename,From surname,To forename,To surname\nAnn,Li,Bob,Wu\nAnn,Ng,Cy,Wu\n", "only a part of each"),
        ("First name,Surname,Incident\nAnn,Li,1\nAnn,Wu,2\nBob,Li,1\n", "only a part of each name"),
        ("Date,Caller,Receiver,Amount\n5/1/24,,Ann,5\n6/1/24,,Bob,7\n", "“Caller” is empty"),
        ("Receiver,Amount\nAnn,5\nBob,7\n", "“Amount” does not seem to hold people"),
        ("0,1,0,0,1,0\n1,0,0,1,0,0\n0,0,1,1,0,0\n", "looks like a matrix"),
    ],
)
def test_what_would_be_misread_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)
