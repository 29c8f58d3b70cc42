"""The networks of one file that come with the app."""

from dataclasses import dataclass
from pathlib import Path

from linkgap.files.groups import read_groups
from linkgap.files.locations import app_folder
from linkgap.files.networks import load_network
from linkgap.files.options import ReadOptions
from linkgap.model.checks import check_choice
from linkgap.model.network import Network


@dataclass(frozen=True)
class Sample:
    """A file or a folder of links, with the tables that go with it."""

    key: str
    title: str
    description: str
    path: Path
    groups_path: Path | None = None
    aliases_path: Path | None = None


FOLDER = app_folder() / "sample_data"

SAMPLES = (
    Sample(
        "saltmere",
        "Operation Saltmere (fictional)",
        "45 invented people in four crews. The known links put a few of them in the wrong crew.",
        FOLDER / "saltmere.xlsx",
        FOLDER / "saltmere.xlsx",
    ),
    Sample(
        "calls",
        "Call log (fictional)",
        "24 invented phone numbers in three cells. A link weighs as many calls as were made.",
        FOLDER / "calls.csv",
        FOLDER / "calls_groups.csv",
    ),
    Sample(
        "karate",
        "Zachary's karate club",
        "34 members of a club that split in two, with the side that each took.",
        FOLDER / "karate.csv",
        FOLDER / "karate_groups.csv",
    ),
    Sample(
        "lesmis",
        "Les Misérables",
        "77 characters, linked by the chapters that they share. It comes without groups.",
        FOLDER / "lesmis.csv",
    ),
)


def load_sample(key: str) -> tuple[Network, dict[str, str]]:
    """A sample's network and its believed groups, which are empty where it has none."""
    samples = {sample.key: sample for sample in SAMPLES}
    check_choice("sample", key, tuple(samples))
    sample = samples[key]
    network = load_network(sample.path, ReadOptions()).network
    return read_groups(sample.groups_path, network) if sample.groups_path else (network, {})
