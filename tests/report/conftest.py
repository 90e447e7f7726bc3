import pytest

from motsrpp.report.page import page
from tests.browser import WIDE, Tab, chromium
from tests.report.samples import studies_of


# Not for the whole session: Playwright keeps an event loop running in this thread.
@pytest.fixture(scope="package")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture
def open_tab(browser):
    """Opens a file. Whatever the test then does, the console stays empty and nothing is fetched."""
    tabs = []

    def open_file(file, options=WIDE):
        tabs.append(Tab(browser, file, options))
        return tabs[-1]

    yield open_file
    for tab in tabs:
        tab.page.close()
        assert (tab.complaints, tab.requests) == ([], [])


@pytest.fixture
def show(open_tab, tmp_path):
    """Opens the report of some fronts or instances."""

    def show_blocks(*blocks, options=WIDE):
        (tmp_path / "report.html").write_text(page(studies_of(*blocks)), "utf-8")
        return open_tab(tmp_path / "report.html", options).page

    return show_blocks
