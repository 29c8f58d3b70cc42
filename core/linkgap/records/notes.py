"""Notes on a case's files, kept short however many files there are."""

from collections import defaultdict

from linkgap.model.network import Mask
from linkgap.model.wording import count, listing
from linkgap.records.collection import Records
from linkgap.records.dates import DAY
from linkgap.records.people import Cast
from linkgap.records.shaping import Shaping
from linkgap.records.timeline import Timeline

_MOST_NOTES = 25
_MOST_FILES_NAMED = 3


def notes_on_files(records: Records) -> list[str]:
    """The notes from reading, each once with the files that it is about. Those that most files share come first."""
    if len(records.files) == 1:
        return [*records.unread, *records.remarks, *records.files[0].notes]
    titles = defaultdict(list)
    for file in records.files:
        for note in file.notes:
            titles[note].append(file.title)
    commonest = sorted(titles, key=lambda note: -len(titles[note]))
    notes = [f"{listing(titles[note], _MOST_FILES_NAMED)}: {note}" for note in commonest[:_MOST_NOTES]]
    if rest := len(commonest[_MOST_NOTES:]):
        notes.append(f"The list of files has {count(rest, 'more note')} on reading.")
    return [*records.unread, *records.remarks, *notes]


def notes_on_aliases(shaping: Shaping, cast: Cast) -> list[str]:
    """It gives no names, since an alias table may list people who have nothing to do with the case."""
    unused = sum(cast.find(name) is None for name, _ in shaping.aliases)
    rows = f"{unused:,} of the {count(len(shaping.aliases), 'row')} in the alias table"
    return [f"{rows} {'names' if unused == 1 else 'name'} nobody in the records."] if unused else []


def notes_on_overlap(records: Records, shaping: Shaping, timeline: Timeline, duplicate: Mask) -> list[str]:
    """Where events in several files could not be matched, or could be matched only loosely."""
    notes = []
    repeats_count = shaping.count_repeats or shaping.both_directions == "add"
    undated = [
        file.title
        for file, times in zip(records.files, timeline.times, strict=True)
        if len(file) and times is None and (repeats_count or file.weighted)
    ]
    if undated and not shaping.unweighted:
        notes.append(f"No dates were found in {listing(undated)}, so an event that another file also has counts twice.")
    if loose := int((duplicate & (timeline.precisions() == DAY)).sum()):
        notes.append(
            f"{count(loose, 'record has', 'records have')} no time of day, and did not count again because another "
            "file has the same pair with the same weight on that day."
        )
    return notes
