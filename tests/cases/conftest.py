import pytest

from linkgap.cases import store
from linkgap.cases.database import Database
from tests.cases.examples import GROUPS, NETWORK


@pytest.fixture
def database(tmp_path):
    database = Database(tmp_path / "my cases #1 é")
    database.prepare()
    return database


@pytest.fixture
def case(database):
    return store.create_case(database, "Operation Nightjar", NETWORK, GROUPS)
