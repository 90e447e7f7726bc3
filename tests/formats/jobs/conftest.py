import pytest

from tests.formats.jobs.command import runner


@pytest.fixture
def run(tmp_path, capsys):
    return runner(tmp_path, capsys)
