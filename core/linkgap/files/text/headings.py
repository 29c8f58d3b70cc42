"""What a column's heading says about it, in the languages that exports commonly come in."""

import re
from functools import lru_cache

from linkgap.files.text.names import without_accents

MOST_HEADINGS = 60
"""The cells of a row that are enough to tell whether it is a header."""

_WORDS = {
    "source": """source src orig from sender caller calling origin originator originating ego payer payor
        remitter initiator tail parent dialer debtor seller quelle absender anrufer auftraggeber origine
        expediteur appelant emetteur origen desde emisor remitente llamante fuente ordenante origem
        remetente fonte chamador mittente chiamante sorgente bron afzender beller kalla kilde fran avsandare
        afsender avsender lahde soittaja zrodlo nadawca dzwoniacy zdroj odesilatel volajici forras hivo
        sursa apelant izvor kaynak arayan gonderen sumber pengirim источник отправитель звонящий кто откуда
        джерело πηγη καλων مصدر المصدر المتصل المرسل מקור 源 起点 主叫 发送 発信 送信 始点 출발 발신""",
    "target": """target counterparty tgt trg dst dest destination to receiver recipient callee called dialed
        dialled receiving alter payee beneficiary terminating head child creditor buyer contact associate friend
        partner neighbor neighbour correspondent peer ziel empfanger angerufener zielrufnummer cible
        destinataire appele recepteur destino hasta receptor destinatario llamado objetivo beneficiario alvo
        chamado destinazione chiamato ricevente doel ontvanger gebelde mal mottagare modtager mottaker kohde
        vastaanottaja cel odbiorca cil prijemce volany hivott destinatie apelat cilj hedef aranan alici tujuan
        penerima цель получатель приемник кому куда вызываемый ціль στοχος καλουμενος هدف الهدف المستقبل المستلم
        יעד 目标 目標 终点 被叫 接收 着信 受信 終点 宛先 도착 수신""",
    # The ends that can as well be places or years.
    "way": """from to origin originating destination terminating origine origen origem destino destinazione
        desde hasta fran откуда куда""",
    # Second people who may also be a third, beside a source and a target.
    "acquaintance": "contact associate friend partner neighbor neighbour",
    "copy": "cc bcc cci cco ccn copy copied kopie blindkopie copie copia kopia копия 抄送 密送",
    "weight": """weight wt wgt gewicht gewichtung poids peso vikt vægt vekt paino waga vaha suly pondere
        tezina agirlik agırlık bobot вес вага βαρος وزن الوزن משקל 权重 權重 重み 가중치""",
    "amount": """copies amt umsatz count cnt strength value frequency freq amount total sum calls contacts messages
        emails times meetings interactions intensity volume score qty quantity occurrences transactions anzahl
        haufigkeit starke wert betrag summe anrufe montant valeur frequence appels force cantidad importe monto
        valor frecuencia llamadas veces fuerza quantidade frequencia chamadas importo valore frequenza conteggio
        chiamate aantal bedrag waarde antal belopp liczba kwota pocet castka sayı tutar jumlah количество сумма
        число частота звонков عدد المبلغ 次数 金额 回数 金額 횟수""",
    # The amounts whose sign tells only which way the money went.
    "money": """amount amt payment betrag umsatz montant importe monto importo bedrag belopp kwota castka tutar
        сумма المبلغ 金额 金額""",
    "ledger": """debit credit withdrawal withdrawn deposit deposited paid received money dr cr soll haben belastung
        gutschrift debe haber cargo abono debito credito dare avere addebiti accrediti debet kredit дебет кредит""",
    "person": """name person people node vertex actor member individual suspect subject entity party user
        username participant attendee offender student employee author director character player woman man
        subscriber customer supplier victim
        account acct iban phone telephone tel mobile number msisdn email who nummer
        rufnummer teilnehmer knoten mitglied nom personne noeud membre numero nombre persona nodo miembro
        participante nome pessoa naam persoon namn navn nimi osoba imie nazwisko jmeno nev nume isim kisi nama
        имя фио лицо участник абонент номер узел ονομα اسم الاسم שם 姓名 名字 名称 节点 名前 氏名 이름""",
    "id": "id identifier key code ref uid",
    "label": "label name fullname title nom nombre nome naam namn navn имя фио 姓名 氏名",
    "event": """event meeting incident crime offence offense case occasion location place venue session
        project movie film paper publication board company organisation organization committee course
        affiliation arrest address gathering operation ereignis treffen veranstaltung ort fall evenement
        reunion lieu affaire evento lugar caso reuniao riunione incontro gebeurtenis bijeenkomst wydarzenie
        spotkanie olay событие встреча мероприятие 事件 活动 会议 イベント""",
    "group": """group grp crew gang community cluster faction team clan family partition membership club
        allegiance gruppe bande groupe equipe communaute grupo banda pandilla comunidad equipo gruppo cosca
        famiglia groep bende grupp ryhma grupa skupina csoport grup kelompok группа група банда ομαδα مجموعة
        المجموعة קבוצה 组 組 团伙 グループ 그룹""",
    "class": """class category cell department dept unit division affiliation organisation organization side party
        conference module block""",
    "detail": """date time datetime timestamp day month year hour duration seconds secs sec minutes mins min
        type kind relation relationship direction directed status note notes comment remark description evidence
        information reliability confidence index line tower cell lac imei imsi lat lon lng latitude longitude
        country city zip postcode currency channel layer color colour sign season episode book wave dur durn
        length len elapsed billsec airtime talktime ms switch msc bts mast antenna trunk sector balance
        saldo solde memo narrative datum zeit uhrzeit dauer
        jahr typ art bemerkung heure duree annee fecha hora duracion ano tipo data duracao ora durata anno tijd
        duur tid kesto varaktighet varighed varighet trwania trvani idotartam
        czas tarih saat sure дата время длительность продолжительность тип год تاريخ التاريخ الوقت
        المدة 日期 时间 时长 日付 時刻 時間 날짜""",
    "trait": """role age sex gender rank ranking birthplace nationality ethnicity occupation alias nickname rolle
        geschlecht sexe edad sexo eta ruolo leeftijd возраст""",
    "duration": """duration dur durn seconds secs billsec airtime talktime dauer duree duracion duracao durata duur
        kesto varaktighet varighed varighet trwania trvani idotartam длительность продолжительность المدة 时长""",
    "total": """total totals sum subtotal summe gesamt totale totaal totalt suma somme razem toplam итого
        всего 合计 合計""",
    "currency": "currency ccy wahrung devise moneda moeda valuta waluta валюта",
    "links": """link edge tie relation relationship connection network matrix call kanten verbindungen liens enlaces
        связи""",
}
# Too short or too common in names to count as part of a longer heading.
_WHOLE_HEADINGS = {
    "source": "ani row start startid startnode von de da van fra od от από من u i",
    "target": """dnis otherparty othernumber withwhom col end endid endnode nach an zu à vers para hacia naar
        aan til till do προς إلى v j""",
    "way": """start end row col von de da van fra od от από من
        nach an zu à vers para hacia naar aan til till do προς إلى""",
    "weight": "w",
    "ledger": """in out inflow outflow eingang ausgang einnahmen ausgaben af bij entrate uscite entradas salidas saidas
        ingresos gastos recettes depenses приход расход 收入 支出 入金 出金""",
    "amount": "n howoften",
}
_ORDINALS = frozenset(
    {*"abcdefghxyijабв0123456789", "ii", "iii", "one", "two", "three", "first", "second", "third", "left", "right"}
    | {"other", "additional", "further", "extra", "also", "co"}
)
_FILLERS = frozenset(
    {"of", "no", "nr", "num", "de", "del", "der", "the", "in", "s", "full", "call", "grand", "unnamed", "property"}
)
_PEOPLE_ROLES = frozenset({"source", "target", "person"})
_DESCRIBING_ROLES = frozenset({"weight", "detail", "trait", "group", "event"})
_NAME_PARTS = {
    "given": "firstname|givenname|forename|vorname|prenom|voornaam|fornamn|fornavn|etunimi",
    "family": "lastname|familyname|surname|nachname|apellido|cognome|sobrenome|achternaam|efternamn|nazwisko|фамилия",
}
_TOKEN = re.compile(r"[^\W\d_]+|\d+")
_UNSPACED = re.compile("[\u1100-\u11ff\u3040-\u9fff]")


