"""Excel and OpenDocument files, told apart by their contents and not by their names.

An error cell is read as its text, and a formula that was never calculated as the formula. Were
either read as blank, a deadline could vanish unnoticed.
"""

import io
import re
import warnings
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from typing import Any
from zipfile import ZipFile

from engine import InputError
from repair_service.sheets.grid import MAX_UNPACKED_BYTES, Book, Cell, Sheet

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LAST_ROW = 2**20
_MERGED_RANGE = re.compile(rb'mergeCell\s+ref="([A-Z]+\d+:[A-Z]+\d+)"')


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_workbook(data: bytes) -> list[Sheet]:
    book = Book()
    try:
        if data.startswith(_COMPOUND_FILE):
            _read_xls(data, book)
        elif "content.xml" in _packed_files(data):
            _read_ods(data, book)
        else:
            _read_xlsx(data, book)
    except InputError:
        raise
    except Exception:
        # A damaged file can make these libraries raise nearly anything.
        message = "cannot be opened: it is damaged, has a password, or is not .xlsx, .xls or .ods"
        raise InputError.at("", message) from None
    return book.sheets


def _packed_files(data: bytes) -> list[str]:
    with ZipFile(io.BytesIO(data)) as archive:
        # zipfile never unpacks more than the size that an entry declares.
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            limit_mb = MAX_UNPACKED_BYTES // 10**6
            raise InputError.at("", f"unpacks to more than the limit of {limit_mb} MB")
        return archive.namelist()


def _read_xlsx(data: bytes, book: Book) -> None:
    from openpyxl import load_workbook
    from openpyxl.worksheet.cell_range import CellRange

    # These are about features that would be lost on saving, which never happens here.
    warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")
    results: Any = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    formulas: Any = load_workbook(io.BytesIO(data), read_only=True)
    for calculated, typed in zip(results.worksheets, formulas.worksheets, strict=True):
        sheet = book.add_sheet(calculated.title)
        # Some programs record a sheet's size wrongly, which would cut rows off.
        calculated.reset_dimensions()
        typed.reset_dimensions()
        rows = islice(zip(calculated.rows, typed.values, strict=True), _LAST_ROW)
        for number, row in enumerate(rows, 1):
            book.add_row(number, enumerate(map(_xlsx_cell, *row), 1))
        # A sheet that is read as a stream has no public list of its merged cells.
        with calculated._get_source() as source:
            for found in _MERGED_RANGE.findall(source.read()):
                merged = CellRange(found.decode())
                sheet.merge_down(merged.min_col, merged.min_row, merged.max_row)


def _xlsx_cell(calculated: Any, typed: object) -> Cell | None:
    never_calculated = calculated.value is None and calculated.data_type != "str"
    value: Cell | None = str(typed) if never_calculated and typed else calculated.value
    return value


def _read_xls(data: bytes, book: Book) -> None:
    import xlrd

    def value(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, workbook.datemode if cell.value > 7 else 0)
        plain: Cell = bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
        return plain

    _refuse_endless_streams(data)
    workbook = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
    )
    for source in workbook.sheets():
        sheet = book.add_sheet(source.name)
        for number, row in enumerate(source.get_rows(), 1):
            book.add_row(number, enumerate(map(value, row), 1))
        for above, last_row, left_of, _ in source.merged_cells:
            sheet.merge_down(left_of + 1, above + 1, last_row)


def _refuse_endless_streams(data: bytes) -> None:
    """xlrd would follow a damaged file's circle of short sectors until memory ran out."""
    from xlrd.compdoc import CompDoc

    file: Any = CompDoc(data, logfile=io.StringIO())
    for stream in file.dirlist:
        if (
            stream.name.lower() in ("workbook", "book")
            and stream.tot_size < file.min_size_std_stream
        ):
            sector, seen = stream.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise ValueError("a stream leads back into itself")
                seen.add(sector)
                sector = file.SSAT[sector]


def _read_ods(data: bytes, book: Book) -> None:
    from odfdo import Document

    for table in Document(io.BytesIO(data)).body.tables:
        sheet, number, merges = book.add_sheet(table.name), 1, []
        # The table's own iterators would spell out a million repeated empty rows.
        for row in table.get_elements("descendant::table:table-row"):
            cells = list(_ods_cells(row))
            repeats = row.get_attribute_integer("table:number-rows-repeated") or 1
            for repeat in range(number, number + repeats):
                if not book.add_row(repeat, _ods_values(cells)):
                    break
            for columns, cell in cells:
                if span := cell.get_attribute_integer("table:number-rows-spanned"):
                    merges.append((columns.start, number, number + span - 1))
            number += repeats
        for merge in merges:
            sheet.merge_down(*merge)


def _ods_cells(row: Any) -> Iterator[tuple[range, Any]]:
    column = 1
    for cell in row.get_elements("table:table-cell|table:covered-table-cell"):
        yield (columns := range(column, column + (cell.repeated or 1))), cell
        column = columns.stop


def _ods_values(cells: list[tuple[range, Any]]) -> Iterator[tuple[int, Cell]]:
    for columns, cell in cells:
        value = float(cell.value) if isinstance(cell.value, Decimal) else cell.value
        if value in (None, ""):
            value = "\n".join(line.inner_text for line in cell.get_elements("text:p")).strip()
        if value != "":
            yield from ((column, value) for column in columns)
