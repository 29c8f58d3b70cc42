"""Which sheets of a workbook hold links."""

from linkgap.files.formats.detect import Opened
from linkgap.files.formats.sheets import Sheet
from linkgap.files.guessing.guess import guess_layout
from linkgap.files.guessing.layout import Confidence
from linkgap.files.guessing.table import locate
from linkgap.files.options import ChoiceNeeded, ReadOptions
from linkgap.files.text.headings import roles
from linkgap.model.errors import InputError

# A sheet's name moves it past the next level of confidence, but not past two.
_TELLING_NAME = 1.5
_UNREADABLE = -1


def sheets_with_links(opened: Opened, options: ReadOptions) -> list[Sheet]:
    """The sheet that was chosen, or else the one that is most clearly a network and then others that also are."""
    if options.sheet is not None:
        return [opened.sheets[locate(options.sheet, opened.parts, "sheet")]]
    filled = [sheet for sheet in opened.sheets if sheet.sample]
    if not filled:
        raise InputError(f"{opened.name} is empty. Put one link in each row, with its two people in two columns.")
    if len(filled) == 1:
        return filled
    ratings = {sheet: _rate(sheet, options) for sheet in filled}
    best = max(filled, key=lambda sheet: (ratings[sheet], not sheet.hidden))
    enough = min(ratings[best], Confidence.FAIR)
    return [best, *(sheet for sheet in filled if sheet is not best and ratings[sheet] >= enough > 0)]


def _rate(sheet: Sheet, options: ReadOptions) -> float:
    """How sure it is that a sheet holds links, by its cells and by its name."""
    try:
        rating: float = guess_layout(sheet, options).confidence
    except ChoiceNeeded:
        rating = Confidence.FAIR
    except InputError:
        return _UNREADABLE
    named = roles(sheet.name)
    if rating and "links" in named and rating < Confidence.HIGH:
        rating += _TELLING_NAME
    # Rows headed Caller and Called are links even in a sheet named Phone 2.
    if rating and "person" in named and not (options.all_sheets and rating >= Confidence.HIGH):
        rating -= _TELLING_NAME
    return min(rating, Confidence.HIGH)