@lru_cache(maxsize=4096)
def words_of(heading: str) -> tuple[str, ...]:
    """SourceNode_1 is source, node and 1."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:100])
    plain = re.sub(r"counter[\W_]party", "counterparty", without_accents(spaced).casefold())
    return tuple(_TOKEN.findall(re.sub(r"\b(?:e-?)?mail[\W_]?address|\be-mail", "email", plain)))


def _index(table: dict[str, str]) -> dict[str, frozenset[str]]:
    known = {role: {without_accents(word).casefold() for word in words.split()} for role, words in table.items()}
    return {
        word: frozenset(role for role in known if word in known[role]) for words in known.values() for word in words
    }


_ROLES, _WHOLE_ROLES = _index(_WORDS), _index(_WHOLE_HEADINGS)
_TELLING_ENDINGS = ("balance", "duration", "amount", "dauer", "saldo", "betrag", "datum")
"""Words that keep their meaning at the end of a compound: oldbalance, Gesprächsdauer."""
_SIDES = {"start": "source", "end": "target"}
"""Words that name an end only beside a word for a node: start_node_id, but not Start time."""
_UNSPACED_WORDS = [word for word in _ROLES if _UNSPACED.search(word)]


@lru_cache(maxsize=4096)
def roles_of_word(word: str) -> frozenset[str]:
    if _UNSPACED.search(word):
        return frozenset(role for known in _UNSPACED_WORDS if known in word for role in _ROLES[known])
    if roles := _ROLES.get(word, frozenset()) | _ROLES.get(word.removesuffix("s"), frozenset()):
        return roles
    if ending := next((ending for ending in _TELLING_ENDINGS if word.endswith(ending)), None):
        return _ROLES[ending]
    # Run-together headings: sourceid, fromnode, nodea.
    for cut in range(2, len(word)):
        start, rest = word[:cut], word[cut:]
        if start in _ROLES and (rest in ("id", "node", "name", "number") or (cut > 3 and rest in "ab")):
            return _ROLES[start] | _ROLES.get(rest, frozenset())
    return frozenset()


@lru_cache(maxsize=4096)
def roles(heading: str) -> frozenset[str]:
    """Every role that a word of the heading has."""
    words = words_of(heading)
    if (whole := "".join(words)) in _WHOLE_ROLES:
        return _WHOLE_ROLES[whole]
    found = frozenset(role for word in words for role in roles_of_word(word))
    if found & {"person", "id"}:
        found |= {_SIDES[word] for word in words if word in _SIDES}
    return found | {"amount"} if words[:2] in (("number", "of"), ("no", "of")) else found


def _telling_words(heading: str) -> list[str]:
    return [word for word in words_of(heading) if word not in _ORDINALS and word not in _FILLERS]


def is_heading(cell: str) -> bool:
    """Whether a cell is mostly made of words that headings use."""
    words = _telling_words(cell)
    known = sum(bool(roles_of_word(word)) for word in words)
    whole = "".join(words_of(cell)) in _WHOLE_ROLES
    return whole or (bool(roles(cell)) and "@" not in cell and known >= 0.5 * len(words))


def may_begin_heading(cell: str) -> bool:
    """A quick test that most headings pass and most names fail."""
    word = _TOKEN.match(cell)
    return word is not None and (word[0].lower() in _ROLES or word[0].lower() in _WHOLE_ROLES or len(word[0]) == 1)


def describes(heading: str) -> bool:
    """Whether a heading names something that is known of a person or a link: Caller's city, Start time, Gang."""
    found = roles(heading)
    return bool(found & _DESCRIBING_ROLES) or found == {"ledger"} or ("class" in found and "person" not in found)


