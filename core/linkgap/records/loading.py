"""The one way in for a network, on the command line and in Python: one file or many, shaped or as they are."""

from __future__ import annotations

import os
import warnings
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from typing import IO, TYPE_CHECKING, Any, TypeAlias

from linkgap.files.building.people import with_notes
from linkgap.files.building.rules import keep_largest_component
from linkgap.files.formats.archives import unpack
from linkgap.files.formats.detect import is_file_like, open_source
from linkgap.files.networks import Loaded, load_network, with_people
from linkgap.files.options import NONE, Place, ReadOptions
from linkgap.files.report import Report
from linkgap.files.sources import Upload, fetch
from linkgap.files.text.cells import text_of
from linkgap.files.text.identity import spelling_key
from linkgap.model.errors import InputError
from linkgap.model.network import Network
from linkgap.model.shaping import Pairs, ShapingFacts
from linkgap.model.wording import count, listing, quote
from linkgap.records.batch import Batch, OnProgress, read_files
from linkgap.records.collection import Records
from linkgap.records.derive import Derived, derive
from linkgap.records.file import RecordFile
from linkgap.records.name_lists import read_aliases, read_names
from linkgap.records.regions import region_notes
from linkgap.records.shaping import RULES, DateOrder, Shaping, read_day
from linkgap.records.tables import readable_twice

if TYPE_CHECKING:
    import networkx
    import pandas

FilePath: TypeAlias = "str | os.PathLike[str]"
TableSource: TypeAlias = "FilePath | IO[Any] | pandas.DataFrame"
NetworkSource: TypeAlias = "TableSource | Network | networkx.Graph | Iterable[Sequence[object]]"
Where: TypeAlias = "Mapping[str, object] | str | Iterable[str | tuple[str, object]]"

_MOST_FAILURES_NAMED = 3


@dataclass(frozen=True)
class Request:
    """What to read, and how to shape it. The two tables are as the user gave them."""

    sources: Sequence[Any]
    options: ReadOptions
    shaping: Shaping
    aliases: Any = None
    without: Any = None
    besides: Collection[str | os.PathLike[str]] = ()
    """Other tables, which are passed over if they lie in a folder of records."""


@dataclass(frozen=True)
class Outcome:
    """A network and how it was read: as one plain file, or as a batch of records."""

    network: Network
    plain: Loaded | None = None
    batch: Batch | None = None
    why_empty: str = ""


def read_network(
    source: NetworkSource | None = None,
    *,
    files: FilePath | Iterable[NetworkSource] | None = None,
    region: str | None = None,
    aliases: TableSource | Mapping[str, str] | Iterable[tuple[str, str]] | None = None,
    since: date | str | None = None,
    until: date | str | None = None,
    date_column: Place | None = None,
    date_order: DateOrder | None = None,
    where: Where | None = None,
    without: TableSource | Iterable[str] | None = None,
    min_contacts: int | None = None,
    **options: str | int | bool | TableSource | None,
) -> Network:
    """Read a network from a path, a networkx graph, a pandas table or rows such as `[("Ann", "Bob", 2)]`.

    `files` takes several of these instead, and a path may be a folder or a zip. Every keyword is a reading flag of
    the command line, with underscores. Whatever they leave open is guessed: `notes` on the network says what was
    guessed, merged or left out, and `shaping` what shaped it. Raises `InputError` for input that cannot be used.

    People with a group stay in spite of the filters, also when the groups are given later, to `add_links` for one.
    So if `min_contacts` sets everyone aside in turn, that is only a warning until the groups are known.

    >>> read_network([("Ann", "Bob"), ("Bob", "Cy"), ("bob", "Ann")])
    <Network of 3 people and 2 links>
    >>> read_network([("From", "To"), ("0117 4960700", "Bob"), ("+441174960700", "Cy")], region="GB").names
    ('+441174960700', 'Bob', 'Cy')
    """
    chosen = ReadOptions.from_keywords(options)
    if chosen.group_column is not None:
        raise InputError(
            "A network has no group_column. Read the table as `people`, and name its column as the groups."
        )
    shaping = Shaping(
        region=region,
        since=read_day(since),
        until=read_day(until),
        date_column=date_column,
        date_order=date_order,
        where=conditions_of(where),
        min_contacts=0 if min_contacts is None else min_contacts,
    )
    besides = [table for table in (aliases, without, chosen.people) if isinstance(table, str | os.PathLike)]
    outcome = load(Request(_sources(source, files), chosen, shaping, aliases, without, besides))
    derived = outcome.network.origin
    if outcome.why_empty and isinstance(derived, Derived) and derived.unravelled:
        warnings.warn(f"{outcome.why_empty} Only people with a group will stay.", stacklevel=2)
        return with_notes(outcome.network, [outcome.why_empty])
    if outcome.why_empty:
        raise InputError(outcome.why_empty)
    return outcome.network


