"""Excel and OpenDocument files, told apart by their contents and not by their names.

An error cell is read as its text, and a formula that was never calculated as the formula. Were
either read as blank, a deadline could vanish unnoticed.
"""

import io
from zipfile import ZipFile

from engine import InputError
from repair_service.sheets.grid import MAX_ROWS, Book, Sheet

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_workbook(data: bytes, max_rows: int = MAX_ROWS) -> list[Sheet]:
    # The libraries are slow to load, and most commands never need them.
    from repair_service.sheets.formats import ods, xls, xlsx

    book = Book(max_rows)
    try:
        if data.startswith(_COMPOUND_FILE):
            xls.read(data, book)
        else:
            with ZipFile(io.BytesIO(data)) as archive:
                (ods if "content.xml" in archive.namelist() else xlsx).read(archive, book)
    except InputError:
        raise
    except Exception:
        # A damaged file can make these libraries raise nearly anything.
        message = "cannot be opened: it is damaged, has a password, or is not .xlsx, .xls or .ods"
        raise InputError.at("", message) from None
    return book.sheets
