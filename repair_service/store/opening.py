"""From a `--db` URL to a database of the current schema."""

import atexit
import shutil
import tempfile
from pathlib import Path

from sqlalchemy import URL, exc, make_url

from engine.model.errors import InputError
from repair_service.errors import Refusal
from repair_service.files import naming
from repair_service.store.database import Database
from repair_service.store.sqlite import SQLite

_EXAMPLES = "Write sqlite:///skymend.db or postgresql://USER@HOST/NAME"


def open_database(text: str, *, create: bool = True) -> Database:
    """Without `create`, it must exist, and may be one that is fit only to be backed up."""
    try:
        url = make_url(text)
    except (exc.ArgumentError, ValueError):
        raise InputError.at("--db", f"is not a database URL. {_EXAMPLES}") from None
    with naming(url.set(query={}).render_as_string(hide_password=True)):
        database = _connect(url, create)
        try:
            if create:
                database.require_unicode()
            database.migrate()
        except InputError:
            database.close()
            raise
    return database


def _connect(url: URL, create: bool) -> Database:
    backend = url.get_backend_name()
    if backend == "sqlite":
        path = _scratch_file() if url.database in (None, "", ":memory:") else Path(url.database)
        if not create and not path.exists():
            raise Refusal("there is no such database. Name the service's with --db")
        return SQLite(path)
    if backend not in ("postgresql", "postgres"):
        raise Refusal(f"{backend} is not supported. {_EXAMPLES}")
    try:
        from repair_service.store.postgres import Postgres
    except ImportError:
        raise Refusal("PostgreSQL needs psycopg: install Skymend's `postgres` extra") from None
    return Postgres(url)


def _scratch_file() -> Path:
    """Threads cannot share an in-memory database, so a temporary file is used instead."""
    folder = tempfile.mkdtemp(prefix="skymend-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder, "skymend.db")