def _sources(source: Any, files: Any) -> list[Any]:
    if (source is None) == (files is None):
        raise InputError("Give either one source, or several as files=[...].")
    if files is None:
        if isinstance(source, list | tuple) and source and all(map(_is_path, source)):
            raise InputError("A list is read as rows. Give several files as read_network(files=[...]).")
        return [source]
    sources = list(files) if isinstance(files, Iterable) and not is_file_like(files) else [files]
    if not sources:
        raise InputError("The list of files is empty. Give at least one file or folder.")
    return sources


def _is_path(item: object) -> bool:
    return isinstance(item, str | os.PathLike) and os.path.exists(item)  # noqa: PTH110


def conditions_of(where: Any) -> Pairs:
    """From {column: a value or several}, from "COLUMN=VALUE", or from a list of such texts or of pairs."""
    if where is None:
        return ()
    items = where.items() if isinstance(where, Mapping) else where if _is_several(where) else [where]
    conditions = []
    for item in items:
        pair = item.split("=", 1) if isinstance(item, str) else list(item) if _is_several(item) else []
        if len(pair) != 2 or not text_of(pair[0]).strip():
            raise InputError(f"{quote(str(item))} is not a filter. Write it as COLUMN=VALUE, such as Type=Voice.")
        heading = text_of(pair[0]).strip()
        values = list(pair[1]) if _is_several(pair[1]) else [pair[1]]
        if not values:
            raise InputError(f"The filter on {quote(heading)} has no value. Give at least one to keep.")
        conditions += [(heading, text_of(value).strip()) for value in values]
    return tuple(conditions)


