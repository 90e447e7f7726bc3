import os

import pytest

from motsrpp.methods.default import search
from motsrpp.papers.morante import vnd as paper


@pytest.fixture(autouse=True)
def ready_to_report_a_hang(capfd):
    """A compile must not pass for a hang, and the report of one must outlive the process."""
    paper.load_kernels()
    search.load_kernels()
    with capfd.disabled():
        yield


@pytest.fixture(autouse=True)
def without_waiting_for_the_disk(monkeypatch):
    """Each case writes dozens of files with -o."""
    monkeypatch.setattr(os, "fsync", lambda handle: None)
