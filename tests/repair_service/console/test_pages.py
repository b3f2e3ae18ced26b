"""The console's files, as the service hands them out."""

import re

import httpx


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
