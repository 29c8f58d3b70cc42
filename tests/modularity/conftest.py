import pytest

from linkgap.modularity.proving import turns
from linkgap.modularity.proving.set_program import SetProgram
from linkgap.modularity.warm import warm_up
from tests.modularity.graphs import PRICINGS


@pytest.fixture(params=[*PRICINGS, "pairs"])
def method(request, monkeypatch):
    """Make every proof use one method, however small the graph. The program on pairs takes over where it gives up."""
    warm_up()
    if request.param == "pairs":
        monkeypatch.setattr(SetProgram, "steps", lambda *_: iter(()))
    else:
        monkeypatch.setattr(turns, "_pricing_for", PRICINGS[request.param])
    return request.param
