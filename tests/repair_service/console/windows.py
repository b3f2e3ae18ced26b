"""The console as a person finds things in it: by role and by name."""

import re

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import Locator, Page, expect

from tests.servers import Server
from tests.worlds import Json

_ALL_WORDS = """() => [
    document.title,
    document.body.innerText,
    ...[...document.querySelectorAll("[title], [aria-label]")].flatMap((it) => [
        it.title, it.ariaLabel,
    ]),
].join(" ")"""


def send(server: Server, date: str, *events: Json) -> Json:
    """The plan that follows the events."""
    socket = server.connect(date)
    answers = [socket.report(each) for each in events]
    assert all(answer["type"] == "accepted" for answer in answers), answers
    return socket.plan(answers[-1]["seq"])


class Console:
    def __init__(self, page: Page) -> None:
        self.page = page
        self.form = page.locator(".task")

    def region(self, name: str) -> Locator:
        return self.page.get_by_role("region", name=name, exact=True)

    def button(self, name: str) -> Locator:
        return self.page.get_by_role("button", name=name, exact=True)

    def field(self, label: str) -> Locator:
        return self.form.get_by_label(label, exact=True)

    def row(self, text: str) -> Locator:
        return self.page.locator("tbody tr", has=self.page.get_by_text(text, exact=True))

    def shows_version(self, version: int) -> None:
        expect(self.region("What changed")).to_contain_text(f"Version {version} ·")

    def api_names(self) -> list[str]:
        """Whatever is in snake case in the page's text, hints and labels."""
        return re.findall(r"\b[A-Za-z]+(?:_[a-z]+)+\b", self.page.evaluate(_ALL_WORDS))

    def inaccessible(self) -> list[tuple[str, str, str]]:
        """What axe finds seriously wrong with the page as it stands."""
        return [
            (each["id"], node["html"][:120], node["failureSummary"])
            for each in Axe().run(self.page).response["violations"]
            for node in each["nodes"]
            if each["impact"] in ("serious", "critical")
        ]

    def fill(self, typed: dict[str, str | tuple[str, ...]]) -> None:
        """A tuple is chosen from a drop-down list, one item after another."""
        for label, value in typed.items():
            if isinstance(value, str):
                self.field(label).fill(value)
                self.field(label).blur()
            else:
                for item in value:
                    self.field(label).select_option(item)

    def upload(self, text: str) -> None:
        """Press the button, and choose a CSV file that holds the text."""
        with self.page.expect_file_chooser() as chooser:
            self.button("Upload a sheet").click()
        file = {"name": "requests.csv", "mimeType": "text/csv", "buffer": text.encode()}
        chooser.value.set_files(file)

    def submit(self, name: str) -> None:
        """Press the form's button, and wait for the form to be taken."""
        self.form.get_by_role("button", name=name, exact=True).click()
        expect(self.form).to_have_count(0)
