"""Cells that hold several names."""

import re
from collections.abc import Collection

from linkgap.files.options import SEVERAL_NAMES, ChoiceNeeded
from linkgap.files.text.headings import roles
from linkgap.files.text.names import fold
from linkgap.model.wording import quote

# The marks that hardly any name holds come first, and the first that is in use decides.
_STRONG_MARKS = ";|\n；、"
_WEAK_MARKS = (",", "/", "&")
"""& stands for `_AND` too."""
_AND = r" (?:and|und|et|y|e|en|och|og|i|и|\+) "
_BRACKETS = "[]"

_ANY_MARK = re.compile(rf"[{_STRONG_MARKS},/&\[{{]|\+(?<=.\+)|{_AND}|@.*@")
_QUOTED = r"""'([^']*)'|"([^"]*)\""""
_LITERAL = re.compile(rf"[\[{{]\s*(?:(?:{_QUOTED}|\d+)\s*(?:,\s*|(?=[\]}}])))*[\]}}]")
_BRACKETED = re.compile(r"[\[{]([^\[\]{}]*)[\]}]")
_BETWEEN_PHONES = r"[,;|/\n]\s*| (?=\+)"
_PHONES = re.compile(rf"\+?\d[\d ]{{6,}}(?:(?:{_BETWEEN_PHONES})\+?\d[\d ]{{6,}})+")
_ADDRESSEE = re.compile(r'(?:"[^"]*"|[^";|\n@])*+@[^\s,;|]*+(?:\s*<[^<>]*>)?|[^;|\n]+')
_PARTY = re.compile(r"(?:^|[\n;|,] *| +)([^\W\d_]{2,12}): *")
_INTERACTION = re.compile(r"(.+?) (?:\([^()]+\)|-+>|→) (.+)")
_LEADING_NUMBER = re.compile(r"\+?\d{7,}(?= +[^\d ])")
# Where this many of the cells are lists, the mark is the table's way of writing them.
_COMMON_SHARE = 1 / 3


def may_be_list(cell: str) -> bool:
    """A quick test that every list passes and most names fail."""
    return _ANY_MARK.search(cell) is not None


def split_names(cell: str, marks: str = "") -> list[str]:
    """The names in a cell. Mail addresses, phone numbers and ['a', 'b'] are parted even without `marks`."""
    if not may_be_list(cell):
        return [cell]
    text = cell.strip()
    if _LITERAL.fullmatch(text):
        names = ["".join(groups) for groups in re.findall(rf"{_QUOTED}|(\d+)", text)]
    elif "@" in text:
        names = [found.strip(", ") for found in _ADDRESSEE.findall(text)]
    elif _PHONES.fullmatch(text):
        names = re.split(_BETWEEN_PHONES, text)
    elif marks == _BRACKETS:
        names = found[1].split(",") if (found := _BRACKETED.fullmatch(text)) else [text]
    elif marks:
        names = re.split(f"[{re.escape(marks)}]" + (f"|{_AND}" if "&" in marks else ""), text)
    else:
        return [cell]
    return [name.strip() for name in names if name.strip()] or [""]


def list_marks(cells: Collection[str], choice: str | None, place: str) -> str:
    """The marks that part names in these cells of people. Asks if a cell may be either one name or several."""
    marked = [cell for cell in cells if _ANY_MARK.search(cell) and split_names(cell) == [cell]]
    if not marked or choice == "keep":
        return ""
    if any(_BRACKETED.fullmatch(cell) and "," in cell for cell in marked):
        return _BRACKETS
    known = {fold(cell) for cell in cells}
    for marks in (_STRONG_MARKS, *_WEAK_MARKS):
        lists = {cell: names for cell in marked if len(names := split_names(cell, marks)) > 1}
        if not lists:
            continue
        verdict = _are_lists(lists.values(), marks, known, len(lists) >= _COMMON_SHARE * len(cells))
        if verdict or (choice == "split" and (verdict is None or len(lists) == len(marked))):
            return marks
        if verdict is None:
            cell, names = max(lists.items(), key=lambda item: sum(fold(name) in known for name in item[1]))
            shown = quote(" ".join(cell.split())[:80])
            samples = {"split": [quote(name[:40]) for name in names[:4]], "keep": [shown]}
            raise ChoiceNeeded(f"{place}: is {shown} one person or several?", "several_names", SEVERAL_NAMES, samples)
    return ""


def _are_lists(lists: Collection[list[str]], marks: str, known: set[str], common: bool) -> bool | None:
    """`None` if it cannot be told. The best sign of a list is that its names also stand alone."""
    familiar = [sum(fold(name) in known for name in names) / len(names) for names in lists]
    if marks == _STRONG_MARKS:
        if max(familiar) == 1 or (common and max(familiar)):
            return True
        return None if max(familiar) or any(min(map(len, names)) > 1 for names in lists) else False
    if marks != ",":
        # Smith & Jones may be a firm, and A/123 an account.
        return None if max(familiar) == 1 else False
    if min(familiar) == 1:
        return True
    # Lee, Ann and Acme Trading, Ltd are one name each.
    full_names = all(all(" " in name for name in names) for names in lists)
    return None if full_names or 2 * sum(map(bool, familiar)) >= len(familiar) else False


def parties(cell: str) -> tuple[list[str], list[str]] | None:
    """Both ends of a link that is written in one cell: "From: Ann To: Bob", or Cytoscape's "Ann (knows) Bob"."""
    _, *labelled = _PARTY.split(cell)
    ends: tuple[list[str], list[str]] = [], []
    for label, text in zip(labelled[::2], labelled[1::2], strict=True):
        if sides := roles(label) & {"source", "target", "copy"}:
            # A handset adds the name from its address book, which another handset may lack.
            numbered = ((_LEADING_NUMBER.match(name) or [name])[0] for name in split_names(text, _STRONG_MARKS))
            ends["source" not in sides].extend(numbered)
    if any(ends):
        return ends[0] or [""], ends[1] or [""]
    found = _INTERACTION.fullmatch(cell.strip()) if len(cell) < 500 else None
    return ([found[1]], [found[2]]) if found else None
