"""The console's files, as the service hands them out."""

import re

import httpx
import pytest

from engine.model.airports import Airport
from engine.model.day import Aircraft, Request, Rules
from repair_service.console.pages import BUILT


def test_the_page_and_its_files_need_no_token_and_only_the_files_are_cached(server):
    page = httpx.get(server.url, trust_env=False)
    assert page.headers["Cache-Control"] == "no-store"
    assert "default-src 'none'" in page.headers["Content-Security-Policy"]
    script = re.search(r'src="\./(assets/.+?\.js)"', page.text)[1]

    asset = httpx.get(f"{server.url}/{script}", trust_env=False)

    assert asset.headers["Content-Type"].startswith("text/javascript")
    assert "immutable" in asset.headers["Cache-Control"]


def test_nothing_but_a_built_asset_is_served(server):
    for name in ("missing.js", "..%2Findex.html", "..%2F..%2Fpages.py", "%00"):
        assert server.http.get(f"/assets/{name}").status_code == 404


@pytest.mark.parametrize("part", [Request, Aircraft, Airport, Rules])
def test_every_field_of_a_day_has_a_place_in_a_form(part):
    source = (BUILT.parent / "src/forms/parts.ts").read_text(encoding="utf-8")
    assert set(part.model_fields) <= set(re.findall(r"field\(\s*[\"`](\w+)", source))
