"""The samples as cases of records, and the one that is a folder of returns."""

from linkgap.files.groups import read_groups
from linkgap.files.options import ReadOptions
from linkgap.files.samples import FOLDER, Sample
from linkgap.records.batch import read_files
from linkgap.records.collection import Records
from linkgap.records.derive import derive
from linkgap.records.file import RecordFile
from linkgap.records.name_lists import read_aliases
from linkgap.records.shaping import Shaping

RETURNS_SAMPLE = Sample(
    "tidewrack",
    "Operation Tidewrack (fictional)",
    "The call records of 12 invented phones as they were returned, and a belief about who is in three crews.",
    FOLDER / "tidewrack" / "returns",
    FOLDER / "tidewrack" / "crews.csv",
    FOLDER / "tidewrack" / "subscribers.csv",
)


def sample_records(sample: Sample) -> tuple[list[RecordFile], Shaping, dict[str, str]]:
    """What a sample's case starts with: its files, its aliases and its believed groups."""
    batch = read_files([sample.path], ReadOptions())
    for _, error in batch.failures:
        raise error
    shaping = Shaping(aliases=read_aliases(sample.aliases_path, ReadOptions()) if sample.aliases_path else ())
    if sample.groups_path is None:
        return batch.files, shaping, {}
    _, groups = read_groups(sample.groups_path, derive(Records(batch.files), shaping).network)
    return batch.files, shaping, groups
