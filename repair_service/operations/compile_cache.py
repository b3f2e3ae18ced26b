"""Where the compiled kernels are kept between runs."""

import hashlib
import os
from pathlib import Path

import engine


def use_compile_cache() -> Path:
    """Point numba at a folder for this version of the kernels. Call it before importing numba.

    numba notices an edit to a function's own file but not to the files of the functions that it
    calls, so the folder is named after the sources as a whole. Child processes inherit the setting.
    """
    sources = sorted((Path(engine.__file__).parent / "solver" / "kernel").rglob("*.py"))
    digest = hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()
    folder = _cache_root() / f"kernels-{digest[:16]}"
    os.environ["NUMBA_CACHE_DIR"] = str(folder)
    # If that folder cannot be written, numba's fallbacks could hold kernels of another version.
    os.environ["NUMBA_CACHE_LOCATOR_CLASSES"] = "UserProvidedCacheLocator"
    return folder


def kernels_are_cached() -> bool:
    """Whether an earlier run has compiled this version of the kernels, or at least begun to."""
    return any(files for _, _, files in os.walk(use_compile_cache()))


def _cache_root() -> Path:
    if chosen := os.environ.get("SKYMEND_CACHE_DIR"):
        return Path(chosen)
    # Path.home() raises for a user with no home; the kernels then run uncached.
    return Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")) / "skymend"  # noqa: PTH111
