import random
from datetime import date, datetime, timedelta

import pytest

from linkgap.files.options import ChoiceNeeded
from linkgap.model.errors import InputError
from linkgap.records.behind import records_behind
from linkgap.records.dates import NO_DAY, read_dates
from linkgap.records.focus import date_histogram, file_dates
from linkgap.records.shaping import Shaping
from tests.files.writing import brief, notes
from tests.records.writing import derived, links, records_of


def calls(*moments, heading="Date", pair="Ann,Bob"):
    return f"From,To,{heading}\n" + "".join(f"{pair},{moment}\n" for moment in moments)


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%dT%H:%M:%S",
        "%Y/%m/%d %H:%M:%S.%f",
        "%d/%m/%Y %H:%M:%S",
        "%d.%m.%y %H.%M.%S",
        "%d-%b-%Y %I:%M:%S %p",
        "%a, %d %b %Y %H:%M:%S +0100 (BST)",
        "%B %d, %Y at %I:%M:%S%p",
        "%a %b %d %H:%M:%S %Y",
        "%H:%M:%S %d/%m/%Y",
        "%Y%m%d%H%M%S",
    ],
)
def test_dates_are_read_as_they_were_written(form):
    rng = random.Random(form)
    moments = [datetime(1999, 1, 1) + timedelta(seconds=rng.randrange(10**9)) for _ in range(200)]
    found = read_dates([moment.strftime(form) for moment in moments], numbers=True)
    assert found.days["dmy"].tolist() == [moment.toordinal() for moment in moments]
    assert found.clocks.tolist() == [moment.hour * 3600 + moment.minute * 60 + moment.second for moment in moments]


def test_what_is_no_day_is_not_read_as_one():
    texts = ["", "29/02/2025", "2025-13-01", "00/01/2025", "5 Xyz 2025", "10:15", "20250301", "٢٠٢٥-٠٣-٠١", "a\0b"]
    assert set(read_dates(texts).days["dmy"].tolist()) == {NO_DAY}


@pytest.mark.parametrize(
    ("other", "weight"),
    [
        (calls("25/03/2025 10:15:38"), 1),
        (calls("25/03/2025 10:15:38", pair="Bob,Ann"), 1),
        (calls("03/25/2025 10:15:38 AM"), 1),
        (calls("25 Mar 2025,10:15:38", heading="Date,Time"), 1),
        (calls("1742897738", heading="Timestamp"), 1),
        (calls("25/03/2025 10:15"), 1),
        (calls("25/03/2025 10:15", "25/03/2025 10:15"), 2),
        (calls("25/03/2025 10:15:38", "25/03/2025 10:15:38"), 2),
        (calls("25/03/2025 10:15:39"), 2),
        (calls("25/03/2025 10:16"), 2),
        (calls("25/03/2025"), 2),
        (links("Ann-Bob"), 2),
    ],
)
def test_an_event_in_two_files_counts_once(other, weight):
    assert derived(calls("2025-03-25T10:15:38"), other, count_repeats=True).network.total_weight == weight


def test_times_with_zones_are_compared_in_utc_and_filtered_as_written():
    files = calls("2025-03-31T23:30:05Z"), calls("2025-04-01T01:30:05+02:00")
    assert derived(*files, count_repeats=True).counts.duplicates == 1
    assert derived(*files, since="2025-04-01").counts.outside_period == 1


def test_records_without_times_must_agree_in_weight_and_direction():
    first = "From,To,Date,Amount\nAnn,Bob,2025-03-25,10\nAnn,Cy,2025-03-25,5\nAnn,Di,2025-03-25,7\n"
    second = "From,To,Date,Amount\nAnn,Bob,25/03/2025,10\nAnn,Cy,25/03/2025,6\nDi,Ann,25/03/2025,7\n"
    network = derived(first, second).network
    assert brief(network) == "Ann-Bob:10 Ann-Cy:11 Ann-Di:14"
    assert "1 record has no time of day" in notes(network)


AMBIGUOUS = calls("03/04/2025 10:00:01", "05/04/2025 11:00:02")


