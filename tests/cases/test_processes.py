import os

import psutil
import pytest

from linkgap.cases import processes


@pytest.mark.skipif(not psutil.LINUX, reason="it makes Linux behave as psutil does on macOS")
def test_a_process_keeps_its_identity_when_the_clock_is_corrected(monkeypatch):
    before = processes.identity()
    create_time = psutil.Process.create_time
    monkeypatch.setattr(psutil.Process, "create_time", lambda process: create_time(process) + 2)
    assert processes.identity() == before
    assert processes.find(before).pid == os.getpid()
    assert not processes.find(before + "0")
