"""Serves the browser's pages. They hold no data, so they need no token."""

from pathlib import Path

from fastapi import APIRouter
from fastapi.responses import FileResponse

from repair_service.errors import NotFound

router = APIRouter(include_in_schema=False)

BUILT = Path(__file__).parent / "dist"
_HEADERS = {
    # An asset's name holds a hash of its contents.
    "Cache-Control": "public, max-age=31536000, immutable",
    # The worker that keeps the crew's page for when there is no signal is one of the assets.
    "Service-Worker-Allowed": "../crew",
}
# The system's own table may call a script plain text, which a browser will not run.
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


@router.get("/")
def console() -> FileResponse:
    return _page("index.html")


@router.get("/crew")
def crew_page() -> FileResponse:
    return _page("crew.html")


@router.get("/docs")
def api_reference() -> FileResponse:
    return _page("docs.html")


@router.get("/licences.txt")
def licences() -> FileResponse:
    return _page("licences.txt")


@router.get("/assets/{name}")
def asset(name: str) -> FileResponse:
    for path in BUILT.glob("assets/*"):
        if path.name == name:
            return FileResponse(path, headers=_HEADERS, media_type=_MEDIA_TYPES.get(path.suffix))
    raise NotFound("the console has no such file. Reload the page", "name")


def _page(name: str) -> FileResponse:
    if not (BUILT / name).is_file():
        raise NotFound("the console has not been built. Install the package again", "")
    return FileResponse(BUILT / name)
