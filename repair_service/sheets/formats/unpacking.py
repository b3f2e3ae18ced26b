"""The parts of a zipped workbook, without its empty rows and within a limit of size."""

import re
from zipfile import ZipFile

from engine import InputError
from repair_service.sheets.grid import MAX_UNPACKED_BYTES

_CHUNK_BYTES = 2**22
_MAX_BYTES_WITH_EMPTY_ROWS = 5 * MAX_UNPACKED_BYTES
_ROW = rb'row r="[^>]*+(?:(?<=/)>|>(?:<c [^>]*+(?<=/)>)*+</row>)'
_EMPTY_ROWS = re.compile(rb"<%s(?:\s*+<%s)*+" % (_ROW, _ROW))
"""Setting the height of a whole sheet can store a million of these, which parse slowly."""


def unpacked(archive: ZipFile) -> dict[str, bytes]:
    # zipfile never unpacks more than the size that an entry declares.
    if sum(entry.file_size for entry in archive.infolist()) > _MAX_BYTES_WITH_EMPTY_ROWS:
        raise _too_large()
    parts, size = {}, 0
    for entry in archive.infolist():
        chunks = []
        with archive.open(entry) as part:
            while chunk := part.read(_CHUNK_BYTES):
                # A row that straddles two chunks stays, and does no harm.
                chunks.append(_EMPTY_ROWS.sub(b"", chunk))
                if (size := size + len(chunks[-1])) > MAX_UNPACKED_BYTES:
                    raise _too_large()
        parts[entry.filename] = b"".join(chunks)
    return parts


def _too_large() -> InputError:
    return InputError.at("", f"unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB")
