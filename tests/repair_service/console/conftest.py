"""Real Chromium. Every page is held to: no script error, no breach of policy, no other host."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from repair_service.console.pages import BUILT
from tests.repair_service.console.windows import Console
from tests.servers import require

PATIENCE_MS = 90_000
"""Long enough for a solver to start on a busy machine. Only a failing test waits it out."""
BROWSERS = ("chromium", "chromium-browser", "google-chrome")


# Playwright keeps an event loop running in this thread, which other modules' tests cannot share.
@pytest.fixture(scope="module")
def browser():
    program = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)
    require(program, "Chromium (on the PATH, or named by CHROMIUM)")
    assert (BUILT / "index.html").is_file(), "the console is not built: pip install -v -e ."
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=program) as it:
        yield it


@pytest.fixture
def visit(browser, server):
    """Opens the console in a window of its own, signed in by a link like the demo's."""
    faults, contexts = [], []

    def open_console(date, page="live", token=None, at=server, **options):
        # The browser's own zone is far from any day's, and must not show.
        options = {
            "viewport": {"width": 1366, "height": 768},
            "timezone_id": "Asia/Tokyo",
        } | options
        contexts.append(context := browser.new_context(**options))
        context.set_default_timeout(PATIENCE_MS)
        context.on("weberror", lambda error: faults.append(error.error.stack))
        context.on("console", lambda line: "Security Policy" in line.text and faults.append(line))
        context.on("request", lambda sent: at.url in sent.url or faults.append(sent.url))
        window = context.new_page()
        token = at.token if token is None else token
        window.goto(f"{at.url}/#token={token}&date={date}&page={page}")
        return Console(window)

    yield open_console
    for context in contexts:
        context.close()
    assert not faults