def test_ambiguous_dates_are_asked_about_only_when_they_are_used():
    found = derived(AMBIGUOUS, calls("2025-03-04 10:00:01", heading="Start"), count_repeats=True)
    assert found.network.total_weight == 2
    assert records_behind(found, "Ann").first is None
    assert file_dates(found.records, found.shaping) == [None, (date(2025, 3, 4), date(2025, 3, 4))]
    with pytest.raises(ChoiceNeeded, match=r"03/04/2025.*file_1.csv.*--date-order.*3 April 2025.*4 March 2025"):
        derived(AMBIGUOUS, since="2025-04-01")
    with pytest.raises(ChoiceNeeded):
        date_histogram(found.records, found.shaping)
    assert derived(AMBIGUOUS, since="2025-04-01", date_order="dmy").counts.counted == 2
    assert derived(AMBIGUOUS, since="2025-04-01", date_order="mdy").counts.counted == 1


def test_a_file_with_the_same_headings_settles_the_order():
    assert derived(AMBIGUOUS, calls("25/04/2025 10:00:01"), since="2025-04-01").counts.counted == 3
    with pytest.raises(ChoiceNeeded):
        derived(AMBIGUOUS, calls("25/04/2025 10:00:01", heading="Start"), since="2025-04-01")


def test_an_order_that_a_file_rules_out_is_not_forced_on_it():
    found = derived(calls("25/04/2025", "03/04/2025"), since="2025-04-01", date_order="mdy")
    assert found.counts.counted == 2
    assert "cannot be read month first" in notes(found.network)


def test_both_ends_of_a_period_are_included_and_undated_records_are_counted():
    text = calls("2025-02-28 23:59:59", "2025-03-01 00:00:00", "2025-03-31 23:59:59", "2025-04-01 00:00:00", "soon")
    found = derived(text, since="2025-03-01", until=datetime(2025, 3, 31, 8))
    assert (found.counts.counted, found.counts.outside_period, found.counts.undated) == (2, 2, 1)
    assert "Left out 1 record with no date that could be read, in file_1.csv" in notes(found.network)


def test_the_date_column_is_guessed_and_can_be_chosen():
    text = "From,To,Date of birth,Sent\nAnn,Bob,1980-01-01,2025-03-01\nAnn,Cy,1990-01-01,2024-03-01\n"
    assert brief(derived(text, since="2025-01-01").network) == "Ann-Bob"
    assert brief(derived(text, since="1985-01-01", date_column="date of birth").network) == "Ann-Cy"
    assert brief(derived(text, since="1985-01-01", date_column=3).network) == "Ann-Cy"
    volumes = "From,To,Data,Logged\nAnn,Bob,31000,2025-03-01\nAnn,Cy,52000,2024-03-01\n"
    assert brief(derived(volumes, since="2025-01-01").network) == "Ann-Bob"


@pytest.mark.parametrize(
    ("text", "shaping", "message"),
    [
        (links("Ann-Bob"), {"since": "2025-01-01"}, "No column of dates was found"),
        (calls("2025-03-01", pair="Ann,Ann") + "Ann,Bob,\n", {"since": "2025-01-01"}, "No column of dates"),
        (AMBIGUOUS, {"date_column": "When"}, "No file has a column “When”. Use one of “From”, “To” and “Date”"),
        (AMBIGUOUS, {"date_column": "To"}, "holds no dates"),
        (AMBIGUOUS, {"since": "01/02/2025"}, "year-month-day"),
        (AMBIGUOUS, {"until": "2025-02-30"}, "is not a day"),
        (AMBIGUOUS, {"since": "2025-02-02", "until": "2025-02-01"}, "after its end"),
    ],
)
def test_a_period_that_cannot_be_applied_says_why(text, shaping, message):
    with pytest.raises(InputError, match=message):
        derived(text, **shaping)


@pytest.mark.parametrize(("days", "unit"), [(30, "day"), (400, "week"), (2000, "month"), (9000, "year")])
def test_the_histogram_has_every_record_in_its_bar(days, unit):
    moments = [date(2001, 2, 3) + timedelta(day) for day in range(0, days, days // 30)]
    histogram = date_histogram(records_of(calls(*moments, "")), Shaping(since=date(2002, 1, 1)))
    assert (histogram.unit, histogram.first, histogram.last, histogram.undated) == (unit, moments[0], moments[-1], 1)
    bars = zip(histogram.starts, [*histogram.starts[1:], date.max], strict=True)
    assert histogram.counts == [sum(start <= moment < end for moment in moments) for start, end in bars]
