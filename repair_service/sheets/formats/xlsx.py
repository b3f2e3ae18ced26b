"""Excel's .xlsx, through openpyxl.

Its public readers either load every cell or hide a row's attributes and a time's stored number,
so this uses the parser beneath them. `pyproject.toml` holds openpyxl to one minor version for that.
"""

import io
import re
import warnings
from typing import Any
from zipfile import ZipFile

from openpyxl import load_workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.worksheet._reader import (
    FORMULA_TAG,
    WorkSheetParser,
)

from repair_service.sheets.formats.number_formats import NumberFormat, excel_format
from repair_service.sheets.formats.unpacking import unpacked
from repair_service.sheets.grid import Book, Cell, Look

_STRICT_NAMESPACE = re.compile(rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument)/")
_ORDINARY_NAMESPACE = rb"http://schemas.openxmlformats.org/\1/2006/"
_TO_BE_CALCULATED = re.compile(rb'fullCalcOnLoad="(1|true)"')


def read(archive: ZipFile, book: Book) -> None:
    # These are about features that would be lost on saving, which never happens here.
    warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")
    parts = unpacked(archive)
    workbook: Any = load_workbook(_repacked(parts), read_only=True, rich_text=True)
    zeros_stand_in = bool(_TO_BE_CALCULATED.search(parts.get("xl/workbook.xml", b"")))
    styles = [_style(workbook, style) for style in workbook._cell_styles]
    for source in workbook.worksheets:
        sheet = book.add_sheet(source.title, source.sheet_state != "visible")
        with source._get_source() as xml:
            parser = _Parser(xml, source._shared_strings, zeros_stand_in)
            for number, row in parser.parse():
                cells = (_cell(cell, styles, workbook.epoch) for cell in row)
                book.add_row(number, cells, _is_hidden(parser.row_dimensions.pop(str(number), {})))
                if sheet.excess:
                    break
        for merged in parser.merged_cells.mergeCell if parser.merged_cells else ():
            sheet.merge_down(merged.min_col, merged.min_row, merged.max_row)


def _repacked(parts: dict[str, bytes]) -> io.BytesIO:
    """Strict Open XML differs from the ordinary kind, for our purpose, only in its namespaces."""
    file = io.BytesIO()
    with ZipFile(file, "w") as archive:
        for name, data in parts.items():
            archive.writestr(name, _STRICT_NAMESPACE.sub(_ORDINARY_NAMESPACE, data))
    return file


class _Parser(WorkSheetParser):
    """Leaves times as numbers, and gives a formula that has no result as its own text."""

    def __init__(self, xml: Any, strings: Any, zeros_stand_in: bool) -> None:
        super().__init__(xml, strings, data_only=True, rich_text=True)
        # Programs that cannot calculate store 0, and ask Excel to do it on opening.
        self._no_result = (None, 0) if zeros_stand_in else (None,)

    def parse_cell(self, element: Any) -> dict[str, Any]:
        cell: dict[str, Any] = super().parse_cell(element)
        formula = element.find(FORMULA_TAG)
        if formula is not None and cell["value"] in self._no_result and cell["data_type"] != "str":
            cell["value"] = f"={formula.text or '…'}"
        return cell


def _style(workbook: Any, style: Any) -> tuple[NumberFormat, bool]:
    custom = style.numFmtId - BUILTIN_FORMATS_MAX_SIZE
    code = workbook._number_formats[custom] if custom >= 0 else BUILTIN_FORMATS.get(style.numFmtId)
    fonts = workbook._fonts
    return excel_format(code or ""), style.fontId < len(fonts) and bool(fonts[style.fontId].strike)


def _cell(
    cell: dict[str, Any], styles: list[tuple[NumberFormat, bool]], epoch: Any
) -> tuple[int, Cell | None, Look]:
    value, style = cell["value"], cell["style_id"] or 0
    shape, struck = styles[style] if style < len(styles) else (NumberFormat(), False)
    if isinstance(value, CellRichText):
        struck |= any(isinstance(run, TextBlock) and run.font.strike for run in value)
        value = str(value)
    if type(value) in (int, float):
        value = shape.value(value, epoch)
    elif isinstance(value, str):
        return cell["column"], value, Look(struck)
    return cell["column"], value, Look(struck, shape.label)


def _is_hidden(row: dict[str, str]) -> bool:
    return row.get("hidden") in ("1", "true") or row.get("ht") == "0"