def _is_several(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def load(request: Request, on_progress: OnProgress | None = None) -> Outcome:
    """One file that needs no shaping is read without its cells, which is quicker. All else goes through records."""
    options = request.options
    shaping = replace(request.shaping, **{name: getattr(options, name) for name in RULES})
    request = replace(request, shaping=shaping)
    is_unshaped = shaping.has_rules_only and request.aliases is None and request.without is None
    if len(request.sources) == 1 and is_unshaped and not options.all_sheets:
        source = _only_file(request.sources[0], options)
        if isinstance(source, Network):
            network = source.unweighted() if options.unweighted else source
            return Outcome(keep_largest_component(network) if options.largest_component else network)
        if source is not None:
            loaded = load_network(source, options)
            if options.keep_spellings or not _spells_an_address_twice(loaded.network):
                return Outcome(_plain_network(loaded), plain=loaded)
            request = replace(request, sources=[source])
    return _load_records(request, on_progress)


def _plain_network(loaded: Loaded) -> Network:
    network = with_notes(loaded.network, region_notes(loaded.network.names))
    has_lost_weights = loaded.choices.unweighted and loaded.choices.weight_column != NONE
    return replace(network, shaping=ShapingFacts(weights_ignored=True)) if has_lost_weights else network


def _only_file(source: Any, options: ReadOptions) -> Any:
    """A source in a form that can be read twice, or `None` if it is a folder or an archive of several files."""
    if isinstance(source, Network):
        return source
    if not isinstance(source, str | os.PathLike | Upload):
        return open_source(source, options)
    if not isinstance(source, Upload) and os.path.isdir(source):  # noqa: PTH112
        return None
    members = unpack(fetch(source))
    return members[0] if len(members) == 1 else None


def _spells_an_address_twice(network: Network) -> bool:
    addresses = [name for name in network.names if "@" in name]
    return len(set(map(spelling_key, addresses))) < len(addresses)


def _load_records(request: Request, on_progress: OnProgress | None) -> Outcome:
    options, shaping = request.options, request.shaping
    networks = [source for source in request.sources if isinstance(source, Network)]
    others = [source for source in request.sources if not isinstance(source, Network)]
    # A second file of people describes the whole case, and takes the place of each workbook's own sheet.
    own = options if options.people is None else replace(options, people=None, people_sheet=NONE, label_column=None)
    aliases = readable_twice(request.aliases, options)
    if aliases is not None:
        # A workbook's sheet of people is matched while it is read. The aliases are checked once the people are known.
        with suppress(InputError):
            shaping = replace(shaping, aliases=read_aliases(aliases, options))
    batch = read_files(others, own, shaping, besides=request.besides, on_progress=on_progress)
    files = [*batch.files, *map(_as_records, networks)]
    if not any(map(len, files)):
        raise _nothing_read(batch)
    remarks = [f"{name} has the same content as {first}, and was read once." for name, first in batch.repeated]
    if len({file.key for file in files}) < len(files):
        remarks.append("The same table was given more than once, and was read once.")
    remarks += _owner_notes(files, options)
    records = Records(files, batch.unread, remarks)
    if aliases is not None:
        shaping = replace(shaping, aliases=read_aliases(aliases, options, records.cast(request.shaping)))
    if request.without is not None:
        shaping = replace(shaping, without=read_names(request.without, options, records.cast(shaping)))
    if options.people is not None:
        records = Records([*files, _table_of_people(records, shaping, options)], batch.unread, remarks)
    derived = derive(records, shaping)
    return Outcome(replace(derived.network, origin=derived), batch=batch, why_empty=derived.why_empty)


def _as_records(network: Network) -> RecordFile:
    earlier = [f"Before this: {sentence}" for sentence in network.shaping.sentences()] if network.shaping else []
    return RecordFile.of_network(with_notes(network, earlier), "The network")


def _nothing_read(batch: Batch) -> InputError:
    if len(batch.failures) == 1:
        return batch.failures[0][1]
    if not batch.failures:
        return InputError("The files describe people but have no links. Give them beside a file of links.")
    causes = " ".join(batch.unread[:_MOST_FAILURES_NAMED])
    return InputError(f"No links could be read from any of the {count(len(batch.failures), 'file')}. {causes}")


def _owner_notes(files: Sequence[RecordFile], options: ReadOptions) -> list[str]:
    logs = [file.title for file in files if file.choices.get("owner")]
    if options.owner is None or len(logs) < 2:
        return []
    return [f"{listing(logs)} were all read as logs of {quote(options.owner)}."]


def _table_of_people(records: Records, shaping: Shaping, options: ReadOptions) -> RecordFile:
    """The labels and attributes in a second file, as a file without records."""
    cast = records.cast(shaping)
    facts = ShapingFacts(region=shaping.region, merges=shaping.aliases)
    known = Network.of_people(cast.names, labels=cast.labels, attributes=cast.attributes, shaping=facts)
    opened = open_source(options.people, options, secondary=True)
    described = with_people(Loaded(known, Report(), opened, options), options, opened).network
    return replace(RecordFile.of_network(described, opened.name), keeps_spellings=False)
