"""The networks that come with the app."""

from dataclasses import dataclass
from pathlib import Path

from linkgap.files.groups import read_groups
from linkgap.files.locations import app_folder
from linkgap.files.networks import read_network
from linkgap.model.network import Network
from linkgap.model.problem import check_choice


@dataclass(frozen=True)
class Sample:
    key: str
    title: str
    description: str
    path: Path
    groups_path: Path | None = None


_FOLDER = app_folder() / "sample_data"

SAMPLES = (
    Sample(
        "saltmere",
        "Operation Saltmere (fictional)",
        "45 invented people in four crews. The known links put a few of them in the wrong crew.",
        _FOLDER / "saltmere.xlsx",
        _FOLDER / "saltmere.xlsx",
    ),
    Sample(
        "calls",
        "Call log (fictional)",
        "24 invented phone numbers in three cells. A link weighs as many calls as were made.",
        _FOLDER / "calls.csv",
        _FOLDER / "calls_groups.csv",
    ),
    Sample(
        "karate",
        "Zachary's karate club",
        "34 members of a club that split in two, with the side that each took.",
        _FOLDER / "karate.csv",
        _FOLDER / "karate_groups.csv",
    ),
    Sample(
        "lesmis",
        "Les Misérables",
        "77 characters, linked by the chapters that they share. It comes without groups.",
        _FOLDER / "lesmis.csv",
    ),
)


def load_sample(key: str) -> tuple[Network, dict[str, str]]:
    """A sample's network and its believed groups, which are empty where it has none."""
    samples = {sample.key: sample for sample in SAMPLES}
    check_choice("sample", key, tuple(samples))
    sample = samples[key]
    network = read_network(sample.path)
    return read_groups(sample.groups_path, network) if sample.groups_path else (network, {})
