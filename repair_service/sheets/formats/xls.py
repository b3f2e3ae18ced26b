"""Excel's older .xls, through xlrd."""

import io
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from repair_service.sheets.formats.number_formats import EPOCH_1900, EPOCH_1904, excel_format
from repair_service.sheets.grid import Book, Cell, Look


def read(data: bytes, book: Book) -> None:
    _refuse_endless_streams(data)
    workbook = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
    )
    for source in workbook.sheets():
        sheet = book.add_sheet(source.name, bool(source.visibility))
        for row in range(source.nrows):
            cells = (_cell(source, row, column) for column in range(source.row_len(row)))
            hidden = row in source.rowinfo_map and source.rowinfo_map[row].hidden
            book.add_row(row + 1, cells, bool(hidden))
            if sheet.excess:
                break
        for above, last_row, left_of, _ in source.merged_cells:
            sheet.merge_down(left_of + 1, above + 1, last_row)


def _cell(source: Any, row: int, column: int) -> tuple[int, Cell, Look]:
    cell, workbook = source.cell(row, column), source.book
    style = workbook.xf_list[cell.xf_index]
    runs = source.rich_text_runlist_map.get((row, column), ())
    fonts = [style.font_index, *(font for _, font in runs)]
    struck = any(workbook.font_list[font].struck_out for font in fonts)
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        shape = excel_format(workbook.format_map[style.format_key].format_str or "")
        epoch = EPOCH_1904 if workbook.datemode else EPOCH_1900
        return column + 1, shape.value(cell.value, epoch), Look(struck, shape.label)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return column + 1, xlrd.error_text_from_code[cell.value], Look(struck)
    value = bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
    return column + 1, value, Look(struck)


def _refuse_endless_streams(data: bytes) -> None:
    """xlrd would follow a damaged file's circle of short sectors until memory ran out."""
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