def is_plain(heading: str) -> bool:
    """Whether every word of a heading is known, so that none can change its meaning as Bank does in Payer Bank."""
    # A ref may as well be a payment's as a person's.
    known = all((roles_of_word(word) or word in _SIDES) and word != "ref" for word in _telling_words(heading))
    return (known or "".join(words_of(heading)) in _WHOLE_ROLES) and not describes(heading)


def says_people(heading: str) -> bool:
    """Whether a heading can only stand over people. Caller and Account do; From and Payer Bank need not."""
    found = roles(heading)
    only_a_way = "way" in found and not found & {"person", "id"}
    return bool(found & _PEOPLE_ROLES) and is_plain(heading) and not only_a_way


def is_total(cell: str) -> bool:
    words = [word for word in words_of(cell) if word not in ("grand", "row", "column")]
    counted = len(words) == 2 and roles_of_word(words[1]) & {"amount", "weight", "links"}
    return (len(words) == 1 or bool(counted)) and "total" in roles_of_word(words[0])


def name_part(heading: str) -> str | None:
    """Which part of a name a column holds, if it holds only one."""
    joined = "".join(words_of(heading))
    return next((part for part, pattern in _NAME_PARTS.items() if re.search(pattern, joined)), None)


def stem(heading: str) -> tuple[str, ...]:
    """What is left of a heading without the words that say which end of a link it is."""
    ends = {"source", "target"}
    return tuple(word for word in words_of(heading) if word not in _ORDINALS and not roles(word) & ends)


def are_twins(first: str, second: str) -> bool:
    """Whether two headings differ only as Person A and Person B do."""
    one, other = words_of(first), words_of(second)
    if len(one) == len(other) == 1 and len(one[0]) > 3 and one[0][:-1] == other[0][:-1]:
        return one == other or {one[0][-1], other[0][-1]} == {"a", "b"}
    bare = [[word for word in words if word not in _ORDINALS] for words in (one, other)]
    return bare[0] == bare[1] and bool(one and other) and not "".join(one).isdecimal()


def is_only_lettered(heading: str) -> bool:
    """Whether a heading is C or Column D, which after A and B may be anything. Contact C is more than that."""
    return not roles(heading) and not set(words_of(heading)).isdisjoint("cdefgh")


def name_two_ends(first: str, second: str) -> bool:
    one, other = roles(first), roles(second)
    return ("source" in one and "target" in other) or ("target" in one and "source" in other)
